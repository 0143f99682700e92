//! The unseen thing that sets out a group of worm lanterns, and wakes them for a visitor.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::false_lantern;
use crate::sim::core::limits::{COUNT, Limit};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Effect, Event, Id, Kind, Lasting, RegisterState, Saved, Sent, Span, Tags, Ticks, TileMap, grid, lifecycle,
    raise,
};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<FalseLanternSpawnerTuning>("worm_lantern_spawner")
        .blueprint(Kind::WormLanternSpawner, &WORM_LANTERN_SPAWNER);
    app.state_component::<SpawnedLanterns>(Lasting("brood"), Sent::never())
        .state_component::<VisitorWatch>(Saved("vigil"), Sent::never())
        .on_timer(Timer::SetOut, set_out)
        .on_timer(Timer::SenseVisitors, sense)
        .on_timer(Timer::Rouse, rouse);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FalseLanternSpawnerTuning {
    #[reflect(@COUNT)]
    pub count: u32,
    #[reflect(@Limit(0.0, 100.0))]
    pub spread: Span,
    pub near: f32,
    pub far: f32,
    pub wait: Span,
    pub arms_within: f32,
    pub audience: f32,
}

/// The lanterns that it has set out, and that are left. It has this only once it has set them out.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
struct SpawnedLanterns(Vec<Id>);

/// A spawner's watch for the visitor who wakes its lanterns.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
struct VisitorWatch {
    /// A player has come near, and not all have gone far since.
    is_visited: bool,
    has_started: bool,
}

const SENSE_PERIOD: Ticks = 10;

pub const WORM_LANTERN_SPAWNER: Blueprint = Blueprint {
    tags: Tags::FX,
    build: |world, id| {
        world.attach(id, VisitorWatch::default());
        timers::start(world, id, Timer::SetOut, 1);
    },
    ..Blueprint::new("Worm Lantern Spawner", "It cannot be seen.")
};

fn set_out(world: &mut World, id: Id) {
    const BEARINGS: u32 = 8;
    let (Some(centre), tuning) = (world.position(id), world.tuning::<FalseLanternSpawnerTuning>(id)) else { return };
    if !world.has::<SpawnedLanterns>(id) {
        let mut brood = Vec::new();
        for _ in 0..tuning.count {
            let first = world.dice().heading() * world.dice().roll(tuning.spread);
            let mut spots = grid::ring(first, BEARINGS).map(|offset| centre + offset);
            if let Some(at) = spots.find(|at| world.resource::<TileMap>().is_land(*at)) {
                let lantern = lifecycle::spawn(world, Kind::WormLantern, at);
                raise(world, lantern, Event::Effect { effect: Effect::LanternPop });
                brood.push(lantern);
            }
        }
        world.attach(id, SpawnedLanterns(brood));
    }
    sense(world, id);
}

fn has_player_within(world: &World, at: Vec2, range: f32) -> bool {
    grid::at_least(world, 1, at, range, |other| world.is(other, Tags::PLAYER) && health::is_alive(world, other))
}

fn sense(world: &mut World, id: Id) {
    let (Some(at), Some(&vigil), Some(SpawnedLanterns(brood))) =
        (world.position(id), world.read::<VisitorWatch>(id), world.read(id))
    else {
        return;
    };
    let left: Vec<Id> =
        brood.iter().copied().filter(|lantern| world.kind(*lantern) == Some(Kind::WormLantern)).collect();
    if left.is_empty() {
        return lifecycle::remove(world, id);
    }
    let tuning = world.tuning::<FalseLanternSpawnerTuning>(id);
    let is_visited = has_player_within(world, at, if vigil.is_visited { tuning.far } else { tuning.near });
    let starts = is_visited && !vigil.is_visited && !vigil.has_started;
    if starts {
        let wait = world.dice().ticks(tuning.wait);
        timers::start(world, id, Timer::Rouse, wait);
    }
    world.attach(id, (SpawnedLanterns(left), VisitorWatch { is_visited, has_started: vigil.has_started || starts }));
    timers::start(world, id, Timer::SenseVisitors, SENSE_PERIOD);
}

fn rouse(world: &mut World, id: Id) {
    let (Some(at), tuning) = (world.position(id), world.tuning::<FalseLanternSpawnerTuning>(id)) else { return };
    match has_player_within(world, at, tuning.audience) {
        true => false_lantern::arm_all(world, at, tuning.arms_within),
        false => world.change(id, |vigil: &mut VisitorWatch| vigil.has_started = false),
    }
}
