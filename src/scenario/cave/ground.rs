//! The tiles: the rooms' own, and land along the road with ragged edges, patches of turf, and pools.

use std::collections::HashSet;
use std::f32::consts::TAU;

use bevy::math::ops;
use bevy::prelude::*;

use super::layout::{Chamber, Layout, Role, distance_to};
use crate::sim::core::{Dice, Region, SIDES, Span, TILE, Tile, TileMap};

/// Half the width of the land along the road, at its narrowest and at its widest.
const VERGE: Span = Span(5.0, 12.0);
const CLEARING: f32 = 11.0;
const BY_A_STALL: f32 = 8.5;
/// Void all round the whole.
const MARGIN: f32 = 20.0;
/// A pool keeps this far from the road, and a room's own water this far.
const POOL_CLEARANCE: f32 = 6.5;
const CAUSEWAY: f32 = 3.5;
/// Half the width of the land at a gate. A chasm runs north and south from there, so that nothing leads round.
pub const NECK: f32 = 6.0;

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
    // An even number of tiles each way puts a corner on the origin, which the rooms were lined up with.
    let size = ((layout.bounds().size() / 2.0 + MARGIN) / TILE).ceil().as_ivec2() * 2;
    let (blank, links) = (TileMap::from_fn(size, |_| Tile::Void), layout.links());
    let paths: Vec<Segment2d> = layout.chambers.iter().filter_map(path_to).collect();
    let is_near = |column: i32, link: &Segment2d| (link.center().x - blank.centre_of(IVec2::X * column).x).abs() < 16.0;
    let by_column: Vec<Vec<&Segment2d>> =
        (0..size.x).map(|column| links.iter().filter(|link| is_near(column, link)).collect()).collect();

    let tile_at = |cell: IVec2| {
        let point = blank.centre_of(cell);
        let off_road = distance_to(by_column[cell.x as usize].iter().copied(), point);
        let is_a_chasm =
            layout.gates.iter().any(|(at, _)| (at.x - point.x).abs() <= TILE && (at.y - point.y).abs() > NECK);
        let rooms = layout.chambers.iter().filter(|chamber| chamber.area().contains(point));
        let own = rooms.map(|it| it.room.tile_at(point - it.centre)).find(|tile| *tile != Tile::Void);
        let mut stalls = layout.stretches.iter().filter_map(|stretch| stretch.stall);
        let is_on_a_path = distance_to(&paths, point) <= VERGE.0 || stalls.any(|at| at.distance(point) <= BY_A_STALL);
        match own {
            _ if is_a_chasm => return Tile::Void,
            Some(tile) if tile.is_land() || off_road > CAUSEWAY && !is_on_a_path => return tile,
            None if off_road > VERGE.1 && !is_on_a_path => return Tile::Void,
            _ => {}
        }
        let region = layout.region_at(point + patches.at(point) * TILE);
        // The last region is a causeway.
        let verge =
            if region == Region::Dais { VERGE.0 + 1.0 } else { VERGE.0.lerp(VERGE.1, 0.5 + edges.at(point) / 2.0) };
        let is_in_a_clearing = layout.stretches.iter().any(|it| it.waypost().distance(point) <= CLEARING);
        match off_road <= POOL_CLEARANCE.min(verge) || is_on_a_path || is_in_a_clearing {
            false if off_road > verge => Tile::Void,
            false if pools.at(point) > wetness_above(region) => Tile::Water,
            _ => turf(region, patches.at(point), off_road),
        }
    };
    let rough = TileMap::from_fn(size, tile_at);
    // Nothing can then be set down, or thrown, where no player can go.
    let mainland = land_joined_to(&rough, layout.camp());
    let is_an_island = |cell| rough.tile(cell).is_land() && !mainland.contains(&cell);
    TileMap::from_fn(size, |cell| if is_an_island(cell) { Tile::Void } else { rough.tile(cell) })
}

/// From the road to the edge of a room that it does not run through.
pub fn path_to(chamber: &Chamber) -> Option<Segment2d> {
    let Rect { min, max } = chamber.area().inflate(1.0);
    let edge = chamber.door.clamp(min, max);
    (!matches!(chamber.role, Role::Stop(_)) && edge != chamber.door).then(|| Segment2d::new(chamber.door, edge))
}

fn wetness_above(region: Region) -> f32 {
    match region {
        Region::Camp | Region::Grove | Region::Grotto => 0.42,
        Region::Burrow => 0.8,
        Region::Rift | Region::Dais => 1.0,
    }
}

fn turf(region: Region, patch: f32, off_road: f32) -> Tile {
    match region {
        Region::Camp if patch > 0.35 && off_road > 4.0 => Tile::Moss,
        Region::Grove if off_road > 2.6 + patch => Tile::Moss,
        Region::Burrow if patch < 0.55 => Tile::Clay,
        Region::Rift if off_road > 2.2 || patch > -0.2 => Tile::Ash,
        Region::Grotto => Tile::Moon,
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
