//! Where not to stand, and which way to step.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::sight::{Seen, Sight};
use crate::sim::core::graph::StateName::{Open, Rumble, Swell, WindUp};
use crate::sim::core::physics::{Body, Layers};
use crate::sim::core::{Access, Kind, Tags, Ticks, TileMap};
use crate::sim::creatures::gestalt::GestaltTuning;
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::creatures::invader::InvaderTuning;
use crate::sim::creatures::worm::WormTuning;
use crate::sim::creatures::worm_boss::{POUND_TICKS, WormBossTuning};
use crate::sim::rules::player::PlayerTuning;

/// What it leaves between itself and the edge of a danger.
pub const MARGIN: f32 = 0.15;
const HEADINGS: u8 = 16;

#[derive(Clone, Copy)]
struct Zone {
    centre: Vec2,
    radius: f32,
}

pub struct Dangers {
    zones: Vec<Zone>,
    obstacles: Vec<Zone>,
}

impl Dangers {
    pub fn of(world: &World, sight: &Sight) -> Self {
        let is_solid = |thing: &&Seen| {
            thing.radius > 0.0
                && !thing.is(Tags::NOTARGET)
                && world
                    .read::<Body>(thing.id)
                    .is_some_and(|body| !body.layer.intersects(Layers::ITEMS | Layers::FLYERS))
        };
        let own_radius = world.world_tuning::<PlayerTuning>().body.radius;
        let obstacle = |thing: &Seen| Zone { centre: thing.at, radius: thing.radius + own_radius };
        let burn = world.world_tuning::<GuardianTuning>().laser.radius + own_radius + MARGIN;
        let burns = sight.hairlines.iter().map(|&centre| Zone { centre, radius: burn });
        Self {
            zones: sight.things.iter().flat_map(|thing| zones_of(world, thing)).chain(burns).collect(),
            obstacles: sight.things.iter().filter(is_solid).map(obstacle).collect(),
        }
    }

    /// With only what blocks the way.
    pub fn unheeded(self) -> Self {
        Self { zones: Vec::new(), ..self }
    }

    pub fn is_calm(&self) -> bool {
        self.zones.is_empty()
    }

    /// How deep in danger a point is.
    pub fn at(&self, point: Vec2) -> f32 {
        depth(&self.zones, point)
    }

    /// Whether it is up against an obstacle that lies squarely on its way to a goal some steps off.
    pub fn bars(&self, from: Vec2, goal: Vec2) -> bool {
        const STEP: f32 = 0.3;
        from.distance(goal) > 2.0 && depth(&self.obstacles, from.move_towards(goal, STEP)) > 0.8 * STEP
    }

    /// The heading that leads out of danger soonest and, that settled, nearest to the goal. Zero is to stay.
    pub fn best_step(&self, world: &World, from: Vec2, goal: Vec2) -> Vec2 {
        let is_cornered = self.at(from) > 0.0;
        let cost = |heading: &Vec2| {
            let ahead = |distance: f32| from + heading * distance;
            let is_blocked = *heading != Vec2::ZERO && !world.resource::<TileMap>().is_clear(from, ahead(1.4));
            // One who is caught looks further, so as not to run from one danger into the next.
            let peril = self.at(ahead(0.3)) + if is_cornered { self.at(ahead(1.5)) + self.at(ahead(3.0)) } else { 0.0 };
            100.0 * f32::from(is_blocked)
                + 10.0 * peril
                + 20.0 * depth(&self.obstacles, ahead(0.6))
                + ahead(0.3).distance(goal)
        };
        let headings = (0..HEADINGS).map(|index| Vec2::from_angle(TAU * f32::from(index) / f32::from(HEADINGS)));
        std::iter::once(Vec2::ZERO).chain(headings).min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or_default()
    }
}

fn depth(zones: &[Zone], point: Vec2) -> f32 {
    zones.iter().map(|zone| (zone.radius - zone.centre.distance(point)).max(0.0)).sum()
}

/// A practised player knows the rhythm of each attack, and so when it has passed, before seeing that it has.
fn zones_of(world: &World, thing: &Seen) -> Vec<Zone> {
    let now = world.now();
    let (boss, own_radius) =
        (&world.tuning::<WormBossTuning>(thing.id), world.world_tuning::<PlayerTuning>().body.radius);
    let zone = |centre, radius: f32| Zone { centre, radius: radius + MARGIN };
    let until = |end: Ticks, radius| Vec::from_iter((now <= end).then(|| zone(thing.at, radius)));
    let bite = world.tuning::<WormTuning>(thing.id).fighter.hit_range + own_radius;
    let lane = |length: f32, radius| {
        (0..=length as u32).map(|step| zone(thing.at + thing.facing * step as f32, radius)).collect()
    };
    match thing.kind {
        _ if let Some(dash) = thing.dash => {
            lane(dash.length + 0.9, world.tuning::<GestaltTuning>(thing.id).hit_radius + 0.1)
        }
        _ if let Some(blow) = thing.blow => until(now, blow.reach),
        Kind::GlassShard => lane(12.0, own_radius + 0.2),
        Kind::Glob => {
            Vec::from_iter(thing.landing.map(|spot| zone(spot, world.tuning::<InvaderTuning>(thing.id).spit_radius)))
        }
        _ if thing.is(Tags::WORM) && thing.is_in(&[WindUp]) => until(now, bite),
        _ if let Some(tick) = thing.bites_at => until(tick, bite),
        Kind::WormBossDirt if thing.is_in(&[Rumble, Swell]) => {
            until(thing.until.unwrap_or(now) + POUND_TICKS, boss.pound.outer.1)
        }
        Kind::WormBossDirt if thing.is_in(&[Open]) && now <= thing.since + POUND_TICKS => {
            until(now, boss.pound.outer.1)
        }
        Kind::WormBossDirt if thing.is_flowing && !thing.is(Tags::NOTARGET) => {
            let landing = thing.landing.map(|end| zone(end, boss.pound.outer.1));
            landing.into_iter().chain([zone(thing.at, boss.thorns.range + own_radius)]).collect()
        }
        Kind::WormBossHead if !thing.is(Tags::DEAD) => until(now, boss.thorns.range + own_radius),
        _ if thing.is(Tags::SHADOWTHRALL) && !thing.is(Tags::STRUGGLING | Tags::DEAD) => {
            let looks_ahead = if thing.is(Tags::CENTIPEDE_HEAD) { 24 } else { 8 };
            (0..=looks_ahead)
                .step_by(8)
                .map(|ticks| zone(thing.heading_for(ticks), thing.radius + own_radius + 0.35))
                .collect()
        }
        _ => Vec::new(),
    }
}
