//! Items: things that can be carried, worn, eaten and flung.

pub mod catalogue;
pub mod food;
pub mod giving;
pub mod inventory;
pub mod lantern;
pub mod loot;
mod spoilage;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::combat::Weapon;
use super::core::limits::{Limit, POSITIVE, SPEED, TICK};
use super::core::physics::BodyTuning;
use super::core::timers::{OnTimer, Timer};
use super::core::{Access, EventKind, Id, Listen, Meter, Phase, RegisterState, Span, Tick, Ticks};
use super::world::light::LIGHT_RADIUS;

pub fn plugin(app: &mut App) {
    app.editable_component::<Item>()
        .editable_component::<Equippable>()
        .state_component::<Held>()
        .state_component::<inventory::Inventory>()
        .state_component::<loot::Flung>()
        .editable_component::<lantern::Lantern>()
        .editable_component::<food::Food>()
        .editable_component::<food::Eater>()
        .editable_component::<food::Glow>()
        .listen(EventKind::Removed, inventory::on_removed)
        .on_timer(Timer::Spoil, spoilage::spoil)
        .add_systems(Tick, (loot::settle, lantern::burn, food::fade_glows).chain().in_set(Phase::Items));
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
    #[reflect(@POSITIVE)]
    pub gravity: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
}

const STACK: Limit = Limit(1.0, 40.0);

/// A stack of one or more of a kind.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Item {
    #[reflect(@STACK)]
    pub count: u32,
    #[reflect(@STACK)]
    pub stacks_to: u32,
    /// The tick on which it was made.
    #[reflect(@TICK)]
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

#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Equippable(pub WornSlot);

/// Who has it. A held thing has no position, and no search finds it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Held(pub Id);

/// The fraction that is left of an item that wears out or burns down.
pub fn condition(world: &World, item: Id) -> Option<f32> {
    let uses = world.read::<Weapon>(item).map(|weapon| weapon.uses);
    uses.or(world.read::<lantern::Lantern>(item).map(|lantern| lantern.fuel)).map(Meter::fraction)
}
