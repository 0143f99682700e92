//! The cage, empty and filled.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::capture::{self, Capturable};
use crate::sim::core::graph::StateName::{Catch, Idle};
use crate::sim::core::graph::{self, Cause, Graph, State, cue};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Facing, Id, Kind, Listen, Position, RegisterState, Saved, Sent, Tags, Unit,
    lifecycle, raise,
};
use crate::sim::creatures::gestalt::CageTuning;
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::weapon::Weapon;
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::items::supplies::item;
use crate::sim::rules::items::{Equippable, WornSlot, inventory};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::GestaltCage, &GESTALT_CAGE)
        .blueprint(Kind::FilledCage, &FILLED_CAGE)
        .blueprint(Kind::FilledCage2, &FILLED_CAGE_2)
        .blueprint(Kind::FilledCage3, &FILLED_CAGE_3);
    app.state_component::<Cage>(Saved("cage"), Sent::to_all())
        .state_component::<Captive>(Saved("captive"), Sent::to_all())
        .listen(EventKind::Removed, |world, id, _| release(world, id, None));
}

/// An empty cage, and what it is aimed at.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Cage {
    pub target: Option<Id>,
}

/// The level of what a filled cage holds.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Captive(#[reflect(@Unit::Points)] pub u32);

pub const GESTALT_CAGE: Blueprint = Blueprint {
    tags: Tags::WEAPON,
    tune: |world, id| {
        item(world, id, 1);
        let weapon = Weapon { damage: world.tuning::<CageTuning>(id).damage, wear: 0.0, ..default() };
        world.attach(id, (Equippable(WornSlot::Hand), weapon));
    },
    build: |world, id| world.attach(id, Cage::default()),
    ..Blueprint::new("Gestalt Cage", "With this in my hand, I can leap on a spirit and keep it.")
};

pub const FILLED_CAGE: Blueprint = Blueprint {
    tune: |world, id| fill(world, id, 1),
    graph: Some(&GRAPH),
    ..Blueprint::new("Caged Gestalt", "It hums to itself. A researcher would want it.")
};

pub const FILLED_CAGE_2: Blueprint = Blueprint {
    text: DisplayText { name: "Caged Guard", description: "It is still staring." },
    tune: |world, id| fill(world, id, 2),
    ..FILLED_CAGE
};

pub const FILLED_CAGE_3: Blueprint = Blueprint {
    text: DisplayText { name: "Caged Evolved Guard", description: "I hope those bars are as good as they look." },
    tune: |world, id| fill(world, id, 3),
    ..FILLED_CAGE_2
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        // The drawing of the third level shakes on this tick of its loop.
        State::new(Idle).loops(150).at(50, rattle),
        State::new(Catch).lasts(20).then(Idle).at(0, cue(Effect::CageCatch)),
    ])
});

fn fill(world: &mut World, id: Id, level: u32) {
    item(world, id, 1);
    world.attach(id, Captive(level));
    light::set(world, id, Source::Moon, world.tuning::<CageTuning>(id).lights[level as usize - 1]);
}

fn rattle(world: &mut World, id: Id) {
    if world.has::<Position>(id) && world.read::<Captive>(id).is_some_and(|captive| captive.0 == 3) {
        cue(Effect::CageRattle)(world, id);
    }
}

pub fn in_hand(world: &World, holder: Id) -> Option<Id> {
    inventory::worn(world, holder, WornSlot::Hand).filter(|item| world.has::<Cage>(*item))
}

fn target_of(world: &World, cage: Id) -> Option<Id> {
    world.read::<Cage>(cage)?.target
}

/// A new target releases the old. What cannot be captured at all is not taken.
pub fn aim(world: &mut World, cage: Id, target: Id) {
    if world.has::<Cage>(cage) && target_of(world, cage) != Some(target) && world.has::<Capturable>(target) {
        release(world, cage, None);
        world.attach(cage, Cage { target: Some(target) });
        capture::set_aimed_at(world, target, cage, true);
    }
}

/// A release that names another creature is ignored.
pub fn release(world: &mut World, cage: Id, named: Option<Id>) {
    let is_meant = |target: &mut Id| named.is_none_or(|named| named == *target);
    if let Some(target) = world.write::<Cage>(cage).and_then(|cage| cage.target.take_if(is_meant)) {
        capture::set_aimed_at(world, target, cage, false);
    }
}

/// The capture test. Returns whether the creature is caged.
pub fn try_capture(world: &mut World, cage: Id, captor: Id, creature: Id) -> bool {
    let is_caught = world.distance(captor, creature) < world.tuning::<CageTuning>(cage).catches_within
        && world.is(creature, Tags::GESTALTCAPTURABLE);
    let level = world.read::<Capturable>(creature).filter(|_| is_caught).map(|capturable| capturable.level);
    let (Some(level), Some(at)) = (level, world.whereabouts(cage)) else {
        raise(world, captor, Event::Missed);
        return false;
    };
    raise(world, captor, Event::GestaltCaptured { creature, level });
    lifecycle::remove(world, cage);
    lifecycle::remove(world, creature);
    let kinds = [Kind::FilledCage, Kind::FilledCage2, Kind::FilledCage3];
    let filled = lifecycle::spawn(world, kinds[level.clamp(1, 3) as usize - 1], at);
    world.attach(filled, world.read::<Facing>(captor).copied().unwrap_or_default());
    graph::enter(world, filled, Catch, Cause::Action);
    true
}
