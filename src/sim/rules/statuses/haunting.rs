//! What a ghost can do to the things of the living.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{fire, sleep};
use crate::sim::core::brain::Brain;
use crate::sim::core::limits::FRACTION;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Event, Id, Position, Secs, Tags, raise, set_tag};
use crate::sim::rules::Blueprint;
use crate::sim::rules::ground::work;
use crate::sim::rules::items::{inventory, loot};
use crate::sim::rules::player::PlayerName;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.tuning_table::<HauntTuning>("haunting");
    app.on_timer(Timer::Shimmer, |world, id| set_tag(world, id, Tags::HAUNTED, false));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HauntTuning {
    pub shimmer: Secs,
    pub idle_shimmer: Secs,
    pub panic: Secs,
    #[reflect(@FRACTION)]
    pub often: f32,
    #[reflect(@FRACTION)]
    pub half: f32,
    #[reflect(@FRACTION)]
    pub occasional: f32,
    #[reflect(@FRACTION)]
    pub rare: f32,
}

/// A player can be only in co-op, where that revives the ghost.
pub fn can_be_haunted(world: &World, id: Id) -> bool {
    world.has::<Position>(id)
        && !world.is(id, Tags::HAUNTED | Tags::FALLING | Tags::FX)
        && (!world.is(id, Tags::PLAYER) || world.has::<PlayerName>(id) && !world.is(id, Tags::DEVOURED))
        && !health::is_dead(world, id)
}

pub fn haunt(world: &mut World, id: Id, by: Option<Id>) {
    let Some(kind) = world.kind(id).filter(|_| can_be_haunted(world, id)) else { return };
    let HauntTuning { shimmer, idle_shimmer, .. } = world.tuning::<HauntTuning>(id);
    let reacted = (Blueprint::of(world, kind).haunt)(world, id, by);
    set_tag(world, id, Tags::HAUNTED, true);
    timers::start(world, id, Timer::Shimmer, if reacted { shimmer } else { idle_shimmer }.ticks());
    raise(world, id, Event::Haunted { by, reacted });
}

pub fn frighten(world: &mut World, id: Id) {
    sleep::wake(world, id);
    timers::start(world, id, Timer::HauntPanic, world.tuning::<HauntTuning>(id).panic.ticks());
}

/// A creature often panics, an item leaps half the time, a structure sometimes gives, and a plant rarely catches fire.
pub fn usual_reaction(world: &mut World, id: Id, ghost: Option<Id>) -> bool {
    let odds = world.tuning::<HauntTuning>(id);
    if world.has::<Brain>(id) && world.dice().chance(odds.often) {
        frighten(world, id);
    } else if inventory::is_loose(world, id) && world.dice().chance(odds.half) {
        loot::toss(world, id, ghost.unwrap_or(id), 1.0);
    } else if world.is(id, Tags::STRUCTURE) && world.has::<work::Workable>(id) && world.dice().chance(odds.occasional) {
        work::work(world, id, ghost, 1);
    } else if world.tags(id).contains(Tags::PLANT | Tags::CANLIGHT) && world.dice().chance(odds.rare) {
        fire::ignite(world, id);
    } else {
        return false;
    }
    true
}
