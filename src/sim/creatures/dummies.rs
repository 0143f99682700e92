//! Things that stand and are struck: training dummies, the pot and the wall.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Death, Hit, Idle};
use crate::sim::core::graph::{Graph, Reaction, State};
use crate::sim::core::limits::{POSITIVE, SIGNED};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, EventKind, Id, Kind, Listen, Material, RegisterState, Secs, Sent, Tags, Work, lifecycle,
};
use crate::sim::rules::combat::flinch::{self, Flinch};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::modifiers::{BodyDefence, Defence};
use crate::sim::rules::combat::{Fighter, Tactics};
use crate::sim::rules::ground::scenery::SceneryTuning;
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::vitals::health::{self, Harm, Health};
use crate::sim::rules::vitals::sanity::Aura;
use crate::sim::rules::{Blueprint, RegisterBlueprint, common};

pub fn plugin(app: &mut App) {
    app.tuning_table::<DummyTuning>("dummies")
        .blueprint(Kind::Dummy, &DUMMY)
        .blueprint(Kind::WetDummy, &WET_DUMMY)
        .blueprint(Kind::PlanarDummy, &PLANAR_DUMMY)
        .blueprint(Kind::ToughDummy, &TOUGH_DUMMY)
        .blueprint(Kind::ThornyDummy, &THORNY_DUMMY)
        .blueprint(Kind::ShadowDummy, &SHADOW_DUMMY)
        .blueprint(Kind::Pot, &POT)
        .blueprint(Kind::Wall, &WALL);
    app.trait_component::<HealsWhenLeft>("mends", Sent::never())
        .on_timer(Timer::Mend, |world, id| {
            health::add(world, id, f32::MAX, Harm::default());
        })
        .listen(EventKind::HealthDelta, |world, id, _| {
            let is_hurt = world.read::<Health>(id).is_some_and(|health| health.meter.fraction() < 1.0);
            if let Some(&HealsWhenLeft(after)) = world.read(id).filter(|_| is_hurt) {
                timers::start(world, id, Timer::Mend, after.ticks());
            }
        });
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct DummyTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    pub mends_after: Secs,
    pub cold: ColdTuning,
    pub thorns: f32,
    #[reflect(@SIGNED)]
    pub shadow_aura: f32,
    #[reflect(@POSITIVE)]
    pub pot_health: f32,
    #[reflect(@POSITIVE)]
    pub wall_health: f32,
}

/// It is whole again once it has been left alone for this long.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct HealsWhenLeft(Secs);

const RADIUS: f32 = 0.5;

pub const DUMMY: Blueprint = Blueprint {
    tags: Tags::HOSTILE,
    tune: |world, id| dummy(world, id, Material::Straw, ()),
    build: |world, id| {
        stand_up(world, id, Shockable::tinder());
        fire::make_flammable(world, id, FireSize::Medium, Nature::Creature);
    },
    graph: Some(&DUMMY_GRAPH),
    ..Blueprint::new("Dummy", "Plain straw. It burns, it freezes, it bears no grudge.")
};

const fn special(name: &'static str, description: &'static str, tags: Tags) -> Blueprint {
    Blueprint {
        tags: tags.union(Tags::HOSTILE),
        build: |world, id| stand_up(world, id, Shockable::default()),
        graph: Some(&DUMMY_GRAPH),
        ..Blueprint::new(name, description)
    }
}

pub const WET_DUMMY: Blueprint = Blueprint {
    tune: |world, id| dummy(world, id, Material::Flesh, ()),
    ..special("Wet Dummy", "Soaked through. The shock rod would love it.", Tags::WET)
};

pub const PLANAR_DUMMY: Blueprint = Blueprint {
    tune: |world, id| dummy(world, id, Material::Marble, BodyDefence { planar_entity: true, ..default() }),
    ..special("Planar Dummy", "Only half here. Plain blows lose their force; the scythe does not.", Tags::LUNAR_ALIGNED)
};

