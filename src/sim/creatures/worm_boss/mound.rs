//! The mounds: the only pieces that can be hit, or walked into.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{self, Flow, InChunk};
use super::{NAME, PIECE, WormBossTuning, cycle, harm, living_worm};
use crate::sim::core::graph::StateName::{CaveIn, Idle, Open, Rumble, Sink, Swell};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName, cue};
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::timers::{OnTimer, Timer};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Id, Kind, RegisterState, Saved, Sent, Size, Tags, Ticks, lifecycle,
};
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::{Fighter, targets};
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::Aura;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::WormBossDirt, &WORM_BOSS_DIRT);
    app.state_component::<Mound>(Saved("mound"), Sent::never()).on_timer(Timer::Sink, sink);
}

/// From the burst of a mound to the outer ring of its pound.
pub const POUND_TICKS: Ticks = 7;

/// Where an arch of the worm boss leaves or enters the ground.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Mound {
    /// It was passable while it gave warning, and has had its mask switched on since.
    was_a_warning: bool,
    /// A flare went off by it while it gave warning.
    #[serde(default)]
    pub is_dazzled: bool,
    /// Whom its pound has struck.
    pub(super) pounded: Vec<Id>,
}

pub const WORM_BOSS_DIRT: Blueprint = Blueprint {
    disguises: &[(
        Tags::NOTARGET,
        &DisplayText { name: "Heaving Ground", description: "I should not be standing here." },
    )],
    tags: PIECE.union(Tags::HOSTILE).union(Tags::WET),
    tune: |world, id| {
        world.attach(id, Fighter::default());
        health::set_max(world, id, world.tuning::<WormBossTuning>(id).health);
        fit_body(world, id);
    },
    build: |world, id| world.attach(id, (Mound::default(), Substance { size: Size::Large, ..default() })),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    hurts_to_strike: InChunk::is_thorny,
    ..Blueprint::new(NAME, "It is soft where it meets the ground. That is the place to strike.")
};

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let warning = |name| State::new(name).tags(Tags::NOTARGET).then(Open).on_enter(give_warning);
    let sinking = |name, ticks| State::new(name).tags(Tags::NOTARGET).lasts(ticks).on_timeout(lifecycle::remove);
    Graph::new([
        State::new(Idle),
        warning(Rumble).lasts(135)
            .at(75, cue(Effect::BossCrack)),
        warning(Swell).lasts_for(|world, id| Some(world.tuning::<WormBossTuning>(id).warning.ticks()))
            .at(0, cue(Effect::BossCrack)),
        State::new(Open).lasts(8).then(Idle)
            .on_enter(burst)
            .at(1, cue(Effect::BossPound)).at(1, harm::pound_inner)
            .at(POUND_TICKS, harm::pound_outer),
        sinking(CaveIn, 15),
        sinking(Sink, 45),
    ])
    .on_every_entry(fit_body)
    .on(EventKind::Dazzled, take_the_glare)
});

fn take_the_glare(world: &mut World, id: Id, _: &Event) -> Reaction {
    if matches!(graph::state_of(world, id), Some(Rumble | Swell)) {
        world.change(id, |mound: &mut Mound| mound.is_dazzled = true);
        cue(Effect::Dazed)(world, id);
    }
    Reaction::Consume
}

fn give_warning(world: &mut World, id: Id) {
    world.change(id, |mound: &mut Mound| mound.was_a_warning = true);
}

fn burst(world: &mut World, id: Id) {
    let is_awaited = |link: &InChunk| link.get(world).is_some_and(|chunk| chunk.flow == Flow::Emerge);
    if let Some(link) = InChunk::of(world, id).filter(is_awaited).filter(|_| living_worm(world, id).is_some()) {
        cycle::emerge(world, link, id);
    }
}

fn fit_body(world: &mut World, id: Id) {
    let body = Body::obstacle(world.tuning::<WormBossTuning>(id).mound_radius);
    let mask = match graph::state_of(world, id) {
        Some(Rumble | Swell | CaveIn | Sink) => Layers::GROUND,
        _ if world.read::<Mound>(id).is_some_and(|mound| mound.was_a_warning) => Layers::STANDARD,
        _ => body.mask,
    };
    physics::set_body(world, id, Body { mask, ..body });
}

pub fn raise_start(world: &mut World, link: InChunk, state: StateName) {
    let Some(at) = link.get(world).map(|chunk| chunk.start) else { return };
    let id = link.spawn(world, Kind::WormBossDirt, at);
    link.change(world, |chunk| chunk.start_mound = Some(id));
    set_state(world, id, state);
}

pub fn raise_end(world: &mut World, link: InChunk, at: Vec2, state: StateName) -> Id {
    let id = link.spawn(world, Kind::WormBossDirt, at);
    link.change(world, |chunk| (chunk.end, chunk.end_mound) = (Some(at), Some(id)));
    set_state(world, id, state);
    id
}

pub(super) fn set_state(world: &mut World, id: Id, state: StateName) {
    if graph::state_of(world, id) != Some(state) {
        graph::enter(world, id, state, Cause::Rule);
    }
}

/// A start mound, as the last of the body leaves it.
pub(super) fn cave_in(world: &mut World, id: Id) {
    world.detach::<Aura>(id);
    set_state(world, id, CaveIn);
}

pub(super) fn sink(world: &mut World, id: Id) {
    world.detach::<Aura>(id);
    set_state(world, id, Sink);
}

/// Dread comes from wherever the head is, or is about to be.
pub(super) fn set_auras(world: &mut World, worm: Id) {
    let tuning = &world.tuning::<WormBossTuning>(worm);
    let strength = if targets::of(world, worm).is_some() { tuning.hunting_aura } else { tuning.aura };
    let is_alive = health::is_alive(world, worm);
    let mounds = chunk::list(world, worm).iter().filter_map(|chunk| {
        Some((chunk.start_mound?, is_alive && (chunk.head.is_some() || chunk.end_mound.is_none())))
    });
    for (id, is_dreadful) in mounds.collect::<Vec<_>>() {
        match is_dreadful {
            true => world.attach(id, Aura { strength, hidden_by: Tags::empty(), range: None }),
            false => world.detach::<Aura>(id),
        }
    }
}
