//! The bait: its light, and the two ways of springing it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::limits::{Limit, TICK};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{
    Access, Controls, Effect, Event, EventKind, Id, Listen, Phase, Position, RegisterState, Saved, Secs, Sent, Span,
    Tags, Tick, Ticks, Unit, grid, raise,
};
use crate::sim::creatures::worm::WormTuning;
use crate::sim::rules::behaviours::reasons;
use crate::sim::rules::combat::{attack, targets};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Lights, Source};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.editable_component::<Lure>(Saved("lure"), Sent::to_all())
        .listen(EventKind::Picked, |world, id, event| {
            if let (&Event::Picked { by }, true) = (event, world.has::<Lure>(id)) {
                spring(world, id, by);
            }
        })
        .on_timer(Timer::SenseLingering, sense_lingering)
        .on_timer(Timer::Linger, lose_patience)
        .state_component::<LureLit>(Saved("kindled"), Sent::never())
        .add_systems(Tick, ramp_lights.in_set(Phase::FadeLights));
}

const LIGHT_FRAMES: u32 = 20;
const SENSE_PERIOD: Ticks = 10;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LureTuning {
    pub time: Span,
    pub rest: Secs,
    pub home_within: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    pub near: f32,
    pub far: f32,
    pub linger: Span,
}

/// A worm's bait.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
#[require(Lights)]
pub struct Lure {
    pub light_on: bool,
    /// How far up its ramp the light is. It moves by one a tick.
    #[reflect(@Limit(0.0, LIGHT_FRAMES as f32), @Unit::Ticks)]
    pub frame: u32,
    /// A player has come near, and not all have gone far since.
    pub near: bool,
    /// The player on whom the linger timer will spring it.
    pub lingerer: Option<Id>,
    /// The tick on which it last stopped luring.
    #[reflect(@TICK, @Unit::Tick)]
    pub last_lured: Ticks,
}

/// Its lure is lit, or was until lately. The lights of other worms need no looking at.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct LureLit;

pub(super) fn start(world: &mut World, id: Id) {
    world.attach(id, Lure::default());
    timers::start(world, id, Timer::SenseLingering, SENSE_PERIOD);
}

pub(super) fn is_due(world: &World, id: Id) -> bool {
    let rest = world.tuning::<WormTuning>(id).lure.rest.ticks();
    targets::of(world, id).is_none() && world.read::<Lure>(id).is_some_and(|lure| world.now() >= lure.last_lured + rest)
}

pub(super) fn explain_due(world: &World, id: Id) -> String {
    let due =
        world.read::<Lure>(id).map_or(0, |lure| lure.last_lured) + world.tuning::<WormTuning>(id).lure.rest.ticks();
    format!("{}, needs none; {}", reasons::target(world, id), reasons::wait(world, due))
}

pub(super) fn roll_patience(world: &mut World, id: Id) -> Option<Ticks> {
    let time = world.tuning::<WormTuning>(id).lure.time;
    Some(world.dice().ticks(time))
}

pub(super) fn stamp_time(world: &mut World, id: Id) {
    let now = world.now();
    world.change(id, |lure: &mut Lure| lure.last_lured = now);
}

pub(super) fn fit_light(world: &mut World, id: Id) {
    let on = world.read::<InState>(id).is_some_and(|state| matches!(state.name, StateName::LureRise | StateName::Lure));
    world.change(id, |lure: &mut Lure| lure.light_on = on);
    if on {
        world.attach(id, LureLit);
    } else if world.has::<LureLit>(id) && world.read::<Lure>(id).is_some_and(|lure| lure.frame == 0) {
        world.detach::<LureLit>(id);
    }
}

fn ramp_lights(world: &mut World, lures: &mut QueryState<(&Id, &Lure, &InState), With<LureLit>>) {
    // A switch made earlier in this tick has not yet had a tick to act.
    let ramping =
        lures.iter(world).filter(|(_, lure, state)| (lure.light_on || lure.frame > 0) && state.since < world.now());
    let next = |lure: &Lure| if lure.light_on { LIGHT_FRAMES.min(lure.frame + 1) } else { lure.frame - 1 };
    for (id, frame) in ramping.map(|(id, lure, _)| (*id, next(lure))).collect::<Vec<_>>() {
        let radius = world.tuning::<WormTuning>(id).lure.light * frame as f32 / LIGHT_FRAMES as f32;
        world.change(id, |lure: &mut Lure| lure.frame = frame);
        light::set(world, id, Source::Berry, radius);
    }
}

fn spring(world: &mut World, id: Id, victim: Id) {
    stop_waiting(world, id);
    if health::is_alive(world, id) {
        targets::set(world, id, victim);
        grid::face(world, id, victim);
        if let Some(target) = targets::of(world, id) {
            attack::try_attack(world, id, target);
        }
    }
}

fn stop_waiting(world: &mut World, id: Id) {
    timers::cancel(world, id, Timer::Linger);
    world.change(id, |lure: &mut Lure| lure.lingerer = None);
}

fn sense_lingering(world: &mut World, id: Id) {
    timers::start(world, id, Timer::SenseLingering, SENSE_PERIOD);
    let (Some(at), Some(&lure)) = (world.position(id), world.read::<Lure>(id)) else { return };
    let tuning = world.tuning::<WormTuning>(id).lure;
    let range = if lure.near { tuning.far } else { tuning.near };
    let player = grid::nearest(world, at, range, |other| {
        other != id && world.has::<Controls>(other) && health::is_alive(world, other)
    });
    if player.is_some() == lure.near {
        return;
    }
    world.change(id, |lure: &mut Lure| lure.near = player.is_some());
    if player.is_none() {
        stop_waiting(world, id);
    } else if world.is(id, Tags::LURE) && lure.lingerer.is_none() {
        let wait = world.dice().ticks(tuning.linger);
        timers::start(world, id, Timer::Linger, wait);
        world.change(id, |lure: &mut Lure| lure.lingerer = player);
        raise(world, id, Event::Effect { effect: Effect::LureStir });
    }
}

fn lose_patience(world: &mut World, id: Id) {
    let lingerer = world.write::<Lure>(id).and_then(|lure| lure.lingerer.take());
    if let Some(player) = lingerer.filter(|player| world.has::<Position>(*player)) {
        spring(world, id, player);
    }
}
