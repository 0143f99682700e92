//! Where a body comes to when it is sent straight ahead, without asking Rapier.

use bevy::prelude::*;

use crate::sim::core::physics::{Body, Layers, Motion};
use crate::sim::core::{Access, Id, TileMap, grid};

/// No body that blocks the way is wider than this.
const WIDEST: f32 = 4.0;
/// Rapier lets a body sink a little into a wall.
const GIVE: f32 = 0.8;
/// Short enough that no step passes the middle of an obstacle.
const LONGEST_STEP: f32 = 0.25;

/// Round what it cannot push, and along shores. Pure, so that prediction can share it.
pub fn slide(world: &World, id: Id, stride: Vec2) -> Vec2 {
    let start = world.position(id).unwrap_or_default();
    let body_of = |id| Some(world.read::<Body>(id)?.while_tagged(world.tags(id)));
    let Some(own) = body_of(id).filter(|_| stride != Vec2::ZERO) else { return start };
    let blocker = |other| {
        let blocks = |body: &Body| own.collides_with(*body) && (body.motion == Motion::Fixed || body.mass >= own.mass);
        Some((world.position(other)?, own.radius + body_of(other).filter(blocks)?.radius))
    };
    let near = grid::within(world, start, stride.length() + WIDEST, |other| other != id);
    let (blockers, map): (Vec<_>, &TileMap) = (near.into_iter().filter_map(blocker).collect(), world.resource());

    let steps = (stride.length() / LONGEST_STEP).ceil();
    (0..steps as u32).fold(start, |from, _| {
        let pushed_out = |to: Vec2, &(centre, apart): &(Vec2, f32)| {
            centre + (to - centre).normalize_or_zero() * to.distance(centre).max(apart.min(from.distance(centre)))
        };
        let to = blockers.iter().fold(from + stride / steps, pushed_out);
        let has_room = |point: &Vec2| {
            let is_clear = |&(centre, apart): &(Vec2, f32)| {
                point.distance(centre) >= (apart - own.radius * (1.0 - GIVE)).min(from.distance(centre)) - 1e-4
            };
            blockers.iter().all(is_clear)
                && (!own.mask.contains(Layers::LAND_EDGE) || map.has_room(*point, own.radius * GIVE))
        };
        [to, from.with_x(to.x), from.with_y(to.y)].into_iter().find(has_room).unwrap_or(from)
    })
}
