//! Items: things that can be carried, worn, eaten and flung.

pub mod armour;
pub mod deploying;
pub mod durability;
pub mod food;
pub mod giving;
pub mod inventory;
pub mod lantern;
pub mod loot;
pub mod red_lantern;
pub mod shining;
pub mod spoilage;
pub mod supplies;
pub mod trap;
pub mod weapons;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::ground::light::LIGHT_RADIUS;
use super::items::red_lantern::PaperLanternFuel;
use crate::sim::core::limits::{Limit, POSITIVE, SPEED, TICK};
use crate::sim::core::physics::BodyTuning;
use crate::sim::core::timers::{OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Meter};
use crate::sim::core::{
    EventKind, Id, Lasting, Listen, Phase, RegisterState, Saved, Sent, Span, Tick, Ticks, Turn, Unit,
};

pub fn plugin(app: &mut App) {
    app.tuning_table::<ItemTuning>("items")
        .tuning_table::<lantern::LanternTuning>("hand_lantern")
        .tuning_table::<food::GlowTuning>("glow");
    app.editable_component::<Item>(Lasting("item"), Sent::to_all())
        .trait_component::<Equippable>("equippable", Sent::to_all())
        .trait_component::<SpeedFactor>("heft", Sent::never())
        .editable_component::<durability::Durability>(Lasting("durability"), Sent::to_all())
        .trait_component::<durability::Efficiency>("efficiency", Sent::never())
        .trait_component::<durability::Flare>("flare", Sent::never())
        .trait_component::<loot::Loot>("loot", Sent::never())
        .trait_component::<spoilage::SpoilageRate>("larder", Sent::never())
        .state_component::<spoilage::Preserved>(Lasting("preserved"), Sent::never())
        .add_plugins((supplies::plugin, weapons::plugin, armour::plugin, red_lantern::plugin, trap::plugin))
        .state_component::<Held>(Saved("held"), Sent::to_all())
        .state_component::<inventory::Inventory>(
            Lasting("inventory"),
            Sent::in_part(|bag: &inventory::Inventory, thing, to| Some(bag.as_sent(thing, to))).with_companions(),
        )
        .state_component::<loot::Flung>(Saved("flung"), Sent::to_all())
        .editable_component::<lantern::Lantern>(Lasting("lantern"), Sent::to_all())
        .trait_component::<food::Food>("food", Sent::to_all())
        .trait_component::<food::Eater>("eater", Sent::to_owner())
        .editable_component::<food::Glow>(Lasting("glow"), Sent::never())
        .listen_in(Turn::Items, EventKind::Removed, inventory::on_removed)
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

pub const STACK: Limit = Limit(1.0, 40.0);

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

/// Multiplies the speed of the player who has it, or wears it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct SpeedFactor(#[reflect(@Limit(0.0, 10.0), @Unit::Factor)] pub f32);

/// Who has it. A held thing has no position, and no search finds it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Held(pub Id);

/// Of an item that wears out or burns down.
pub fn what_is_left(world: &World, item: Id) -> Option<Meter> {
    let uses = world.read::<durability::Durability>(item).map(|durability| durability.0);
    uses.or(world.read::<lantern::Lantern>(item).map(|lantern| lantern.fuel))
        .or(world.read::<PaperLanternFuel>(item).map(|wick| wick.0))
}

#[cfg(any(feature = "client", test))]
pub fn condition(world: &World, item: Id) -> Option<f32> {
    what_is_left(world, item).map(Meter::fraction)
}
