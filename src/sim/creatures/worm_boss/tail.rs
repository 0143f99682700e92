//! The tail, which stands in the oldest mound when a worm of full length halts.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::chunk::InChunk;
use super::head::SHOCKED;
use super::{NAME, PIECE, eating, living_worm, mound, wounds};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{self, Graph, Reaction, State, cue};
use crate::sim::core::{Access, Effect, EventKind, Id, Kind, Tags, Ticks, grid, lifecycle};
use crate::sim::rules::{Blueprint, parts};

const SPIT_TICK: Ticks = 14;

pub const WORM_BOSS_TAIL: Blueprint = Blueprint {
    tags: PIECE,
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    hurts_to_strike: InChunk::is_thorny,
    ..Blueprint::new(NAME, "So it does end. I would rather not leave that way.")
};

#[rustfmt::skip]
static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(IdlePre).tags(Tags::IDLE | Tags::CANROTATE | Tags::BUSY).lasts(15).then(Idle),
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(Spit).tags(Tags::CANROTATE | Tags::BUSY).lasts(30).then(Idle)
            .at(SPIT_TICK - 2, cue(Effect::BossSpit))
            .at(SPIT_TICK, spit)
            .on_exit(|world, id| if graph::age(world, id) < SPIT_TICK { spit(world, id) }),
        State::new(Hit).tags(Tags::CANROTATE | Tags::BUSY).lasts(12).then(Idle),
        State::new(SyncElectrocute).tags(SHOCKED).lasts_for(wounds::shock_length).then(Idle),
        State::new(Death).tags(Tags::DEAD | Tags::CANROTATE | Tags::BUSY).ignores_all().lasts(15).on_timeout(withdraw),
    ])
    .on(EventKind::Spit, |_, _, _| Reaction::Go(Spit))
    .on(EventKind::Attacked, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), Hit))
    .on(EventKind::SyncElectrocute, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), SyncElectrocute))
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
});

pub fn raise(world: &mut World, link: InChunk) {
    let Some((start, end)) = link.get(world).and_then(|chunk| Some((chunk.start, chunk.end?))) else { return };
    let id = link.spawn(world, Kind::WormBossTail, end);
    link.change(world, |chunk| chunk.tail = Some(id));
    grid::face_point(world, id, start);
}

fn spit(world: &mut World, id: Id) {
    if let Some(worm) = living_worm(world, id) {
        eating::spit(world, worm, Some(id));
    }
}

fn withdraw(world: &mut World, id: Id) {
    // Its chunk has been dropped already, unless an edit sent it away.
    if let Some(link) = InChunk::of(world, id) {
        link.drop(world);
        mound::sink(world, parts::meant_by_a_click(world, id));
    }
    lifecycle::remove(world, id);
}
