//! Things that stand in the way: rocks, lamps, bones, and the portal.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::light::{self, LIGHT_RADIUS, Source};
use super::work::Workable;
use crate::sim::core::limits::{BODY_RADIUS, COUNT, Limit};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Tags, Work};
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::player::revival;
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<SceneryTuning>("scenery")
        .blueprint(Kind::Stalagmite, &STALAGMITE)
        .blueprint(Kind::Boulder, &BOULDER)
        .blueprint(Kind::Lamp, &LAMP)
        .blueprint(Kind::Skeleton, &SKELETON)
        .blueprint(Kind::Portal, &PORTAL);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SceneryTuning {
    #[reflect(@BODY_RADIUS)]
    pub stalagmite_radius: f32,
    #[reflect(@BODY_RADIUS)]
    pub boulder_radius: f32,
    #[reflect(@BODY_RADIUS)]
    pub lamp_radius: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub lamp_light: f32,
    #[reflect(@BODY_RADIUS)]
    pub skeleton_radius: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub portal_light: f32,
    #[reflect(@COUNT)]
    pub rock_work: u32,
    #[reflect(@COUNT)]
    pub hammer_work: u32,
    #[reflect(@Limit(0.0, 30.0))]
    pub tree_work: u32,
}

pub const STALAGMITE: Blueprint = Blueprint {
    tune: |world, id| physics::set_body(world, id, Body::obstacle(world.tuning::<SceneryTuning>(id).stalagmite_radius)),
    build: rock,
    ..Blueprint::new("Stalagmite", "One drip at a time. I admire the patience.")
};

pub const BOULDER: Blueprint = Blueprint {
    tune: |world, id| physics::set_body(world, id, Body::obstacle(world.tuning::<SceneryTuning>(id).boulder_radius)),
    build: rock,
    ..Blueprint::new("Boulder", "It fell from somewhere. I shall not look up.")
};

pub const LAMP: Blueprint = Blueprint {
    tags: Tags::STRUCTURE,
    tune: |world, id| {
        let SceneryTuning { lamp_radius, lamp_light, .. } = world.tuning::<SceneryTuning>(id);
        physics::set_body(world, id, Body::obstacle(lamp_radius));
        if !world.is(id, Tags::BURNT) {
            light::set(world, id, Source::Lamp, lamp_light);
        }
    },
    build: |world, id| {
        world.attach(
            id,
            (Workable::new(Work::Hammer, world.tuning::<SceneryTuning>(id).hammer_work), Loot::sure(&[(Kind::Log, 1)])),
        );
        fire::make_flammable(world, id, FireSize::Medium, Nature::Object);
    },
    ..Blueprint::new("Road Lamp", "One of the last still burning. Warm light is honest.")
};

pub const SKELETON: Blueprint = Blueprint {
    tags: Tags::PLAYERSKELETON,
    tune: |world, id| {
        physics::set_body(world, id, Body::small_obstacle(world.tuning::<SceneryTuning>(id).skeleton_radius))
    },
    build: |world, id| {
        world.attach(
            id,
            (
                Workable::new(Work::Hammer, world.tuning::<SceneryTuning>(id).hammer_work),
                Loot::sure(&[(Kind::BoneShard, 2)]),
            ),
        );
    },
    ..Blueprint::new("Skeleton", "A lamplighter, by the hood. They liked berries.")
};

pub const PORTAL: Blueprint = Blueprint {
    tune: |world, id| light::set(world, id, Source::Portal, world.tuning::<SceneryTuning>(id).portal_light),
    haunt: revival::revive_at_a_price,
    ..Blueprint::new("Portal", "A ghost who haunts it comes back, a little less than before.")
};

pub(super) fn rock(world: &mut World, id: Id) {
    let loot = Loot::sure(&[(Kind::Stone, 3)]).and_maybe(Kind::LuckyNugget, 0.25);
    world.attach(id, (Workable::new(Work::Mine, world.tuning::<SceneryTuning>(id).rock_work), loot));
}
