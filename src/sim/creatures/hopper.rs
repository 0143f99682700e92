//! The cave hopper: it wanders, runs from everything, and is eaten.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::{Node, Tree};
use crate::sim::core::graph::Graph;
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Secs, Size, Tags};
use crate::sim::rules::behaviours::flee::{FleeTuning, flee_fence, panic, run_away};
use crate::sim::rules::behaviours::wander;
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::combat::flinch::Flinch;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::home::Home;
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::sleep;
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint, common};

pub fn plugin(app: &mut App) {
    app.tuning_table::<HopperTuning>("cave_hopper").blueprint(Kind::CaveHopper, &CAVE_HOPPER);
}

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
    pub flee: FleeTuning,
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
        [
            panic(),
            flee_fence(),
            run_away(is_threat, |tuning: &HopperTuning| tuning.flee),
            wander(|tuning: &HopperTuning| tuning.wander_tether),
        ],
    ))
});

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<HopperTuning>(id);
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
