//! Where and when the lasers of a beam and of a sweep fall.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::laser::{self, Laser, Shove};
use super::prism::Prism;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Id, Ticks, Unit};
use crate::sim::creatures::guardian::GuardianTuning;

pub const SECOND_WAVE: Ticks = 22;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Aim {
    #[reflect(@Unit::Distance)]
    pub from: Vec2,
    #[reflect(@Unit::Direction)]
    pub heading: Vec2,
    /// To where its target stood, if it had one.
    #[reflect(@Unit::Distance)]
    pub distance: Option<f32>,
}

/// The points of each line or arc, from the lock until the attack ends.
pub fn paths(world: &World, prism: Id) -> Vec<Vec<Vec2>> {
    match (world.read::<Prism>(prism).and_then(|prism| prism.aim), graph::state_of(world, prism)) {
        (Some(aim), Some(StateName::Beam)) => beam(aim),
        (Some(aim), Some(StateName::Sweep)) => sweep(aim),
        _ => Vec::new(),
    }
}

/// From the start of a wave to a point's blast.
pub fn delay_of(point: usize) -> Ticks {
    point.saturating_sub(1) as Ticks
}

fn beam(Aim { from, heading, distance }: Aim) -> Vec<Vec<Vec2>> {
    const SPREAD: f32 = 36_f32.to_radians();
    let start = (distance.unwrap_or(1.0) - 4.0).max(-2.0);
    let line = |turn| {
        let way = Vec2::from_angle(turn).rotate(heading);
        (0..11_u8).map(|point| from + way * (start + f32::from(point))).collect()
    };
    [0.0, SPREAD, -SPREAD].map(line).into()
}

fn sweep(Aim { from, heading, distance }: Aim) -> Vec<Vec<Vec2>> {
    const ARC: f32 = 75_f32.to_radians();
    const GAP: f32 = 4.5;
    /// A target can be put anywhere during the wind-up, and an arc's points grow with its radius.
    const WIDEST: f32 = 60.0;
    let radii = match distance {
        Some(distance @ ..=4.75) => vec![distance, distance + GAP],
        Some(distance) => vec![distance, distance + GAP, distance - GAP],
        None => vec![8.0],
    };
    let arc = |radius: f32| {
        let radius = radius.clamp(3.0, WIDEST);
        let count = 11.0 + ((radius - 8.0) / 2.0 - 0.5).ceil();
        let turn = |point: u8| Vec2::from_angle(ARC * (f32::from(point) / (count - 1.0) - 0.5));
        (0..count as u8).map(|point| from + turn(point).rotate(heading) * radius).collect()
    };
    radii.into_iter().map(arc).collect()
}

pub(super) fn fire(world: &mut World, prism: Id) {
    let is_a_beam = graph::state_of(world, prism) == Some(StateName::Beam);
    let shove = (!is_a_beam && world.tuning::<GuardianTuning>(prism).sweep_knocks_back).then_some(Shove {
        strength: 1.0,
        heavy: Some(0.6),
        lands: true,
    });
    for path in paths(world, prism) {
        let first = Laser { caster: Some(prism), lists: Some(laser::new_lists(world)), ..default() };
        let second = Laser { lists: Some(laser::new_lists(world)), scorches: false, shove, ..first };
        for (point, &at) in path.iter().enumerate() {
            let is_empty = is_a_beam && point == 0;
            laser::fire(world, at, Laser { is_empty, ..first }, delay_of(point));
            laser::fire(world, at, Laser { is_empty, ..second }, delay_of(point) + SECOND_WAVE);
        }
        let last = path.len() - 1;
        for echo in [1, 2] {
            // It strikes as nobody's, but with the prism's numbers.
            let id = laser::fire(world, path[last], first, delay_of(last) + echo);
            world.change(id, |laser: &mut Laser| laser.caster = None);
        }
    }
}
