//! The tile map, and the wall that its shores make.

use std::sync::Arc;

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude::ColliderBuilder;
use serde::Serialize;

use crate::sim::core::grid;
use crate::sim::core::physics::{Layers, Rapier};

/// A tile's side, in world units.
pub const TILE: f32 = 4.0;
/// The steps from a cell to the four that share a side with it.
pub const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

#[derive(strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq)]
#[strum(serialize_all = "snake_case")]
pub enum Tile {
    Mud,
    Moss,
    Moon,
    Ash,
    Clay,
    Paving,
    Water,
    Void,
}

impl Tile {
    pub fn letter(self) -> char {
        match self {
            Self::Mud => '.',
            Self::Moss => 'm',
            Self::Moon => 'o',
            Self::Ash => 'a',
            Self::Clay => 'c',
            Self::Paving => 'p',
            Self::Water => '~',
            Self::Void => '#',
        }
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        <Self as strum::VariantArray>::VARIANTS
            .iter()
            .copied()
            .find(|tile| tile.letter() == letter.to_ascii_lowercase())
    }

    pub fn is_land(self) -> bool {
        !matches!(self, Self::Water | Self::Void)
    }
}

impl Serialize for Tile {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_char(self.letter())
    }
}

/// A rectangle of tiles centred on the origin, with void all round it.
#[derive(Resource, Serialize, Debug, Clone)]
pub struct TileMap {
    size: IVec2,
    /// Row by row from the south. Empty for plain mud.
    tiles: Arc<[Tile]>,
}

impl Default for TileMap {
    /// Flat, empty ground from -500 to 500.
    fn default() -> Self {
        Self { size: IVec2::splat(250), tiles: default() }
    }
}

impl TileMap {
    pub const LONGEST_SIDE: usize = 500;

    /// The first row is the northmost. Short rows end in void.
    pub fn from_rows(rows: &[Vec<Tile>]) -> Self {
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        let tiles = rows.iter().rev().flat_map(|row| (0..width).map(|x| row.get(x).copied().unwrap_or(Tile::Void)));
        Self { size: IVec2::new(width as i32, rows.len() as i32), tiles: tiles.collect() }
    }

    /// Reads what [`Self::to_rows`] wrote.
    pub fn from_letters(rows: &[String]) -> Result<Self, String> {
        let is_misshapen = |row: &String| row.is_empty() || row.len() > Self::LONGEST_SIDE;
        if rows.len() > Self::LONGEST_SIDE || rows.iter().any(is_misshapen) {
            return Err(format!("a map must be 1 to {} tiles each way", Self::LONGEST_SIDE));
        }
        let tile = |letter| Tile::from_letter(letter).ok_or_else(|| format!("the map has the unknown tile `{letter}`"));
        let rows: Vec<Vec<Tile>> = rows.iter().map(|row| row.chars().map(tile).collect()).collect::<Result<_, _>>()?;
        Ok(if rows.is_empty() { Self::default() } else { Self::from_rows(&rows) })
    }

    pub fn from_fn(size: IVec2, tile: impl Fn(IVec2) -> Tile) -> Self {
        Self { size, tiles: cells_of(size).map(tile).collect() }
    }

    /// The rows of letters, from the north. The default map has none.
    pub fn to_rows(&self) -> Vec<String> {
        self.tiles
            .chunks(self.size.x.max(1) as usize)
            .rev()
            .map(|row| row.iter().map(|tile| tile.letter()).collect())
            .collect()
    }

    #[cfg(feature = "client")]
    pub fn size(&self) -> IVec2 {
        self.size
    }

    /// The south-west corner.
    pub fn origin(&self) -> Vec2 {
        self.size.as_vec2() * -TILE / 2.0
    }

    pub fn cell_at(&self, point: Vec2) -> IVec2 {
        grid::floor((point - self.origin()) / TILE)
    }

    pub fn centre_of(&self, cell: IVec2) -> Vec2 {
        self.origin() + (cell.as_vec2() + 0.5) * TILE
    }

    pub fn tile(&self, cell: IVec2) -> Tile {
        if cell.min_element() < 0 || cell.cmpge(self.size).any() {
            return Tile::Void;
        }
        self.tiles.get((cell.y * self.size.x + cell.x) as usize).copied().unwrap_or(Tile::Mud)
    }

    pub fn tile_at(&self, point: Vec2) -> Tile {
        self.tile(self.cell_at(point))
    }

    pub fn is_land(&self, point: Vec2) -> bool {
        self.tile_at(point).is_land()
    }

    /// Whether there is land for this far all round a point.
    pub fn has_room(&self, point: Vec2, radius: f32) -> bool {
        [-1.0, 0.0, 1.0]
            .into_iter()
            .all(|y| [-1.0, 0.0, 1.0].into_iter().all(|x| self.is_land(point + Vec2::new(x, y) * radius)))
    }

    pub fn is_void(&self, point: Vec2) -> bool {
        self.tile_at(point) == Tile::Void
    }

