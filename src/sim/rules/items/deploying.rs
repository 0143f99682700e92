//! Setting an item down on purpose: a trap, a fence or a post.

use bevy::prelude::*;

use super::inventory;
use crate::sim::core::physics::{Body, Motion};
use crate::sim::core::{Access, Event, Id, TileMap, grid, raise};
use crate::sim::rules::Blueprint;

pub fn is_free_ground(world: &World, at: Vec2, clearance: f32) -> bool {
    let is_in_the_way = |id| {
        world.read::<Body>(id).is_some_and(|body| body.motion == Motion::Fixed) && world.distance_to(id, at) < clearance
    };
    at.is_finite() && world.resource::<TileMap>().is_land(at) && !grid::at_least(world, 1, at, clearance, is_in_the_way)
}

pub fn can_deploy(world: &World, item: Id, at: Vec2) -> bool {
    world
        .kind(item)
        .and_then(|kind| Blueprint::of(world, kind).deploy)
        .is_some_and(|deploy| is_free_ground(world, at, deploy.clearance))
}

pub fn deploy(world: &mut World, actor: Id, stack: Id, at: Vec2) {
    let (Some(kind), Some(item)) = (world.kind(stack), inventory::take_one(world, stack)) else { return };
    if let Some(deploy) = Blueprint::of(world, kind).deploy {
        (deploy.set_down)(world, item, at);
    }
    raise(world, actor, Event::Deployed { item: kind });
}
