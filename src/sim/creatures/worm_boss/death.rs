//! The worm boss's death: a corpse wherever the head was, segments that burst in order, and the loot.

use bevy::prelude::*;

use super::chunk::{self, Arches, Flow, InChunk};
use super::head::Arrival;
use super::mound::{self, Mound};
use super::{WormBossTuning, cycle, eating};
use crate::sim::core::graph::StateName::{Burst, DeathLoop, Idle, Open};
use crate::sim::core::graph::{self, Cause, State, cue};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Effect, Event, EventKind, Id, Kind, Span, Tags, Ticks, lifecycle, raise, set_tag};
use crate::sim::rules::combat::targets;
use crate::sim::rules::items::loot;
use crate::sim::rules::parts;
use crate::sim::rules::vitals::health;

pub const BURST_PERIOD: Ticks = 3;
/// A burst segment falls for this long, and then drops its loot.
pub const FALL: Ticks = 15;
const FADE: Ticks = 180;
pub const DIE: Event = Event::Death { by: None, stimulus: None };

pub fn begin(world: &mut World, worm: Id) {
    health::expire(world, worm);
    targets::drop_target(world, worm);
    show_the_corpse(world, worm);
    for part in parts::of(world, worm) {
        set_tag(world, part, Tags::NOTARGET, world.has::<Mound>(part));
    }
}

fn show_the_corpse(world: &mut World, worm: Id) -> Option<()> {
    let newest =
        chunk::all(world, worm).pop().or_else(|| cycle::start_chunk(world, worm, world.position(worm)?, Open))?;
    let chunk = newest.get(world)?.clone();
    if let Some(head) = chunk.head {
        raise(world, head, DIE);
    } else if chunk.flow == Flow::Emerge {
        mound::set_state(world, chunk.start_mound?, Open);
        cycle::halt(world, newest, Arrival::Empty);
    } else if chunk.end_mound.is_none() {
        newest.clear_segments(world);
        let head = cycle::halt(world, newest, Arrival::Empty)?;
        graph::enter(world, head, DeathLoop, Cause::Event(EventKind::Death));
        cue(Effect::BossDeath)(world, head);
    } else {
        // One that found nowhere to surface comes back up where it dived.
        let next = world.read::<Arches>(worm)?.next.or(chunk.end)?;
        let grave = cycle::start_chunk(world, worm, next, Idle)?;
        let head = cycle::halt(world, grave, Arrival::Buried)?;
        raise(world, head, Event::DeathUnderground);
    }
    Some(())
}

/// Spits in place, if there is anything to spit.
pub fn disgorge(world: &mut World, worm: Id) {
    if eating::has_food(world, worm) {
        eating::spit(world, worm, None);
    }
}

/// From the newest chunk to the oldest, and in each from its end to its start.
pub fn burst_next(world: &mut World, worm: Id) {
    let &[.., link, _] = chunk::all(world, worm).as_slice() else { return };
    disgorge(world, worm);
    let Some(chunk) = link.get(world).cloned() else { return };
    if let Some(&segment) = chunk.segments.first() {
        link.change(world, |chunk| chunk.segments.remove(0));
        graph::enter(world, segment, Burst, Cause::Event(EventKind::Death));
    }
    if chunk.segments.len() <= 1 {
        link.drop(world);
        chunk.tail.into_iter().for_each(|tail| raise(world, tail, DIE));
        if let [chunk::Chunk { head: Some(head), .. }] = *chunk::list(world, worm) {
            raise(world, head, Event::DeathEnded);
        }
    }
}

pub fn bursting(state: State) -> State {
    let shift = |world: &mut World, id| {
        let offset = Vec2::from_array([(); 2].map(|()| world.dice().roll(Span(-0.5, 0.5))));
        InChunk::of(world, id).and_then(|link| link.change(world, |chunk| chunk.segments.retain(|other| *other != id)));
        world.detach::<parts::StandsFor>(id);
        lifecycle::place(world, id, world.position(id).map(|at| at + offset));
    };
    let pay = |world: &mut World, id| world.position(id).into_iter().for_each(|at| roll_segment_loot(world, id, at));
    (state.tags(Tags::DEAD | Tags::NOCLICK).lasts(FALL + FADE).on_enter(shift).at(0, cue(Effect::SegmentBurst)))
        .at(FALL, pay)
        .on_timeout(lifecycle::remove)
}

/// `id` is the segment, or its worm.
pub fn roll_segment_loot(world: &mut World, id: Id, at: Vec2) {
    if loot::is_replaced(world, id) {
        return;
    }
    let tuning = world.tuning::<WormBossTuning>(id).loot;
    let odds =
        [(Kind::MonsterMeat, tuning.odds.meat), (Kind::GlowBerry, tuning.odds.berry), (Kind::Poop, tuning.odds.poop)];
    for _ in 0..tuning.segment_rolls {
        let mut roll =
            world.dice().roll(Span(0.0, tuning.odds.nothing + odds.iter().map(|(_, share)| share).sum::<f32>()));
        let prize = odds.iter().find(|(_, share)| {
            roll -= share;
            roll < 0.0
        });
        if let Some(&(kind, _)) = prize {
            let item = lifecycle::spawn(world, kind, at);
            loot::fling(world, item, item);
        }
    }
}

/// The head has collapsed.
pub fn finish(world: &mut World, head: Id) {
    if let Some(worm) = parts::whole_of(world, head) {
        raise(world, worm, Event::DeathEnded);
        // Only an edit can have brought the head to its end ahead of the body.
        while chunk::list(world, worm).len() > 1 {
            burst_next(world, worm);
        }
        pay_out(world, worm);
    }
    lifecycle::remove(world, head);
}

/// The last of it: the stomach and the loot drop, the mounds are left to sink, and the worm goes.
pub fn pay_out(world: &mut World, worm: Id) {
    disgorge(world, worm);
    loot::drop_loot(world, worm);
    let delay = world.tuning::<WormBossTuning>(worm).loot.mounds_sink;
    for part in parts::abandon(world, worm) {
        if world.has::<Mound>(part) && matches!(graph::state_of(world, part), Some(Idle | Open)) {
            let delay = world.dice().ticks(delay);
            timers::start(world, part, Timer::Sink, delay);
        }
    }
    lifecycle::remove(world, worm);
}
