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
    tick.configure_sets(
        (
            Arrivals,
            Physics,
            Dormancy,
            Script,
            Pilots,
            Intents,
            Timers,
            Projectiles,
            Items,
            Posts,
            Lights,
            Bonds,
            Hazards,
            Giants,
            Statuses,
            Bearing,
            Vitals,
            Spirits,
        )
            .chain()
            .before(States),
    );
    tick.configure_sets((States, Events, Brains, Actions, Steering, Following, Expedition, Goal).chain());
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
    Arrivals,
    Physics,
    Dormancy,
    Script,
    Pilots,
    Intents,
    Timers,
    Projectiles,
    Items,
    Posts,
    Lights,
    Bonds,
    Hazards,
    Giants,
    Statuses,
    Bearing,
    Vitals,
    Spirits,
    States,
    Events,
    Brains,
    Actions,
    Steering,
    Following,
    Expedition,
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
