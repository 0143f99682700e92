//! Time is ticks, and a tick is one run of one schedule.

use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::RegisterState;

pub fn plugin(app: &mut App) {
    use Phase::*;

    let mut tick = Schedule::new(Tick);
    tick.set_executor(SingleThreadedExecutor::new());
    tick.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..default() });
    tick.configure_sets((Arrivals, Physics, Dormancy, Script, Bots, Intents, Timers, Projectiles, Items).chain());
    tick.configure_sets((Items, BurnFuel, FadeLights, Auras, Hazards, MoveParts, RunPatterns, Statuses).chain());
    tick.configure_sets((Statuses, SetPaces, Vitals, Spawners, States, Events, Brains, Actions, Steering).chain());
    tick.configure_sets((Steering, PullJoints, Tasks, Goal).chain());
    app.add_schedule(tick).state_resource_saved_apart::<Clock>();
}

pub type Ticks = u32;

pub const TICKS_PER_SEC: Ticks = 30;
pub const TICK_SECS: f32 = 1.0 / TICKS_PER_SEC as f32;

#[derive(ScheduleLabel, Debug, Clone, PartialEq, Eq, Hash)]
pub struct Tick;

/// The order of a tick. Bodies move first, so whatever starts on tick T has moved for N ticks on tick T + N.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Phase {
    /// What has just been put somewhere is moved to land, and out of a heap.
    Arrivals,
    /// Rapier moves the bodies.
    Physics,
    /// Things far from every player go dormant, and near ones wake.
    Dormancy,
    /// The scenario's acts that are due are done.
    Script,
    /// Bots choose their intents.
    Bots,
    /// Players' intents become walks and actions.
    Intents,
    /// Timers that are due fire.
    Timers,
    /// Projectiles fly, and land.
    Projectiles,
    /// Flung items settle, and carried lights burn.
    Items,
    /// Fixed lights follow their fuel.
    BurnFuel,
    /// Lights that are rising or falling take a step.
    FadeLights,
    /// Things give or lose what comes of standing near another.
    Auras,
    /// What stands still harms whoever touches it.
    Hazards,
    /// Bodies that are made of many things move their parts.
    MoveParts,
    /// Attacks that outlast a state go on.
    RunPatterns,
    /// Fire, cold, sleep and weather take their course.
    Statuses,
    /// Speeds are worked out from mounts, gear and statuses.
    SetPaces,
    /// Darkness and sanity take their toll.
    Vitals,
    /// What comes and goes with the players is spawned, and picks whom to follow.
    Spawners,
    /// State graphs run their timelines and timeouts.
    States,
    /// State graphs handle the events that were queued.
    Events,
    /// Behaviour trees choose.
    Brains,
    /// Actions walk into reach, or begin.
    Actions,
    /// Routes are planned, and become velocities.
    Steering,
    /// Jointed bodies follow the one in front.
    PullJoints,
    /// An expedition's tasks are judged.
    Tasks,
    /// The scenario's goal is judged.
    Goal,
}

/// The tick that is running or, between ticks, the last that ran.
#[derive(Resource, Serialize, Debug, Clone, Copy, Default)]
pub struct Clock(pub Ticks);

pub fn step(world: &mut World) {
    world.resource_mut::<Clock>().0 += 1;
    world.run_schedule(Tick);
}

/// A duration in seconds, as tuning files give it.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub struct Secs(pub f32);

impl Secs {
    pub fn ticks(self) -> Ticks {
        (self.0 * TICKS_PER_SEC as f32).round() as Ticks
    }
}
