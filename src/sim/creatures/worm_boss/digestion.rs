//! The bulge that carries the swallowed from arch to arch, and out at the tail.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{chunk, eating};
use crate::sim::core::{Access, Event, Id, RegisterState, Saved, Sent, Ticks, Unit, lifecycle, raise};

pub fn plugin(app: &mut App) {
    app.state_component::<Bulge>(Saved("bulge"), Sent::to_all());
}

pub const STEP: Ticks = 5;

/// Where in the worm the swallowed have got to.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub enum Bulge {
    Throat,
    /// `place` counts its chunk's segments from the end mound.
    Arch {
        #[reflect(@Unit::Number)]
        chunk: u32,
        #[reflect(@Unit::Count)]
        place: usize,
        #[reflect(@Unit::Tick)]
        since: Ticks,
    },
    Tail,
}

pub fn start(world: &mut World, worm: Id) {
    world.attach(worm, Bulge::Throat);
}

pub fn stop(world: &mut World, worm: Id) {
    world.detach::<Bulge>(worm);
}

pub fn bulge_point(world: &World, worm: Id) -> Option<Vec2> {
    world.position(match *world.read::<Bulge>(worm)? {
        Bulge::Throat => return None,
        Bulge::Arch { chunk, place, .. } => {
            *chunk::list(world, worm).iter().find(|other| other.number == chunk)?.segments.get(place)?
        }
        Bulge::Tail => chunk::tail_of(world, worm)?,
    })
}

pub fn step(world: &mut World, worm: Id, _: Ticks) {
    let passed = match world.read::<Bulge>(worm) {
        Some(Bulge::Throat) => None,
        Some(&Bulge::Arch { chunk, place, since }) if world.now() >= since + STEP => Some((chunk, place)),
        _ => return,
    };
    let ahead = chunk::list(world, worm).iter().rev().find_map(|chunk| {
        let place = match passed {
            Some((number, _)) if chunk.number > number => return None,
            Some((number, place)) if chunk.number == number => place + 1,
            _ => 0,
        };
        (place < chunk.segments.len()).then_some((chunk, place))
    });
    let (bulge, tail) = match ahead {
        Some((chunk, _)) if chunk.ease > 0 => return,
        Some((chunk, place)) => (Bulge::Arch { chunk: chunk.number, place, since: world.now() }, None),
        None => (Bulge::Tail, chunk::tail_of(world, worm)),
    };
    world.attach(worm, bulge);
    if let Some(at) = bulge_point(world, worm) {
        lifecycle::carry(world, worm, at);
    }
    eating::chew(world, worm);
    match tail {
        Some(tail) => raise(world, tail, Event::Spit),
        None if bulge == Bulge::Tail => eating::spit(world, worm, None),
        None => {}
    }
}
