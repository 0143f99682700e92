//! How the gestalts see a player.

use bevy::prelude::*;

use crate::sim::core::{Access, Id, Tags};
use crate::sim::creatures::gestalt::GestaltTuning;
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::vitals::health;
use crate::sim::rules::vitals::sanity::Sanity;

pub const RESTING: Tags = Tags::of(&[Tags::KNOCKOUT, Tags::SLEEPING, Tags::WAKING]);

/// What a gestalt flees, and a guard attacks.
pub fn is_a_shadow_thing(world: &World, id: Id) -> bool {
    let tags = world.tags(id);
    tags.intersects(Tags::SHADOW | Tags::SHADOWCREATURE | Tags::NIGHTMARECREATURE)
        || tags.contains(Tags::SHADOWTHRALL) && world.tuning::<GestaltTuning>(id).heeds_centipedes
}

/// Its share of full sanity under lunacy, and otherwise 0.
pub fn fraction(world: &World, id: Id) -> f32 {
    world.read::<Sanity>(id).filter(|sanity| sanity.is_lunatic).map_or(0.0, |sanity| sanity.meter.fraction())
}

/// A player who is alive and can be seen.
pub fn is_present(world: &World, id: Id) -> bool {
    let tags = world.tags(id);
    tags.contains(Tags::PLAYER) && !tags.intersects(Tags::PLAYERGHOST | Tags::INVISIBLE) && health::is_alive(world, id)
}

/// Whether it, or anything that it has on, has one of these tags.
fn bears(world: &World, id: Id, tags: Tags) -> bool {
    world.is(id, tags)
        || world.read::<Inventory>(id).is_some_and(|bag| bag.equipment().any(|piece| world.is(piece, tags)))
}

pub fn is_protected(world: &World, id: Id) -> bool {
    world.has::<Inventory>(id) && bears(world, id, Tags::GESTALTPROTECTION)
}

pub fn has_a_shadow_item(world: &World, id: Id) -> bool {
    world.has::<Inventory>(id) && bears(world, id, Tags::SHADOW_ITEM)
}
