//! Carrying and wearing.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::loot::{self, Flung};
use super::{Equippable, Held, Item, WornSlot, spoilage};
use crate::sim::core::physics::Velocity;
use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::{Access, Controls, Event, Id, Kind, Overlay, Position, Prefab, Tags, lifecycle, overlay, raise};
use crate::sim::rules::combat::projectile;
use crate::sim::rules::riding::{Mount, Saddle};
use crate::sim::rules::statuses::fire;

pub const SLOTS: usize = 15;

/// What it carries and wears.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Inventory {
    pub slots: [Option<Id>; SLOTS],
    /// In the order of [`WornSlot`].
    worn: [Option<Id>; 4],
}

impl Companions for Inventory {
    fn companions(&self, thing: EntityRef, audience: Audience) -> Vec<Id> {
        self.as_sent(thing, audience).items().collect()
    }
}

impl Inventory {
    /// What is in a player's pockets is sent only to that player.
    pub(super) fn as_sent(&self, thing: EntityRef, audience: Audience) -> Self {
        if audience == Audience::Public && thing.contains::<Controls>() { self.outward() } else { self.clone() }
    }

    pub fn worn(&self, slot: WornSlot) -> Option<Id> {
        self.worn[slot as usize]
    }

    /// What is worn, then what is carried.
    pub fn items(&self) -> impl Iterator<Item = Id> {
        self.worn.iter().chain(&self.slots).flatten().copied()
    }

    pub fn equipment(&self) -> impl Iterator<Item = Id> {
        self.worn.iter().flatten().copied()
    }

    /// What others can see of it.
    pub fn outward(&self) -> Self {
        Self { worn: self.worn, ..default() }
    }

    pub fn is_full(&self) -> bool {
        self.slots.iter().all(Option::is_some)
    }

    /// Only moves it, and returns whether it was carried. The rules use [`equip`].
    pub fn put_on(&mut self, item: Id, place: WornSlot) -> bool {
        let slot = self.slots.iter_mut().find(|slot| **slot == Some(item));
        slot.map(|slot| std::mem::swap(slot, &mut self.worn[place as usize])).is_some()
    }

    fn take_out(&mut self, item: Id) {
        for slot in self.worn.iter_mut().chain(&mut self.slots) {
            slot.take_if(|held| *held == item);
        }
    }
}

pub fn items_of(world: &World, owner: Id) -> Vec<Id> {
    world.read::<Inventory>(owner).map_or(Vec::new(), |inventory| inventory.items().collect())
}

pub fn count_of(world: &World, owner: Id, wanted: impl Into<Prefab>) -> u32 {
    let wanted = wanted.into();
    let stacks = items_of(world, owner)
        .into_iter()
        .filter(|item| Prefab::of(world, *item).is_some_and(|own| own.answers_to(wanted)));
    stacks.filter_map(|item| world.read::<Item>(item)).map(|item| item.count).sum()
}

pub fn first_of(world: &World, owner: Id, kind: Kind) -> Option<Id> {
    world.read::<Inventory>(owner)?.items().find(|item| world.kind(*item) == Some(kind))
}

pub fn worn(world: &World, owner: Id, slot: WornSlot) -> Option<Id> {
    world.read::<Inventory>(owner)?.worn(slot)
}

/// All that it wears and wields.
pub fn equipment(world: &World, owner: Id) -> Vec<Id> {
    world.read::<Inventory>(owner).map_or(Vec::new(), |inventory| inventory.equipment().collect())
}

pub fn holds(world: &World, owner: Id, item: Id) -> bool {
    world.read::<Held>(item).is_some_and(|held| held.0 == owner)
}

pub fn wears(world: &World, owner: Id, item: Id) -> bool {
    world.read::<Inventory>(owner).is_some_and(|inventory| inventory.worn.contains(&Some(item)))
}

pub fn is_loose(world: &World, item: Id) -> bool {
    world.has::<Item>(item) && world.has::<Position>(item) && !projectile::is_in_flight(world, item)
}

pub fn can_equip(world: &World, owner: Id, item: Id) -> bool {
    let fits = world.has::<Equippable>(item) && world.has::<Saddle>(item) == world.has::<Mount>(owner);
    fits && holds(world, owner, item) && !wears(world, owner, item)
}

/// Takes a loose item. Existing stacks fill first, then an empty slot; what does not fit stays on the ground.
pub fn pick_up(world: &mut World, owner: Id, item: Id) {
    let (Some(kind), Some(&Item { count, .. })) = (world.kind(item), world.read::<Item>(item)) else { return };
    let mut left = count;
    for stack in items_of(world, owner) {
        if world.kind(stack) == Some(kind) && Overlay::of(world, stack) == Overlay::of(world, item) {
            left -= top_up(world, stack, item, left);
        }
    }
    if left == 0 {
        lifecycle::remove(world, item);
    } else {
        world.change(item, |item: &mut Item| item.count = left);
        if stow(world, owner, item) {
            left = 0;
        }
    }
    if left < count {
        raise(world, owner, Event::GotItem { item: kind.listed(), count: count - left });
    }
}

