//! The usual answer to being hit.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{CombatTuning, attack};
use crate::sim::core::graph::{Reaction, StateName};
use crate::sim::core::limits::{COUNT, TICK};
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, Refusal, RegisterState, Secs, Sent, Stimulus, Tags, Ticks, Turn, Unit,
};
use crate::sim::rules::statuses;

pub fn plugin(app: &mut App) {
    app.trait_component::<Flinch>("flinch", Sent::never()).listen_in(
        Turn::Statuses,
        EventKind::Knockback,
        |world, id, _| {
            world.change(id, |flinch: &mut Flinch| flinch.last = None);
        },
    );
}

/// It flinches when it is hit.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Flinch {
    /// How many melee flinches in a row it allows with no gap between them.
    #[reflect(@COUNT, @Unit::Count)]
    pub chain: u32,
    /// It is not merely waiting, however idle it looks.
    pub is_dodging: bool,
    /// The flinches in the present chain.
    #[reflect(@Unit::Count)]
    chained: u32,
    #[reflect(@TICK, @Unit::Tick)]
    last: Option<Ticks>,
}

impl Flinch {
    pub fn chained(chain: u32) -> Self {
        Self { chain, ..default() }
    }
}

pub fn flinch(world: &mut World, id: Id, event: &Event) -> Reaction {
    if let Some(reaction) = statuses::react_to_hit(world, id, event) {
        return reaction;
    }
    let (&Event::Attacked { hit, .. }, tags, now) = (event, world.tags(id), world.now()) else { return Reaction::Pass };
    if tags.contains(Tags::NOINTERRUPT) || tags.contains(Tags::BUSY) && !tags.contains(Tags::CANINTERRUPT) {
        return Reaction::Pass;
    }
    let is_slow_to_recover = hit.is_projectile && hit.stimulus != Some(Stimulus::Electric);
    let gap = world.tuning::<CombatTuning>(id).flinch_gap.0 * if is_slow_to_recover { 2.0 } else { 1.0 };
    let is_only_waiting = tags.contains(Tags::IDLE) && attack::is_ready(world, id) == Err(Refusal::Cooldown);
    let Some(flinch) = world.write::<Flinch>(id) else { return Reaction::Go(StateName::Hit) };

    let is_too_soon = flinch.last.is_some_and(|last| now < last + Secs(gap).ticks());
    let is_only_waiting = is_only_waiting && !flinch.is_dodging;
    if is_too_soon && !is_only_waiting && (hit.is_projectile || flinch.chained >= flinch.chain) {
        return Reaction::Pass;
    }
    (flinch.last, flinch.chained) = (Some(now), if is_too_soon { flinch.chained + 1 } else { 1 });
    Reaction::Go(StateName::Hit)
}
