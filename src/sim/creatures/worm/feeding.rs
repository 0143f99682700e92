//! What a worm eats when it has nothing to hunt.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Action, Id, Secs, Tags, grid, navigation, physics};
use crate::sim::creatures::worm::WormTuning;
use crate::sim::rules::items::food::{self, Eater};
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::items::{Item, ItemTuning};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FeedTuning {
    pub gap: Secs,
    pub range: f32,
    pub min_age: Secs,
}

pub fn choose(world: &World, id: Id) -> Option<Action> {
    let (tuning, now) = (world.tuning::<WormTuning>(id).feed, world.now());
    let is_sated = world.read::<Eater>(id)?.last_meal.is_some_and(|meal| now < meal + tuning.gap.ticks());
    if is_sated || world.is(id, Tags::BUSY) || graph::state_of(world, id) == Some(StateName::WindUp) {
        return None;
    }
    let inventory = world.read::<Inventory>(id)?;
    if let Some(morsel) = inventory.items().find(|item| food::can_eat(world, id, *item)) {
        return Some(Action::Eat(morsel));
    }
    if inventory.is_full() {
        return None;
    }

    let at = world.position(id)?;
    let nearest = |wanted: &dyn Fn(Id) -> bool| {
        let reach = physics::radius(world, id) + world.tuning::<ItemTuning>(id).reach;
        let can_reach = |thing| world.position(thing).is_some_and(|it| navigation::can_reach(world, id, it, reach));
        grid::nearest(world, at, tuning.range, |thing| {
            wanted(thing) && !world.is(thing, Tags::FIRE | Tags::SMOLDER) && can_reach(thing)
        })
    };
    let is_old = |item| world.read::<Item>(item).is_some_and(|item| now > item.made + tuning.min_age.ticks());
    let is_true_plant = |plant| world.is(plant, Tags::PICKABLE) && world.kind(plant) != world.kind(id);
    (nearest(&|item| food::can_eat(world, id, item) && is_old(item)).map(Action::Pickup))
        .or_else(|| nearest(&is_true_plant).map(Action::Pick))
        .or_else(|| nearest(&|crop| world.is(crop, Tags::HARVESTABLE)).map(Action::Pick))
}
