//! The hand lantern, which hangs on the belt and is refilled with berries.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{WornSlot, inventory};
use crate::sim::core::limits::{FRACTION, Limit};
use crate::sim::core::{Access, Id, Meter, Secs, Unit};
use crate::sim::rules::ground::light::{LIGHT_RADIUS, Light, Source};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LanternTuning {
    #[reflect(@Limit(1.0, 30_000.0))]
    pub fuel: Secs,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub low_light: f32,
    #[reflect(@FRACTION)]
    pub low_below: f32,
    #[reflect(@FRACTION)]
    pub refill: f32,
}

/// A hand lantern, which is refilled with berries.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Lantern {
    /// In ticks of burning, which count down exactly.
    #[reflect(@Unit::Ticks)]
    pub fuel: Meter,
}

pub fn fuel_on_belt(world: &World, bearer: Id) -> Option<Meter> {
    Some(world.read::<Lantern>(inventory::worn(world, bearer, WornSlot::Belt)?)?.fuel)
}

/// Burns a share of a full lantern at once or, with less than 0, adds one.
pub fn spend(world: &mut World, bearer: Id, share: f32) {
    if let Some(id) = inventory::worn(world, bearer, WornSlot::Belt) {
        world.change(id, |lantern: &mut Lantern| lantern.fuel.add(-lantern.fuel.max * share));
    }
}

pub(super) fn tune(world: &mut World, id: Id) {
    let capacity = world.tuning::<LanternTuning>(id).fuel.ticks() as f32;
    let fuel = Meter::resized(world.read::<Lantern>(id).map(|lantern| lantern.fuel), capacity);
    world.attach(id, Lantern { fuel });
}

pub(super) fn refill(world: &mut World, id: Id) {
    let share = world.tuning::<LanternTuning>(id).refill;
    world.change(id, |lantern: &mut Lantern| lantern.fuel.add(lantern.fuel.max * share));
}

pub(super) fn burn(world: &mut World, id: Id) {
    world.change(id, |lantern: &mut Lantern| lantern.fuel.add(-1.0));
}

pub(super) fn light(world: &World, id: Id) -> Option<Light> {
    let LanternTuning { light, low_light, low_below, .. } = world.tuning::<LanternTuning>(id);
    let radius = match world.read::<Lantern>(id)?.fuel.fraction() {
        0.0 => 0.0,
        left if left < low_below => low_light.lerp(light, left / low_below),
        _ => light,
    };
    Some(Light { source: Source::Lantern, radius })
}
