//! Health, and death when it runs out.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::{Access, Event, Id, Meter, Stimulus, raise};
use crate::sim::kinds::Kind;

#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Health {
    pub meter: Meter,
    /// Nothing takes its health or its sanity.
    pub invincible: bool,
}

/// Where harm came from.
#[derive(Debug, Clone, Copy, Default)]
pub struct Harm {
    pub by: Option<Id>,
    pub weapon: Option<Kind>,
    pub stimulus: Option<Stimulus>,
}

pub fn set_max(world: &mut World, id: Id, max: f32) {
    let old = world.read::<Health>(id).copied();
    let meter = Meter::resized(old.map(|health| health.meter), max);
    world.attach(id, Health { meter, invincible: old.is_some_and(|health| health.invincible) });
}

pub fn is_alive(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| !health.meter.is_empty())
}

/// Not the opposite of [`is_alive`]: what has no health, or is gone, is neither.
pub fn is_dead(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| health.meter.is_empty())
}

pub fn is_invincible(world: &World, id: Id) -> bool {
    world.read::<Health>(id).is_some_and(|health| health.invincible)
}

/// Heals or hurts the living, and returns the health really lost.
pub fn add(world: &mut World, id: Id, amount: f32, harm: Harm) -> f32 {
    if amount < 0.0 && is_invincible(world, id) {
        return 0.0;
    }
    change(world, id, amount, harm)
}

/// Kills even the invincible.
pub fn kill(world: &mut World, id: Id) {
    change(world, id, f32::MIN, Harm::default());
}

/// Empties the meter without a word, so that a death state entered by force is a real death.
pub fn expire(world: &mut World, id: Id) {
    world.change(id, |health: &mut Health| health.meter.value = 0.0);
}

fn change(world: &mut World, id: Id, amount: f32, harm: Harm) -> f32 {
    let Some(Health { meter, .. }) = world.write::<Health>(id).filter(|health| !health.meter.is_empty()) else {
        return 0.0;
    };
    let old = meter.value;
    meter.add(amount);
    let new = meter.value;
    if new != old {
        raise(world, id, Event::HealthDelta { old, new });
    }
    if new <= 0.0 {
        let by = harm.by.and_then(|by| world.kind(by));
        raise(world, id, Event::Death { by, stimulus: harm.stimulus });
    }
    old - new
}
