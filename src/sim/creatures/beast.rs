//! The cave beast: a grazer that fights back with its herd, and can be ridden.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::graph::Graph;
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Effect, Id, Kind, Secs, Size, Tags, grid};
use crate::sim::rules::behaviours::flee::{flee_fence, panic};
use crate::sim::rules::behaviours::follow::face;
use crate::sim::rules::behaviours::{reasons, stand_still, wander};
use crate::sim::rules::combat::chase::{ChaseTuning, attack_wall, chase_and_attack, stand_and_attack};
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::{CallsForHelp, Fighter, HelpTuning, Tactics, targets};
use crate::sim::rules::home::Home;
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::riding::Mount;
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::sleep;
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint, common};

pub fn plugin(app: &mut App) {
    app.tuning_table::<BeastTuning>("cave_beast").blueprint(Kind::CaveBeast, &CAVE_BEAST);
}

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
    pub watches_within: f32,
}

pub const CAVE_BEAST: Blueprint = Blueprint {
    tags: Tags::ANIMAL.union(Tags::BEAST).union(Tags::LARGECREATURE).union(Tags::PEACEFULMOUNT),
    tune,
    build,
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    tactics: Tactics {
        keep: Some(|world, id, target| {
            health::is_alive(world, target)
                && world.distance(id, target) <= world.tuning::<BeastTuning>(id).chase.distance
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
        grid::nearest(world, world.position(id)?, world.tuning::<BeastTuning>(id).watches_within, |other| {
            world.is(other, Tags::PLAYER)
        })
    };
    Tree(Node::priority(
        Secs(0.25),
        [
            panic(),
            flee_fence(),
            while_saddled(stand_and_attack(|tuning: &BeastTuning| tuning.chase)),
            Node::when("if it has a target", |world, id| targets::of(world, id).is_some(), attack_wall())
                .because(reasons::target),
            chase_and_attack(|tuning: &BeastTuning| tuning.chase),
            face(visitor, |world, id, other| {
                world.distance(id, other) <= world.tuning::<BeastTuning>(id).watches_within + 1.0
            }),
            while_saddled(stand_still()),
            wander(|tuning: &BeastTuning| tuning.wander_tether),
        ],
    ))
});

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<BeastTuning>(id);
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
