//! Choosing where to dive and where to surface.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::prelude::*;

use super::mound::Mound;
use crate::sim::core::trace::{self, Choice, Note};
use crate::sim::core::{Access, Id, Labels, Span, TileMap, grid};
use crate::sim::creatures::worm_boss::WormBossTuning;
use crate::sim::rules::combat::targets;

const HEADINGS: u8 = 16;
/// An arch that ran due north or south would be seen edge on.
const NUDGE: f32 = TAU / 64.0;

pub fn end(world: &mut World, worm: Id, start: Vec2) -> Option<Vec2> {
    let preferred = toward_target(world, worm, start).unwrap_or_else(|| world.dice().heading());
    let nudge = Vec2::from_angle(if world.dice().chance(0.5) { NUDGE } else { -NUDGE });
    let (tuning, mut search) = (world.tuning::<WormBossTuning>(worm).points, Search::new(world, worm, start));
    let headings = || fan(preferred).map(|way| if way.x.abs() < 0.001 { nudge.rotate(way) } else { way });
    let found = (tuning.nearest..=tuning.furthest).find_map(|distance| search.ring(world, distance, headings()));
    search.explain(world, found.map_or("wait, with nowhere to dive", |_| "dive"), found)
}

pub fn next_start(world: &mut World, worm: Id, [start, end]: [Vec2; 2]) -> Option<Vec2> {
    let preferred = toward_target(world, worm, end).unwrap_or_else(|| {
        Vec2::from_angle(world.dice().roll(Span(-FRAC_PI_2, FRAC_PI_2))).rotate((end - start).normalize_or(Vec2::X))
    });
    let (tuning, mut search) = (world.tuning::<WormBossTuning>(worm).points, Search::new(world, worm, end));
    let underfoot = targets::of(world, worm).and_then(|target| world.position(target));
    let aimed = underfoot
        .filter(|at| tuning.aims && at.distance(end) <= tuning.last_resort as f32 && search.will_do(world, *at));
    let near = aimed.or_else(|| {
        (tuning.nearest..=tuning.furthest).find_map(|distance| search.ring(world, distance, fan(preferred)))
    });
    let found = near.or_else(|| {
        (tuning.furthest + 1..=tuning.last_resort).find_map(|distance| {
            let any_way = world.dice().heading();
            search.ring(world, distance, fan(any_way))
        })
    });
    search.explain(world, found.map_or("wait, with nowhere to surface", |_| "surface"), found)
}

fn toward_target(world: &World, worm: Id, from: Vec2) -> Option<Vec2> {
    (world.position(targets::of(world, worm)?)? - from).try_normalize()
}

fn fan(preferred: Vec2) -> impl Iterator<Item = Vec2> {
    grid::fan(preferred, TAU / f32::from(HEADINGS))
}

struct Search {
    worm: Id,
    from: Vec2,
    clearance: f32,
    tried: Vec<(Vec2, Option<&'static str>)>,
}

impl Search {
    fn new(world: &World, worm: Id, from: Vec2) -> Self {
        Self { worm, from, clearance: world.tuning::<WormBossTuning>(worm).points.clearance, tried: Vec::new() }
    }

    /// The first point at this distance that will do.
    fn ring(&mut self, world: &World, distance: u32, headings: impl Iterator<Item = Vec2>) -> Option<Vec2> {
        let from = self.from;
        headings.map(|heading| from + heading * distance as f32).find(|point| self.will_do(world, *point))
    }

    fn will_do(&mut self, world: &World, point: Vec2) -> bool {
        let fault = self.fault(world, point);
        self.tried.push((point, fault));
        fault.is_none()
    }

    fn fault(&self, world: &World, point: Vec2) -> Option<&'static str> {
        let map = world.resource::<TileMap>();
        match point {
            _ if !map.is_land(point) => Some("not land"),
            _ if map.has_void_between(self.from, point) => Some("across a chasm"),
            _ if grid::at_least(world, 1, point, self.clearance, |it| world.has::<Mound>(it)) => Some("by a mound"),
            _ => None,
        }
    }

    /// Passes on what it found.
    fn explain(self, world: &mut World, course: &'static str, found: Option<Vec2>) -> Option<Vec2> {
        trace::note(world, self.worm, |world| {
            let aim = match targets::of(world, self.worm) {
                Some(target) => format!("toward {}", world.resource::<Labels>().name(target)),
                None => "a random way, having no target".into(),
            };
            let mut faults: Vec<&str> = self.tried.iter().filter_map(|(_, fault)| *fault).collect();
            faults.sort_unstable();
            let refused = faults.chunk_by(PartialEq::eq).map(|alike| format!("refused {}: {}", alike.len(), alike[0]));
            let taken = found.map(|at| format!("took ({:.1}, {:.1}), {:.0} away", at.x, at.y, at.distance(self.from)));
            let tried = format!("looked {aim} first, then to either side, then further out");
            let reasons = [tried].into_iter().chain(refused).chain(taken).collect::<Vec<_>>().join("\n");
            Note::Choice(Box::new(Choice { course, reasons, points: self.tried }))
        });
        found
    }
}
