//! Things that only stand in the way.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::light::{self, LIGHT_RADIUS, Source};
use crate::sim::core::limits::Limit;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{Access, Blueprint, Tags};

const RADIUS: Limit = Limit(0.05, 20.0);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SceneryTuning {
    #[reflect(@RADIUS)]
    pub stalagmite_radius: f32,
    #[reflect(@RADIUS)]
    pub boulder_radius: f32,
    #[reflect(@RADIUS)]
    pub lamp_radius: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub lamp_light: f32,
    #[reflect(@RADIUS)]
    pub skeleton_radius: f32,
}

pub const STALAGMITE: Blueprint = Blueprint {
    tune: |world, id| physics::set_body(world, id, Body::obstacle(world.tuning().scenery.stalagmite_radius)),
    ..Blueprint::new("Stalagmite", "One drip at a time. I admire the patience.")
};

pub const BOULDER: Blueprint = Blueprint {
    tune: |world, id| physics::set_body(world, id, Body::obstacle(world.tuning().scenery.boulder_radius)),
    ..Blueprint::new("Boulder", "It fell from somewhere. I shall not look up.")
};

pub const LAMP: Blueprint = Blueprint {
    tags: Tags::STRUCTURE,
    tune: |world, id| {
        let SceneryTuning { lamp_radius, lamp_light, .. } = world.tuning().scenery;
        physics::set_body(world, id, Body::obstacle(lamp_radius));
        light::set(world, id, Source::Lamp, lamp_light);
    },
    ..Blueprint::new("Road Lamp", "One of the last still burning. Warm light is honest.")
};

pub const SKELETON: Blueprint = Blueprint {
    tags: Tags::PLAYERSKELETON,
    tune: |world, id| physics::set_body(world, id, Body::small_obstacle(world.tuning().scenery.skeleton_radius)),
    ..Blueprint::new("Skeleton", "A lamplighter, by the hood. They liked berries.")
};
