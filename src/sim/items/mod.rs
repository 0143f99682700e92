//! Items: things that can be carried, worn, eaten and flung.

pub mod armour;
pub mod catalogue;
pub mod deploying;
pub mod durability;
pub mod food;
pub mod giving;
pub mod inventory;
pub mod lantern;
pub mod loot;
pub mod shining;
pub mod spoilage;
pub mod trap;
pub mod weapons;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::core::limits::{Limit, POSITIVE, SPEED, TICK};
use super::core::physics::BodyTuning;
use super::core::timers::{OnTimer, Timer};
use super::core::{
    Access, EventKind, Id, Lasting, Listen, Meter, Phase, RegisterState, Saved, Span, Tick, Ticks, Unit,
};
use super::lanterns::red::Wick;
use super::world::light::LIGHT_RADIUS;

pub fn plugin(app: &mut App) {
    app.editable_component::<Item>(Lasting("item"))
        .editable_component::<Equippable>(Saved("equippable"))
        .editable_component::<Heft>(Saved("heft"))
        .editable_component::<durability::Durability>(Lasting("durability"))
        .editable_component::<durability::Efficiency>(Saved("efficiency"))
        .editable_component::<durability::Flare>(Saved("flare"))
        .editable_component::<loot::Loot>(Saved("loot"))
        .editable_component::<spoilage::Larder>(Saved("larder"))
        .state_component::<spoilage::Preserved>(Lasting("preserved"))
        .add_plugins(trap::plugin)
        .state_component::<Held>(Saved("held"))
        .state_component::<inventory::Inventory>(Lasting("inventory"))
        .state_component::<loot::Flung>(Saved("flung"))
        .editable_component::<lantern::Lantern>(Lasting("lantern"))
        .editable_component::<food::Food>(Saved("food"))
        .editable_component::<food::Eater>(Saved("eater"))
        .editable_component::<food::Glow>(Lasting("glow"))
        .listen(EventKind::Removed, inventory::on_removed)
        .on_timer(Timer::Spoil, spoilage::spoil)
        .add_systems(Tick, (loot::settle, shining::burn_and_shine, food::fade_glows).chain().in_set(Phase::Items));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ItemTuning {
    pub body: BodyTuning,
    pub reach: f32,
    #[reflect(@SPEED)]
    pub fling_speed: Span,
    #[reflect(@SPEED)]
    pub fling_upward: Span,
    #[reflect(@SPEED)]
    pub toss_upward: f32,
    #[reflect(@POSITIVE)]
    pub gravity: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
}

const STACK: Limit = Limit(1.0, 40.0);

/// A stack of one or more of a kind.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Item {
    #[reflect(@STACK, @Unit::Count)]
    pub count: u32,
    #[reflect(@STACK, @Unit::Count)]
    pub stacks_to: u32,
    /// The tick on which it was made.
    #[reflect(@TICK, @Unit::Tick)]
    pub made: Ticks,
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum WornSlot {
    Hand,
    Body,
    Head,
    Belt,
}

/// It can be equipped, in this slot.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Equippable(pub WornSlot);

/// Multiplies the speed of whoever wears it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Heft(#[reflect(@Limit(0.0, 10.0), @Unit::Factor)] pub f32);

/// Who has it. A held thing has no position, and no search finds it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Held(pub Id);

/// The fraction that is left of an item that wears out or burns down.
pub fn condition(world: &World, item: Id) -> Option<f32> {
    let uses = world.read::<durability::Durability>(item).map(|durability| durability.0);
    uses.or(world.read::<lantern::Lantern>(item).map(|lantern| lantern.fuel))
        .or(world.read::<Wick>(item).map(|wick| wick.0))
        .map(Meter::fraction)
}
