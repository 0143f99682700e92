//! The hand lantern: lit on the belt or on the ground, and dark in a pocket.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::inventory::Inventory;
use super::{Held, WornSlot};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::limits::{FRACTION, Limit};
use crate::sim::core::{Access, Id, Meter, Secs, Tags, in_id_order};
use crate::sim::player::Controls;
use crate::sim::world::light::{self, LIGHT_RADIUS, Source};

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

#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Lantern {
    /// In ticks of burning, which count down exactly.
    pub fuel: Meter,
}

pub(super) fn tune(world: &mut World, id: Id) {
    let capacity = world.tuning().hand_lantern.fuel.ticks() as f32;
    let fuel = Meter::resized(world.read::<Lantern>(id).map(|lantern| lantern.fuel), capacity);
    world.attach(id, Lantern { fuel });
}

pub(super) fn refill(world: &mut World, id: Id) {
    let share = world.tuning().hand_lantern.refill;
    world.change(id, |lantern: &mut Lantern| lantern.fuel.add(lantern.fuel.max * share));
}

pub(super) fn burn(
    world: &mut World,
    grounded: &mut QueryState<&Id, (With<Lantern>, Without<Held>, Without<Dormant>)>,
    wearers: &mut QueryState<&Id, With<Controls>>,
) {
    for id in in_id_order(grounded.iter(world).copied()) {
        let radius = burn_one_tick(world, id);
        light::set(world, id, Source::Lantern, radius);
    }
    for id in in_id_order(wearers.iter(world).copied()) {
        let worn = world.read::<Inventory>(id).and_then(|inventory| inventory.worn(WornSlot::Belt));
        let radius = worn.filter(|_| !world.is(id, Tags::PLAYERGHOST)).map_or(0.0, |worn| burn_one_tick(world, worn));
        light::set(world, id, Source::Lantern, radius);
    }
}

/// Returns the radius of its light.
fn burn_one_tick(world: &mut World, id: Id) -> f32 {
    let LanternTuning { light, low_light, low_below, .. } = world.tuning().hand_lantern;
    let Some(Lantern { fuel }) = world.write(id) else { return 0.0 };
    fuel.add(-1.0);
    match fuel.fraction() {
        0.0 => 0.0,
        left if left < low_below => low_light.lerp(light, left / low_below),
        _ => light,
    }
}
