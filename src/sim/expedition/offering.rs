//! Offerings: pedestals with a prize on each. Those that stand together are one choice, which each player makes once.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::charms::{Charm, Charms};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{
    Access, Action, Effect, Event, Id, Kind, RegisterState, Sent, Tags, grid, in_id_order, lifecycle, overlay, raise,
};
use crate::sim::rules::actions::{ActionRule, RegisterAction, reach_to_edge};
use crate::sim::rules::combat::targets;
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::items::Item;
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::Offering, &OFFERING).trait_component::<Offering>("offering", Sent::to_all()).action(
        ActionRule {
            is_possible: is_open_to,
            reach: Some(reach_to_edge),
            take_effect: take,
            ..ActionRule::new("Choose", |world, action| matches!(action, Action::Buy(id) if world.has::<Offering>(id)))
        },
    );
}

/// Offerings this near to each other are one choice.
const TOGETHER: f32 = 8.0;
/// Nothing can be taken while a foe this near is hunting a player.
const GUARDED_WITHIN: f32 = 10.0;

/// It offers a charm, or else a copy of what it carries. One with neither is given a charm when a player comes near.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Offering {
    pub charm: Option<Charm>,
    /// The players who have made their choice here.
    pub chosen_by: Vec<Id>,
}

const OFFERING: Blueprint = Blueprint {
    build: |world, id| {
        world.attach(id, (Offering::default(), Inventory::default()));
        physics::set_body(world, id, Body::small_obstacle(0.5));
        light::set(world, id, Source::Paper, 2.5);
    },
    haunt: |_, _, _| false,
    ..Blueprint::new("Offering", "One each, and the rest stay where they are.")
};

/// The item that an offering or a ware has on show.
pub fn sample(world: &World, id: Id) -> Option<Id> {
    world.read::<Inventory>(id)?.items().next()
}

pub fn is_open_to(world: &World, player: Id, id: Id) -> bool {
    world.read::<Offering>(id).is_some_and(|Offering { charm, chosen_by }| {
        !chosen_by.contains(&player) && charm.map_or(sample(world, id).is_some(), |it| !it.is_worn_by(world, player))
    })
}

/// A waypost's three. With no `prize`, all are charms.
pub(super) fn set_out(world: &mut World, waypost: Vec2, prize: &[Kind]) {
    for (place, items) in [([-3.2, -4.4], &[][..]), ([0.0, -5.2], prize), ([3.2, -4.4], &[])] {
        let at = waypost + Vec2::from(place);
        let id = lifecycle::spawn(world, Kind::Offering, at);
        for kind in items {
            let item = lifecycle::spawn(world, *kind, at);
            inventory::pick_up(world, id, item);
        }
        raise(world, id, Event::Effect { effect: Effect::LanternPop });
    }
}

pub(super) fn fill(
    world: &mut World,
    offerings: &mut QueryState<(&Id, &Offering, &Inventory), Without<Dormant>>,
    wearers: &mut QueryState<&Charms>,
) {
    let bare = offerings.iter(world).filter(|(_, it, bag)| it.charm.is_none() && bag.items().next().is_none());
    // Dormancy has yet to begin on tick 0, and each is to allow for the charms that have been taken by the time it is seen.
    let is_seen = |id: &Id| {
        world.position(*id).is_some_and(|at| grid::at_least(world, 1, at, 40.0, |it| world.is(it, Tags::PLAYER)))
    };
    for id in in_id_order(bare.map(|(id, ..)| *id).filter(is_seen)) {
        let shown = offerings.iter(world).filter_map(|(_, it, _)| it.charm.filter(|_| it.chosen_by.is_empty()));
        let known: Vec<Charm> =
            wearers.iter(world).flat_map(|charms| charms.worn.iter().copied()).chain(shown).collect();
        let is_fresh = |charm: &Charm| charm.can_work(&world.world_tuning()) && !known.contains(charm);
        let fresh: Vec<Charm> = Charm::VARIANTS.iter().copied().filter(is_fresh).collect();
        let charm = world.dice().pick(&fresh).or(Charm::VARIANTS.last()).copied();
        world.change(id, |offering: &mut Offering| offering.charm = charm);
    }
}

fn take(world: &mut World, player: Id, id: Id) {
    let (Some(at), Some(&Offering { charm, .. })) = (world.position(id), world.read(id)) else { return };
    let is_a_guard = |foe| {
        world.is(foe, Tags::HOSTILE) && targets::of(world, foe).is_some_and(|target| world.is(target, Tags::PLAYER))
    };
    if grid::at_least(world, 1, at, GUARDED_WITHIN, is_a_guard) {
        return raise(world, player, Event::Said { line: "Not with that at my back." });
    }
    for other in grid::within(world, at, TOGETHER, |other| world.has::<Offering>(other)) {
        world.change(other, |offering: &mut Offering| offering.chosen_by.push(player));
    }
    raise(world, player, Event::Chose { from: id });
    match charm {
        Some(charm) => charm.give_to(world, player),
        None => {
            inventory::items_of(world, id).into_iter().for_each(|item| _ = hand_a_copy(world, item, player));
            raise(world, player, Event::Effect { effect: Effect::Reward });
        }
    }
}

fn hand_a_copy(world: &mut World, item: Id, player: Id) -> Option<()> {
    let (kind, count, at) = (world.kind(item)?, world.read::<Item>(item)?.count, world.position(player)?);
    let copy = lifecycle::spawn_with(world, kind, overlay::copy_of(world, item), at);
    world.change(copy, |stack: &mut Item| stack.count = count);
    inventory::pick_up(world, player, copy);
    Some(())
}
