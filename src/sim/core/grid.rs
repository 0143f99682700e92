//! Where things are, and the spatial grid behind every range search.

use std::f32::consts::TAU;
use std::ops::ControlFlow::{self, Break, Continue};

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::by_id::ById;
use super::limits::{COORDINATE, Limit};
use super::{Access, Id, Lasting, RegisterState, Saved, SavedApart, Sent, Unit};

pub fn plugin(app: &mut App) {
    app.init_resource::<Grid>()
        .editable_component::<Position>(SavedApart, Sent::often())
        .editable_component::<Facing>(Lasting("facing"), Sent::often())
        .editable_component::<Altitude>(Saved("altitude"), Sent::often());
}

/// Where it stands, in world units; +y is north. Held things have none.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Position(#[reflect(@COORDINATE, @Unit::Distance)] pub Vec2);

/// How high above the ground it is. What has none stands on it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Altitude(#[reflect(@Unit::Distance)] pub f32);

/// The way it faces, as a unit vector.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Facing(#[reflect(@Limit(-1.001, 1.001), @Unit::Direction)] pub Vec2);

impl Default for Facing {
    fn default() -> Self {
        Self(Vec2::X)
    }
}

pub fn face(world: &mut World, id: Id, other: Id) {
    if let Some(point) = world.position(other) {
        face_point(world, id, point);
    }
}

pub fn face_point(world: &mut World, id: Id, point: Vec2) {
    if let Some(heading) = world.position(id).and_then(|from| (point - from).try_normalize()) {
        world.change(id, |facing: &mut Facing| facing.0 = heading);
    }
}

const CELL: f32 = 12.0;

/// An index of every `Position`, not state: a restore rebuilds it.
#[derive(Resource, Default)]
pub struct Grid {
    cells: HashMap<IVec2, Vec<Id>>,
    points: ById<Vec2>,
}

#[inline]
fn cell_of(point: Vec2) -> IVec2 {
    floor(point / CELL)
}

/// `Vec2::floor` calls into libm, which is slow for something done so often.
#[inline]
pub fn floor(point: Vec2) -> IVec2 {
    let toward_zero = point.as_ivec2();
    toward_zero.saturating_sub(point.cmplt(toward_zero.as_vec2()).into())
}

impl Grid {
    pub(super) fn set(&mut self, id: Id, point: Option<Vec2>) {
        let old = self.points.replace(id, point).map(cell_of);
        let new = point.map(cell_of);
        if old == new {
            return;
        }
        if let Some(ids) = old.and_then(|cell| self.cells.get_mut(&cell))
            && let Some(place) = ids.iter().rposition(|other| *other == id)
        {
            ids.swap_remove(place);
        }
        if let Some(cell) = new {
            self.cells.entry(cell).or_default().push(id);
        }
    }

    #[inline]
    pub fn point(&self, id: Id) -> Option<Vec2> {
        self.points.get(id)
    }

    /// Visits what is in range, with its squared distance, in an order that nothing may depend on.
    fn visit(&self, centre: Vec2, radius: f32, mut visitor: impl FnMut(Id, f32) -> ControlFlow<()>) -> ControlFlow<()> {
        let mut visit_cell = |ids: &Vec<Id>| {
            for &id in ids {
                let squared = self.point(id).map_or(f32::INFINITY, |point| point.distance_squared(centre));
                if squared <= radius * radius {
                    visitor(id, squared)?;
                }
            }
            Continue(())
        };
        // A huge radius must not cost more than the world holds.
        if (2.0 * radius / CELL).powi(2) > self.cells.len() as f32 {
            return self.cells.values().try_for_each(visit_cell);
        }
        let (low, high) = (cell_of(centre - radius), cell_of(centre + radius));
        for y in low.y..high.y + 1 {
            for x in low.x..high.x + 1 {
                if let Some(ids) = self.cells.get(&IVec2::new(x, y)) {
                    visit_cell(ids)?;
                }
            }
        }
        Continue(())
    }

    /// What is in range, by distance and then by `Id`.
    fn ranked(&self, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> impl Iterator<Item = Id> {
        let mut found = Vec::new();
        _ = self.visit(centre, radius, |id, squared| {
            // The bits of non-negative floats sort as the floats do.
            found.extend(filter(id).then_some((squared.to_bits(), id)));
            Continue(())
        });
        found.sort_unstable();
        found.into_iter().map(|(_, id)| id)
    }
}

/// What passes `filter` within `radius`, inclusive, by distance and then by `Id`.
pub fn within(world: &World, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> Vec<Id> {
    world.resource::<Grid>().ranked(centre, radius, filter).collect()
}

/// All within `radius`, in an order that no rule may depend on.
#[cfg(not(target_arch = "wasm32"))]
pub fn unsorted(world: &World, centre: Vec2, radius: f32) -> Vec<Id> {
    let mut found = Vec::new();
    _ = world.resource::<Grid>().visit(centre, radius, |id, _| {
        found.push(id);
        Continue(())
    });
    found
}

/// The first of [`within`], found without asking `filter` about what could not win.
pub fn nearest(world: &World, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> Option<Id> {
    let mut best = None;
    _ = world.resource::<Grid>().visit(centre, radius, |id, squared| {
        let rank = (squared.to_bits(), id);
        if best.is_none_or(|best| rank < best) && filter(id) {
            best = Some(rank);
        }
        Continue(())
    });
    best.map(|(_, id)| id)
}

/// Where one of [`within`] is. Which one differs after a restore, so no outcome may depend on that.
pub fn any(world: &World, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> Option<Vec2> {
    let (grid, mut found) = (world.resource::<Grid>(), None);
    _ = grid.visit(centre, radius, |id, _| {
        found = filter(id).then_some(id);
        if found.is_some() { Break(()) } else { Continue(()) }
    });
    grid.point(found?)
}

/// How many [`within`] would find.
pub fn count(world: &World, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> u32 {
    let mut found = 0;
    _ = world.resource::<Grid>().visit(centre, radius, |id, _| {
        found += u32::from(filter(id));
        Continue(())
    });
    found
}

/// A direction, and then those to either side of it by turns, `step` radians apart, all the way round.
pub fn fan(first: Vec2, step: f32) -> impl Iterator<Item = Vec2> {
    (0..(TAU / step).round() as u32).map(move |index| {
        let steps = index.div_ceil(2) as f32 * if index % 2 == 0 { -1.0 } else { 1.0 };
        Vec2::from_angle(steps * step).rotate(first)
    })
}

/// An offset, and then the rest of `count` evenly spaced turns of it, anticlockwise.
pub fn ring(first: Vec2, count: u32) -> impl Iterator<Item = Vec2> {
    (0..count).map(move |turn| Vec2::from_angle(TAU * turn as f32 / count as f32).rotate(first))
}

/// Whether [`within`] would find `count` things or more.
pub fn at_least(world: &World, count: u32, centre: Vec2, radius: f32, filter: impl Fn(Id) -> bool) -> bool {
    let mut found = 0;
    _ = world.resource::<Grid>().visit(centre, radius, |id, _| {
        found += u32::from(filter(id));
        if found >= count { Break(()) } else { Continue(()) }
    });
    found >= count
}
