//! Giving an item: as fuel to a lantern, a post or a fire, as a saddle to a mount, in sale, or to another.

use bevy::prelude::*;

use super::inventory::{self, Inventory};
use super::lantern::{self, Lantern};
use super::{Held, WornSlot};
use crate::sim::core::{Access, Event, Id, Position, Tags, raise};
use crate::sim::creatures::invader::researcher;
use crate::sim::creatures::riding::{self, Mount, Saddle};
use crate::sim::lanterns::post::{self, Post};
use crate::sim::statuses::fire::{self, Firewood};
use crate::sim::vitals::health::{self, Health};
use crate::sim::world::stall;

/// The lantern on the actor's belt, if `item` would refill it with nothing wasted.
pub fn lantern_in_need(world: &World, actor: Id, item: Id) -> Option<Id> {
    let lantern = inventory::worn(world, actor, WornSlot::Belt).filter(|_| world.is(item, Tags::LIGHTBATTERY))?;
    (world.read::<Lantern>(lantern)?.fuel.fraction() + world.tuning().hand_lantern.refill <= 1.0).then_some(lantern)
}

pub fn can_give(world: &World, actor: Id, item: Id, to: Id) -> bool {
    let is_at_hand = world.has::<Position>(to) || inventory::holds(world, actor, to);
    let accepts = match world.has::<Lantern>(to) {
        true => world.is(item, Tags::LIGHTBATTERY),
        false if feeds_a_fire(world, item, to) => true,
        false if world.is(to, Tags::RESEARCHER) => researcher::accepts(world, to, item),
        false if stall::offer(world, to, item).is_some() => true,
        false if world.has::<Post>(to) => post::accepts(world, to, item),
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
    } else if world.is(to, Tags::RESEARCHER) {
        researcher::study(world, to, item);
    } else if let Some(price) = stall::offer(world, to, item) {
        stall::sell(world, giver, item, price);
    } else if world.has::<Post>(to) {
        inventory::take_one(world, item).into_iter().for_each(|fuel| post::fuel(world, to, fuel));
        raise(world, giver, Event::Refuelled);
    } else {
        inventory::drop_item(world, item);
        inventory::pick_up(world, to, item);
        if world.has::<Mount>(to) {
            inventory::equip(world, to, item);
        }
    }
}
