//! Loot, flung from whatever dropped it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::physics::{self, Velocity};
use crate::sim::core::{Access, Id, Secs, TICK_SECS, Ticks, in_id_order, lifecycle};
use crate::sim::kinds::Kind;
use crate::sim::world::TileMap;

/// The share of its speed that a landed item keeps each tick.
const SKID: f32 = 0.8;
const REST_AFTER: Ticks = 20;

/// It is in the air, or skidding to rest. Its height is only for show.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Flung {
    pub since: Ticks,
    pub flight: Secs,
    /// The top of its arc.
    pub peak: f32,
}

impl Flung {
    /// Its height at a time in ticks, which may fall between two.
    pub fn height(&self, time: f32) -> f32 {
        let along = ((time - self.since as f32) * TICK_SECS / self.flight.0.max(TICK_SECS)).clamp(0.0, 1.0);
        4.0 * self.peak * along * (1.0 - along)
    }
}

pub fn drop_loot(world: &mut World, dropper: Id, kind: Kind, count: u32) {
    let Some(at) = world.position(dropper) else { return };
    for _ in 0..count {
        let item = lifecycle::spawn(world, kind, at);
        fling(world, item, dropper);
    }
}

/// Sends a loose item a random way from the dropper's edge.
pub fn fling(world: &mut World, item: Id, dropper: Id) {
    let Some(centre) = world.position(dropper) else { return };
    let tuning = world.tuning().items;
    let dice = world.dice();
    let (heading, speed, upward) = (dice.heading(), dice.roll(tuning.fling_speed), dice.roll(tuning.fling_upward));
    let edge = centre + heading * physics::radius(world, dropper);
    lifecycle::place(world, item, Some(if world.resource::<TileMap>().is_land(edge) { edge } else { centre }));
    let flight = Secs(2.0 * upward / tuning.gravity);
    world
        .attach(item, (Velocity(heading * speed), Flung { since: world.now(), flight, peak: upward * flight.0 / 4.0 }));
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
