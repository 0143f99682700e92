//! Where not to stand, and which way to step.

use std::f32::consts::TAU;

use bevy::prelude::*;
use serde::Serialize;

use super::sight::{Seen, Sight};
use crate::sim::core::graph::StateName::{Dazed, Move, Open, Rumble, StrugglePst, Swell, WindUp};
use crate::sim::core::physics::{Body, Layers};
use crate::sim::core::{Access, Kind, Tags, Ticks, TileMap};
use crate::sim::creatures::centipede::{CentipedeTuning, spine};
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::creatures::invader::InvaderTuning;
use crate::sim::creatures::worm::{BITE_TICK, WormTuning};
use crate::sim::creatures::worm_boss::{POUND_TICKS, WormBossTuning};
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::player::PlayerTuning;

/// What it leaves between itself and the edge of a danger.
pub const MARGIN: f32 = 0.15;
const HEADINGS: u8 = 16;
/// About how long it has, from noticing a laser's line.
const HAIRLINE_WARNING: Ticks = 6;
/// And about how long an arch is in the air.
const DIVE: Ticks = 26;
/// How far a centipede that has righted itself comes, before it can be seen to have set off.
const FIRST_LUNGE: f32 = 3.5;

#[derive(Serialize, Clone, Copy)]
struct Zone {
    centre: Vec2,
    radius: f32,
    /// The tick from which it hurts.
    due: Ticks,
}

#[derive(Serialize)]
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
        let obstacle = |thing: &Seen| Zone { centre: thing.at, radius: thing.radius + own_radius, due: 0 };
        let burn = world.world_tuning::<GuardianTuning>().laser.radius + own_radius + MARGIN;
        let burns =
            sight.hairlines.iter().map(|&centre| Zone { centre, radius: burn, due: world.now() + HAIRLINE_WARNING });
        Self {
            zones: sight.things.iter().flat_map(|thing| zones_of(world, thing, sight.tick)).chain(burns).collect(),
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

    /// Whether a blow would fall before it could walk clear, if it set out after a delay at this many units a tick.
    pub fn would_catch(&self, world: &World, from: Vec2, delay: Ticks, speed: f32) -> bool {
        self.zones.iter().any(|zone| {
            let way_out = zone.radius - MARGIN - zone.centre.distance(from);
            way_out > speed * zone.due.saturating_sub(world.now() + delay + 2).max(1) as f32
        })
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
fn zones_of(world: &World, thing: &Seen, seen_at: Ticks) -> Vec<Zone> {
    let now = world.now();
    let (boss, own_radius) =
        (&world.tuning::<WormBossTuning>(thing.id), world.world_tuning::<PlayerTuning>().body.radius);
    let zone = |centre, radius: f32, due| Zone { centre, radius: radius + MARGIN, due };
    let until = |end: Ticks, radius| Vec::from_iter((now <= end).then(|| zone(thing.at, radius, end)));
    let bite = world.tuning::<WormTuning>(thing.id).fighter.hit_range + own_radius;
    // The segments prick as they leave the ground, which is a little way along the arch.
    let thorns = boss.thorns.range + own_radius + 1.0;
    let lane = |length: f32, radius, start: Ticks| {
        (0..=length as u32).map(|step| zone(thing.at + thing.facing * step as f32, radius, start + step)).collect()
    };
    match thing.kind {
        _ if let Some(dash) = thing.dash => lane(dash.length + 0.9, dash.reach + 0.1, seen_at + dash.starts_in),
        _ if let Some(blow) = thing.blow => vec![zone(thing.at, blow.reach, seen_at + blow.lands_in)],
        Kind::GlassShard => lane(12.0, own_radius + 0.2, now),
        Kind::Bomb => {
            let radius = world.tuning::<ArsenalTuning>(thing.id).lob.blast_radius + own_radius;
            Vec::from_iter(thing.landing.map(|spot| zone(spot, radius, Ticks::MAX)))
        }
        Kind::Glob => {
            let radius = world.tuning::<InvaderTuning>(thing.id).spit_radius;
            Vec::from_iter(thing.landing.map(|spot| zone(spot, radius, Ticks::MAX)))
        }
        _ if thing.is(Tags::WORM) && thing.is_in(&[WindUp]) => vec![zone(thing.at, bite, thing.since + BITE_TICK)],
        _ if let Some(tick) = thing.bites_at => until(tick, bite),
        Kind::WormBossDirt if thing.is_in(&[Rumble, Swell]) => {
            until(thing.until.unwrap_or(now) + POUND_TICKS, boss.pound.outer.1)
        }
        Kind::WormBossDirt if thing.is_in(&[Open]) && now <= thing.since + POUND_TICKS => {
            until(now, boss.pound.outer.1)
        }
        Kind::WormBossDirt if thing.is_flowing && !thing.is(Tags::NOTARGET) => {
            let landing = thing.landing.map(|end| zone(end, boss.pound.outer.1, seen_at + DIVE));
            landing.into_iter().chain([zone(thing.at, thorns, now)]).collect()
        }
        Kind::WormBossHead
            if let Some(end) = thing.until.filter(|end| thing.is_in(&[Dazed, Move]) && now + 8 >= *end) =>
        {
            vec![zone(thing.at, thorns, end + 10)]
        }
        Kind::WormBossHead if !thing.is(Tags::DEAD) => vec![zone(thing.at, boss.thorns.range + own_radius, Ticks::MAX)],
        Kind::CentipedeHead if thing.is_in(&[StrugglePst]) => {
            vec![zone(thing.at, thing.radius + own_radius + FIRST_LUNGE, thing.until.unwrap_or(now) + 8)]
        }
        _ if thing.is(Tags::SHADOWTHRALL) && !thing.is(Tags::STRUGGLING | Tags::DEAD) => {
            // A head that hunts may have turned since it was seen, so its danger widens ahead of it.
            let is_leading = spine::lead_of(world, thing.id) == Some(thing.id);
            let may_turn = is_leading && world.tuning::<CentipedeTuning>(thing.id).hunt.within > 0.0;
            let reach =
                |ticks| thing.radius + own_radius + 0.35 + if may_turn { 0.5 + 0.04 * ticks as f32 } else { 0.0 };
            let looks_ahead = if thing.is(Tags::CENTIPEDE_HEAD) { 24 } else { 8 };
            (0..=looks_ahead)
                .step_by(8)
                .map(|ticks| zone(thing.heading_for(ticks), reach(ticks), now + ticks))
                .collect()
        }
        _ => Vec::new(),
    }
}
