//! Whom a worm hunts, and for how long.

use bevy::prelude::*;

use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::worm::WormTuning;
use crate::sim::rules::combat::{Fighter, Find, targets};
use crate::sim::rules::home;
use crate::sim::rules::vitals::health;

const QUARRY: Tags = Tags::CHARACTER.union(Tags::MONSTER).union(Tags::ANIMAL);
const NEVER: Tags = Tags::PREY.union(Tags::WORM).union(Tags::PLAYERGHOST).union(Tags::INVISIBLE);

pub fn is_quarry(world: &World, id: Id) -> bool {
    let tags = world.tags(id);
    tags.intersects(QUARRY) && !tags.intersects(NEVER) && world.has::<Fighter>(id) && health::is_alive(world, id)
}

pub fn scan(world: &World, id: Id) -> Option<Find> {
    if world.is(id, Tags::LURE) || targets::of(world, id).is_some() {
        return None;
    }
    grid::nearest(world, world.position(id)?, world.tuning::<WormTuning>(id).scan_range, |other| {
        is_quarry(world, other)
    })
    .map(|target| Find { target, is_forced: false })
}

pub fn keep(world: &World, id: Id, target: Id) -> bool {
    let range = world.tuning::<WormTuning>(id).keep_range;
    let is_near_home = home::of(world, id).is_some_and(|home| world.distance_to(target, home) < range);
    !world.is(id, Tags::LURE) && health::is_alive(world, target) && (is_near_home || world.distance(id, target) < range)
}
