//! Painting a map: which cells each tool covers, and the map that results.

use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use pathfinding::prelude::bfs_reach;

use super::text::{Table, Text};
use crate::sim::core::{SIDES, TILE, Tile, TileMap};

/// Counted from the corner of the map that is being painted. They may lie outside it.
pub type Cells = HashSet<IVec2>;

const FURTHEST: i32 = TileMap::LONGEST_SIDE as i32;

fn between(low: IVec2, high: IVec2) -> impl Iterator<Item = IVec2> {
    (low.y..=high.y).flat_map(move |y| (low.x..=high.x).map(move |x| IVec2::new(x, y)))
}

/// A round brush that is drawn along a line. One of size 1 covers one cell, and one of size 2 is three across.
pub fn stroke(map: &TileMap, from: Vec2, to: Vec2, size: u32) -> impl Iterator<Item = IVec2> {
    let (steps, reach) = ((2.0 * from.distance(to) / TILE).ceil().max(1.0), size as i32 - 1);
    let is_covered = move |step: &IVec2| step.length_squared() <= reach * reach + reach / 2;
    let middles = (0..=steps as u32).map(move |step| map.cell_at(from.lerp(to, step as f32 / steps)));
    let disc = move || between(IVec2::splat(-reach), IVec2::splat(reach)).filter(is_covered);
    middles.flat_map(move |middle| disc().map(move |step| middle + step))
}

pub fn rectangle(map: &TileMap, from: Vec2, to: Vec2) -> Cells {
    let cell = |point| map.cell_at(point).clamp(IVec2::splat(-FURTHEST), IVec2::splat(FURTHEST));
    between(cell(from.min(to)), cell(from.max(to))).collect()
}

/// All of the same tile that is joined to the one at a point, within the map.
pub fn flood(map: &TileMap, at: Vec2) -> Cells {
    let first = map.cell_at(at);
    let is_alike =
        |cell: &IVec2| cell.min_element() >= 0 && cell.cmplt(map.size()).all() && map.tile(*cell) == map.tile(first);
    bfs_reach(first, |cell| SIDES.map(|side| *cell + side).into_iter().filter(is_alike)).collect()
}

/// A map is centred on the origin, so it grows on both sides at once and nothing on it moves.
pub fn painted(map: &TileMap, cells: &Cells, tile: Tile) -> TileMap {
    let overhangs = cells.iter().filter(|_| tile != Tile::Void).map(|cell| (-*cell).max(*cell + 1 - map.size()));
    let margin = overhangs.fold(IVec2::ZERO, IVec2::max).min((FURTHEST - map.size()) / 2);
    TileMap::from_fn(map.size() + 2 * margin, |cell| match cells.contains(&(cell - margin)) {
        true => tile,
        false => map.tile(cell - margin),
    })
}

impl Text {
    pub fn set_map(&mut self, map: &TileMap) {
        self.set(&Table::World, "map", map.to_rows().join("\n") + "\n");
    }
}
