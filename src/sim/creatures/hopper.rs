//! The cave hopper: it wanders, runs from everything, and is eaten.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::common;
use super::home::Home;
use crate::sim::combat::Fighter;
use crate::sim::combat::flinch::Flinch;
use crate::sim::combat::impact::{Size, Substance};
use crate::sim::core::brain::behaviours::wander;
use crate::sim::core::brain::flight::{flee_fence, panic, run_away};
use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::graph::Graph;
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::{Access, Blueprint, Id, Secs, Tags};
use crate::sim::statuses::cold::{self, ColdTuning};
use crate::sim::statuses::fire::{self, FireSize, Nature};
use crate::sim::statuses::shock::Shockable;
use crate::sim::statuses::sleep;
use crate::sim::vitals::health;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HopperTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub cold: ColdTuning,
    pub wander_tether: f32,
}

pub const CAVE_HOPPER: Blueprint = Blueprint {
    tags: Tags::ANIMAL.union(Tags::PREY).union(Tags::SMALLCREATURE),
    tune,
    build,
    graph: Some(&GRAPH),
    brain: Some(&TREE),
    ..Blueprint::new("Cave Hopper", "All ears, and about one mouthful.")
};

static GRAPH: LazyLock<Graph> = LazyLock::new(common::harmless_graph);

static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let is_threat = |world: &World, _, other| {
        world.is(other, Tags::PLAYER | Tags::HOSTILE) && !world.is(other, Tags::NOTARGET | Tags::INVISIBLE)
    };
    Tree(Node::priority(
        Secs(0.25),
        [panic(), flee_fence(), run_away(is_threat, 3.5, 7.0), wander(|tuning| tuning.cave_hopper.wander_tether)],
    ))
});

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning().cave_hopper;
    world.attach(id, (Fighter::default(), Walker { speed: tuning.speed, impatient: false }));
    health::set_max(world, id, tuning.health);
    cold::tune(world, id, tuning.cold);
    physics::set_body(world, id, Body::character(tuning.body));
}

fn build(world: &mut World, id: Id) {
    let (bulk, home) = (Substance { size: Size::Small, ..default() }, Home::where_it_stands(world, id));
    world.attach(id, (Flinch::default(), Shockable::default(), bulk, home));
    fire::make_flammable(world, id, FireSize::Small, Nature::Creature);
    sleep::start(world, id, false);
}
