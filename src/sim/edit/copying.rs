//! Cloning things, and handing out items.

use bevy::prelude::*;

use super::Refused;
use crate::sim::catalog::Traits;
use crate::sim::core::registry::{Editing, Persistence, Registry};
use crate::sim::core::{Access, Id, Kind, lifecycle, overlay};
use crate::sim::lanterns::chain::Chain;
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::home::Home;
use crate::sim::rules::items::Item;
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::parts::{self, Part};
use crate::sim::rules::vitals::health;

pub fn can_hold(world: &World, id: Id, item: Kind) -> bool {
    Traits::of(item).is_item && world.has::<Inventory>(id) && !world.has::<Post>(id) && !world.has::<Item>(id)
}

/// A clone of a part is a clone of the whole.
pub fn clone(world: &mut World, id: Id, at: Vec2) -> Result<Id, Refused> {
    let id = parts::whole_or_self(world, id);
    if health::is_dead(world, id) {
        return Err(Refused::Dead(id));
    }
    if world.has::<Part>(id) || world.has::<Chain>(id) {
        return Err(Refused::NotCloneable(id));
    }
    let (Some(kind), Some(entity)) = (world.kind(id), world.entity_of(id)) else { return Err(Refused::Gone(id)) };
    // What lasts of it, short of its links to others.
    let copies: Vec<_> = (world.resource::<Registry>().components.iter())
        .filter(|component| {
            component.editing == Editing::Free && matches!(component.persistence, Persistence::Lasting(_))
        })
        .filter_map(|component| (component.copy)(world.entity(entity)))
        .collect();
    let twin = lifecycle::spawn_with(world, kind, overlay::copy_of(world, id), at);
    if let Some(entity) = world.entity_of(twin) {
        copies.iter().for_each(|copy| copy.insert_into(&mut world.entity_mut(entity)));
    }
    world.change(twin, |home: &mut Home| home.0 = at);
    if world.has::<Post>(id) {
        post::set_up(world, twin);
        return Ok(twin);
    }
    for item in inventory::items_of(world, id) {
        let Ok(copy) = clone(world, item, at) else { continue };
        inventory::pick_up(world, twin, copy);
        if inventory::wears(world, id, item) {
            inventory::equip(world, twin, copy);
        }
    }
    Ok(twin)
}
