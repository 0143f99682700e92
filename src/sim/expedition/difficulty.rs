//! How hard the cave is: the share of each blow that players take, and foes that grow with the party.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::ExpeditionTuning;
use crate::sim::core::{Access, Id, RegisterState, Saved, Sent, Tags, Unit, grid};
use crate::sim::goal::Progress;
use crate::sim::rules::combat::modifiers::{self, Scope};
use crate::sim::rules::parts::{self, Parts};
use crate::sim::rules::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    app.state_component::<Grown>(Saved("grown"), Sent::never());
}

/// Its health has grown with the party.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Grown {
    /// Its maximum against one player.
    #[reflect(@Unit::Health)]
    usual: f32,
    /// The maximum that it was given. If it has another, it has been tuned since, and that is the usual one.
    #[reflect(@Unit::Health)]
    given: f32,
}

const MET_WITHIN: f32 = 40.0;

pub(super) fn apply(world: &mut World, players: &[Id]) -> Option<()> {
    let (tuning, road) = (world.world_tuning::<ExpeditionTuning>(), world.resource::<Progress>().expedition?);
    let factor = 1.0 + tuning.growth * players.len().saturating_sub(1) as f32;
    for &player in players {
        modifiers::set_factor(world, player, road, Scope::Taken, Some(tuning.harm).filter(|harm| *harm != 1.0));
        let is_a_foe = |id| {
            (world.is(id, Tags::HOSTILE | Tags::EPIC) || world.has::<Parts>(id)) && parts::whole_of(world, id).is_none()
        };
        let must_change = |id| if factor == 1.0 { world.has::<Grown>(id) } else { is_a_foe(id) };
        for foe in world.position(player).map_or(Vec::new(), |at| grid::within(world, at, MET_WITHIN, must_change)) {
            grow(world, foe, factor);
        }
    }
    Some(())
}

fn grow(world: &mut World, foe: Id, factor: f32) -> Option<()> {
    let max = world.read::<Health>(foe)?.meter.max;
    let usual = world.read::<Grown>(foe).filter(|grown| grown.given == max).map_or(max, |grown| grown.usual);
    if usual * factor != max {
        health::set_max(world, foe, usual * factor);
        world.attach(foe, Grown { usual, given: usual * factor });
    }
    Some(())
}
