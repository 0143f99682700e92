//! The worm lantern: a lantern worm in the shape of a red lantern.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::red::RED_LANTERN;
use crate::sim::core::graph::StateName::{Armed, Dormant, LureSink};
use crate::sim::core::graph::{self, Cause, Graph, State};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Blueprint, Event, EventKind, Id, Listen, Span, Tags, grid, lifecycle, raise};
use crate::sim::kinds::Kind;
use crate::sim::statuses::fire::{self, FireSize, Nature};
use crate::sim::world::light::{self, Source};

pub fn plugin(app: &mut App) {
    app.on_timer(Timer::Hatch, hatch).on_timer(Timer::Startle, spring).listen(EventKind::OnIgnite, startle);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FalseLanternTuning {
    pub arms_within: f32,
    pub hatches: Span,
    pub startles: Span,
}

pub const WORM_LANTERN: Blueprint = Blueprint {
    guise: RED_LANTERN.guise,
    tags: Tags::YOTS_WORM,
    tune: |world, id| {
        physics::set_body(world, id, Body::item(world.tuning().items.body));
        light::set(world, id, Source::Paper, world.tuning().red_lantern.light);
    },
    build: |world, id| fire::make_flammable(world, id, FireSize::Small, Nature::Bait),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("", "")
};

static GRAPH: LazyLock<Graph> =
    LazyLock::new(|| Graph::new([State::new(Dormant), State::new(Armed).on_enter(count_down)]));

pub fn is_dormant(world: &World, id: Id) -> bool {
    graph::state_of(world, id) == Some(Dormant)
}

/// One that fire has armed has a timer of its own.
fn count_down(world: &mut World, id: Id) {
    if !timers::is_running(world, id, Timer::Startle) {
        start_timer(world, id, Timer::Hatch, world.tuning().worm_lantern.hatches);
    }
}

fn start_timer(world: &mut World, id: Id, timer: Timer, seconds: Span) {
    let delay = world.dice().ticks(seconds);
    timers::start(world, id, timer, delay);
}

pub(super) fn arm_all(world: &mut World, centre: Vec2, radius: f32) {
    for id in grid::within(world, centre, radius, |id| is_dormant(world, id)) {
        graph::enter(world, id, Armed, Cause::Action);
    }
}

fn startle(world: &mut World, id: Id, _: &Event) {
    if world.kind(id) == Some(Kind::WormLantern) && !timers::is_running(world, id, Timer::Startle) {
        start_timer(world, id, Timer::Startle, world.tuning().worm_lantern.startles);
        graph::enter(world, id, Armed, Cause::Event(EventKind::OnIgnite));
    }
}

/// As if grabbed: it hatches at once, and arms its neighbours.
pub fn spring(world: &mut World, id: Id) {
    if let Some(at) = world.position(id) {
        hatch(world, id);
        arm_all(world, at, world.tuning().worm_lantern.arms_within);
    }
}

fn hatch(world: &mut World, id: Id) {
    let Some(at) = world.position(id) else { return };
    let (worm, is_burning) = (lifecycle::spawn(world, Kind::LanternWorm, at), world.is(id, Tags::FIRE));
    raise(world, id, Event::Hatched { worm });
    lifecycle::remove(world, id);
    graph::enter(world, worm, LureSink, Cause::Hatched);
    if is_burning {
        fire::kindle(world, worm);
    }
}
