//! The shared actions: when each is possible, from how far, and what it does. The others have an [`ActionRule`].

use bevy::prelude::*;

use crate::sim::core::{Access, Action, Id, Tags, physics};
use crate::sim::rules::actions::ActionRule;
use crate::sim::rules::combat::profile::Facts;
use crate::sim::rules::combat::rules::{self, Pair};
use crate::sim::rules::combat::weapon::{Delivery, WieldedWeapon};
use crate::sim::rules::combat::{attack, blow, projectile, targets};
use crate::sim::rules::ground::picking;
use crate::sim::rules::ground::work;
#[cfg(feature = "client")]
use crate::sim::rules::ground::work::Workable;
#[cfg(feature = "client")]
use crate::sim::rules::items::lantern::Lantern;
use crate::sim::rules::items::{ItemTuning, deploying, food, giving, inventory};
use crate::sim::rules::statuses::{fire, haunting};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, parts, riding};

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
        let wants = giving::gifts_of(world, target).filter(|gifts| gifts.is_given_by_a_click);
        let is_wanted = |item| wants.is_some_and(|gifts| (gifts.accepts)(world, target, item));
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
    #[cfg(any(feature = "client", test))]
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

    /// How a prompt names it.
    #[cfg(feature = "client")]
    pub fn verb(self, world: &World) -> &'static str {
        match self {
            _ if let Some(rule) = ActionRule::of(world, self) => rule.verb,
            Self::Empty(_) | Self::Capture(_) | Self::Buy(_) | Self::Begin(_) => "Use",
            Self::Attack(_) => "Attack",
            Self::Pick(_) => "Pick",
            Self::Pickup(_) => "Take",
            Self::Work(thing) => world.read::<Workable>(thing).map_or("Work", |workable| workable.work.verb()),
            Self::Light(_) => "Light",
            Self::Smother(_) => "Smother",
            Self::Haunt(friend) if world.is(friend, Tags::PLAYER) => "Be revived by",
            Self::Haunt(_) => "Haunt",
            Self::Mount(_) => "Ride",
            Self::Dismount(_) => "Dismount",
            Self::Give { to, .. } if let Some(gifts) = giving::gifts_of(world, to) => gifts.verb,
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
            _ if let Some(rule) = ActionRule::of(world, self) => (rule.is_possible)(world, actor, self.target()),
            Self::Empty(_) | Self::Capture(_) | Self::Buy(_) | Self::Begin(_) => false,
            Self::Attack(target) => rules::targetable(world, actor, target).is_ok(),
            Self::Pick(plant) => plant != actor && picking::is_ready(world, plant),
            Self::Pickup(item) => inventory::is_loose(world, item) && !world.is(item, Tags::FIRE | Tags::SMOLDER),
            Self::Work(thing) => is_on_foot && work::tool_for(world, actor, thing).is_some(),
            Self::Light(thing) => fire::can_light_by_hand(world, actor, thing),
            Self::Smother(thing) => world.is(thing, Tags::SMOLDER),
            Self::Mount(beast) => is_on_foot && riding::can_be_mounted(world, beast),
            Self::Dismount(beast) => riding::mount_of(world, actor) == Some(beast),
            Self::Eat(item) => inventory::holds(world, actor, item) && food::can_eat(world, actor, item),
            Self::Equip(item) => inventory::can_equip(world, actor, item),
            Self::Unequip(item) => inventory::wears(world, actor, item),
            Self::Drop(item) => inventory::holds(world, actor, item),
            Self::Give { item, to } => giving::can_give(world, actor, item, to),
            Self::Deploy { item, at } => inventory::holds(world, actor, item) && deploying::can_deploy(world, item, at),
            Self::Throw { item, at } => {
                let is_lobbed =
                    |arms: WieldedWeapon| arms.id == item && matches!(arms.weapon.delivery, Delivery::Lobbed);
                at.is_finite() && WieldedWeapon::wielded(world, actor).is_some_and(is_lobbed)
            }
        }
    }

    pub fn is_in_reach(self, world: &World, actor: Id) -> bool {
        let target = self.target();
        let own_reach =
            || ActionRule::of(world, self).and_then(|rule| rule.reach).or(Blueprint::of_thing(world, target)?.reach);
        match self {
            Self::Attack(_) => attack::has_arrived(world, actor, target),
            Self::Dismount(_) | Self::Throw { .. } => true,
            _ if let Some(reach) = own_reach() => world.distance(actor, target) <= reach(world, actor, target),
            Self::Deploy { at, .. } => world.distance_to(actor, at) <= usual_reach(world, actor),
            Self::Work(_) | Self::Light(_) | Self::Smother(_) | Self::Haunt(_) | Self::Mount(_) => {
                world.distance(actor, target) <= reach_to_edge(world, actor, target)
            }
            _ => inventory::holds(world, actor, target) || world.distance(actor, target) <= usual_reach(world, actor),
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
            _ if let Some(rule) = ActionRule::of(world, self) => (rule.begin)(world, actor, self.target()),
            _ => {}
        }
    }

    /// Returns whether it came off.
    pub(super) fn take_effect(self, world: &mut World, actor: Id) -> bool {
        match self {
            _ if let Some(rule) = ActionRule::of(world, self) => {
                (rule.take_effect)(world, actor, self.target());
                return !rule.is_a_trick;
            }
            Self::Empty(_) | Self::Capture(_) | Self::Buy(_) | Self::Begin(_) => return false,
            Self::Attack(target) => blow::strike(world, actor, target, default()),
            Self::Pick(plant) => picking::pick(world, actor, plant),
            Self::Pickup(item) => inventory::pick_up(world, actor, item),
            Self::Work(thing) => work::strike(world, actor, thing),
            Self::Light(thing) => fire::ignite(world, thing),
            Self::Smother(thing) => fire::smother(world, actor, thing),
            Self::Haunt(thing) => haunting::haunt(world, thing, Some(actor)),
            Self::Mount(beast) => riding::mount(world, actor, beast),
            Self::Dismount(_) => riding::dismount(world, actor),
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

/// From the actor's centre.
fn usual_reach(world: &World, actor: Id) -> f32 {
    physics::radius(world, actor) + world.tuning::<ItemTuning>(actor).reach
}

/// From the actor's centre to the target's, for a target that need only be touched.
pub fn reach_to_edge(world: &World, actor: Id, target: Id) -> f32 {
    usual_reach(world, actor) + physics::radius(world, target)
}
