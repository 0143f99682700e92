//! Reaching into the bag without looking: for a salve, for the next weapon, or for another of what has run out.

use bevy::prelude::*;

use super::{MoveTuning, Moves};
use crate::sim::core::{Access, Action, Id, PendingAction, Tags, Ticks};
use crate::sim::rules::actions;
use crate::sim::rules::combat::projectile;
use crate::sim::rules::combat::weapon::{Weapon, WieldedWeapon};
use crate::sim::rules::items::food::{self, Food};
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::{Equippable, WornSlot};
use crate::sim::rules::vitals::health::{self, Health};

/// How long it takes to apply a salve, or to eat anything but meat.
pub const EAT_TICKS: Ticks = 20;

/// What heals most. The lantern's fuel is never eaten by this means.
pub fn remedy(world: &World, id: Id) -> Option<Id> {
    let healing = |item: &Id| world.read::<Food>(*item).map_or(0.0, |food| food.effects.health);
    let is_remedy =
        |item: &Id| healing(item) > 0.0 && food::can_eat(world, id, *item) && !world.is(*item, Tags::LIGHTBATTERY);
    inventory::items_of(world, id).into_iter().filter(is_remedy).max_by(|a, b| healing(a).total_cmp(&healing(b)))
}

/// Nothing is wasted on one who is whole.
pub fn needed_remedy(world: &World, id: Id) -> Option<Id> {
    remedy(world, id).filter(|_| world.read::<Health>(id).is_some_and(|health| health.meter.fraction() < 1.0))
}

pub(super) fn heal(world: &mut World, id: Id) {
    if let Some(item) = needed_remedy(world, id) {
        actions::request(world, id, Action::Eat(item));
    }
}

fn spare_weapons(world: &World, id: Id) -> impl Iterator<Item = Id> {
    let carried = world.read::<Inventory>(id).into_iter().flat_map(|bag| bag.slots).flatten();
    carried.filter(|item| world.has::<Weapon>(*item) && matches!(world.read(*item), Some(Equippable(WornSlot::Hand))))
}

/// They come round in the order of their ids, since a swap moves them about the tray.
pub fn next_weapon(world: &World, id: Id) -> Option<Id> {
    let in_hand = inventory::worn(world, id, WornSlot::Hand);
    spare_weapons(world, id).min_by_key(|item| (Some(*item) < in_hand, *item))
}

/// It waits for a blow to land, but not for the recovery.
pub(super) fn swap(world: &mut World, id: Id) {
    let is_to_strike = world.read::<PendingAction>(id).is_some_and(|it| it.performing.is_some());
    match next_weapon(world, id) {
        Some(item) if is_to_strike => actions::request(world, id, Action::Equip(item)),
        Some(item) => inventory::equip(world, id, item),
        None => {}
    }
}

/// When what was in hand has worn out, flown off or been filled: another of its kind, or else the hardest hitter.
pub(super) fn replace_the_spent(world: &mut World, id: Id) {
    let in_hand = inventory::worn(world, id, WornSlot::Hand).and_then(|item| Some((item, world.kind(item)?)));
    let Some(before) = world.write::<Moves>(id).map(|moves| std::mem::replace(&mut moves.in_hand, in_hand)) else {
        return;
    };
    let is_spent = |(item, _): &(Id, _)| world.entity_of(*item).is_none() || projectile::is_in_flight(world, *item);
    let Some((_, kind)) = before.filter(|_| in_hand.is_none()).filter(is_spent) else { return };
    // A bomb is never taken up unasked.
    let rank = |arms: &WieldedWeapon| (arms.kind == kind, arms.weapon.damage as u32);
    let spares = spare_weapons(world, id).filter_map(|item| WieldedWeapon::of(world, item));
    let next = spares.filter(|arms| arms.kind == kind || !arms.weapon.is_ranged()).max_by_key(rank);
    if let Some(arms) = next.filter(|_| world.tuning::<MoveTuning>(id).next_to_hand && health::is_alive(world, id)) {
        inventory::equip(world, id, arms.id);
    }
}