/// Moves up to `most` onto a stack, and returns how many fitted.
fn top_up(world: &mut World, stack: Id, source: Id, most: u32) -> u32 {
    let Some(target) = world.write::<Item>(stack) else { return 0 };
    let (kept, added) = (target.count, most.min(target.stacks_to.saturating_sub(target.count)));
    target.count += added;
    spoilage::blend(world, stack, kept, source, added);
    added
}

/// Puts an item in the first empty slot, if there is one.
fn stow(world: &mut World, owner: Id, item: Id) -> bool {
    let slots = world.write::<Inventory>(owner).into_iter().flat_map(|inventory| &mut inventory.slots);
    let Some(slot) = slots.into_iter().find(|slot| slot.is_none()) else { return false };
    *slot = Some(item);
    fire::extinguish(world, item);
    world.detach::<Flung>(item);
    world.attach(item, (Held(owner), Velocity::default()));
    lifecycle::enter_limbo(world, item);
    spoilage::notice_holder(world, item);
    true
}

/// Wears a carried item. Whatever was worn there takes its slot.
pub fn equip(world: &mut World, owner: Id, item: Id) {
    let (Some(&Equippable(place)), Some(kind)) = (world.read(item), world.kind(item)) else { return };
    if world.write::<Inventory>(owner).is_some_and(|inventory| inventory.put_on(item, place)) {
        raise(world, owner, Event::Equipped { item: kind });
    }
}

/// Pockets a worn item, or drops it if there is no room.
pub fn unequip(world: &mut World, owner: Id, item: Id) {
    let Some(kind) = world.kind(item) else { return };
    world.change(owner, |inventory: &mut Inventory| inventory.take_out(item));
    raise(world, owner, Event::Unequipped { item: kind });
    if !stow(world, owner, item) {
        drop_item(world, item);
    }
}

/// Sets a held stack down at its holder's feet.
pub fn drop_item(world: &mut World, item: Id) {
    let (Some(&Held(owner)), Some(kind)) = (world.read(item), world.kind(item)) else { return };
    let_go(world, owner, item);
    raise(world, owner, Event::DroppedItem { item: kind.listed() });
}

fn let_go(world: &mut World, owner: Id, item: Id) {
    world.change(owner, |inventory: &mut Inventory| inventory.take_out(item));
    world.detach::<Held>(item);
    spoilage::notice_holder(world, item);
    lifecycle::leave_limbo(world, item, world.whereabouts(owner));
}

/// Takes one item off a held stack, and returns it, loose at its holder's feet.
pub fn take_one(world: &mut World, stack: Id) -> Option<Id> {
    let (&Held(owner), kind) = (world.read(stack)?, world.kind(stack)?);
    let at = world.whereabouts(owner)?;
    if world.read::<Item>(stack)?.count == 1 {
        let_go(world, owner, stack);
        return Some(stack);
    }
    let one = lifecycle::spawn_with(world, kind, overlay::copy_of(world, stack), at);
    spoilage::blend(world, one, 0, stack, 1);
    use_up_one(world, stack);
    Some(one)
}

pub fn spill(world: &mut World, owner: Id) {
    for item in items_of(world, owner) {
        drop_item(world, item);
        loot::fling(world, item, owner);
    }
}

pub fn use_up_one(world: &mut World, item: Id) {
    match world.write::<Item>(item) {
        Some(stack) if stack.count > 1 => stack.count -= 1,
        _ => lifecycle::remove(world, item),
    }
}

/// On loading: takes hold of the items that its slots name. A slot that names anything else is emptied.
pub fn reclaim(world: &mut World, owner: Id) {
    let Some(mut inventory) = world.read::<Inventory>(owner).cloned() else { return };
    for slot in inventory.worn.iter_mut().chain(&mut inventory.slots) {
        *slot = slot.filter(|item| {
            world.has::<Item>(*item)
                && !world.has::<Position>(*item)
                && !world.has::<Held>(*item)
                && !world.has::<Item>(owner)
        });
        if let Some(item) = *slot {
            world.attach(item, Held(owner));
        }
    }
    world.attach(owner, inventory);
}

/// A removed item leaves its slot, and a removed owner takes its items with it, but for the irreplaceable.
pub(super) fn on_removed(world: &mut World, id: Id, _: &Event) {
    if let Some(&Held(owner)) = world.read(id) {
        world.change(owner, |inventory: &mut Inventory| inventory.take_out(id));
    }
    for item in items_of(world, id) {
        match world.is(item, Tags::IRREPLACEABLE) && world.whereabouts(id).is_some() {
            true => drop_item(world, item),
            false => lifecycle::remove(world, item),
        }
    }
}
