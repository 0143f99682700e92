//! What a blow sounds like.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::blow::Blow;
use super::modifiers::or_default;
use crate::sim::core::{Access, Event, Id, Tags};
use crate::sim::items::inventory;
use crate::sim::statuses::weather;

/// Each is named for its sound. Armour is heard in this order.
#[derive(
    Reflect,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
    strum::VariantArray,
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Default,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case", prefix = "impact_")]
pub enum Material {
    Moon,
    Stone,
    Wood,
    Straw,
    Marble,
    Clay,
    Plain,
    Ghost,
    Mech,
    Shadow,
    Plant,
    Shell,
    #[default]
    Flesh,
    WetFlesh,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, Default)]
#[serde(rename_all = "snake_case")]
pub enum Size {
    Small,
    #[default]
    Medium,
    Large,
}

/// What a body, wall, object or piece of armour is made of.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Substance {
    pub material: Material,
    pub size: Size,
    pub is_silent: bool,
}

impl From<Material> for Substance {
    fn from(material: Material) -> Self {
        Self { material, ..default() }
    }
}

pub(super) fn of(world: &World, id: Id, blow: &Blow) -> Option<Event> {
    let Substance { material, size, is_silent } = or_default(world, id);
    let worn = inventory::equipment(world, id).into_iter().filter_map(|piece| world.read::<Substance>(piece));
    let material = worn.map(|piece| piece.material).min().unwrap_or(match material {
        _ if world.is(id, Tags::BRIGHTMARE) => Material::Ghost,
        Material::Flesh if size == Size::Medium && weather::is_wet(world, id) => Material::WetFlesh,
        own => own,
    });
    let is_sharp = blow.arms.is_some_and(|arms| arms.tags.contains(Tags::SHARP));
    (!is_silent).then_some(Event::Impact { material, size, is_sharp })
}
