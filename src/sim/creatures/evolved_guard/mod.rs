//! The evolved guard: a duel with a gestalt that never walks. It charges, summons, bursts into shards and blinks away.

mod attacks;
mod bond;
mod brain;
mod states;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::bond::{Bond, has_room_for_an_ally, raise_ally};
pub use self::brain::GuardCooldowns;
use super::gestalt::capture::Capturable;
use super::gestalt::{GuardTuning, family};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::limits::{COUNT, FRACTION, Limit, POSITIVE, SPEED};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Damage, Id, Kind, Secs, Span, Tags};
use crate::sim::creatures::gestalt::GestaltTuning;
use crate::sim::rules::combat::modifiers::{BodyDefence, DamageBonus};
use crate::sim::rules::combat::warnings::{DashPlan, Warn};
use crate::sim::rules::combat::{EngagementRules, Fighter};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.warn_of_dash(|world, id| {
        let is_charging =
            world.kind(id) == Some(Kind::EvolvedGuard) && graph::state_of(world, id) == Some(StateName::Charge);
        is_charging.then(|| DashPlan {
            start: 15,
            ticks: 10,
            speed: world.tuning::<EvolvedGuardTuning>(id).dash,
            reach: world.tuning::<GestaltTuning>(id).hit_radius,
        })
    });
    app.tuning_table::<EvolvedGuardTuning>("evolved_guard").blueprint(Kind::EvolvedGuard, &EVOLVED_GUARD);
    app.add_plugins((attacks::plugin, bond::plugin, brain::plugin));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct EvolvedGuardTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    pub capturable_at: f32,
    pub charge: Band,
    pub summon: Band,
    pub burst: Band,
    #[reflect(@SPEED)]
    pub dash: f32,
    pub grogginess: f32,
    pub knockout: Secs,
    #[reflect(@SPEED)]
    pub shard_speed: f32,
    pub shard_range: f32,
    pub teleport: Span,
    #[reflect(@COUNT)]
    pub evades_after: u32,
    pub evasion_gap: Secs,
    pub binds_within: f32,
    #[reflect(@COUNT)]
    pub most_bound: u32,
    pub grudge: Secs,
    pub help_range: f32,
    pub abandoned_after: Secs,
    #[reflect(@FRACTION)]
    pub loot_chances: [f32; 3],
    #[reflect(@Limit(0.0, 180.0))]
    pub spread: f32,
    pub crowded_within: f32,
}

/// One of its attacks, which it uses on a target that is nearer than `under`.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Band {
    pub under: f32,
    pub cooldown: Secs,
    pub damage: Damage,
}

pub const EVOLVED_GUARD: Blueprint = Blueprint {
    tags: Tags::of(&[family::GUARD_TAGS, Tags::HOSTILE, Tags::SCARYTOPREY]),
    tune,
    build: |world, id| {
        let hide = BodyDefence { planar_entity: true, ..default() };
        world.attach(
            id,
            (hide, Bond::default(), GuardCooldowns::default(), EngagementRules { never_cries: true, ..default() }),
        );
        timers::start(world, id, Timer::MindBond, 1);
    },
    graph: Some(&states::GRAPH),
    brain: Some(&brain::TREE),
    haunt: |_, _, _| false,
    ..Blueprint::new("Evolved Guard", "It has an answer for every distance. Worn down, it would fit a cage.")
};

fn tune(world: &mut World, id: Id) {
    let EvolvedGuardTuning { health, capturable_at, charge, .. } = world.tuning::<EvolvedGuardTuning>(id);
    family::tune(world, id, world.tuning::<GuardTuning>(id).speed);
    let fighter = Fighter { damage: charge.damage.physical, period: charge.cooldown, ..default() };
    let mut capturable = world.read(id).cloned().unwrap_or(Capturable::new(3));
    capturable.most_health = Some(capturable_at);
    world.attach(id, (fighter, DamageBonus { planar: charge.damage.planar, ..default() }, capturable));
    health::set_max(world, id, health);
}
