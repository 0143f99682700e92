//! Finding a way round rocks, trees, walls and water, by the walker's own size and collision mask.
//!
//! Bodies that move are not planned for: Rapier pushes walkers past each other.

mod free_space;
mod geometry;
pub mod obstacles;
mod patch;
pub mod route;
mod search;
mod sliding;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use self::geometry::{Blocker, cells_along};
use self::obstacles::Obstacles;
pub use self::sliding::slide;
use super::physics::{self, Body, Layers};
use super::{Access, Id, TILE, TileMap};
use crate::sim::core::definition::Definition;

/// A walker that brushes past something by less than this is not stopped by it.
const GRAZE: f32 = 0.002;

/// The world as one walker has to cross it.
pub struct Navigator<'w> {
    world: &'w World,
    map: &'w TileMap,
    obstacles: &'w Obstacles,
    walker: Id,
    body: Body,
    breaks_through: fn(&World, Id, Id) -> bool,
}

impl<'w> Navigator<'w> {
    pub fn of(world: &'w World, walker: Id) -> Option<Self> {
        Some(Self {
            world,
            map: world.resource(),
            obstacles: world.resource(),
            walker,
            body: world.read::<Body>(walker)?.while_tagged(world.tags(walker)),
            breaks_through: Definition::of(world, world.kind(walker)?).breaks_through,
        })
    }

    /// How far its centre is from a thing's when they touch.
    pub fn touch(&self, other: Id) -> f32 {
        self.body.radius + physics::radius(self.world, other) + 10.0 * GRAZE
    }

    /// Whether it can walk straight from one point to another.
    pub fn is_clear(&self, from: Vec2, to: Vec2) -> bool {
        self.is_nearly_clear(from, to, GRAZE)
    }

    fn is_nearly_clear(&self, from: Vec2, to: Vec2, slack: f32) -> bool {
        !self.blockers_near(from, to, 0.0).any(|blocker| blocker.bars(from, to, slack))
    }

    /// Whether the walker is kept out of a tile.
    fn is_shore(&self, tile: IVec2) -> bool {
        self.body.mask.contains(Layers::LAND_EDGE) && !self.map.tile(tile).is_land()
    }

    /// All that could stop the walker within `margin` of a line, and some more, in an order that nothing may depend on.
    fn blockers_near(&self, from: Vec2, to: Vec2, margin: f32) -> impl Iterator<Item = Blocker> {
        let (origin, radius) = (self.map.origin(), self.body.radius);
        let tiles = cells_along((from - origin) / TILE, (to - origin) / TILE, (radius + margin) / TILE);
        let shores = tiles.filter(|tile| self.is_shore(*tile));
        let obstacles = self.obstacles.near(from, to, radius + margin).filter(|obstacle| {
            self.body.collides_with(obstacle.body) && !(self.breaks_through)(self.world, self.walker, obstacle.id)
        });
        (shores.map(move |tile| Blocker { centre: self.map.centre_of(tile), half_side: TILE / 2.0, reach: radius }))
            .chain(obstacles.map(move |it| Blocker { centre: it.at, half_side: 0.0, reach: radius + it.body.radius }))
    }
}

/// Whether a walker can come within `near` of a point.
pub fn can_reach(world: &World, walker: Id, point: Vec2, near: f32) -> bool {
    let (Some(navigator), Some(from)) = (Navigator::of(world, walker), world.position(walker)) else { return false };
    let comes_near =
        |way: search::Way| way.corners.last().is_some_and(|end| end.distance(point) <= near) || !way.falls_short;
    navigator.is_clear(from, point.move_towards(from, near))
        || search::find(&navigator, from, point, near).is_some_and(comes_near)
}

/// The way that a body goes when it is steered along `heading`. A shore is a staircase of tiles, each step of which would
/// stop it dead, so it is turned toward the end of the step. Pure, so that prediction can share it.
pub fn along_the_shore(map: &TileMap, body: Body, at: Vec2, heading: Vec2) -> Vec2 {
    /// A heading that leans more than this slides by itself, and only the way that it leans.
    const MOST_LEAN: f32 = 0.55;
    const STRIDE: f32 = 0.25;
    const STRIDES: u8 = (3.0 * TILE / STRIDE) as u8;

    let ahead = if heading.x.abs() > heading.y.abs() { Vec2::X } else { Vec2::Y };
    let (ahead, half_width) = (ahead * ahead.dot(heading).signum(), 0.9 * body.radius);
    let can_go_on = |from: Vec2| map.has_room(from + ahead * (body.radius - half_width + 0.1), half_width);
    if !body.mask.contains(Layers::LAND_EDGE) || heading == Vec2::ZERO || can_go_on(at) {
        return heading;
    }
    // For each hand: whether a wall is near on that side, and whether there is a way on before it.
    let hands = [ahead.perp(), -ahead.perp()].map(|side| {
        let places = (1..=STRIDES).map(|count| at + side * STRIDE * f32::from(count));
        let places = places.take_while(|place| map.has_room(*place, half_width / 2.0));
        (side, places.clone().count() < usize::from(STRIDES), places.clone().any(can_go_on))
    });
    // A step has a corner at one end and a way on at the other. Anything else is a wall, met head on.
    match hands {
        [(side, _, true), (_, true, false)] | [(_, true, false), (side, _, true)] if side.dot(heading) > -MOST_LEAN => {
            side * heading.length()
        }
        _ => heading,
    }
}