    /// The nearest point of land, and its cell.
    pub fn nearest_land(&self, point: Vec2) -> Option<(IVec2, Vec2)> {
        let in_cell = |cell| self.tile(cell).is_land().then(|| self.nearest_in(cell, point));
        self.nearest_by(point, |cell| in_cell(cell).map(|at| (at.distance(point), (cell, at)))).map(|(_, land)| land)
    }

    fn nearest_in(&self, cell: IVec2, point: Vec2) -> Vec2 {
        point.clamp(self.centre_of(cell) - TILE / 2.0, self.centre_of(cell) + TILE / 2.0)
    }

    /// The nearest to a point of what `find` finds in each cell, which it gives with its distance. It looks outward in
    /// rings, and no further than it must.
    pub fn nearest_by<T>(&self, point: Vec2, mut find: impl FnMut(IVec2) -> Option<(f32, T)>) -> Option<(f32, T)> {
        let middle = self.cell_at(point).clamp(IVec2::ZERO, (self.size - 1).max(IVec2::ZERO));
        let outside = self.nearest_in(middle, point).distance(point);
        let mut best: Option<(f32, T)> = None;
        for ring in 0..self.size.max_element() {
            let least = Vec2::new(outside, (ring - 1).max(0) as f32 * TILE).length();
            if best.as_ref().is_some_and(|(distance, _)| *distance <= least) {
                break;
            }
            let sides =
                SIDES.into_iter().flat_map(|side| (-ring..ring).map(move |step| side * ring + side.perp() * step));
            for cell in sides.chain((ring == 0).then_some(IVec2::ZERO)).map(|step| middle + step) {
                let to_beat = best.as_ref().map_or(f32::INFINITY, |(distance, _)| *distance);
                let could_win = self.nearest_in(cell, point).distance(point) < to_beat;
                best = could_win.then(|| find(cell)).flatten().filter(|(distance, _)| *distance < to_beat).or(best);
            }
        }
        best
    }

    /// The point itself if it is on land, or else the middle of the nearest tile that is.
    pub fn ashore(&self, point: Vec2) -> Vec2 {
        if self.is_land(point) {
            point
        } else {
            self.nearest_land(point).map_or(point, |(cell, _)| self.centre_of(cell))
        }
    }

    /// Whether the straight way between two points is all land.
    pub fn is_clear(&self, from: Vec2, to: Vec2) -> bool {
        self.samples(from, to).all(|point| self.is_land(point))
    }

    pub fn has_void_between(&self, from: Vec2, to: Vec2) -> bool {
        self.samples(from, to).any(|point| self.is_void(point))
    }

    fn samples(&self, from: Vec2, to: Vec2) -> impl Iterator<Item = Vec2> {
        let steps = if self.tiles.is_empty() { 1 } else { (from.distance(to) * 2.0).ceil().max(1.0) as u32 };
        (1..=steps).map(move |step| from.lerp(to, step as f32 / steps as f32))
    }

    pub fn land_cells(&self) -> impl Iterator<Item = IVec2> {
        cells_of(self.size).filter(|cell| self.tile(*cell).is_land())
    }

    /// Each straight stretch of the land's edge, from end to end with the land on its left.
    pub fn shores(&self) -> impl Iterator<Item = [Vec2; 2]> {
        let faces = |cell: IVec2, outward: IVec2| self.tile(cell).is_land() && !self.tile(cell + outward).is_land();
        let sides = self.land_cells().flat_map(|cell| SIDES.map(|outward| (cell, outward)));
        sides.filter(move |&(cell, outward)| faces(cell, outward) && !faces(cell - outward.perp(), outward)).map(
            move |(first, outward)| {
                let along = outward.perp();
                let length = (0..).take_while(|step| faces(first + along * *step, outward)).count();
                let start = self.centre_of(first) + (outward - along).as_vec2() * TILE / 2.0;
                [start, start + along.as_vec2() * TILE * length as f32]
            },
        )
    }
}

/// Row by row from the south.
fn cells_of(size: IVec2) -> impl Iterator<Item = IVec2> {
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y)))
}

/// Sets the map of an empty world, and walls its shores.
///
/// Each stretch is one convex collider: Rapier 0.35's solver can panic on contacts with a composite shape, such as voxels.
pub fn lay_ground(world: &mut World, map: TileMap) {
    for mut rapier in world.query::<Rapier>().iter_mut(world) {
        for [start, end] in map.shores() {
            // It narrows toward the back, so that no corner lies flush with another stretch for a walker to catch on.
            let along = (end - start).normalize() * TILE * 0.49;
            let corners = vec![end, start, start + along - along.perp(), end - along - along.perp()];
            if let Some(wall) = ColliderBuilder::convex_polyline(corners) {
                rapier.insert_terrain(wall.collision_groups(Layers::LAND_EDGE.colliding_with(Layers::all())).build());
            }
        }
    }
    world.insert_resource(map);
}
