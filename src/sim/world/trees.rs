//! Trees, in three sizes, and their stumps.

use bevy::prelude::*;

use super::work::{Work, Workable};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{Access, Blueprint, Id, Tags};
use crate::sim::items::loot::Loot;
use crate::sim::kinds::Kind;
use crate::sim::statuses::fire::{self, FireSize, Nature};

const TRUNK_RADIUS: f32 = 0.3;

pub const TREE: Blueprint = Blueprint {
    tags: Tags::PLANT,
    build: |world, id| grow(world, id, 2),
    ..Blueprint::new("Mushtree", "It has never seen the sky, and does not miss it.")
};
pub const SMALL_TREE: Blueprint =
    Blueprint { size_of: Some(Kind::Tree), build: |world, id| grow(world, id, 1), ..TREE };
pub const TALL_TREE: Blueprint = Blueprint { size_of: Some(Kind::Tree), build: |world, id| grow(world, id, 3), ..TREE };

pub const STUMP: Blueprint = Blueprint {
    tags: Tags::PLANT.union(Tags::STUMP),
    build: |world, id| {
        world.attach(id, (Workable::new(Work::Dig, 1), Loot::sure(&[(Kind::Log, 1)])));
        fire::make_flammable(world, id, FireSize::Small, Nature::Object);
    },
    ..Blueprint::new("Stump", "A shovel would have it out.")
};

fn grow(world: &mut World, id: Id, size: u32) {
    let workable =
        Workable { work: Work::Chop, left: size * world.tuning().scenery.tree_work, leaves: Some(Kind::Stump) };
    world.attach(id, (workable, Loot::sure(&[(Kind::Log, size)])));
    physics::set_body(world, id, Body::obstacle(TRUNK_RADIUS));
    fire::make_flammable(world, id, FireSize::Large, Nature::Object);
}