pub const TOUGH_DUMMY: Blueprint = Blueprint {
    tune: |world, id| dummy(world, id, Material::Shell, BodyDefence { tough: true, ..default() }),
    ..special("Tough Dummy", "Everything bounces off it but a pickaxe.", Tags::empty())
};

pub const THORNY_DUMMY: Blueprint = Blueprint {
    tune: |world, id| {
        dummy(world, id, Material::Plant, Defence { reflect: world.tuning::<DummyTuning>(id).thorns, ..default() })
    },
    ..special("Thorny Dummy", "Best struck from a distance.", Tags::empty())
};

pub const SHADOW_DUMMY: Blueprint = Blueprint {
    tune: |world, id| {
        dummy(
            world,
            id,
            Material::Shadow,
            Aura { strength: world.tuning::<DummyTuning>(id).shadow_aura, hidden_by: Tags::empty(), range: None },
        )
    },
    ..special(
        "Shadow Dummy",
        "Only the mad can strike it. Standing beside it will see to that.",
        Tags::SHADOWCREATURE.union(Tags::SHADOW_ALIGNED),
    )
};

pub const POT: Blueprint = Blueprint {
    tags: Tags::OBJECT.union(Tags::SMASHABLE),
    tune: |world, id| sturdy(world, id, world.tuning::<DummyTuning>(id).pot_health, Material::Clay),
    build: |world, id| world.attach(id, Loot::sure(&[(Kind::LuckyNugget, 1)]).and_maybe(Kind::Salve, 0.5)),
    graph: Some(&PROP_GRAPH),
    // Nobody holds a grudge against crockery.
    tactics: Tactics { draws_aggro: |world, _, other| world.is(other, Tags::PLAYER), ..Tactics::USUAL },
    ..Blueprint::new("Pot", "Something rattles inside.")
};

pub const WALL: Blueprint = Blueprint {
    tags: Tags::WALL.union(Tags::STRUCTURE),
    tune: |world, id| sturdy(world, id, world.tuning::<DummyTuning>(id).wall_health, Material::Wood),
    build: |world, id| {
        world.attach(id, Workable::new(Work::Hammer, world.tuning::<SceneryTuning>(id).hammer_work));
        fire::make_flammable(world, id, FireSize::Medium, Nature::Object);
    },
    graph: Some(&PROP_GRAPH),
    ..Blueprint::new("Wall", "It will slow an angry beast, for a while.")
};

static PROP_GRAPH: LazyLock<Graph> = LazyLock::new(prop_graph);
static DUMMY_GRAPH: LazyLock<Graph> = LazyLock::new(|| prop_graph().with_cold_and_shock(10));

fn prop_graph() -> Graph {
    Graph::new([
        State::new(Idle).tags(Tags::IDLE),
        State::new(Hit).tags(Tags::HIT).lasts(12).then(Idle),
        State::new(Death).tags(Tags::BUSY).ignores_all().lasts(2).on_enter(common::die).on_timeout(lifecycle::remove),
    ])
    .on(EventKind::Attacked, flinch::flinch)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
}

fn sturdy(world: &mut World, id: Id, health: f32, material: Material) {
    if world.is(id, Tags::BURNT) {
        return;
    }
    world.attach(id, (Fighter::default(), Substance::from(material)));
    health::set_max(world, id, health);
    physics::set_body(world, id, Body::obstacle(RADIUS));
}

fn dummy(world: &mut World, id: Id, material: Material, extras: impl Bundle) {
    let tuning = world.tuning::<DummyTuning>(id);
    sturdy(world, id, tuning.health, material);
    cold::tune(world, id, tuning.cold);
    world.attach(id, (HealsWhenLeft(tuning.mends_after), extras));
}

fn stand_up(world: &mut World, id: Id, shockable: Shockable) {
    world.change(id, |health: &mut Health| health.minimum = 1.0);
    world.attach(id, (shockable, Flinch::chained(3)));
}
