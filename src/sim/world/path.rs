//! Finding a way round water and void. Obstacles are round, and walkers slide past them unaided.

use std::collections::VecDeque;

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{SIDES, TileMap};

/// A search gives up after this many tiles, and the walker then heads straight on.
const SEARCH_LIMIT: usize = 600;
/// How far to each side a way must be clear for a walker not to catch on a corner.
const CLEARANCE: f32 = 0.45;

pub fn exists(map: &TileMap, from: Vec2, to: Vec2) -> bool {
    map.is_clear(from, to) || detour(map, from, to).is_some()
}

/// The point to head for first, if the straight way from `from` to `to` is not all land and another way is.
pub fn detour(map: &TileMap, from: Vec2, to: Vec2) -> Option<Vec2> {
    if map.is_clear(from, to) || !map.is_land(to) {
        return None;
    }
    let (start, goal) = (map.cell_at(from), map.cell_at(to));
    let toward_goal = flood(map, goal, start)?;
    let mut way =
        std::iter::successors(toward_goal.get(&start), |cell| toward_goal.get(*cell).filter(|_| **cell != goal))
            .map(|cell| map.centre_of(*cell));
    let first = way.next()?;
    let has_room = |point: &Vec2| {
        let side = (*point - from).normalize_or_zero().perp() * CLEARANCE;
        map.is_clear(from + side, *point + side) && map.is_clear(from - side, *point - side)
    };
    Some(way.take_while(has_room).last().unwrap_or(first))
}

/// Spreads over land from `source` until it meets `sought`. Maps each cell to the next one toward `source`.
fn flood(map: &TileMap, source: IVec2, sought: IVec2) -> Option<HashMap<IVec2, IVec2>> {
    let mut toward_source = HashMap::from([(source, source)]);
    let mut frontier = VecDeque::from([source]);
    while let Some(cell) = frontier.pop_front().filter(|_| toward_source.len() < SEARCH_LIMIT) {
        if cell == sought {
            return Some(toward_source);
        }
        for next in SIDES.map(|step| cell + step) {
            if map.tile(next).is_land() && toward_source.try_insert(next, cell).is_ok() {
                frontier.push_back(next);
            }
        }
    }
    None
}
