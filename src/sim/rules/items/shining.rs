//! Lights that burn fuel: lit in the hand, on the belt or on the ground, and dark in a pocket.

use bevy::prelude::*;

use super::durability::{self, Flare};

use super::lantern::{self, Lantern};
use super::{Held, inventory};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::{Access, Controls, Id, TICK_SECS, in_id_order};
use crate::sim::rules::ground::light::{self, Light, Source};
use crate::sim::rules::items::red_lantern::{self, PaperLanternFuel};

/// A player's lights are those of its gear. A lantern on the ground is its own.
fn lamps_of(world: &World, id: Id) -> Vec<Id> {
    if world.has::<Controls>(id) { inventory::equipment(world, id) } else { vec![id] }
}

pub(super) fn burn_and_shine(
    world: &mut World,
    bearers: &mut QueryState<
        &Id,
        (Or<(With<Controls>, With<Lantern>, With<PaperLanternFuel>)>, Without<Held>, Without<Dormant>),
    >,
) {
    for id in in_id_order(bearers.iter(world).copied()) {
        for lamp in lamps_of(world, id) {
            lantern::burn(world, lamp);
            red_lantern::burn(world, lamp, id);
            if world.has::<Flare>(lamp) {
                durability::wear(world, lamp, TICK_SECS);
            }
        }
        shine(world, id);
    }
}

pub fn shine(world: &mut World, id: Id) {
    let light_of = |lamp| {
        lantern::light(world, lamp)
            .or(red_lantern::light(world, lamp))
            .or(world.read::<Flare>(lamp).map(|flare| flare.0))
    };
    let lights: Vec<Light> = lamps_of(world, id).into_iter().filter_map(light_of).collect();
    for source in [Source::Lantern, Source::Paper, Source::Torch, Source::Spark] {
        light::set(
            world,
            id,
            source,
            lights.iter().find(|light| light.source == source).map_or(0.0, |light| light.radius),
        );
    }
}
