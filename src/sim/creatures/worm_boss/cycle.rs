//! The worm's round: warning, emergence, dive, draining and leaving.

use bevy::prelude::*;

use super::chunk::{self, Arches, Drain, Flow, InChunk};
use super::head::{self, Arrival, Head};
use super::mound::Mound;
use super::{WormBossTuning, death, eating, flow, hunting, mound, points, turn};
use crate::sim::core::graph::StateName;
use crate::sim::core::graph::StateName::{Idle, Moving, Open, Rumble, Swell};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Event, Id, TICKS_PER_SEC, lifecycle, raise, trace};
use crate::sim::rules::combat::targets;
use crate::sim::rules::parts::StandsFor;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.on_timer(Timer::Surface, surface);
}

/// How many ticks of flow a chunk runs at once as its head dives into it.
const HEAD_START: u32 = 10;

/// Starts a worm that has no body yet, and tells a head or tail that has no more reason to stand.
pub(super) fn urge_on(world: &mut World, worm: Id) {
    let Some(oldest) = chunk::all(world, worm).first().copied() else {
        world.position(worm).and_then(|at| start_chunk(world, worm, at, Rumble));
        return;
    };
    if let Some(head) = chunk::head_of(world, worm).filter(|_| !eating::has_food(world, worm)) {
        raise(world, head, Event::WormBossMove);
    }
    if let Some(tail) = oldest.get(world).filter(|chunk| chunk.flow == Flow::Moving).and_then(|chunk| chunk.tail) {
        oldest.drop(world);
        raise(world, tail, death::DIE);
    }
}

pub fn start_chunk(world: &mut World, worm: Id, at: Vec2, mound_state: StateName) -> Option<InChunk> {
    let link = chunk::add(world, worm, at)?;
    mound::raise_start(world, link, mound_state);
    Some(link)
}

/// Its start mound has burst.
pub(super) fn emerge(world: &mut World, link: InChunk, mound: Id) {
    let worm = link.worm;
    let was_full = eating::has_food(world, worm);
    let bite = eating::bite(world, worm, mound);
    let distance = targets::of(world, worm)
        .filter(|target| health::is_alive(world, *target))
        .map_or(f32::INFINITY, |target| world.distance(mound, target));
    hunting::notice_nearness(world, worm, distance);
    let (is_full, halts_within) = (eating::has_food(world, worm), world.tuning::<WormBossTuning>(mound).halts_within);
    let is_dazzled = world.read::<Mound>(mound).is_some_and(|mound| mound.is_dazzled);
    let halts = is_full || is_dazzled || distance <= halts_within;
    trace::explain(world, worm, if halts { "rear up" } else { "run on" }, |_| match is_full {
        true => "it has a meal to swallow".into(),
        false if is_dazzled => "a flare dazzled it as the ground swelled".into(),
        false if distance.is_finite() => format!("its target is {distance:.1} away; it rears up within {halts_within}"),
        false => "it has no meal and no target".into(),
    });
    if halts {
        let arrival = match (bite.has_eaten, was_full) {
            (true, _) => Arrival::Biting,
            (_, true) => Arrival::Full,
            _ => Arrival::Empty,
        };
        if let Some(head) = halt(world, link, arrival) {
            world.change(head, |head: &mut Head| head.is_dazzled = is_dazzled);
        }
        eating::fling_aside(world, &bite.leavings, mound);
    } else {
        set_flow(world, worm, Flow::Moving, Moving);
    }
    drain_the_oldest(world, worm);
}

pub fn halt(world: &mut World, link: InChunk, arrival: Arrival) -> Option<Id> {
    set_flow(world, link.worm, Flow::Idle, Idle);
    head::raise(world, link, arrival)
}

pub fn set_flow(world: &mut World, worm: Id, flow: Flow, state: StateName) {
    world.change(worm, |arches: &mut Arches| arches.chunks.iter_mut().for_each(|chunk| chunk.flow = flow));
    turn(world, worm, state);
}

fn drain_the_oldest(world: &mut World, worm: Id) {
    let whole: Vec<InChunk> = (chunk::all(world, worm).into_iter())
        .filter(|link| link.get(world).is_some_and(|chunk| !chunk.is_draining()))
        .collect();
    for link in &whole[..whole.len().saturating_sub(world.tuning::<WormBossTuning>(worm).length as usize)] {
        let start_mound = link.change(world, |chunk| {
            chunk.drain = Drain::Due;
            chunk.start_mound.take()
        });
        start_mound.flatten().into_iter().for_each(|start_mound| mound::cave_in(world, start_mound));
    }
}

/// The head-like segment has dived.
pub(super) fn complete_arch(world: &mut World, link: InChunk, end: Vec2) {
    let mound = mound::raise_end(world, link, end, Open);
    for segment in link.get(world).map(|chunk| chunk.segments.clone()).unwrap_or_default() {
        world.attach(segment, StandsFor(mound));
    }
    raise(world, link.worm, Event::BodyComplete);
    eating::bite(world, link.worm, mound);
    choose_next(world, link.worm);
}

pub fn choose_next(world: &mut World, worm: Id) {
    let arch = chunk::list(world, worm).last().and_then(|chunk| Some([chunk.start, chunk.end?]));
    match arch.and_then(|arch| points::next_start(world, worm, arch)) {
        Some(next) => head_for(world, worm, next),
        None => timers::start(world, worm, Timer::Surface, TICKS_PER_SEC),
    }
}

pub fn head_for(world: &mut World, worm: Id, next: Vec2) {
    world.change(worm, |arches: &mut Arches| arches.next = Some(next));
    timers::start(world, worm, Timer::Surface, world.tuning::<WormBossTuning>(worm).underground.ticks());
}

fn surface(world: &mut World, worm: Id) {
    match world.read::<Arches>(worm).filter(|_| health::is_alive(world, worm)).map(|arches| arches.next) {
        Some(Some(next)) => drop(start_chunk(world, worm, next, Swell)),
        Some(None) => try_again(world, worm),
        None => {}
    }
}

/// With still nowhere to surface it may wait for ever, and so lets go of whomever it took at its dive.
fn try_again(world: &mut World, worm: Id) {
    choose_next(world, worm);
    let is_stuck = world.read::<Arches>(worm).is_some_and(|arches| arches.next.is_none());
    if is_stuck && eating::has_listed(world, worm) {
        eating::spit(world, worm, None);
    }
}

/// The head has dived into its own arch.
pub(super) fn leave(world: &mut World, head: Id) {
    let link = InChunk::of(world, head).filter(|link| health::is_alive(world, link.worm));
    if let Some(link) = link {
        link.change(world, |chunk| chunk.head = None);
        set_flow(world, link.worm, Flow::Moving, Moving);
        (0..HEAD_START).for_each(|_| flow::step(world, link));
    }
    // A worm that died on this very tick still needs its head.
    if link.is_some() || InChunk::of(world, head).is_none() {
        lifecycle::remove(world, head);
    }
}
