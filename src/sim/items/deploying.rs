//! Setting an item down on purpose: a trap, or a fence.

use bevy::prelude::*;

use super::inventory;
use crate::sim::core::physics::{Body, Motion};
use crate::sim::core::{Access, Event, Id, grid, raise};
use crate::sim::world::TileMap;

/// How far a deployed thing must be from the middle of anything that stands still.
const CLEARANCE: f32 = 1.0;

pub fn is_free_ground(world: &World, at: Vec2) -> bool {
    let is_in_the_way = |id| world.read::<Body>(id).is_some_and(|body| body.motion == Motion::Fixed);
    at.is_finite() && world.resource::<TileMap>().is_land(at) && !grid::at_least(world, 1, at, CLEARANCE, is_in_the_way)
}

pub fn can_deploy(world: &World, item: Id, at: Vec2) -> bool {
    world.kind(item).is_some_and(|kind| kind.blueprint().deploy.is_some()) && is_free_ground(world, at)
}

pub fn deploy(world: &mut World, actor: Id, stack: Id, at: Vec2) {
    let (Some(kind), Some(item)) = (world.kind(stack), inventory::take_one(world, stack)) else { return };
    if let Some(set_down) = kind.blueprint().deploy {
        set_down(world, item, at);
    }
    raise(world, actor, Event::Deployed { item: kind });
}
