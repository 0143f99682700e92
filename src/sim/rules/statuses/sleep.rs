//! A creature's sleep, natural or dosed.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{grogginess, override_state};
use crate::sim::core::graph::StateName::{Asleep, Idle};
use crate::sim::core::graph::{Graph, Reaction, State};
use crate::sim::core::limits::POSITIVE;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, RegisterState, Secs, Sent, Span, Switches, Tags, Turn, Unit, locomotion,
    raise,
};
use crate::sim::rules::combat::targets;

pub fn plugin(app: &mut App) {
    app.tuning_table::<SleepTuning>("sleep");
    app.trait_component::<Sleeper>("sleeper", Sent::never())
        .on_timer(Timer::Doze, |world, id| raise(world, id, Event::Sleep))
        .on_timer(Timer::Sober, sober_up)
        .on_timer(Timer::SleepTest, test)
        .listen_in(Turn::Statuses, EventKind::Attacked, |world, id, _| rouse(world, id, true));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SleepTuning {
    pub usual_dose: Secs,
    pub wears_off: Secs,
    pub test_period: Span,
}

/// It can sleep, of its own accord or from a dose.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Sleeper {
    #[reflect(@POSITIVE, @Unit::Points)]
    pub resistance: f32,
    #[reflect(@Unit::Points)]
    pub sleepiness: f32,
    /// It sleeps of its own accord in a dark world.
    pub by_night: bool,
    /// How long the last dose keeps it under.
    dose: Option<Secs>,
    is_asleep: bool,
}

pub fn start(world: &mut World, id: Id, by_night: bool) {
    world.attach(id, Sleeper { resistance: 1.0, sleepiness: 0.0, by_night, dose: None, is_asleep: false });
    if by_night {
        test_later(world, id);
    }
}

pub fn is_deeply_asleep(world: &World, id: Id) -> bool {
    world.read::<Sleeper>(id).is_some_and(|sleeper| sleeper.is_asleep && sleeper.sleepiness > 0.0)
}

/// Sleepiness for a creature, and grogginess for a player.
pub fn dose(world: &mut World, id: Id, amount: f32, time: Secs) {
    grogginess::dose(world, id, amount, time);
    let Some(sleeper) = world.write::<Sleeper>(id) else { return };
    (sleeper.sleepiness, sleeper.dose) = (sleeper.sleepiness + amount, Some(time));
    let Sleeper { sleepiness, resistance, is_asleep, .. } = *sleeper;
    if sleepiness > resistance || is_asleep {
        raise(world, id, Event::Sleep);
    } else if sleepiness == resistance {
        timers::start(world, id, Timer::Doze, Secs(resistance).ticks());
    } else {
        timers::start(world, id, Timer::Sober, world.tuning::<SleepTuning>(id).wears_off.ticks());
    }
}

fn sober_up(world: &mut World, id: Id) {
    let Some(sleeper) =
        world.write::<Sleeper>(id).filter(|sleeper| sleeper.sleepiness < sleeper.resistance && !sleeper.is_asleep)
    else {
        return;
    };
    sleeper.sleepiness = (sleeper.sleepiness - 1.0).max(0.0);
    if sleeper.sleepiness > 0.0 {
        timers::start(world, id, Timer::Sober, world.tuning::<SleepTuning>(id).wears_off.ticks());
    }
}

pub fn wake(world: &mut World, id: Id) {
    rouse(world, id, false);
}

fn rouse(world: &mut World, id: Id, by_a_blow: bool) {
    if let Some(sleeper) = world.write::<Sleeper>(id).filter(|sleeper| sleeper.is_asleep) {
        (sleeper.is_asleep, sleeper.sleepiness, sleeper.dose) = (false, 0.0, None);
        raise(world, id, Event::OnWakeUp { by_a_blow });
    }
}

fn test_later(world: &mut World, id: Id) {
    let period = world.tuning::<SleepTuning>(id).test_period;
    let delay = world.dice().ticks(period);
    timers::start(world, id, Timer::SleepTest, delay);
}

fn test(world: &mut World, id: Id) {
    let Some(&Sleeper { by_night, is_asleep, .. }) = world.read(id) else { return };
    if by_night || is_asleep {
        test_later(world, id);
    }
    let is_bedtime = by_night && world.resource::<Switches>().dark && !world.is(id, Tags::DOMESTICATED | Tags::INLIMBO);
    if !is_bedtime {
        wake(world, id);
    } else if !world.is(id, Tags::BUSY | Tags::FIRE | Tags::FROZEN) && targets::of(world, id).is_none() {
        raise(world, id, Event::Sleep);
    }
}

fn fall_asleep(world: &mut World, id: Id) {
    let usual = world.tuning::<SleepTuning>(id).usual_dose;
    let Some(sleeper) = world.write::<Sleeper>(id) else { return };
    sleeper.is_asleep = true;
    let time = sleeper.dose.unwrap_or(usual);
    timers::cancel(world, id, Timer::Doze);
    timers::start(world, id, Timer::SleepTest, time.ticks());
    locomotion::stop(world, id);
    targets::drop_target(world, id);
}

impl Graph {
    pub fn with_sleep(self) -> Self {
        self.and([State::new(Asleep).tags(Tags::BUSY | Tags::SLEEPING).mindless().on_enter(fall_asleep)])
            .on(EventKind::Sleep, |world, id, _| override_state(world, id, Asleep))
            .on(EventKind::OnWakeUp, |world, id, event| {
                Reaction::when(world.is(id, Tags::SLEEPING) && *event == Event::OnWakeUp { by_a_blow: false }, Idle)
            })
            // Whatever takes it out of the state wakes it: a shock, a fall, or ice.
            .on_every_entry(|world, id| {
                if !world.is(id, Tags::SLEEPING) {
                    wake(world, id);
                }
            })
    }
}
