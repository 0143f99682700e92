//! What a blow sounds like.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::blow::Blow;
use super::modifiers::or_default;
use crate::sim::core::{Access, Event, Id, Material, Size, Tags};
use crate::sim::rules::items::inventory;
use crate::sim::rules::statuses::weather;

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
        _ if world.is(id, Tags::ANY_GESTALT) => Material::Ghost,
        Material::Flesh if size == Size::Medium && weather::is_wet(world, id) => Material::WetFlesh,
        own => own,
    });
    let is_sharp = blow.arms.is_some_and(|arms| arms.tags.contains(Tags::SHARP));
    (!is_silent).then_some(Event::Impact { material, size, is_sharp })
}
