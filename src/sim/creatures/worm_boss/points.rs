//! Choosing where to dive and where to surface.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::prelude::*;

use super::mound::Mound;
use crate::sim::core::{Access, Id, Span, TileMap, grid};
use crate::sim::creatures::worm_boss::WormBossTuning;
use crate::sim::rules::combat::targets;

const HEADINGS: u8 = 16;
/// An arch that ran due north or south would be seen edge on.
const NUDGE: f32 = TAU / 64.0;

pub fn end(world: &mut World, worm: Id, start: Vec2) -> Option<Vec2> {
    let preferred = toward_target(world, worm, start).unwrap_or_else(|| world.dice().heading());
    let nudge = Vec2::from_angle(if world.dice().chance(0.5) { NUDGE } else { -NUDGE });
    let tuning = world.tuning::<WormBossTuning>(worm).points;
    let headings = || fan(preferred).map(|way| if way.x.abs() < 0.001 { nudge.rotate(way) } else { way });
    (tuning.nearest..=tuning.furthest).find_map(|distance| first_valid(world, start, distance, headings()))
}

pub fn next_start(world: &mut World, worm: Id, [start, end]: [Vec2; 2]) -> Option<Vec2> {
    let preferred = toward_target(world, worm, end).unwrap_or_else(|| {
        Vec2::from_angle(world.dice().roll(Span(-FRAC_PI_2, FRAC_PI_2))).rotate((end - start).normalize_or(Vec2::X))
    });
    let tuning = world.tuning::<WormBossTuning>(worm).points;
    (tuning.nearest..=tuning.furthest).find_map(|distance| first_valid(world, end, distance, fan(preferred))).or_else(
        || {
            (tuning.furthest + 1..=tuning.last_resort).find_map(|distance| {
                let any_way = world.dice().heading();
                first_valid(world, end, distance, fan(any_way))
            })
        },
    )
}

fn toward_target(world: &World, worm: Id, from: Vec2) -> Option<Vec2> {
    (world.position(targets::of(world, worm)?)? - from).try_normalize()
}

fn fan(preferred: Vec2) -> impl Iterator<Item = Vec2> {
    grid::fan(preferred, TAU / f32::from(HEADINGS))
}

fn first_valid(world: &World, from: Vec2, distance: u32, headings: impl Iterator<Item = Vec2>) -> Option<Vec2> {
    let (map, clearance) = (world.resource::<TileMap>(), world.world_tuning::<WormBossTuning>().points.clearance);
    headings.map(|heading| from + heading * distance as f32).find(|&point| {
        map.is_land(point)
            && !map.has_void_between(from, point)
            && !grid::at_least(world, 1, point, clearance, |other| world.has::<Mound>(other))
    })
}
