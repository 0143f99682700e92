//! The worm lantern: a lantern worm in the shape of a red lantern.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Armed, Dormant, LureSink};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Action, Event, EventKind, Id, Kind, Listen, Span, Tags, grid, lifecycle, raise};
use crate::sim::rules::actions::{ActionRule, RegisterAction};
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::items::ItemTuning;
use crate::sim::rules::items::red_lantern::{RED_LANTERN, RedLanternTuning};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.action(ActionRule {
        is_possible: |world, _, id| !world.is(id, Tags::FIRE | Tags::SMOLDER),
        take_effect: |world, _, id| spring(world, id),
        is_a_trick: true,
        ..ActionRule::new("Take", |world, action| matches!(action, Action::Pickup(id) if is_dormant(world, id)))
    });
    app.tuning_table::<FalseLanternTuning>("worm_lantern").blueprint(Kind::WormLantern, &WORM_LANTERN);
    app.on_timer(Timer::Hatch, |world, id| _ = hatch(world, id))
        .on_timer(Timer::Startle, spring)
        .listen(EventKind::OnIgnite, startle);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FalseLanternTuning {
    pub arms_within: f32,
    pub hatches: Span,
    pub startles: Span,
}

pub const WORM_LANTERN: Blueprint = Blueprint {
    text: RED_LANTERN.text,
    tags: Tags::LANTERN_WORM,
    tune: |world, id| {
        physics::set_body(world, id, Body::item(world.tuning::<ItemTuning>(id).body));
        light::set(world, id, Source::Paper, world.tuning::<RedLanternTuning>(id).light);
    },
    build: |world, id| fire::make_flammable(world, id, FireSize::Small, Nature::Bait),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("", "")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([State::new(Dormant), State::new(Armed).on_enter(count_down)]).on(EventKind::Dazzled, unmask)
});

/// It hatches into the glare, and has no chance to arm its neighbours.
fn unmask(world: &mut World, id: Id, dazzle: &Event) -> Reaction {
    if let Some(worm) = hatch(world, id) {
        raise(world, worm, *dazzle);
    }
    Reaction::Consume
}

pub fn is_dormant(world: &World, id: Id) -> bool {
    graph::state_of(world, id) == Some(Dormant)
}

/// One that fire has armed has a timer of its own.
fn count_down(world: &mut World, id: Id) {
    if !timers::is_running(world, id, Timer::Startle) {
        start_timer(world, id, Timer::Hatch, world.tuning::<FalseLanternTuning>(id).hatches);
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
        start_timer(world, id, Timer::Startle, world.tuning::<FalseLanternTuning>(id).startles);
        graph::enter(world, id, Armed, Cause::Event(EventKind::OnIgnite));
    }
}

/// As if grabbed: it hatches at once, and arms its neighbours.
pub fn spring(world: &mut World, id: Id) {
    if let Some(at) = world.position(id) {
        hatch(world, id);
        arm_all(world, at, world.tuning::<FalseLanternTuning>(id).arms_within);
    }
}

fn hatch(world: &mut World, id: Id) -> Option<Id> {
    let at = world.position(id)?;
    let (worm, is_burning) = (lifecycle::spawn(world, Kind::LanternWorm, at), world.is(id, Tags::FIRE));
    raise(world, id, Event::Hatched { worm });
    lifecycle::remove(world, id);
    graph::enter(world, worm, LureSink, Cause::Hatched);
    if is_burning {
        fire::kindle(world, worm);
    }
    Some(worm)
}
