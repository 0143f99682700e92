//! Loot, flung from whatever dropped it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[cfg(feature = "client")]
use crate::sim::core::TICK_SECS;
use crate::sim::core::limits::{COUNT, FRACTION};
use crate::sim::core::physics::{self, Velocity};
use crate::sim::core::{Access, Id, Kind, Overlay, Prefab, Secs, Span, Ticks, TileMap, Unit, in_id_order, lifecycle};
use crate::sim::rules::items::ItemTuning;

/// The share of its speed that a landed item keeps each tick.
const SKID: f32 = 0.8;
const REST_AFTER: Ticks = 20;

/// It is in the air, or skidding to rest. Its height is only for show.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Flung {
    #[reflect(@Unit::Tick)]
    pub since: Ticks,
    pub flight: Secs,
    /// The top of its arc.
    #[reflect(@Unit::Distance)]
    pub peak: f32,
}

impl Flung {
    /// Its height at a time in ticks, which may fall between two.
    #[cfg(feature = "client")]
    pub fn height(&self, time: f32) -> f32 {
        let along = ((time - self.since as f32) * TICK_SECS / self.flight.0.max(TICK_SECS)).clamp(0.0, 1.0);
        4.0 * self.peak * along * (1.0 - along)
    }
}

/// What it drops when it dies or is broken.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Loot(pub Vec<Prize>);

/// Each of the `count` is rolled alone.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Prize {
    pub kind: Kind,
    #[reflect(@COUNT, @Unit::Count)]
    pub count: u32,
    #[reflect(@FRACTION, @Unit::Fraction)]
    pub chance: f32,
}

impl Loot {
    pub fn sure(prizes: &[(Kind, u32)]) -> Self {
        Self(prizes.iter().map(|&(kind, count)| Prize { kind, count, chance: 1.0 }).collect())
    }

    pub fn and_maybe(mut self, kind: Kind, chance: f32) -> Self {
        self.0.push(Prize { kind, count: 1, chance });
        self
    }

    pub fn roll(self, world: &mut World, dropper: Id, speed: Span) {
        for prize in self.0.into_iter().flat_map(|prize| std::iter::repeat_n(prize, prize.count as usize)) {
            if world.position(dropper).is_some() && world.dice().chance(prize.chance) {
                drop_one(world, dropper, prize.kind.into(), speed);
            }
        }
    }
}

pub fn drop_loot(world: &mut World, dropper: Id) {
    scatter_loot(world, dropper, world.tuning::<ItemTuning>(dropper).fling_speed);
}

pub fn scatter_loot(world: &mut World, dropper: Id, speed: Span) {
    match Overlay::of(world, dropper).and_then(|overlay| overlay.loot.clone()) {
        Some(loot) => loot.into_iter().for_each(|prefab| drop_one(world, dropper, prefab, speed)),
        None => world.read::<Loot>(dropper).cloned().into_iter().for_each(|loot| loot.roll(world, dropper, speed)),
    }
}

/// Whether its overlay says what it drops.
pub fn is_replaced(world: &World, id: Id) -> bool {
    Overlay::of(world, id).is_some_and(|overlay| overlay.loot.is_some())
}

fn drop_one(world: &mut World, dropper: Id, prefab: Prefab, speed: Span) {
    if let Some(at) = world.position(dropper) {
        let item = prefab.spawn(world, at);
        fling_at(world, item, dropper, at, speed);
    }
}

/// Sends a loose item away from a source, give or take a little.
pub fn toss(world: &mut World, item: Id, source: Id, base_speed: f32) {
    const SPREAD: f32 = 10_f32.to_radians();
    let (Some(at), Some(from)) = (world.position(item), world.position(source)) else { return };
    let (tuning, dice) = (world.tuning::<ItemTuning>(item), world.dice());
    let away = (at - from).try_normalize().unwrap_or_else(|| dice.heading());
    let heading = Vec2::from_angle(dice.roll(Span(-SPREAD, SPREAD))).rotate(away);
    let speed = base_speed + dice.roll(tuning.fling_speed);
    send_flying(world, item, heading * speed, tuning.toss_upward);
}

/// Sends a loose item a random way from the dropper's edge.
pub fn fling(world: &mut World, item: Id, dropper: Id) {
    let Some(centre) = world.position(dropper) else { return };
    fling_at(world, item, dropper, centre, world.tuning::<ItemTuning>(item).fling_speed);
}

fn fling_at(world: &mut World, item: Id, dropper: Id, centre: Vec2, speed: Span) {
    let tuning = world.tuning::<ItemTuning>(item);
    let dice = world.dice();
    let (heading, speed, upward) = (dice.heading(), dice.roll(speed), dice.roll(tuning.fling_upward));
    let centre = world.resource::<TileMap>().ashore(centre);
    let edge = centre + heading * physics::radius(world, dropper);
    lifecycle::place(world, item, Some(if world.resource::<TileMap>().is_land(edge) { edge } else { centre }));
    send_flying(world, item, heading * speed, upward);
}

fn send_flying(world: &mut World, item: Id, velocity: Vec2, upward: f32) {
    let flight = Secs(2.0 * upward / world.tuning::<ItemTuning>(item).gravity);
    world.attach(item, (Velocity(velocity), Flung { since: world.now(), flight, peak: upward * flight.0 / 4.0 }));
}

pub(super) fn settle(world: &mut World, flung: &mut QueryState<&Id, With<Flung>>) {
    let now = world.now();
    for id in in_id_order(flung.iter(world).copied()) {
        let landing = world.read::<Flung>(id).map_or(0, |flung| flung.since + flung.flight.ticks());
        if now >= landing + REST_AFTER {
            world.attach(id, Velocity::default());
            world.detach::<Flung>(id);
        } else if now >= landing {
            world.change(id, |velocity: &mut Velocity| velocity.0 *= SKID);
        }
    }
}
