//! The lamplighter.

mod badge;
mod intent;
pub mod moves;
pub mod revival;
mod states;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::badge::PlayerName;
pub use self::intent::{Intent, Intents};
pub use self::states::graph;
use super::blueprint::DisplayText;
use super::combat::cries::Lines;
use super::combat::{Fighter, Tactics};
use super::ground::light::{self, LIGHT_RADIUS, Lights, Source};
use super::items::SpeedFactor;
use super::items::food::{Diet, Eater};
use super::items::inventory::{self, Inventory};
use super::statuses::cold::{self, ColdTuning};
use super::statuses::fire::{self, FireSize, Nature};
use super::statuses::grogginess::Grogginess;
use super::statuses::shock::Shockable;
use super::statuses::weather;
use super::vitals::darkness::LightSense;
use super::vitals::{health, sanity};
use super::{Blueprint, RegisterBlueprint, riding};
use crate::sim::core::limits::{POSITIVE, SPEED};
use crate::sim::core::locomotion::{Pace, Walker};
use crate::sim::core::physics::{self, Body, BodyTuning};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Controls, Id, Kind, PendingAction, Phase, Tags, Tick, in_id_order};

pub fn plugin(app: &mut App) {
    app.tuning_table::<PlayerTuning>("player").blueprint(Kind::Player, &PLAYER);
    app.add_plugins((badge::plugin, intent::plugin, moves::plugin, revival::plugin))
        .add_systems(Tick, (revival::count_down_protection, set_paces).chain().in_set(Phase::SetPaces));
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
    pub cold: ColdTuning,
    pub revival: revival::RevivalTuning,
    pub protection: revival::ProtectionTuning,
}

pub const PLAYER: Blueprint = Blueprint {
    disguises: &[(Tags::PLAYERGHOST, &DisplayText { name: "Ghost", description: "At last, I am my own lantern." })],
    tags: Tags::PLAYER.union(Tags::CHARACTER),
    tune,
    build: |world, id| {
        let eater = Eater { diet: Diet::all(), last_meal: None };
        let senses = (LightSense::default(), Lights::default());
        world.attach(id, (Controls::default(), PendingAction::default(), Inventory::default(), eater, senses));
        world.attach(id, (Grogginess::default(), Shockable::default(), moves::Moves::default()));
        weather::make_comfortable(world, id);
        fire::make_flammable(world, id, FireSize::Medium, Nature::Creature);
    },
    tactics: Tactics {
        lines: Some(Lines {
            battle: &[
                "Back into the dark with you!",
                "This road stays lit!",
                "Mind the lantern!",
                "I have had quite enough teeth.",
            ],
            giving_up: &["Stay down there, then."],
        }),
        ..Tactics::USUAL
    },
    graph: Some(&states::GRAPH),
    haunt: revival::revive_at_a_price,
    ..Blueprint::new("Lamplighter", "Somebody has to light the road.")
};

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<PlayerTuning>(id);
    world.attach(id, (tuning.fighter, Walker { speed: tuning.speed, impatient: true }));
    health::set_max(world, id, tuning.health);
    sanity::set_max(world, id, tuning.sanity);
    cold::tune(world, id, tuning.cold);
    fit_body(world, id);
}

pub fn fit_body(world: &mut World, id: Id) {
    let tuning = world.tuning::<PlayerTuning>(id);
    if world.is(id, Tags::PLAYERGHOST) {
        physics::set_body(world, id, Body::ghost(tuning.ghost_body));
        light::set(world, id, Source::Ghost, tuning.ghost_light);
    } else {
        physics::set_body(world, id, Body::character(tuning.body));
    }
}

/// A rider goes at the mount's speed, and it is the mount's gear that counts.
fn set_paces(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    for id in in_id_order(players.iter(world).copied()) {
        let legs = riding::mount_of(world, id).unwrap_or(id);
        let speed_of = |id| world.read::<Walker>(id).map_or(0.0, |walker| walker.speed).max(f32::EPSILON);
        let gear: f32 = inventory::equipment(world, legs)
            .into_iter()
            .chain([id])
            .filter_map(|item| world.read::<SpeedFactor>(item))
            .map(|heft| heft.0)
            .product();
        let factor = speed_of(legs) / speed_of(id)
            * gear
            * world.read::<Grogginess>(id).map_or(1.0, |groggy| groggy.speed_factor);
        world.change(id, |pace: &mut Pace| pace.factor = factor);
    }
}
