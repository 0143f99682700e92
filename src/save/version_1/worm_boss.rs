//! What version 1 kept of the worm boss, and how its pieces are made again from that.

use bevy::prelude::*;
use serde::Deserialize;

use crate::sim::core::graph::StateName::{Idle, Moving};
use crate::sim::core::graph::{self, Cause};
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::worm_boss::{
    Arches, Arrival, Drain, Flow, InChunk, WormBossTuning, chunk, cycle, death, eating, flow, mound, tail,
};
use crate::sim::rules::items::inventory;
use crate::sim::rules::vitals::health;

/// A save with more than this is not one of ours, and only the newest are made.
const MOST_ARCHES: usize = 16;

#[derive(Reflect, Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Course {
    /// The start and end of each arch that has both its mounds, the oldest first.
    #[reflect(@COORDINATE)]
    arches: Vec<Arch>,
    /// The start of the newest chunk, if it has not dived yet.
    #[reflect(@COORDINATE)]
    head: Option<Vec2>,
    /// Where it has chosen to surface.
    #[reflect(@COORDINATE)]
    next: Option<Vec2>,
    /// Where a dead worm's segments have yet to drop their loot.
    #[reflect(@COORDINATE)]
    unpaid: Vec<Vec2>,
}

#[derive(Reflect, Deserialize, Clone, Copy)]
#[serde(deny_unknown_fields)]
struct Arch {
    start: Vec2,
    end: Vec2,
}

pub fn rebuild(world: &mut World, worm: Id, course: Course) {
    if !world.has::<Arches>(worm) {
        return;
    }
    if health::is_dead(world, worm) {
        course.unpaid.into_iter().for_each(|at| death::roll_segment_loot(world, worm, at));
        return death::pay_out(world, worm);
    }
    for item in inventory::items_of(world, worm) {
        eating::add_to_chew(world, worm, eating::hunger_of(world, item));
    }
    let count = course.arches.len() + usize::from(course.head.is_some());
    // With no body, it starts again from its first warning.
    if count <= 1 {
        return;
    }
    let has_tail = count > world.world_tuning::<WormBossTuning>().length as usize;
    for (index, arch) in course.arches.iter().skip(count.saturating_sub(MOST_ARCHES)).enumerate() {
        rebuild_arch(world, worm, *arch, has_tail && index == 0);
    }
    match course.head.and_then(|at| cycle::start_chunk(world, worm, at, Idle)) {
        Some(link) => rebuild_head(world, link),
        None => {
            cycle::set_flow(world, worm, Flow::Moving, Moving);
            match course.next {
                Some(next) => cycle::head_for(world, worm, next),
                None => cycle::choose_next(world, worm),
            }
        }
    }
}

fn rebuild_arch(world: &mut World, worm: Id, Arch { start, end }: Arch, is_tail: bool) {
    let Some(link) = chunk::add(world, worm, start) else { return };
    if !is_tail {
        mound::raise_start(world, link, Idle);
    }
    mound::raise_end(world, link, end, Idle);
    if is_tail {
        link.change(world, |chunk| chunk.drain = Drain::Spent);
        tail::raise(world, link);
    } else {
        flow::refill(world, link, [start, end]);
    }
}

fn rebuild_head(world: &mut World, link: InChunk) {
    let is_full = eating::has_food(world, link.worm);
    if let Some(head) = cycle::halt(world, link, Arrival::Full).filter(|_| !is_full) {
        graph::enter(world, head, Idle, Cause::Loaded);
    }
}
