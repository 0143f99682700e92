//! Segments streaming along an arch: easing, launching and diving.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{CROSSING, Drain, FULL_EASE, Flow, InChunk};
use super::{NAME, PIECE, cycle, death, harm, mound, points, tail};
use crate::sim::core::graph::StateName::{Burst, Moving};
use crate::sim::core::graph::{Graph, State};
use crate::sim::core::{Access, Id, Kind, RegisterState, Saved, Sent, Unit, lifecycle};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::WormBossSegment, &WORM_BOSS_SEGMENT);
    app.state_component::<Segment>(Saved("worm_boss_segment"), Sent::often());
}

const LAUNCH_AT: u32 = CROSSING / 100;
const LAUNCH_GAP: u32 = CROSSING / 15;
const TAIL_PAST: u32 = CROSSING * 75 / 100;
const DIVE_PAST: u32 = CROSSING * 98 / 100;

/// A ring of body in flight between two mounds.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Segment {
    /// Out of [`CROSSING`].
    #[reflect(@Unit::Points)]
    pub progress: u32,
    pub is_spiked: bool,
    /// Whom its thorns have struck on this flight.
    pub(super) pricked: Vec<Id>,
}

pub const WORM_BOSS_SEGMENT: Blueprint = Blueprint {
    tags: PIECE,
    build: |world, id| world.attach(id, Segment::default()),
    graph: Some(&GRAPH),
    haunt: |_, _, _| false,
    hurts_to_strike: InChunk::is_thorny,
    ..Blueprint::new(NAME, "While it runs, those thorns are a saw. I should wait until it slows.")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| Graph::new([State::new(Moving), death::bursting(State::new(Burst))]));

/// How far along the ground a segment is, when it is this far through its flight. Both run from 0 to 1.
pub fn ground_share(progress: f32) -> f32 {
    if progress < 0.5 { 2.0 * progress * progress } else { 1.0 - 2.0 * (1.0 - progress).powi(2) }
}

pub(super) fn step(world: &mut World, link: InChunk) {
    let Some(chunk) = link.get(world).filter(|chunk| chunk.flow != Flow::Emerge && !chunk.is_occupied()) else {
        return;
    };
    let start = chunk.start;
    let Some(end) = chunk.end.or_else(|| points::end(world, link.worm, start)) else { return };
    let Some((ease, segments)) = link.change(world, |chunk| {
        let is_driven = chunk.flow == Flow::Moving || chunk.is_draining();
        chunk.ease = if is_driven { (chunk.ease + 1).min(FULL_EASE) } else { chunk.ease.saturating_sub(1) };
        chunk.travelled = if chunk.launched == 0 { LAUNCH_AT } else { chunk.travelled.saturating_add(chunk.ease) };
        chunk.end = Some(end);
        (chunk.ease, chunk.segments.clone())
    }) else {
        return;
    };
    for segment in segments {
        if advance(world, segment, ease, [start, end]) > DIVE_PAST {
            dive(world, link, segment, end);
        }
    }
    match link.get(world).map(|chunk| (chunk.drain, chunk.gap)) {
        Some((Drain::Spent, _)) => run_out(world, link, ease),
        Some((_, 0)) => launch(world, link, [start, end]),
        _ => drop(link.change(world, |chunk| chunk.gap = chunk.gap.saturating_sub(ease))),
    }
}

/// Returns its new progress.
fn advance(world: &mut World, id: Id, by: u32, [start, end]: [Vec2; 2]) -> u32 {
    let Some(segment) = world.write::<Segment>(id) else { return 0 };
    segment.progress += by;
    let progress = segment.progress;
    lifecycle::carry(world, id, start.lerp(end, ground_share((progress as f32 / CROSSING as f32).min(1.0))));
    progress
}

fn add_segment(world: &mut World, link: InChunk, ends: [Vec2; 2], progress: u32) -> Id {
    let id = link.spawn(world, Kind::WormBossSegment, ends[0]);
    let is_spiked = link.change(world, |chunk| {
        chunk.segments.push(id);
        chunk.launched = chunk.launched.wrapping_add(1);
        !chunk.launched.is_multiple_of(2)
    });
    world.change(id, |segment: &mut Segment| segment.is_spiked = is_spiked == Some(true));
    advance(world, id, progress, ends);
    id
}

fn launch(world: &mut World, link: InChunk, ends: [Vec2; 2]) {
    let segment = add_segment(world, link, ends, LAUNCH_AT);
    link.change(world, |chunk| {
        chunk.gap = LAUNCH_GAP;
        chunk.drain = if chunk.is_draining() { Drain::Spent } else { Drain::No };
    });
    harm::prick_around(world, link, segment);
}

fn dive(world: &mut World, link: InChunk, segment: Id, end: Vec2) {
    // The head goes in jaws first, so what it swallows is spared its thorns.
    if link.get(world).is_some_and(|chunk| chunk.end_mound.is_none()) {
        cycle::complete_arch(world, link, end);
    }
    harm::prick_around(world, link, segment);
    lifecycle::remove(world, segment);
}

/// A draining chunk that has launched its last ends in a tail, or in nothing.
fn run_out(world: &mut World, link: InChunk, ease: u32) {
    let Some(chunk) = link.get(world) else { return };
    match chunk.segments.last().and_then(|last| world.read::<Segment>(*last)).map(|last| last.progress) {
        Some(progress) if chunk.flow == Flow::Idle && (TAIL_PAST + 1..=TAIL_PAST + ease).contains(&progress) => {
            link.clear_segments(world);
            tail::raise(world, link);
        }
        Some(_) => {}
        None => {
            let end_mound = chunk.end_mound;
            link.drop(world);
            end_mound.into_iter().for_each(|end_mound| mound::sink(world, end_mound));
        }
    }
}

/// Fills an arch as if it had been flowing and had come to rest, without harming anyone.
pub fn refill(world: &mut World, link: InChunk, ends: [Vec2; 2]) {
    const SPACING: u32 = LAUNCH_GAP + FULL_EASE;
    for place in (0..=(DIVE_PAST - LAUNCH_AT) / SPACING).rev() {
        add_segment(world, link, ends, LAUNCH_AT + place * SPACING);
    }
    link.change(world, |chunk| (chunk.ease, chunk.gap, chunk.travelled) = (0, LAUNCH_GAP, 2 * CROSSING));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;
    use crate::sim::creatures::worm_boss::chunk;

    #[test]
    fn the_segments_of_a_flowing_arch_alternate_spiked_and_smooth_from_the_first() {
        let mut simulation = Simulation::of("world.dormancy = false\nspawn = [{ kind = 'worm_boss' }]");
        // The tenth has been launched, and the first has yet to dive.
        (0..164).for_each(|_| simulation.step());
        let world: &World = simulation.world_mut();
        let segments = &chunk::list(world, Id(1))[0].segments;
        let spiked: Vec<bool> = segments.iter().map(|id| world.read::<Segment>(*id).unwrap().is_spiked).collect();
        assert_eq!(spiked, [true, false].repeat(5));
    }
}
