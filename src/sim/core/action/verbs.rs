//! Every action: when it is possible, from how far, and what it does.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::combat::profile::Facts;
use crate::sim::combat::rules::{self, Pair};
use crate::sim::combat::weapon::{Arms, Delivery};
use crate::sim::combat::{attack, blow, projectile, targets};
use crate::sim::core::{Access, Id, Tags, Unit, physics};
use crate::sim::creatures::gestalt::{cage, leap};
use crate::sim::creatures::invader::researcher;
use crate::sim::creatures::{parts, riding};
use crate::sim::items::lantern::Lantern;
use crate::sim::items::{deploying, food, giving, inventory};
use crate::sim::lanterns::{false_lantern, post};
use crate::sim::statuses::{fire, haunting};
use crate::sim::vitals::health;
use crate::sim::world::work::{self, Workable};
use crate::sim::world::{picking, stall};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Attack(Id),
    Pick(Id),
    Pickup(Id),
    /// Takes the fuel out of a post.
    Empty(Id),
    Work(Id),
    Light(Id),
    Smother(Id),
    Haunt(Id),
    Mount(Id),
    Dismount(Id),
    Capture(Id),
    /// Asks a researcher to start work.
    Begin(Id),
    Buy(Id),
    Eat(Id),
    Equip(Id),
    Unequip(Id),
    Drop(Id),
    Give {
        item: Id,
        to: Id,
    },
    Deploy {
        item: Id,
        #[reflect(@Unit::Distance)]
        at: Vec2,
    },
    Throw {
        item: Id,
        #[reflect(@Unit::Distance)]
        at: Vec2,
    },
}

impl Action {
    /// What a click on `target` would do. Whether it can be attacked is asked of `facts`, which may be a replica.
    pub fn on(world: &World, facts: &impl Facts, actor: Id, target: Id) -> Option<Self> {
        let target = parts::meant_by_a_click(world, target);
        let first_of = |actions: &[fn(Id) -> Self]| {
            actions.iter().map(|action| action(target)).find(|action| action.is_possible(world, actor))
        };
        let pair = Pair::of(facts, actor, target).ok().filter(|pair| pair.me.is_alive && pair.targetable().is_ok());
        let attack_if =
            |suits: fn(&Pair<_>) -> bool| pair.as_ref().filter(|pair| suits(pair)).map(|_| Self::Attack(target));
        let is_wanted = |item| post::accepts(world, target, item) || researcher::accepts(world, target, item);
        let fuel = || {
            let gifts = inventory::items_of(world, actor).into_iter().map(|item| Self::Give { item, to: target });
            gifts
                .filter(|gift| matches!(gift, Self::Give { item, .. } if is_wanted(*item)))
                .find(|gift| gift.is_possible(world, actor))
        };
        let dismount = riding::mount_of(world, actor).filter(|_| target == actor).map(Self::Dismount);
        (dismount.or_else(|| first_of(&[Self::Haunt, Self::Pickup, Self::Capture, Self::Begin, Self::Buy])))
            .or_else(|| attack_if(|pair| pair.is_fire_job()))
            .or_else(|| first_of(&[Self::Smother, Self::Pick, Self::Work, Self::Mount, Self::Empty]))
            .or_else(fuel)
            .or_else(|| attack_if(|pair| !pair.is_ally()))
            .or_else(|| first_of(&[Self::Light]))
    }

    /// What using a held item would do, pointed at a spot and at whatever is there.
    pub fn with(world: &World, actor: Id, item: Id, at: Vec2, pointed: Option<Id>) -> Option<Self> {
        let receivers = pointed.into_iter().chain(giving::lantern_in_need(world, actor, item));
        let others = [
            Self::Deploy { item, at },
            Self::Throw { item, at },
            Self::Unequip(item),
            Self::Equip(item),
            Self::Eat(item),
        ];
        receivers.map(|to| Self::Give { item, to }).chain(others).find(|action| action.is_possible(world, actor))
    }

