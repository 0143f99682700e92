//! A trail that runs under the ground and erupts, and the spikes that it leaves.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::laser::girth;
use crate::sim::core::Effect::{SpikeBreak, SpikeRise};
use crate::sim::core::graph::StateName::{Broken, Erupt, Idle, Run};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, cue};
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::{
    Access, Event, EventKind, Facing, Id, Kind, Listen, RegisterState, Saved, Sent, TICK_SECS, Tags, Ticks, TileMap,
    Work, grid, lifecycle, raise,
};
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::rules::combat::blow::{self, DamageOverride, Strike};
use crate::sim::rules::combat::{Fighter, rules};
use crate::sim::rules::ground::work::{self, Workable};
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::SpikeTrail, &SPIKE_TRAIL).blueprint(Kind::Spike, &SPIKE);
    app.state_component::<Trail>(Saved("spike_trail"), Sent::to_all()).listen(
        EventKind::WorkFinished,
        |world, id, _| {
            if world.kind(id) == Some(Kind::Spike) {
                graph::enter(world, id, Broken, Cause::Event(EventKind::WorkFinished));
            }
        },
    );
}

/// It runs under the ground, and erupts in spikes.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Trail {
    owner: Option<Id>,
}

const PAIRS: u8 = 6;
const PAIR_GAP: Ticks = 5;

pub const SPIKE_TRAIL: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::GROUNDSPIKE, Tags::NOCLICK, Tags::NOTARGET]),
    tune: |world, id| {
        world.attach(id, Fighter { damage: world.tuning::<GuardianTuning>(id).spikes.damage, ..default() })
    },
    build: |world, id| {
        world.attach(id, Trail::default());
        physics::set_body(world, id, Body { mass: 0.1, mask: Layers::WORLD, ..Body::small_obstacle(0.1) });
    },
    graph: Some(&TRAIL),
    haunt: |_, _, _| false,
    ..Blueprint::new("Spike Trail", "Something is running under the stone.")
};

pub const SPIKE: Blueprint = Blueprint {
    tags: Tags::GROUNDSPIKE.union(Tags::MOONGLASS),
    build: |world, id| {
        world.attach(id, Workable::new(Work::Mine, 1));
        physics::set_body(world, id, Body::obstacle(world.tuning::<GuardianTuning>(id).spike_radius));
    },
    graph: Some(&STANDING),
    haunt: |_, _, _| false,
    ..Blueprint::new("Glass Spike", "One blow of a pickaxe would do. So would patience.")
};

#[rustfmt::skip]
static TRAIL: LazyLock<Graph> = LazyLock::new(|| {
    let erupting = State::new(Erupt).lasts(40).on_timeout(lifecycle::remove);
    Graph::new([
        State::new(Run).tags(Tags::MOVING).then(Erupt)
            .lasts_for(|world, id| {
                let time = world.tuning::<GuardianTuning>(id).spikes.runs_for;
                Some(world.dice().ticks(time))
            })
            .each_tick(run).on_timeout(advance),
        (0..=PAIRS).fold(erupting, |state, pair| {
            state.at(Ticks::from(pair) * PAIR_GAP, move |world, id| erupt(world, id, pair))
        }),
    ])
    .on(EventKind::Dazzled, |world, id, _| {
        cue(SpikeBreak)(world, id);
        lifecycle::remove(world, id);
        Reaction::Consume
    })
});

#[rustfmt::skip]
static STANDING: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(Idle).lasts_for(|world, id| Some(world.tuning::<GuardianTuning>(id).spikes.stands_for.ticks())).then(Broken),
        State::new(Broken).tags(Tags::NOCLICK).lasts(20)
            .on_enter(give_way).at(0, cue(SpikeBreak))
            .on_timeout(lifecycle::remove),
    ])
    .on(EventKind::Dazzled, |world, id, _| Reaction::when(graph::state_of(world, id) == Some(Idle), Broken))
});

pub fn send_trail(world: &mut World, owner: Option<Id>, from: Vec2, heading: Vec2) -> Id {
    let id = lifecycle::shoot(world, owner, Kind::SpikeTrail, from);
    world.attach(id, (Trail { owner }, Facing(heading)));
    id
}

