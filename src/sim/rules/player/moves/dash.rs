//! The dash: a few strides at once, and untouchable for most of them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Move, MoveTuning, Moves};
use crate::sim::core::graph::StateName::{Dash, Idle};
use crate::sim::core::graph::{self, Cause, State, untag};
use crate::sim::core::limits::Limit;
use crate::sim::core::{
    Access, Controls, Event, Facing, Id, Secs, TICK_SECS, Tags, Ticks, locomotion, navigation, raise,
};

pub const TICKS: Ticks = 8;
pub const UNTOUCHABLE_TICKS: Ticks = 6;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct DashTuning {
    pub on: bool,
    #[reflect(@Limit(0.0, 20.0))]
    pub distance: f32,
    pub cooldown: Secs,
}

#[rustfmt::skip]
pub fn state() -> State {
    let untouchable = Tags::NOATTACK | Tags::INVINCIBLE | Tags::IFRAMESKEEPAGGRO | Tags::NOINTERRUPT;
    State::new(Dash).tags(Tags::BUSY | untouchable).lasts(TICKS).then(Idle)
        .each_tick(rush)
        .at(UNTOUCHABLE_TICKS, untag(untouchable))
        .on_exit(|world, id| locomotion::shove(world, id, Vec2::ZERO))
}

/// How far it goes in a tick.
pub fn stride(world: &World, id: Id) -> f32 {
    world.tuning::<MoveTuning>(id).dash.distance / TICKS as f32
}

pub(super) fn begin(world: &mut World, id: Id, way: Vec2) {
    let held = || world.read::<Controls>(id)?.held.try_normalize();
    if let Some(heading) = way.try_normalize().or_else(held) {
        world.attach(id, Facing(heading));
    }
    let (tuning, now) = (world.tuning(id), world.now());
    world.change(id, |moves: &mut Moves| moves.start_cooldown(Move::Dash(way), &tuning, now));
    locomotion::stop(world, id);
    graph::enter(world, id, Dash, Cause::Action);
    raise(world, id, Event::Dashed);
}

/// At this speed Rapier would let it sink into a rock or a shore, so it is only ever sent where there is room.
fn rush(world: &mut World, id: Id, _: Ticks) {
    if let (Some(from), Some(&Facing(heading))) = (world.position(id), world.read(id)) {
        let to = navigation::slide(world, id, heading * stride(world, id));
        locomotion::shove(world, id, (to - from) / TICK_SECS);
    }
}