    /// The thing that it is done to.
    pub fn target(self) -> Id {
        use Action::*;
        let (Attack(id)
        | Pick(id)
        | Pickup(id)
        | Empty(id)
        | Work(id)
        | Light(id)
        | Smother(id)
        | Haunt(id)
        | Mount(id)
        | Dismount(id)
        | Capture(id)
        | Begin(id)
        | Buy(id)
        | Eat(id)
        | Equip(id)
        | Unequip(id)
        | Drop(id)
        | Give { to: id, .. }
        | Deploy { item: id, .. }
        | Throw { item: id, .. }) = self;
        id
    }

    /// The point that it is done at, if that is not a thing's.
    pub fn spot(self) -> Option<Vec2> {
        match self {
            Self::Deploy { at, .. } | Self::Throw { at, .. } => Some(at),
            _ => None,
        }
    }

    /// How a prompt names it.
    pub fn verb(self, world: &World) -> &'static str {
        match self {
            Self::Attack(_) => "Attack",
            Self::Pick(_) => "Pick",
            Self::Pickup(_) => "Take",
            Self::Work(thing) => world.read::<Workable>(thing).map_or("Work", |workable| workable.work.verb()),
            Self::Empty(_) => "Take the light from",
            Self::Light(_) => "Light",
            Self::Smother(_) => "Smother",
            Self::Haunt(friend) if world.is(friend, Tags::PLAYER) => "Be revived by",
            Self::Haunt(_) => "Haunt",
            Self::Mount(_) => "Ride",
            Self::Dismount(_) => "Dismount",
            Self::Capture(_) => "Cage",
            Self::Buy(_) => "Buy",
            Self::Begin(_) => "Start work with the",
            Self::Give { to, .. } if world.is(to, Tags::RESEARCHER) => "Give a cage to the",
            Self::Give { item, to } if stall::offer(world, to, item).is_some() => "Sell to the",
            Self::Eat(item) if food::is_medicine(world, item) => "Apply",
            Self::Eat(_) => "Eat",
            Self::Equip(_) => "Equip",
            Self::Unequip(_) => "Put away",
            Self::Drop(_) => "Drop",
            Self::Give { to, .. } if world.has::<Lantern>(to) => "Refuel the lantern",
            Self::Give { to, .. } if world.has::<riding::Mount>(to) => "Saddle",
            Self::Give { to, .. } if !world.is(to, Tags::PLAYER) => "Fuel",
            Self::Give { .. } => "Give",
            Self::Deploy { .. } => "Place",
            Self::Throw { .. } => "Throw",
        }
    }

    pub fn is_possible(self, world: &World, actor: Id) -> bool {
        let is_on_foot = riding::mount_of(world, actor).is_none();
        match self {
            Self::Haunt(thing) => {
                world.is(actor, Tags::PLAYERGHOST) && thing != actor && haunting::can_be_haunted(world, thing)
            }
            _ if health::is_dead(world, actor) => false,
            Self::Attack(target) => rules::targetable(world, actor, target).is_ok(),
            Self::Pick(plant) => plant != actor && picking::is_ready(world, plant),
            Self::Empty(post) => post::fuel_of(world, post).is_some() && !world.is(post, Tags::WAYPOST),
            Self::Pickup(item) => {
                (inventory::is_loose(world, item) || false_lantern::is_dormant(world, item))
                    && !world.is(item, Tags::FIRE | Tags::SMOLDER)
            }
            Self::Work(thing) => is_on_foot && work::tool_for(world, actor, thing).is_some(),
            Self::Light(thing) => fire::can_light_by_hand(world, actor, thing),
            Self::Smother(thing) => world.is(thing, Tags::SMOLDER),
            Self::Mount(beast) => is_on_foot && riding::can_be_mounted(world, beast),
            Self::Capture(creature) => {
                is_on_foot && world.is(creature, Tags::GESTALTCAPTURABLE) && cage::in_hand(world, actor).is_some()
            }
            Self::Buy(ware) => world.has::<stall::Goods>(ware),
            Self::Begin(id) => researcher::is_ready(world, id),
            Self::Dismount(beast) => riding::mount_of(world, actor) == Some(beast),
            Self::Eat(item) => inventory::holds(world, actor, item) && food::can_eat(world, actor, item),
            Self::Equip(item) => inventory::can_equip(world, actor, item),
            Self::Unequip(item) => inventory::wears(world, actor, item),
            Self::Drop(item) => inventory::holds(world, actor, item),
            Self::Give { item, to } => giving::can_give(world, actor, item, to),
            Self::Deploy { item, at } => inventory::holds(world, actor, item) && deploying::can_deploy(world, item, at),
            Self::Throw { item, at } => {
                let is_lobbed = |arms: Arms| arms.id == item && matches!(arms.weapon.delivery, Delivery::Lobbed);
                at.is_finite() && Arms::wielded(world, actor).is_some_and(is_lobbed)
            }
        }
    }

    pub fn is_in_reach(self, world: &World, actor: Id) -> bool {
        let target = self.target();
        let reach = physics::radius(world, actor) + world.tuning().items.reach;
        match self {
            Self::Attack(_) => attack::has_arrived(world, actor, target),
            Self::Dismount(_) | Self::Throw { .. } => true,
            Self::Capture(_) => world.distance(actor, target) <= world.tuning().gestalt_cage.leaps_from,
            _ if world.is(target, Tags::RESEARCHER) => world.distance(actor, target) <= world.tuning().researcher.reach,
            Self::Deploy { at, .. } => world.distance_to(actor, at) <= reach,
            Self::Give { item, to } if stall::offer(world, to, item).is_some() => {
                world.distance(actor, to) <= reach + physics::radius(world, to)
            }
            Self::Work(_) | Self::Light(_) | Self::Smother(_) | Self::Haunt(_) | Self::Mount(_) | Self::Buy(_) => {
                world.distance(actor, target) <= reach + physics::radius(world, target)
            }
            _ => inventory::holds(world, actor, target) || world.distance(actor, target) <= reach,
        }
    }

    /// The actor has just entered the state that performs it.
    pub(super) fn begin(self, world: &mut World, actor: Id) {
        match self {
            Self::Attack(target) => {
                targets::set(world, actor, target);
                attack::aim(world, actor, Some(target));
                attack::start(world, actor);
            }
            Self::Capture(creature) => leap::begin(world, actor, creature),
            _ => {}
        }
    }

    /// Returns whether it came off.
    pub(super) fn take_effect(self, world: &mut World, actor: Id) -> bool {
        match self {
            Self::Pickup(bait) if false_lantern::is_dormant(world, bait) => {
                false_lantern::spring(world, bait);
                return false;
            }
            Self::Empty(post) => post::hand_over_fuel(world, post, actor),
            Self::Attack(target) => blow::strike(world, actor, target, default()),
            Self::Pick(plant) => picking::pick(world, actor, plant),
            Self::Pickup(item) => inventory::pick_up(world, actor, item),
            Self::Work(thing) => work::strike(world, actor, thing),
            Self::Light(thing) => fire::ignite(world, thing),
            Self::Smother(thing) => fire::smother(world, actor, thing),
            Self::Haunt(thing) => haunting::haunt(world, thing, Some(actor)),
            Self::Mount(beast) => riding::mount(world, actor, beast),
            Self::Dismount(_) => riding::dismount(world, actor),
            // The leap has a timeline of its own.
            Self::Capture(_) => {}
            Self::Buy(ware) => stall::buy(world, actor, ware),
            Self::Begin(id) => researcher::begin(world, id),
            Self::Eat(item) => food::eat(world, actor, item),
            Self::Equip(item) => inventory::equip(world, actor, item),
            Self::Unequip(item) => inventory::unequip(world, actor, item),
            Self::Drop(item) => inventory::drop_item(world, item),
            Self::Give { item, to } => giving::give(world, item, to),
            Self::Deploy { item, at } => deploying::deploy(world, actor, item, at),
            Self::Throw { item, at } => projectile::lob(world, actor, item, at),
        }
        true
    }
}
