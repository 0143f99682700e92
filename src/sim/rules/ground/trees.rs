//! Trees, in three sizes, and their stumps.

use bevy::prelude::*;

use super::work::Workable;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{Access, Id, Kind, Tags, Work};
use crate::sim::rules::ground::scenery::SceneryTuning;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::SmallTree, &SMALL_TREE)
        .blueprint(Kind::Tree, &TREE)
        .blueprint(Kind::TallTree, &TALL_TREE)
        .blueprint(Kind::Stump, &STUMP);
}

const TRUNK_RADIUS: f32 = 0.3;

pub const TREE: Blueprint = Blueprint {
    tags: Tags::PLANT,
    build: |world, id| grow(world, id, 2),
    ..Blueprint::new("Mushtree", "It has never seen the sky, and does not miss it.")
};
pub const SMALL_TREE: Blueprint = Blueprint { build: |world, id| grow(world, id, 1), ..TREE };
pub const TALL_TREE: Blueprint = Blueprint { build: |world, id| grow(world, id, 3), ..TREE };

pub const STUMP: Blueprint = Blueprint {
    tags: Tags::PLANT.union(Tags::STUMP),
    build: |world, id| {
        world.attach(id, (Workable::new(Work::Dig, 1), Loot::sure(&[(Kind::Log, 1)])));
        fire::make_flammable(world, id, FireSize::Small, Nature::Object);
    },
    ..Blueprint::new("Stump", "A shovel would have it out.")
};

fn grow(world: &mut World, id: Id, size: u32) {
    let workable = Workable {
        work: Work::Chop,
        left: size * world.tuning::<SceneryTuning>(id).tree_work,
        leaves: Some(Kind::Stump),
    };
    world.attach(id, (workable, Loot::sure(&[(Kind::Log, size)])));
    physics::set_body(world, id, Body::obstacle(TRUNK_RADIUS));
    fire::make_flammable(world, id, FireSize::Large, Nature::Object);
}
