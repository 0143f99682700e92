//! Where a thing that has just been put somewhere comes to rest: on land, and not in a heap.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::sim::core::physics::{self, Body, Layers, Motion};
use crate::sim::core::{Access, Id, Phase, TILE, Tick, TileMap, grid, lifecycle};
use crate::sim::rules::combat::projectile;
use crate::sim::rules::home::Home;

pub fn plugin(app: &mut App) {
    app.add_systems(Tick, settle_arrivals.in_set(Phase::Arrivals));
}

/// Puts a thing on the nearest land, unless it is on land already.
pub fn put_ashore(world: &mut World, id: Id) {
    let map = world.resource::<TileMap>();
    if let Some(land) = world.position(id).filter(|at| !map.is_land(*at)).map(|at| map.ashore(at)) {
        lifecycle::place(world, id, Some(land));
    }
}

/// It runs before Rapier sees them, since the contacts in a heap grow with the square of its size.
fn settle_arrivals(world: &mut World) {
    // How many places round each heap have been tried.
    let mut tried: HashMap<IVec2, u32> = HashMap::new();
    // The newest first, so that it is those who came first who stay.
    for id in physics::arrivals(world).into_iter().rev() {
        let Some(&body) = world.read::<Body>(id).filter(|_| !projectile::is_in_flight(world, id)) else { continue };
        if body.motion == Motion::Loose {
            put_ashore(world, id);
        }
        if let Some(at) = world.position(id).filter(|at| is_heaped(world, body, *at))
            && let Some(place) = free_place(world, body, at, tried.entry(grid::floor(at / TILE)).or_default())
        {
            lifecycle::place(world, id, Some(place));
            world.change(id, |Home(home): &mut Home| *home = if *home == at { place } else { *home });
        }
    }
}

fn is_like(world: &World, body: Body, other: Id) -> bool {
    world.read::<Body>(other).is_some_and(|other| other.layer == body.layer)
}

fn is_heaped(world: &World, body: Body, at: Vec2) -> bool {
    let (most, within) = match body.motion {
        Motion::Jointed => return false,
        // More than can stand round one, touching it.
        Motion::Walker => (8, 1.9 * body.radius),
        // They may be laid overlapping on purpose, as a wall is.
        Motion::Fixed => (8, 0.05),
        // More than the largest stack.
        Motion::Loose => (48, body.radius),
    };
    grid::at_least(world, most + 1, at, within, |other| is_like(world, body, other))
}

/// The next free place on a spiral that covers the ground evenly, from the heap outward.
fn free_place(world: &World, body: Body, heap: Vec2, tried: &mut u32) -> Option<Vec2> {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    /// With this many tried in vain, the map is full.
    const MOST_TRIES: u32 = 1_000_000;

    let (map, spacing) = (world.resource::<TileMap>(), 2.0 * body.radius + 1.0);
    let furthest = (heap.abs() - map.origin()).length();
    let is_free = |place: Vec2| {
        (body.layer == Layers::FLYERS && place.abs().cmplt(-map.origin()).all() || map.has_room(place, body.radius))
            && !grid::at_least(world, 1, place, 2.0 * body.radius, |other| world.has::<Body>(other))
    };
    while *tried < MOST_TRIES {
        *tried += 1;
        let distance = 0.56 * spacing * (*tried as f32).sqrt();
        let place =
            heap + Vec2::from_angle((f64::from(*tried) * GOLDEN_ANGLE % std::f64::consts::TAU) as f32) * distance;
        if distance > furthest {
            break;
        } else if is_free(place) {
            return Some(place);
        }
    }
    None
}
