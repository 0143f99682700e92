//! The worm boss: arches of body that stitch their way through the ground, and swallow whatever stands on a mound.
//!
//! The worm itself is unseen. It owns the health, the target, the stomach and the chunks; all that shows is its parts.

pub mod chunk;
pub mod cycle;
pub mod death;
mod digestion;
pub mod eating;
pub mod flow;
mod harm;
mod head;
mod hunting;
pub mod mound;
mod points;
pub mod tail;
mod tuning;
mod wounds;

use std::sync::LazyLock;

use bevy::prelude::*;

pub use self::chunk::{Arches, Drain, Flow, InChunk};
#[cfg(feature = "client")]
pub use self::chunk::{CROSSING, Chunk, FULL_EASE};
#[cfg(feature = "client")]
pub use self::death::FALL;
#[cfg(feature = "client")]
pub use self::digestion::{Bulge, STEP};
pub use self::eating::Stomach;
#[cfg(feature = "client")]
pub use self::eating::swallowed;
#[cfg(feature = "client")]
pub use self::flow::{Segment, ground_share};
pub use self::head::Arrival;
#[cfg(feature = "client")]
pub use self::head::Head;
pub use self::mound::POUND_TICKS;
pub use self::tuning::WormBossTuning;
#[cfg(feature = "client")]
pub use self::wounds::Shock;
use crate::sim::core::graph::StateName::{Dead, Digesting, Idle, Moving};
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, EventKind, Id, Kind, Phase, Span, Tags, Tick, in_id_order, lifecycle};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::AttackModifiers;
use crate::sim::rules::combat::{Fighter, Tactics, targets};
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::items::loot::{Loot, Prize};
use crate::sim::rules::parts::{self, Parts};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<WormBossTuning>("worm_boss")
        .blueprint(Kind::WormBoss, &WORM_BOSS)
        .blueprint(Kind::WormBossTail, &tail::WORM_BOSS_TAIL);
    app.add_systems(Tick, live.in_set(Phase::MoveParts));
    app.add_plugins((chunk::plugin, cycle::plugin, flow::plugin, mound::plugin, head::plugin, hunting::plugin))
        .add_plugins((harm::plugin, wounds::plugin, eating::plugin, digestion::plugin));
}

const PIECE: Tags = Tags::WORM_BOSS_PIECE.union(Tags::GROUNDPOUND_IMMUNE);
const NAME: &str = "Worm Boss";

pub const WORM_BOSS: Blueprint = Blueprint {
    tags: PIECE.union(Tags::EPIC).union(Tags::NOTARGET).union(Tags::NOATTACK),
    tune,
    build,
    parts: &[Kind::WormBossDirt, Kind::WormBossSegment, Kind::WormBossHead, Kind::WormBossTail],
    assemble: cycle::urge_on,
    graph: Some(&GRAPH),
    tactics: Tactics { scan: Some(hunting::scan), keep: Some(hunting::keep), ..Tactics::USUAL },
    haunt: |_, _, _| false,
    ..Blueprint::new(NAME, "Most of it is under my feet.")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(Moving),
        State::new(Idle),
        State::new(Digesting).on_enter(digestion::start).each_tick(digestion::step).on_exit(digestion::stop),
        State::new(Dead).loops(death::BURST_PERIOD).on_enter(death::begin).at(2, death::burst_next),
    ])
    .on(EventKind::Death, |world, id, _| if is_in(world, id, Dead) { Reaction::Pass } else { Reaction::Go(Dead) })
});

fn tune(world: &mut World, id: Id) {
    let WormBossTuning { health, pound, loot, .. } = world.tuning::<WormBossTuning>(id);
    let mut prizes = Loot::sure(&[(Kind::MonsterMeat, loot.meat), (Kind::GlowBerry, loot.berries)]);
    prizes.0.push(Prize { kind: Kind::MonsterMeat, count: loot.extra_meat, chance: loot.extra_chance });
    let prowess = AttackModifiers { player_share: pound.player_share, ..default() };
    world.attach(id, (Fighter { damage: pound.damage, ..default() }, prowess, prizes));
    health::set_max(world, id, health);
}

fn build(world: &mut World, id: Id) {
    // A blow is heard at the mound that took it.
    let unheard = Substance { is_silent: true, ..default() };
    world.attach(id, (Parts::default(), Arches::default(), Inventory::default(), Stomach::default(), unheard));
    world.attach(id, (harm::RecentThorns::default(), hunting::Hunt::default()));
    let period = world.tuning::<WormBossTuning>(id).hunt.period.0;
    targets::start_scanning(world, id, Span(period, period));
}

fn is_in(world: &World, id: Id, state: StateName) -> bool {
    graph::state_of(world, id) == Some(state)
}

/// Changes the state of a living worm.
fn turn(world: &mut World, worm: Id, state: StateName) {
    if !is_in(world, worm, state) && health::is_alive(world, worm) {
        graph::enter(world, worm, state, Cause::Rule);
    }
}

/// The living worm that a piece belongs to.
fn living_worm(world: &World, piece: Id) -> Option<Id> {
    parts::whole_of(world, piece).filter(|worm| health::is_alive(world, *worm))
}

fn live(world: &mut World, worms: &mut QueryState<&Id, With<Arches>>) {
    for worm in in_id_order(worms.iter(world).copied()) {
        if health::is_alive(world, worm) {
            eating::forget_the_gone(world, worm);
            cycle::urge_on(world, worm);
            for chunk in chunk::all(world, worm) {
                flow::step(world, chunk);
            }
        }
        mound::set_auras(world, worm);
        let newest = world.read::<Arches>(worm).and_then(|arches| arches.chunks.last()).map(|chunk| chunk.start);
        if let Some(at) = digestion::bulge_point(world, worm).or(newest).filter(|_| !dies_in_place(world, worm)) {
            lifecycle::carry(world, worm, at);
        }
    }
}

/// A dead worm stays with its meal until that is spat out.
fn dies_in_place(world: &World, worm: Id) -> bool {
    health::is_dead(world, worm) && eating::has_listed(world, worm)
}
