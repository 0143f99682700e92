//! Giving an item: as fuel to a lantern or a fire, as a saddle to a mount, to a player, or as a kind's [`Gifts`] say.

use bevy::prelude::*;

use super::inventory::{self, Inventory};
use super::lantern::{self, Lantern, LanternTuning};
use super::{Held, WornSlot};
use crate::sim::core::{Access, Event, Id, Position, Tags, raise};
use crate::sim::rules::Blueprint;
use crate::sim::rules::blueprint::Gifts;
use crate::sim::rules::riding::{self, Mount, Saddle};
use crate::sim::rules::statuses::fire::{self, Firewood};
use crate::sim::rules::vitals::health::{self, Health};

/// The lantern on the actor's belt, if `item` would refill it with nothing wasted.
pub fn lantern_in_need(world: &World, actor: Id, item: Id) -> Option<Id> {
    let lantern = inventory::worn(world, actor, WornSlot::Belt).filter(|_| world.is(item, Tags::LIGHTBATTERY))?;
    (world.read::<Lantern>(lantern)?.fuel.fraction() + world.tuning::<LanternTuning>(actor).refill <= 1.0)
        .then_some(lantern)
}

pub fn gifts_of(world: &World, receiver: Id) -> Option<Gifts> {
    Blueprint::of_thing(world, receiver)?.gifts
}

pub fn can_give(world: &World, actor: Id, item: Id, to: Id) -> bool {
    let is_at_hand = world.has::<Position>(to) || inventory::holds(world, actor, to);
    let accepts = match world.has::<Lantern>(to) {
        true => world.is(item, Tags::LIGHTBATTERY),
        false if feeds_a_fire(world, item, to) => true,
        false if let Some(gifts) = gifts_of(world, to) => (gifts.accepts)(world, to, item),
        false if world.has::<Mount>(to) => {
            world.has::<Saddle>(item) && health::is_alive(world, to) && riding::saddle_of(world, to).is_none()
        }
        false => to != actor && world.is(to, Tags::PLAYER) && world.has::<Inventory>(to) && health::is_alive(world, to),
    };
    inventory::holds(world, actor, item) && is_at_hand && accepts
}

fn feeds_a_fire(world: &World, item: Id, to: Id) -> bool {
    world.has::<Firewood>(item) && world.is(to, Tags::FIRE) && !world.has::<Health>(to)
}

pub fn give(world: &mut World, item: Id, to: Id) {
    let Some(&Held(giver)) = world.read(item) else { return };
    if world.has::<Lantern>(to) {
        lantern::refill(world, to);
        inventory::use_up_one(world, item);
        raise(world, giver, Event::Refuelled);
    } else if let Some(&firewood) = world.read(item).filter(|_| feeds_a_fire(world, item, to)) {
        fire::feed(world, to, firewood);
        inventory::use_up_one(world, item);
    } else if let Some(gifts) = gifts_of(world, to) {
        (gifts.receive)(world, to, item);
    } else {
        inventory::drop_item(world, item);
        inventory::pick_up(world, to, item);
        if world.has::<Mount>(to) {
            inventory::equip(world, to, item);
        }
    }
}
