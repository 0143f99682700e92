//! Wearing out, and breaking.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Held, inventory};
use crate::sim::core::{Access, Event, Id, Meter, Tags, Unit, lifecycle, raise};
use crate::sim::rules::combat::modifiers::{self, Scope};
use crate::sim::rules::ground::light::Light;

/// A weapon's uses, a piece of armour's condition, or a flare's seconds. At 0 the item is gone.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Durability(#[reflect(@Unit::Points)] pub Meter);

/// On a fighter or what it wears: multiplies the wear of its weapons and tools.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Efficiency(#[reflect(@Unit::Factor)] pub f32);

/// In hand it gives this light, and burns down.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Flare(pub Light);

pub fn set_max(world: &mut World, id: Id, max: f32) {
    let meter = Meter::resized(world.read::<Durability>(id).map(|old| old.0), max);
    world.attach(id, Durability(meter));
}

pub fn wear_in_use(world: &mut World, item: Id, user: Id, amount: f32) {
    let sources = std::iter::once(user).chain(inventory::equipment(world, user));
    let efficiency: f32 =
        sources.filter_map(|source| world.read::<Efficiency>(source)).map(|efficiency| efficiency.0).product();
    wear(world, item, amount * modifiers::factor(world, item, Scope::Wear) * efficiency);
}

pub fn wear(world: &mut World, item: Id, amount: f32) {
    let amount = if world.is(item, Tags::IRREPLACEABLE) { 0.0 } else { amount };
    let (Some(kind), Some(Durability(left))) = (world.kind(item), world.write(item)) else { return };
    left.add(-amount);
    if left.is_empty() {
        let holder = world.read::<Held>(item).map(|held| held.0);
        lifecycle::remove(world, item);
        if let Some(holder) = holder {
            raise(world, holder, Event::Broke { item: kind });
        }
    }
}
