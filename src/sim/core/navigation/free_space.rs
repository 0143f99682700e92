//! Where one walker can stand, worked out a tile at a time as a search comes to it.

use std::ops::Range;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::Navigator;
use super::geometry::Blocker;
use super::patch::{self, CELL, CELLS, Patch};
use crate::sim::core::{SIDES, TILE, grid};

/// Enough that two free cells are never on opposite sides of a gap that is too narrow.
const MARGIN: f32 = 0.01;

/// A part of one tile, all of which can be walked without leaving the tile.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Region {
    tile: IVec2,
    patch: usize,
}

/// Its cells are counted from the map's south-west corner.
pub struct FreeSpace<'a> {
    navigator: &'a Navigator<'a>,
    /// The first is shared by all the tiles that have nothing near them.
    patches: Vec<Patch>,
    /// Each patch's cells along its four [`SIDES`].
    edges: Vec<[u32; 4]>,
    tiles: HashMap<IVec2, Range<usize>>,
}

pub fn tile_of(cell: IVec2) -> IVec2 {
    cell.div_euclid(IVec2::splat(CELLS))
}

impl<'a> FreeSpace<'a> {
    pub fn new(navigator: &'a Navigator<'a>) -> Self {
        Self { navigator, patches: vec![Patch::FULL], edges: vec![[u32::MAX; 4]], tiles: HashMap::with_capacity(128) }
    }

    pub fn tiles_seen(&self) -> usize {
        self.tiles.len()
    }

    pub fn centre_of(&self, cell: IVec2) -> Vec2 {
        self.navigator.map.origin() + (cell.as_vec2() + 0.5) * CELL
    }

    pub fn cell_at(&self, point: Vec2) -> IVec2 {
        grid::floor((point - self.navigator.map.origin()) / CELL)
    }

    pub fn regions_in(&mut self, tile: IVec2) -> impl Iterator<Item = Region> + use<> {
        let patches = self.tiles.get(&tile).cloned().unwrap_or_else(|| {
            let patches = self.survey(tile);
            self.tiles.insert(tile, patches.clone());
            patches
        });
        patches.map(move |patch| Region { tile, patch })
    }

    fn survey(&mut self, tile: IVec2) -> Range<usize> {
        let (navigator, mut free) = (self.navigator, Patch::FULL);
        if navigator.is_shore(tile) {
            return 0..0;
        }
        let centre = navigator.map.centre_of(tile);
        for blocker in navigator.blockers_near(centre, centre, TILE / 2.0 + MARGIN) {
            let reach = blocker.reach + MARGIN;
            if (blocker.centre - centre).abs().max_element() < TILE / 2.0 + blocker.half_side + reach {
                free.carve(Blocker { reach, ..blocker }, centre - TILE / 2.0);
            }
        }
        if free == Patch::FULL {
            return 0..1;
        }
        let first = self.patches.len();
        self.patches.extend(free.regions());
        self.edges.extend(self.patches[first..].iter().map(Patch::edges));
        first..self.patches.len()
    }

    /// `None` where the walker cannot stand.
    pub fn region_at(&mut self, cell: IVec2) -> Option<Region> {
        let tile = tile_of(cell);
        self.regions_in(tile).find(|region| self.patches[region.patch].contains(cell - tile * CELLS))
    }

    /// A cell in the middle of each opening that leads out of a region, just inside the next tile.
    pub fn exits(&mut self, region: Region) -> Vec<IVec2> {
        let mut exits = Vec::with_capacity(8);
        for (index, side) in SIDES.into_iter().enumerate() {
            let (ours, tile) = (self.edges[region.patch][index], region.tile + side);
            let theirs = self.regions_in(tile).fold(0, |bits, other| bits | self.edges[other.patch][(index + 2) % 4]);
            let first = tile * CELLS + (-side).max(IVec2::ZERO) * (CELLS - 1);
            exits.extend(patch::middles(ours & theirs).map(|place| first + side.perp().abs() * place));
        }
        exits
    }

    /// The cell of a region that is nearest to a point, and how near.
    pub fn nearest_in(&self, region: Region, point: Vec2) -> Option<(f32, IVec2)> {
        let corner = self.navigator.map.centre_of(region.tile) - TILE / 2.0;
        let cell = region.tile * CELLS + self.patches[region.patch].nearest((point - corner) / CELL)?;
        Some((self.centre_of(cell).distance(point), cell))
    }
}
