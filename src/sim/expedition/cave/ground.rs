//! The tiles: land around the road and its rooms, with ragged edges, patches of turf, and pools.

use std::collections::HashSet;
use std::f32::consts::TAU;

use bevy::math::ops;
use bevy::prelude::*;

use super::layout::{Layout, Room, distance_to_line};
use crate::sim::core::{Dice, Region, SIDES, Span, TILE, Tile, TileMap};

/// Half the width of the land along the road, at its narrowest and at its widest.
const VERGE: Span = Span(5.0, 12.0);
const CLEARING: f32 = 11.0;
const CAMPGROUND: f32 = 16.0;
/// The share of its radius by which a room's edge wanders.
const RAGGEDNESS: f32 = 0.2;
/// Void all round the whole.
const MARGIN: f32 = 20.0;
/// A pool keeps this far from the road, and outside this share of any room's radius.
const POOL_CLEARANCE: (f32, f32) = (6.5, 0.65);

/// A smooth field from about -1 to 1.
struct Swell([(Vec2, f32); 5]);

impl Swell {
    fn roll(dice: &mut Dice, size: f32) -> Self {
        Self([(); 5].map(|()| (dice.heading() * dice.roll(Span(0.6, 1.8)) * TAU / size, dice.roll(Span(0.0, TAU)))))
    }

    fn at(&self, point: Vec2) -> f32 {
        let sum: f32 = self.0.iter().map(|(wave, phase)| ops::sin(wave.dot(point) + phase)).sum();
        (sum / 3.0).clamp(-1.0, 1.0)
    }
}

pub fn carve(layout: &Layout, dice: &mut Dice) -> TileMap {
    let [edges, patches, pools] = [30.0, 34.0, 44.0].map(|size| Swell::roll(dice, size));
    let tile_at = |point: Vec2| {
        let (off_road, edge) = (layout.distance_to_road(point), edges.at(point));
        let region = layout.region_at(point + patches.at(point) * TILE);
        let is_in_a_room = |share: f32| layout.chambers.iter().any(|it| it.centre.distance(point) <= it.radius * share);
        let is_on_a_path = layout.chambers.iter().any(|it| distance_to_line([it.door, it.centre], point) <= VERGE.0);
        let is_in_a_clearing =
            layout.stretches.iter().filter_map(|it| it.spots.last()).any(|waypost| waypost.distance(point) <= CLEARING);
        let is_in_the_camp = point.distance(layout.centre_of(Room::Hearth)) <= CAMPGROUND;
        // The last region is a causeway, narrow enough to be barred.
        let verge = if region == Region::Dais { VERGE.0 + 1.0 } else { VERGE.0.lerp(VERGE.1, 0.5 + edge / 2.0) };
        let must_be_land =
            off_road <= POOL_CLEARANCE.0.min(verge) || is_on_a_path || is_in_a_clearing || is_in_the_camp;
        match must_be_land || is_in_a_room(POOL_CLEARANCE.1) {
            false if off_road > verge && !is_in_a_room(1.0 + RAGGEDNESS * edge) => Tile::Void,
            false if pools.at(point) > wetness_above(region) => Tile::Water,
            _ => turf(region, patches.at(point), off_road, point.distance(layout.centre_of(Room::Throne))),
        }
    };
    let size = ((layout.bounds().size() + 2.0 * MARGIN) / TILE).ceil().as_ivec2();
    let blank = TileMap::from_fn(size, |_| Tile::Void);
    let rough = TileMap::from_fn(size, |cell| tile_at(blank.centre_of(cell)));
    // Nothing can then be set down, or thrown, where no player can go.
    let mainland = land_joined_to(&rough, layout.centre_of(Room::Hearth));
    let is_an_island = |cell| rough.tile(cell).is_land() && !mainland.contains(&cell);
    TileMap::from_fn(size, |cell| if is_an_island(cell) { Tile::Void } else { rough.tile(cell) })
}

fn wetness_above(region: Region) -> f32 {
    match region {
        Region::Camp | Region::Grove | Region::Grotto => 0.42,
        Region::Burrow => 0.8,
        Region::Rift | Region::Dais => 1.0,
    }
}

fn turf(region: Region, patch: f32, off_road: f32, from_the_throne: f32) -> Tile {
    const MOON_DISC: f32 = 9.0;
    match region {
        Region::Camp if patch > 0.35 && off_road > 4.0 => Tile::Moss,
        Region::Grove if off_road > 2.6 + patch => Tile::Moss,
        Region::Burrow if patch < 0.55 => Tile::Clay,
        Region::Rift if off_road > 2.2 || patch > -0.2 => Tile::Ash,
        Region::Grotto => Tile::Moon,
        Region::Dais if from_the_throne <= MOON_DISC => Tile::Moon,
        Region::Dais => Tile::Paving,
        _ => Tile::Mud,
    }
}

fn land_joined_to(map: &TileMap, point: Vec2) -> HashSet<IVec2> {
    let (mut joined, mut frontier) = (HashSet::new(), vec![map.cell_at(point)]);
    while let Some(cell) = frontier.pop() {
        if map.tile(cell).is_land() && joined.insert(cell) {
            frontier.extend(SIDES.map(|step| cell + step));
        }
    }
    joined
}
