//! A centipede that hunts: it runs at a player and on past, and may turn about by handing over its lead.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::CentipedeTuning;
use super::spine::{self, Spine};
use crate::sim::core::limits::{FRACTION, Limit};
use crate::sim::core::{Access, Facing, Id, Secs, Tags, grid, trace};
use crate::sim::rules::parts;
use crate::sim::rules::vitals::health;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HuntTuning {
    pub within: f32,
    pub period: Secs,
    #[reflect(@Limit(0.0, 180.0))]
    pub turn: f32,
    #[reflect(@FRACTION)]
    pub feint_chance: f32,
}

fn prey(world: &World, head: Id) -> Option<Vec2> {
    let range = Some(world.tuning::<CentipedeTuning>(head).hunt.within).filter(|range| *range > 0.0)?;
    let is_prey =
        |id| world.is(id, Tags::PLAYER) && !world.is(id, Tags::SPAWNPROTECTION) && health::is_alive(world, id);
    world.position(grid::nearest(world, world.position(head)?, range, is_prey)?)
}

/// As near to its prey as it can turn at once.
pub fn heading(world: &World, head: Id) -> Option<Vec2> {
    let (offset, Facing(facing)) = (prey(world, head)? - world.position(head)?, *world.read(head)?);
    let most = world.tuning::<CentipedeTuning>(head).hunt.turn.to_radians();
    Some(facing.rotate_towards(offset.normalize_or(facing), most))
}

/// Returns whether the other head has taken the lead.
pub fn feint(world: &mut World, lead: Id) -> bool {
    let whole = parts::whole_or_self(world, lead);
    let (Some(prey), Some(other)) = (prey(world, lead), world.read::<Spine>(whole).and_then(Spine::trailing_head))
    else {
        return false;
    };
    let (near, far) = (world.distance_to(other, prey), world.distance_to(lead, prey));
    let chance = world.tuning::<CentipedeTuning>(lead).hunt.feint_chance;
    let feints = near < far && world.dice().chance(chance);
    if feints {
        trace::explain(world, whole, "feint", |_| {
            format!("its prey is {near:.1} from {other}, and {far:.1} from the lead")
        });
        spine::hand_over(world, whole, other);
    }
    feints
}
