//! Biting, chewing and spitting.

#[cfg(feature = "client")]
use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{self, InChunk};
use super::{WormBossTuning, harm, is_in, turn};
use crate::sim::core::graph::StateName::{Digesting, Idle};
use crate::sim::core::{
    Access, Damage, Effect, Event, Id, Kind, Knock, RegisterState, Saved, Sent, Tags, Unit, grid, lifecycle, raise,
};
use crate::sim::rules::combat::blow::Blow;
use crate::sim::rules::combat::{receiving, targets};
use crate::sim::rules::items::food::Food;
use crate::sim::rules::items::{Item, inventory, loot};
use crate::sim::rules::statuses::devoured;
use crate::sim::rules::vitals::{health, sanity};

pub fn plugin(app: &mut App) {
    app.state_component::<Stomach>(Saved("stomach"), Sent::to_all());
}

const INEDIBLE: Tags = (Tags::INLIMBO.union(Tags::NOCLICK).union(Tags::FX).union(Tags::DECOR))
    .union(Tags::LARGECREATURE.union(Tags::WORM_BOSS_PIECE))
    .union(Tags::NOATTACK.union(Tags::NOTARGET).union(Tags::PLAYERGHOST).union(Tags::SPAWNPROTECTION));

/// The creatures that it has swallowed. The items are in its inventory.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Stomach {
    /// Held alive.
    pub victims: Vec<Id>,
    pub morsels: Vec<Kind>,
    /// The hunger value that is still to be chewed.
    #[reflect(@Unit::Points)]
    pub unchewed: f32,
}

#[derive(Default)]
pub struct Bite {
    pub has_eaten: bool,
    /// The items that it had no room for.
    pub leavings: Vec<Id>,
}

pub fn has_listed(world: &World, worm: Id) -> bool {
    world.read::<Stomach>(worm).is_some_and(|stomach| !stomach.victims.is_empty() || !stomach.morsels.is_empty())
}

pub fn has_items(world: &World, worm: Id) -> bool {
    !inventory::items_of(world, worm).is_empty()
}

pub fn has_food(world: &World, worm: Id) -> bool {
    has_listed(world, worm) || has_items(world, worm)
}

/// All that is inside it, with how many of each. Anything but a worm boss has swallowed nothing.
#[cfg(feature = "client")]
pub fn swallowed(world: &World, worm: Id) -> BTreeMap<Kind, u32> {
    let Some(stomach) = world.read::<Stomach>(worm) else { return default() };
    let things = stomach.victims.iter().copied().chain(inventory::items_of(world, worm));
    let stacks = things.filter_map(|id| Some((world.kind(id)?, world.read::<Item>(id).map_or(1, |item| item.count))));
    let mut meal = BTreeMap::new();
    for (kind, count) in stacks.chain(stomach.morsels.iter().map(|kind| (*kind, 1))) {
        *meal.entry(kind).or_default() += count;
    }
    meal
}

pub fn forget_the_gone(world: &mut World, worm: Id) {
    let mut victims = world.read::<Stomach>(worm).map_or(Vec::new(), |stomach| stomach.victims.clone());
    victims.retain(|victim| world.entity_of(*victim).is_some());
    world.change(worm, |stomach: &mut Stomach| stomach.victims = victims);
}

pub fn bite(world: &mut World, worm: Id, mound: Id) -> Bite {
    let (tuning, mut bite) = (world.tuning::<WormBossTuning>(worm).bite, Bite::default());
    let Some(at) = world.position(mound) else { return bite };
    let is_fair_game = |id| {
        (inventory::is_loose(world, id) || world.is(id, Tags::CHARACTER | Tags::SMALLCREATURE))
            && !world.is(id, INEDIBLE)
            && !health::is_dead(world, id)
    };
    for thing in grid::within(world, at, tuning.range, is_fair_game) {
        if targets::of(world, worm) == Some(thing) {
            targets::drop_target(world, worm);
        }
        if world.has::<Item>(thing) {
            bite.has_eaten |= swallow_item(world, worm, thing);
            bite.leavings.extend(inventory::is_loose(world, thing).then_some(thing));
        } else if world.distance_to(thing, at) >= tuning.swallows_within || world.is(thing, Tags::KNOCKBACK) {
            harm::knock_back(world, worm, thing, at);
        } else {
            bite.has_eaten |= swallow_creature(world, worm, thing);
        }
    }
    if bite.has_eaten {
        raise(world, mound, Event::Effect { effect: Effect::BossChomp });
    }
    bite
}

/// Returns whether any of the stack went in.
fn swallow_item(world: &mut World, worm: Id, item: Id) -> bool {
    let left = |world: &World| world.read::<Item>(item).filter(|_| inventory::is_loose(world, item)).map(|it| it.count);
    let (before, hunger) = (left(world), hunger_of(world, item));
    inventory::pick_up(world, worm, item);
    let has_eaten = left(world) != before;
    if has_eaten {
        add_to_chew(world, worm, hunger);
    }
    has_eaten
}