fn ahead(world: &World, id: Id, offset: Vec2) -> Option<Vec2> {
    Some(world.position(id)? + world.read::<Facing>(id)?.0.rotate(offset))
}

fn is_blocked(world: &World, id: Id) -> bool {
    const LOOKS: f32 = 0.67;
    !ahead(world, id, Vec2::X * LOOKS).is_some_and(|point| world.resource::<TileMap>().is_land(point))
}

fn advance(world: &mut World, id: Id) {
    let stride = Vec2::X * world.tuning::<GuardianTuning>(id).spikes.speed * TICK_SECS;
    if let Some(to) = ahead(world, id, stride).filter(|_| !is_blocked(world, id)) {
        lifecycle::carry(world, id, to);
    }
}

fn run(world: &mut World, id: Id, age: Ticks) {
    if age > 0 {
        advance(world, id);
        if is_blocked(world, id) {
            graph::enter(world, id, Erupt, Cause::Rule);
        }
    }
}

/// The sites of the pairs that have yet to erupt, once the trail has stopped.
#[cfg(feature = "client")]
pub fn coming_sites(world: &World, id: Id) -> Vec<Vec2> {
    let is_to_come = |pair: &u8| Ticks::from(*pair) * PAIR_GAP > graph::age(world, id);
    match graph::state_of(world, id) {
        Some(Erupt) => (0..=PAIRS).filter(is_to_come).flat_map(|pair| sites(world, id, pair)).collect(),
        _ => Vec::new(),
    }
}

/// Pair 0 is the trail's own spot.
fn sites(world: &World, id: Id, pair: u8) -> Vec<Vec2> {
    let side = |sign: f32| ahead(world, id, Vec2::new(-0.4, sign * 1.35) * f32::from(pair));
    match pair {
        0 => Vec::from_iter(world.position(id)),
        _ => [1.0, -1.0].into_iter().filter_map(side).filter(|at| world.resource::<TileMap>().is_land(*at)).collect(),
    }
}

fn erupt(world: &mut World, id: Id, pair: u8) {
    const LOOKS: f32 = 2.1;
    const SPARED: Tags =
        Tags::of(&[Tags::FLYING, Tags::GHOST, Tags::PLAYERGHOST, Tags::SHADOW, Tags::FX, Tags::DECOR, Tags::NOCLICK]);
    let owner = world.read::<Trail>(id).and_then(|trail| trail.owner);
    for site in sites(world, id, pair) {
        let is_exposed = |other| {
            (world.has::<Health>(other) || world.has::<Workable>(other))
                && Some(other) != owner
                && !world.is(other, SPARED)
        };
        let mut has_hit = false;
        for victim in grid::within(world, site, LOOKS, is_exposed) {
            has_hit |= strike(world, id, owner, site, victim);
        }
        if has_hit {
            raise(world, id, Event::Shattered { at: site });
        } else {
            let spike = lifecycle::shoot(world, id, Kind::Spike, site);
            cue(SpikeRise)(world, spike);
        }
    }
}

/// Returns whether it hit.
fn strike(world: &mut World, id: Id, owner: Option<Id>, site: Vec2, victim: Id) -> bool {
    let attacker = owner.filter(|owner| health::is_alive(world, *owner)).unwrap_or(id);
    let distance = world.distance_to(victim, site);
    if distance < world.tuning::<GuardianTuning>(id).spike_radius && world.is(victim, Tags::SMASHABLE) {
        health::kill(world, victim);
    } else if distance < world.tuning::<GuardianTuning>(id).spike_radius && world.has::<Workable>(victim) {
        work::destroy(world, victim, Some(attacker));
    } else if distance <= world.tuning::<GuardianTuning>(id).spike_reach + girth(world, victim)
        && rules::targetable(world, attacker, victim).is_ok()
    {
        let instead =
            DamageOverride { damage: Some(world.tuning::<GuardianTuning>(id).spikes.damage), player_share: None };
        blow::strike(world, attacker, victim, Strike { instead, ..Strike::SURE });
    } else {
        return false;
    }
    true
}

fn give_way(world: &mut World, id: Id) {
    world.detach::<Workable>(id);
    world.detach::<Body>(id);
    physics::rebuild(world, id);
}
