//! Health, and death when it runs out.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::FRACTION;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Event, Id, Meter, Stimulus, TICKS_PER_SEC, Tags, Unit, raise};
use crate::sim::rules::statuses::devoured;

/// It can be hurt, and dies when this runs out.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Health {
    #[reflect(@Unit::Health)]
    pub meter: Meter,
    /// Nothing takes its health or its sanity.
    pub invincible: bool,
    /// No harm takes it below this.
    #[serde(default)]
    #[reflect(@Unit::Health)]
    pub minimum: f32,
    /// The share of its maximum that revivals have cost it.
    #[serde(default)]
    #[reflect(@FRACTION, @Unit::Fraction)]
    pub penalty: f32,
}

/// What it had when a steady loss was last announced.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub(super) struct Draining(#[reflect(@Unit::Health)] f32);

/// Where harm came from.
#[derive(Debug, Clone, Copy, Default)]
pub struct Harm {
    pub by: Option<Id>,
    pub stimulus: Option<Stimulus>,
}

impl Health {
    pub fn full(max: f32) -> Self {
        Self { meter: Meter::full(max), invincible: false, minimum: 0.0, penalty: 0.0 }
    }
}

pub fn set_max(world: &mut World, id: Id, max: f32) {
    let old = world.read(id).copied().unwrap_or(Health::full(max));
    world.attach(id, Health { meter: Meter::resized(Some(old.meter), (max * (1.0 - old.penalty)).max(0.001)), ..old });
}

pub fn is_alive(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| !health.meter.is_empty())
}

/// Not the opposite of [`is_alive`]: what has no health, or is gone, is neither.
pub fn is_dead(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| health.meter.is_empty())
}

pub fn is_invincible(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| health.invincible) || world.is(id, Tags::FALLING | Tags::INVINCIBLE)
}

/// Heals or hurts the living, and returns the health really lost.
pub fn add(world: &mut World, id: Id, amount: f32, harm: Harm) -> f32 {
    let Some(&Health { meter, .. }) = world.read(id).filter(|_| amount > 0.0 || !is_invincible(world, id)) else {
        return 0.0;
    };
    set(world, id, (meter.value + amount).max(floor(world, id).min(meter.value)), harm)
}

fn floor(world: &World, id: Id) -> f32 {
    let own = world.read::<Health>(id).map_or(0.0, |health| health.minimum);
    if own == 0.0 && world.is(id, Tags::DEVOURED) { devoured::HEALTH_FLOOR } else { own }
}

/// A tick's share of a steady loss, which is announced once a second.
pub fn drain(world: &mut World, id: Id, amount: f32, harm: Harm) {
    let Some(&Health { meter, .. }) = world.read(id).filter(|_| !is_invincible(world, id)) else { return };
    if meter.value - amount <= floor(world, id) {
        add(world, id, -amount, harm);
        return;
    }
    if !world.has::<Draining>(id) {
        world.attach(id, Draining(meter.value));
        timers::start(world, id, Timer::AnnounceHealth, TICKS_PER_SEC);
    }
    world.change(id, |health: &mut Health| health.meter.add(-amount));
}

pub(super) fn announce_drain(world: &mut World, id: Id) {
    if let (Some(&Draining(old)), Some(&Health { meter, .. })) = (world.read(id), world.read(id)) {
        world.detach::<Draining>(id);
        raise(world, id, Event::HealthDelta { old, new: meter.value });
    }
}

/// Kills even the invincible and the undying.
pub fn kill(world: &mut World, id: Id) {
    set(world, id, 0.0, Harm::default());
}

/// On loading: whatever had no health left, and had not finished dying, dies now.
pub fn resume_dying(world: &mut World, id: Id) {
    if is_dead(world, id) && !world.is(id, Tags::PLAYERGHOST) {
        raise(world, id, Event::Death { by: None, stimulus: None });
    }
}

/// Empties the meter without a word, so that a death state entered by force is a real death.
pub fn expire(world: &mut World, id: Id) {
    world.change(id, |health: &mut Health| health.meter.value = 0.0);
}

fn set(world: &mut World, id: Id, value: f32, harm: Harm) -> f32 {
    announce_drain(world, id);
    let Some(Health { meter, .. }) = world.write::<Health>(id).filter(|health| !health.meter.is_empty()) else {
        return 0.0;
    };
    let (old, new) = (meter.value, value.max(0.0).min(meter.max));
    meter.value = new;
    if new != old {
        raise(world, id, Event::HealthDelta { old, new });
    }
    if new <= 0.0 {
        let by = harm.by.and_then(|by| world.kind(by));
        raise(world, id, Event::Death { by, stimulus: harm.stimulus });
    }
    old - new
}
