//! Where in one tile a walker can stand, as a bit for each of 32 by 32 cells.

use bevy::prelude::*;

use super::geometry::Blocker;
use crate::sim::core::TILE;

pub const CELLS: i32 = 32;
/// A cell's side, in world units.
pub const CELL: f32 = TILE / CELLS as f32;

/// Rows from the south, with the westmost cell of each in its lowest bit.
#[derive(Clone, Copy, PartialEq)]
pub struct Patch([u32; CELLS as usize]);

impl Patch {
    pub const FULL: Self = Self([u32::MAX; CELLS as usize]);
    const EMPTY: Self = Self([0; CELLS as usize]);

    pub fn contains(&self, cell: IVec2) -> bool {
        self.0[cell.y as usize] >> cell.x & 1 == 1
    }

    /// Clears the cells whose centres are inside a blocker. `corner` is the tile's south-west one.
    pub fn carve(&mut self, blocker: Blocker, corner: Vec2) {
        let cells_west_of = |x: f32| ((x - corner.x) / CELL + 0.5).clamp(0.0, CELLS as f32) as u32;
        for (y, row) in (0_u8..).zip(&mut self.0) {
            if let Some(half) = blocker.half_width_at(corner.y + (f32::from(y) + 0.5) * CELL) {
                let [west, east] = [-half, half].map(|side| 1_u64 << cells_west_of(blocker.centre.x + side));
                *row &= !((east - west) as u32);
            }
        }
    }

    /// Its parts that do not touch each other.
    pub fn regions(mut self) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let first_row = self.0.iter().position(|row| *row != 0)?;
            let region = self.flood_from(first_row);
            self.0.iter_mut().zip(region.0).for_each(|(row, taken)| *row &= !taken);
            Some(region)
        })
    }

    /// All that can be walked to from the westmost cell of a row.
    fn flood_from(&self, row: usize) -> Self {
        let (mut flood, mut before) = (Self::EMPTY, Self::EMPTY);
        flood.0[row] = spread(1 << self.0[row].trailing_zeros(), self.0[row]);
        while flood != before {
            before = flood;
            let rows = 1..CELLS as usize;
            for (from, to) in rows.clone().map(|y| (y - 1, y)).chain(rows.rev().map(|y| (y, y - 1))) {
                let fresh = flood.0[from] & self.0[to] & !flood.0[to];
                if fresh != 0 {
                    flood.0[to] |= spread(fresh, self.0[to]);
                }
            }
        }
        flood
    }

    /// Its cells along its east, north, west and south sides, each from the south or the west.
    pub fn edges(&self) -> [u32; 4] {
        let column = |x: i32| self.0.iter().rfold(0, |bits, row| bits << 1 | row >> x & 1);
        [column(CELLS - 1), self.0[CELLS as usize - 1], column(0), self.0[0]]
    }

    /// Its cell that is nearest to a point, which is given in cells from the tile's corner.
    pub fn nearest(&self, point: Vec2) -> Option<IVec2> {
        let column = point.x.clamp(0.0, CELLS as f32 - 1.0) as i32;
        let either_side = (0..).zip(self.0).flat_map(|(y, row)| {
            let (east, west) = (row >> column, row << (CELLS - 1 - column));
            let east = (east != 0).then(|| column + east.trailing_zeros() as i32);
            let west = (west != 0).then(|| column - west.leading_zeros() as i32);
            east.into_iter().chain(west).map(move |x| IVec2::new(x, y))
        });
        either_side.min_by_key(|cell| (cell.as_vec2() + 0.5).distance_squared(point).to_bits())
    }
}

/// Each run of set bits in `free` that holds one of `seeds`.
fn spread(seeds: u32, free: u32) -> u32 {
    // Adding a seed carries it to the top of its run.
    let upward = |seeds: u32, free: u32| (free.wrapping_add(seeds) ^ free) & free | seeds;
    upward(seeds, free) | upward(seeds.reverse_bits(), free.reverse_bits()).reverse_bits()
}

/// The middle of each run of set bits.
pub fn middles(mut bits: u32) -> impl Iterator<Item = i32> {
    std::iter::from_fn(move || {
        let start = (bits != 0).then(|| bits.trailing_zeros())?;
        let length = (bits >> start).trailing_ones();
        bits &= bits.wrapping_add(1 << start);
        Some((start + length / 2) as i32)
    })
}
