//! The worm boss's target, and its going away when nobody is near.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::mound::Mound;
use super::{WormBossTuning, chunk};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, RegisterState, Saved, Secs, Sent, Tags, Ticks, Unit, grid, lifecycle,
};
use crate::sim::rules::combat::rules::{self, Pair};
use crate::sim::rules::combat::{Find, targets};
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.state_component::<Hunt>(Saved("worm_boss_hunt"), Sent::never())
        .listen(EventKind::NewCombatTarget, |world, id, _| restart_clock(world, id))
        .listen(EventKind::EntitySleep, fall_dormant)
        .listen(EventKind::EntityWake, |world, id, _| timers::cancel(world, id, Timer::Abandon))
        .on_timer(Timer::Abandon, consider_leaving);
}

/// What neither its targeting nor its thorns will touch.
pub const SPARED: Tags = (Tags::NOTARGET.union(Tags::NOATTACK).union(Tags::FLIGHT))
    .union(Tags::INVISIBLE.union(Tags::PLAYERGHOST).union(Tags::INLIMBO));
const DORMANT_CHECK: Secs = Secs(5.0);

/// How long the worm boss has been after its target, and how long dormant.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Hunt {
    /// The tick from which its patience with this target is counted.
    #[reflect(@Unit::Tick)]
    since: Ticks,
    #[reflect(@Unit::Tick)]
    dormant_since: Ticks,
}

fn lair(world: &World, worm: Id) -> Option<Vec2> {
    chunk::list(world, worm).last().map(|chunk| chunk.start)
}

pub fn scan(world: &World, worm: Id) -> Option<Find> {
    let is_prey = |other| {
        world.is(other, Tags::CHARACTER | Tags::ANIMAL | Tags::MONSTER)
            && !world.is(other, SPARED)
            && Pair::of(world, worm, other).is_ok_and(|pair| pair.targetable().is_ok())
    };
    let centre = lair(world, worm).filter(|_| targets::of(world, worm).is_none())?;
    let target = grid::nearest(world, centre, world.tuning::<WormBossTuning>(worm).hunt.range, is_prey)?;
    Some(Find { target, is_forced: false })
}

pub fn keep(world: &World, worm: Id, target: Id) -> bool {
    let tuning = world.tuning::<WormBossTuning>(worm).hunt;
    world.read::<Hunt>(worm).is_some_and(|hunt| world.now() <= hunt.since + tuning.patience.ticks())
        && lair(world, worm).is_some_and(|lair| world.distance_to(target, lair) <= tuning.range)
        && (world.is(target, Tags::IFRAMESKEEPAGGRO) || rules::targetable(world, worm, target).is_ok())
}

fn restart_clock(world: &mut World, worm: Id) {
    let now = world.now();
    world.change(worm, |hunt: &mut Hunt| hunt.since = now);
}

/// It has emerged this far from its target.
pub fn notice_nearness(world: &mut World, worm: Id, distance: f32) {
    if distance < world.tuning::<WormBossTuning>(worm).hunt.renewed_within {
        restart_clock(world, worm);
    }
}

pub fn take_offence(world: &mut World, worm: Id, attacker: Id) {
    let range = world.tuning::<WormBossTuning>(worm).hunt.loyal_within;
    let is_occupied = targets::of(world, worm)
        .is_some_and(|target| world.is(target, Tags::PLAYER) && world.distance(worm, target) < range);
    if world.is(attacker, Tags::PLAYER) && !is_occupied {
        targets::set(world, worm, attacker);
    }
}

fn fall_dormant(world: &mut World, worm: Id, _: &Event) {
    let now = world.now();
    if let Some(hunt) = world.write::<Hunt>(worm) {
        hunt.dormant_since = now;
        timers::start(world, worm, Timer::Abandon, DORMANT_CHECK.ticks());
    }
}

fn consider_leaving(world: &mut World, worm: Id) {
    let patience = world.tuning::<WormBossTuning>(worm).abandoned_after.ticks();
    let is_overdue = world.read::<Hunt>(worm).is_some_and(|hunt| world.now() > hunt.dormant_since + patience);
    let is_seen =
        parts::of(world, worm).into_iter().any(|part| world.has::<Mound>(part) && !world.has::<Dormant>(part));
    match is_overdue && !is_seen {
        true => lifecycle::leave(world, worm),
        false => timers::start(world, worm, Timer::Abandon, DORMANT_CHECK.ticks()),
    }
}