pub fn hunger_of(world: &World, item: Id) -> f32 {
    world.read::<Food>(item).map_or(0.0, |food| food.effects.hunger)
}

pub fn add_to_chew(world: &mut World, worm: Id, hunger: f32) {
    let tuning = world.tuning::<WormBossTuning>(worm).bite;
    let most = tuning.mouthful * tuning.most_mouthfuls as f32;
    world.change(worm, |stomach: &mut Stomach| stomach.unchewed = (stomach.unchewed + hunger).min(most));
}

fn swallow_creature(world: &mut World, worm: Id, id: Id) -> bool {
    if devoured::can_be_devoured(world, id) {
        devoured::devour(world, id, worm);
        world.change(worm, |stomach: &mut Stomach| stomach.victims.push(id));
        return true;
    }
    let Some(kind) = world.kind(id).filter(|_| !world.is(id, Tags::IRREPLACEABLE)) else { return false };
    for item in inventory::items_of(world, id) {
        inventory::drop_item(world, item);
        swallow_item(world, worm, item);
    }
    raise(world, id, Event::Devoured { by: worm });
    lifecycle::remove(world, id);
    world.change(worm, |stomach: &mut Stomach| stomach.morsels.push(kind));
    true
}

pub fn fling_aside(world: &mut World, items: &[Id], mound: Id) {
    const SPEED: f32 = 3.0;
    items.iter().for_each(|item| loot::toss(world, *item, mound, SPEED));
}

/// One mouthful of the head's.
pub fn munch(world: &mut World, worm: Id) {
    for item in inventory::items_of(world, worm) {
        if !world.is(item, Tags::IRREPLACEABLE) {
            lifecycle::remove(world, item);
        }
    }
    let mouthful = world.tuning::<WormBossTuning>(worm).bite.mouthful;
    world.change(worm, |stomach: &mut Stomach| stomach.unchewed = (stomach.unchewed - mouthful).max(0.0));
    chew(world, worm);
}

fn held_by(world: &World, worm: Id) -> Vec<Id> {
    let listed = world.read::<Stomach>(worm).into_iter().flat_map(|stomach| &stomach.victims);
    listed.copied().filter(|victim| devoured::devourer_of(world, *victim) == Some(worm)).collect()
}

pub fn chew(world: &mut World, worm: Id) {
    let tuning = world.tuning::<WormBossTuning>(worm).bite;
    for victim in held_by(world, worm) {
        let blow = Blow { is_muffled: true, ..Blow::plain(Some(worm), Damage::physical(tuning.chew), None) };
        receiving::receive(world, victim, blow);
        sanity::add(world, victim, tuning.chew_sanity);
        raise(world, victim, Event::Effect { effect: Effect::ChewThud });
    }
}

/// Empties the worm: from its head or its tail or, with no `spitter`, in place.
pub fn spit(world: &mut World, worm: Id, spitter: Option<Id>) {
    let tuning = world.tuning::<WormBossTuning>(worm);
    let Some(from) = world.position(spitter.unwrap_or(worm)) else { return };
    let knock = Knock { from, radius: tuning.knockback.spit_radius, strength: tuning.knockback.strength, lands: false };
    for victim in held_by(world, worm) {
        devoured::spit_out(world, victim, knock, spitter.map_or(0.0, |_| tuning.head_radius));
    }
    for item in inventory::items_of(world, worm) {
        inventory::drop_item(world, item);
        loot::fling(world, item, spitter.map_or(worm, |spitter| mound_under(world, spitter)));
    }
    let morsels = world.write::<Stomach>(worm).map_or(0, |stomach| std::mem::take(stomach).morsels.len());
    if let Some(tail) =
        chunk::tail_of(world, worm).filter(|_| spitter != chunk::head_of(world, worm) || spitter.is_none())
    {
        for _ in 0..tuning.bite.poop as usize * morsels.max(1) {
            let poop = lifecycle::spawn(world, Kind::Poop, from);
            loot::fling(world, poop, mound_under(world, tail));
        }
        raise(world, tail, Event::Effect { effect: Effect::Plop });
    }
    if is_in(world, worm, Digesting) {
        turn(world, worm, Idle);
    }
}

/// Things are flung from its rim, so that they land where they can be reached.
fn mound_under(world: &World, occupant: Id) -> Id {
    let chunk = InChunk::of(world, occupant).and_then(|link| link.get(world));
    let mound = chunk.and_then(|chunk| if chunk.head == Some(occupant) { chunk.start_mound } else { chunk.end_mound });
    mound.unwrap_or(occupant)
}
