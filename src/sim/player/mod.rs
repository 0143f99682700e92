//! The lamplighter.

mod intent;
mod states;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::intent::{Controls, Intent, Intents};
use super::combat::Fighter;
use super::core::action::Errand;
use super::core::limits::{POSITIVE, SPEED};
use super::core::locomotion::Walker;
use super::core::physics::{self, Body, BodyTuning};
use super::core::{Access, Blueprint, Event, Guise, Id, Tagged, Tags, lifecycle, raise};
use super::items::food::{Diet, Eater};
use super::items::inventory::Inventory;
use super::kinds::Kind;
use super::vitals::darkness::LightSense;
use super::vitals::{health, sanity};
use super::world::light::{self, LIGHT_RADIUS, Lights, Source};

pub fn plugin(app: &mut App) {
    app.add_plugins(intent::plugin);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PlayerTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@POSITIVE)]
    pub sanity: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub fighter: Fighter,
    pub ghost_body: BodyTuning,
    #[reflect(@LIGHT_RADIUS)]
    pub ghost_light: f32,
}

pub const PLAYER: Blueprint = Blueprint {
    disguises: &[(Tags::PLAYERGHOST, &Guise { name: "Ghost", description: "At last, I am my own lantern." })],
    tags: Tags::PLAYER.union(Tags::CHARACTER),
    tune,
    build: |world, id| {
        let eater = Eater { diet: Diet::all(), last_meal: None };
        let senses = (LightSense::default(), Lights::default());
        world.attach(id, (Controls::default(), Errand::default(), Inventory::default(), eater, senses));
    },
    graph: Some(&states::GRAPH),
    ..Blueprint::new("Lamplighter", "Somebody has to light the road.")
};

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning().player;
    world.attach(id, (tuning.fighter, Walker { speed: tuning.speed, impatient: true }));
    health::set_max(world, id, tuning.health);
    sanity::set_max(world, id, tuning.sanity);
    if world.is(id, Tags::PLAYERGHOST) {
        physics::set_body(world, id, Body::ghost(tuning.ghost_body));
        light::set(world, id, Source::Ghost, tuning.ghost_light);
    } else {
        physics::set_body(world, id, Body::character(tuning.body));
    }
}

fn become_ghost(world: &mut World, id: Id) {
    world.change(id, |tags: &mut Tagged| tags.own.insert(Tags::PLAYERGHOST));
    tune(world, id);
    if let Some(at) = world.position(id) {
        lifecycle::spawn(world, Kind::Skeleton, at);
    }
    raise(world, id, Event::BecameGhost);
}
