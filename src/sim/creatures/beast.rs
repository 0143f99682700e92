//! The cave beast: a grazer that fights back with its herd, and can be ridden.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::common;
use super::home::Home;
use super::riding::Mount;
use crate::sim::combat::chase::{ChaseTuning, attack_wall, chase_and_attack, stand_and_attack};
use crate::sim::combat::flinch::Flinch;
use crate::sim::combat::impact::{Size, Substance};
use crate::sim::combat::{CallsForHelp, Fighter, HelpTuning, Tactics, targets};
use crate::sim::core::brain::behaviours::{stand_still, wander};
use crate::sim::core::brain::company::face;
use crate::sim::core::brain::flight::{flee_fence, panic};
use crate::sim::core::brain::{Node, Tree, reasons};
use crate::sim::core::graph::Graph;
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::{Access, Blueprint, Effect, Id, Secs, Tags, grid};
use crate::sim::items::inventory::Inventory;
use crate::sim::items::loot::Loot;
use crate::sim::kinds::Kind;
use crate::sim::statuses::cold::{self, ColdTuning};
use crate::sim::statuses::fire::{self, FireSize, Nature};
use crate::sim::statuses::shock::Shockable;
use crate::sim::statuses::sleep;
use crate::sim::vitals::health;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BeastTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub fighter: Fighter,
    pub help: HelpTuning,
    pub chase: ChaseTuning,
    pub cold: ColdTuning,
    pub wander_tether: f32,
}

const WATCHES_WITHIN: f32 = 6.0;

pub const CAVE_BEAST: Blueprint = Blueprint {
    tags: Tags::ANIMAL.union(Tags::BEAST).union(Tags::LARGECREATURE).union(Tags::PEACEFULMOUNT),
    tune,
    build,
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    tactics: Tactics {
        keep: Some(|world, id, target| {
            health::is_alive(world, target) && world.distance(id, target) <= world.tuning().cave_beast.chase.distance
        }),
        would_fight: |world, id, other| !world.is(id, Tags::INLIMBO) && !world.is(other, Tags::BEAST),
        ..Tactics::USUAL
    },
    breaks_through: |world, id, obstacle| world.is(obstacle, Tags::WALL) && targets::of(world, id).is_some(),
    ..Blueprint::new("Cave Beast", "It will carry me. It will fight for me only in a saddle.")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(|| common::graph(Effect::BeastCall));

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let while_saddled = |child| {
        Node::during("while saddled", |world, id| world.is(id, Tags::DOMESTICATED), child)
            .because(|world, id| reasons::tagged(world, id, Tags::DOMESTICATED))
    };
    let visitor = |world: &World, id| {
        grid::nearest(world, world.position(id)?, WATCHES_WITHIN, |other| world.is(other, Tags::PLAYER))
    };
    Tree(Node::priority(
        Secs(0.25),
        [
            panic(),
            flee_fence(),
            while_saddled(stand_and_attack(|tuning| tuning.cave_beast.chase)),
            Node::when("if it has a target", |world, id| targets::of(world, id).is_some(), attack_wall())
                .because(reasons::target),
            chase_and_attack(|tuning| tuning.cave_beast.chase),
            face(visitor, |world, id, other| world.distance(id, other) <= WATCHES_WITHIN + 1.0),
            while_saddled(stand_still()),
            wander(|tuning| tuning.cave_beast.wander_tether),
        ],
    ))
});

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning().cave_beast;
    let herd = CallsForHelp { call: tuning.help, kin: Tags::BEAST };
    world.attach(id, (tuning.fighter, Walker { speed: tuning.speed, impatient: false }, herd));
    health::set_max(world, id, tuning.health);
    cold::tune(world, id, tuning.cold);
    physics::set_body(world, id, Body::character(tuning.body));
}

fn build(world: &mut World, id: Id) {
    let (home, bulk) = (Home::where_it_stands(world, id), Substance { size: Size::Large, ..default() });
    let loot = Loot::sure(&[(Kind::MonsterMeat, 3)]);
    world.attach(
        id,
        (Mount::default(), Inventory::default(), Flinch::default(), Shockable::default(), home, bulk, loot),
    );
    fire::make_flammable(world, id, FireSize::Large, Nature::Creature);
    sleep::start(world, id, true);
}
