//! Named timers. They run on while their owner is dormant or held, but for those by which it looks about.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::agenda::Agenda;
use super::dormancy::Dormant;
use super::trace::{self, Origin};
use super::{Access, Hook, Id, Phase, RegisterState, Saved, Sent, Tick, Ticks, Unit};
use crate::sim::core::replication::Audience;

pub fn plugin(app: &mut App) {
    app.init_resource::<TimerAgenda>()
        .init_resource::<Handlers>()
        .state_component::<Timers>(Saved("timers"), Sent::in_part(Timers::as_sent))
        .add_systems(Tick, fire_due_timers.in_set(Phase::Timers));
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Timer {
    KeepTarget,
    Retarget,
    FindHome,
    SenseLingering,
    Linger,
    DarknessWarning,
    DarknessStrike,
    Spoil,
    AnnounceHealth,
    Mend,
    FirePulse,
    BurnOut,
    CatchFire,
    Warm,
    Doze,
    Sober,
    SleepTest,
    Shimmer,
    HauntPanic,
    Hatch,
    Startle,
    SetOut,
    SenseVisitors,
    Rouse,
    Surface,
    Sink,
    Abandon,
    Assemble,
    Echo,
    Vanish,
    Appraise,
    Forget,
    MindBond,
}

impl Timer {
    /// When one of these is due on a dormant thing it waits for that to wake, so that sleepers cost nothing.
    const WATCHFUL: [Self; 3] = [Self::Retarget, Self::SenseLingering, Self::SleepTest];
}

/// Its running timers, each with the tick on which it fires.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Timers(#[reflect(@Unit::Tick)] Vec<(Timer, Ticks)>);

#[derive(Resource, Default)]
pub(super) struct TimerAgenda(Agenda);

#[derive(Resource, Default)]
struct Handlers(BTreeMap<Timer, Hook>);

pub trait OnTimer {
    fn on_timer(&mut self, timer: Timer, handler: Hook) -> &mut Self;
}

impl OnTimer for App {
    fn on_timer(&mut self, timer: Timer, handler: Hook) -> &mut Self {
        self.world_mut().resource_mut::<Handlers>().0.insert(timer, handler);
        self
    }
}

/// Starts or restarts a timer. It never fires before the next tick, so no period can hang the game.
pub fn start(world: &mut World, id: Id, timer: Timer, delay: Ticks) {
    let deadline = world.now() + delay.max(1);
    match world.write::<Timers>(id) {
        Some(Timers(running)) => {
            running.retain(|(other, _)| *other != timer);
            running.push((timer, deadline));
        }
        None => world.attach(id, Timers(vec![(timer, deadline)])),
    }
    world.resource_mut::<TimerAgenda>().0.book(deadline, id);
}

pub fn cancel(world: &mut World, id: Id, timer: Timer) {
    world.change(id, |timers: &mut Timers| timers.0.retain(|(other, _)| *other != timer));
}

pub fn is_running(world: &World, id: Id, timer: Timer) -> bool {
    time_left(world, id, timer).is_some()
}

pub fn time_left(world: &World, id: Id, timer: Timer) -> Option<Ticks> {
    let (_, deadline) = world.read::<Timers>(id)?.0.iter().find(|(other, _)| *other == timer)?;
    Some(deadline.saturating_sub(world.now()))
}

pub(super) fn index(world: &mut World, id: Id) {
    for (_, deadline) in world.read::<Timers>(id).cloned().unwrap_or_default().0 {
        world.resource_mut::<TimerAgenda>().0.book(deadline, id);
    }
}

fn fire_due_timers(world: &mut World) {
    let now = world.now();
    for id in world.resource_mut::<TimerAgenda>().0.take_due(now) {
        let is_dormant = world.has::<Dormant>(id);
        while let Some(timer) = world.write::<Timers>(id).and_then(|timers| timers.take_one_due(now, is_dormant)) {
            if let Some(&handler) = world.resource::<Handlers>().0.get(&timer) {
                trace::during(world, Origin::Timer(id, timer), |world| handler(world, id));
            }
        }
    }
}

impl Timers {
    /// The only one that shows is the one by which a thing fades away.
    fn as_sent(&self, _: EntityRef, _: Audience) -> Option<Self> {
        self.0.iter().find(|(timer, _)| *timer == Timer::Vanish).map(|fading| Self(vec![*fading]))
    }

    fn take_one_due(&mut self, now: Ticks, is_dormant: bool) -> Option<Timer> {
        let waits = |timer| is_dormant && Timer::WATCHFUL.contains(timer);
        let due = self.0.iter().position(|(timer, deadline)| *deadline <= now && !waits(timer))?;
        Some(self.0.remove(due).0)
    }
}
