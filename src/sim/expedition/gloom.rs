//! What the lit road gives, and what leaving it costs: speed, sanity, and the shades that come for a frayed mind.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{BEAT, Expedition, ExpeditionTuning};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{COUNT, FRACTION};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Id, Listen, Prefab, Secs, TICK_SECS, Tags, TileMap, Turn, grid, raise,
};
use crate::sim::lanterns::post;
use crate::sim::rules::items::SpeedFactor;
use crate::sim::rules::parts;
use crate::sim::rules::vitals::sanity::{self, Sanity};

pub fn plugin(app: &mut App) {
    app.listen_in(Turn::Game, EventKind::Killed, |world, id, event| {
        if matches!(*event, Event::Killed { victim } if is_a_shade(world, victim)) {
            sanity::add(world, id, world.world_tuning::<ExpeditionTuning>().shades.sanity);
        }
    });
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ShadeTuning {
    #[reflect(@FRACTION)]
    pub below: f32,
    pub period: Secs,
    #[reflect(@COUNT)]
    pub most: u32,
    pub sanity: f32,
}

const ROADSIDE: f32 = 6.0;
/// How far off a shade rises, and how far off shades and giants are counted.
const RISES_AT: f32 = 7.0;
const HAUNTS: f32 = 30.0;

fn is_a_shade(world: &World, id: Id) -> bool {
    Expedition::of(world).and_then(|expedition| expedition.shade).is_some_and(|it| Prefab::of(world, id) == Some(it))
}

pub(super) fn weigh_on(world: &mut World, player: Id) -> Option<()> {
    let (tuning, at) = (world.world_tuning::<ExpeditionTuning>(), world.position(player)?);
    let is_lit_for_good = |id| post::fuel_of(world, id).is_some_and(|fuel| world.is(fuel, Tags::FULLLIGHTER));
    if grid::at_least(world, 1, at, ROADSIDE, is_lit_for_good) {
        world.attach(player, SpeedFactor(tuning.road_speed));
        return None;
    }
    world.detach::<SpeedFactor>(player);
    // The moon's ground has spirits of its own, and a giant is enough by itself.
    let mind = *world.read::<Sanity>(player).filter(|mind| !mind.is_lunatic)?;
    if grid::at_least(world, 1, at, HAUNTS, |id| parts::giant_of(world, id).is_some()) {
        return None;
    }
    if tuning.gloom > 0.0 {
        sanity::add(world, player, -tuning.gloom * BEAT as f32 * TICK_SECS);
    }
    let is_due = world.now() % tuning.shades.period.ticks().max(BEAT) < BEAT;
    let has_room = || grid::count(world, at, HAUNTS, |id| is_a_shade(world, id)) < tuning.shades.most;
    (is_due && mind.meter.fraction() < tuning.shades.below && has_room()).then(|| raise_a_shade(world, at))?
}

fn raise_a_shade(world: &mut World, near: Vec2) -> Option<()> {
    let (kind, first) = (Expedition::of(world)?.shade?, world.dice().heading() * RISES_AT);
    let at =
        grid::ring(first, 8).map(|offset| near + offset).find(|at| world.resource::<TileMap>().is_clear(near, *at))?;
    let shade = kind.spawn(world, at);
    emerge(world, shade);
    raise(world, shade, Event::Effect { effect: Effect::ShadeWhisper });
    Some(())
}

fn emerge(world: &mut World, id: Id) {
    if graph::graph_of(world, id).is_some_and(|graph| graph.has(StateName::Emerge)) {
        graph::enter(world, id, StateName::Emerge, Cause::Spawned);
    }
}
