//! Sanity: it drifts with the light and with the auras nearby.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::darkness::LightSense;
use super::health;
use crate::sim::core::limits::{FRACTION, Limit, SIGNED};
use crate::sim::core::{Access, Event, Id, Meter, TICK_SECS, TICKS_PER_SEC, Tagged, Tags, grid, in_id_order, raise};
use crate::sim::world::Switches;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SanityTuning {
    #[reflect(@SIGNED)]
    pub lit_rate: f32,
    #[reflect(@SIGNED)]
    pub dark_rate: f32,
    pub dark_below: f32,
    #[reflect(@FRACTION)]
    pub insane_at: f32,
    #[reflect(@FRACTION)]
    pub sane_at: f32,
    pub aura_range: f32,
}

#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Sanity {
    pub meter: Meter,
    /// The drift, a second, as of this tick.
    #[reflect(@Limit(f32::MIN, f32::MAX))]
    pub rate: f32,
    /// The value last given in a `sanitydelta`.
    announced: f32,
}

/// Changes the sanity of those nearby by `strength / max(1, distance²)` a second.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Aura {
    #[reflect(@SIGNED)]
    pub strength: f32,
    /// It has no aura while it has any of these tags.
    pub hidden_by: Tags,
}

impl Sanity {
    pub fn new(meter: Meter) -> Self {
        Self { meter, rate: 0.0, announced: meter.value }
    }
}

pub fn set_max(world: &mut World, id: Id, max: f32) {
    let meter = Meter::resized(world.read::<Sanity>(id).map(|sanity| sanity.meter), max);
    world.attach(id, Sanity::new(meter));
}

fn is_steady(world: &World, id: Id) -> bool {
    health::is_dead(world, id) || health::is_invincible(world, id) || world.is(id, Tags::SPAWNPROTECTION)
}

pub fn add(world: &mut World, id: Id, amount: f32) {
    if amount > 0.0 || !is_steady(world, id) {
        world.change(id, |sanity: &mut Sanity| sanity.meter.add(amount));
        announce(world, id);
        judge(world, id);
    }
}

pub(super) fn drift(world: &mut World, minds: &mut QueryState<&Id, With<Sanity>>) {
    for id in in_id_order(minds.iter(world).copied()) {
        let rate = if is_steady(world, id) { 0.0 } else { light_rate(world, id) + aura_rate(world, id) };
        // Tick 0 sets the scene, and takes no time.
        let elapsed = if world.now() == 0 { 0.0 } else { TICK_SECS };
        world.change(id, |sanity: &mut Sanity| {
            sanity.rate = rate;
            sanity.meter.add(rate * elapsed);
        });
        if world.now().is_multiple_of(TICKS_PER_SEC) {
            announce(world, id);
        }
        judge(world, id);
    }
}

fn light_rate(world: &World, id: Id) -> f32 {
    let tuning = &world.tuning().sanity;
    match world.read::<LightSense>(id).filter(|_| world.resource::<Switches>().dark) {
        Some(sense) if sense.level < tuning.dark_below => tuning.dark_rate,
        Some(_) => tuning.lit_rate,
        None => 0.0,
    }
}

fn aura_rate(world: &World, id: Id) -> f32 {
    let Some(at) = world.position(id) else { return 0.0 };
    let aura_of = |source| world.read::<Aura>(source).filter(|aura| !world.is(source, aura.hidden_by));
    grid::within(world, at, world.tuning().sanity.aura_range, |source| source != id && aura_of(source).is_some())
        .into_iter()
        .filter_map(|source| Some(aura_of(source)?.strength / world.distance_to(source, at).powi(2).max(1.0)))
        .fold(0.0, |sum, rate| sum + rate)
}

fn announce(world: &mut World, id: Id) {
    let Some(sanity) = world.write::<Sanity>(id).filter(|sanity| sanity.announced != sanity.meter.value) else {
        return;
    };
    let event = Event::SanityDelta { old: sanity.announced, new: sanity.meter.value };
    sanity.announced = sanity.meter.value;
    raise(world, id, event);
}

/// The two thresholds differ, so that a mind on the edge does not flicker.
fn judge(world: &mut World, id: Id) {
    let Some(fraction) = world.read::<Sanity>(id).map(|sanity| sanity.meter.fraction()) else { return };
    let SanityTuning { insane_at, sane_at, .. } = world.tuning().sanity;
    let was_insane = world.is(id, Tags::INSANE);
    let is_insane = fraction <= insane_at || was_insane && fraction < sane_at;
    if is_insane != was_insane {
        world.change(id, |tags: &mut Tagged| tags.own.set(Tags::INSANE, is_insane));
        raise(world, id, if is_insane { Event::GoInsane } else { Event::GoSane });
    }
}
