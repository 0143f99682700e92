//! Plants: ripe, picked, and in time ripe again.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::light::{self, LIGHT_RADIUS, Source};
use crate::sim::core::graph::StateName::{Growing, Picked, Ripe};
use crate::sim::core::graph::{self, Cause, Graph, InState, State};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Listen, RegisterState, Saved, Secs, Sent, Tags, Ticks, Unit, lifecycle,
};
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::items::inventory;
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<PlantTuning>("plants")
        .blueprint(Kind::GlowBerryPlant, &GLOW_BERRY_PLANT)
        .blueprint(Kind::CaveTurnip, &CAVE_TURNIP)
        .blueprint(Kind::Mushroom, &MUSHROOM)
        .blueprint(Kind::Grass, &GRASS)
        .blueprint(Kind::Sapling, &SAPLING);
    app.editable_component::<Plant>(Saved("plant"), Sent::never()).listen(EventKind::Picked, give_product);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PlantTuning {
    pub berry_regrows: Secs,
    #[reflect(@LIGHT_RADIUS)]
    pub berry_light: f32,
    pub turnip_ripens: Secs,
    pub mushroom_regrows: Secs,
    pub grass_regrows: Secs,
    pub sapling_regrows: Secs,
}

/// It can be picked when ripe, and in time ripens again.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Plant {
    pub product: Kind,
    /// How long it takes to ripen.
    pub grows: Secs,
    /// The radius of its light while it is ripe.
    #[reflect(@LIGHT_RADIUS, @Unit::Distance)]
    pub light: f32,
}

pub const GLOW_BERRY_PLANT: Blueprint = Blueprint {
    tags: Tags::PLANT,
    tune: |world, id| {
        let PlantTuning { berry_regrows, berry_light, .. } = world.tuning::<PlantTuning>(id);
        world.attach(id, Plant { product: Kind::LesserGlowBerry, grows: berry_regrows, light: berry_light });
        if world.is(id, Tags::PICKABLE) {
            light_up(world, id);
        }
    },
    build: burns,
    graph: Some(&PERENNIAL),
    ..Blueprint::new("Glow Berry", "It sways with its neighbours, in a wind I cannot feel.")
};

pub const MUSHROOM: Blueprint = Blueprint {
    tags: Tags::PLANT,
    tune: |world, id| {
        let grows = world.tuning::<PlantTuning>(id).mushroom_regrows;
        world.attach(id, Plant { product: Kind::MushroomCap, grows, light: 0.0 });
    },
    build: burns,
    graph: Some(&PERENNIAL),
    ..Blueprint::new("Mushroom", "Its caps are said to quiet the mind.")
};

pub const CAVE_TURNIP: Blueprint = Blueprint {
    tags: Tags::PLANT,
    tune: |world, id| {
        let grows = world.tuning::<PlantTuning>(id).turnip_ripens;
        world.attach(id, Plant { product: Kind::Turnip, grows, light: 0.0 });
    },
    build: burns,
    graph: Some(&CROP),
    ..Blueprint::new("Cave Turnip", "Somebody sowed these, and never came back for them.")
};

pub const GRASS: Blueprint = Blueprint {
    text: DisplayText { name: "Grass", description: "Pale, and dry enough to carry a fire." },
    tune: |world, id| {
        world.attach(
            id,
            Plant { product: Kind::CutGrass, grows: world.tuning::<PlantTuning>(id).grass_regrows, light: 0.0 },
        )
    },
    ..MUSHROOM
};

pub const SAPLING: Blueprint = Blueprint {
    text: DisplayText { name: "Sapling", description: "It is doing its best." },
    tune: |world, id| {
        world.attach(
            id,
            Plant { product: Kind::Twigs, grows: world.tuning::<PlantTuning>(id).sapling_regrows, light: 0.0 },
        )
    },
    ..MUSHROOM
};

fn burns(world: &mut World, id: Id) {
    fire::make_flammable(world, id, FireSize::Medium, Nature::Object);
}

static PERENNIAL: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([
        State::new(Ripe).tags(Tags::PICKABLE).on_enter(light_up_unless_regrown).at(8, light_up),
        State::new(Picked).lasts_for(growing_time).then(Ripe).on_enter(darken),
    ])
});

static CROP: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([State::new(Growing).lasts_for(growing_time).then(Ripe), State::new(Ripe).tags(Tags::HARVESTABLE)])
});

fn growing_time(world: &mut World, id: Id) -> Option<Ticks> {
    Some(world.read::<Plant>(id)?.grows.ticks())
}

fn light_up_unless_regrown(world: &mut World, id: Id) {
    if world.read::<InState>(id).is_some_and(|state| state.cause != Cause::Timeout) {
        light_up(world, id);
    }
}

fn light_up(world: &mut World, id: Id) {
    if let Some(radius) = world.read::<Plant>(id).map(|plant| plant.light).filter(|radius| *radius > 0.0) {
        light::set(world, id, Source::Berry, radius);
    }
}

fn darken(world: &mut World, id: Id) {
    light::set(world, id, Source::Berry, 0.0);
}

/// At once rather than through the graph's queue, so that two pickers on one tick cannot both be served.
fn give_product(world: &mut World, id: Id, event: &Event) {
    let (&Event::Picked { by }, Some(&plant), Some(at)) = (event, world.read::<Plant>(id), world.position(id)) else {
        return;
    };
    let product = lifecycle::spawn(world, plant.product, at);
    inventory::pick_up(world, by, product);
    if world.is(id, Tags::HARVESTABLE) {
        lifecycle::remove(world, id);
    } else {
        graph::enter(world, id, Picked, Cause::Event(EventKind::Picked));
    }
}
