//! The evolved guard: a duel with a spirit that never walks. It charges, summons, bursts into shards and blinks away.

mod attacks;
mod bond;
mod brain;
mod states;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::attacks::GLASS_SHARD;
pub use self::bond::{Bond, has_room_for_an_ally, raise_ally};
pub use self::brain::Duel;
use super::gestalt::capture::Capturable;
use super::gestalt::spirit;
use crate::sim::combat::blow::Damage;
use crate::sim::combat::modifiers::{Edge, Hide};
use crate::sim::combat::{Fighter, Temper};
use crate::sim::core::limits::{COUNT, FRACTION, POSITIVE, SPEED};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Blueprint, Id, Secs, Span, Tags};
use crate::sim::vitals::health;

pub fn plugin(app: &mut App) {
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
    tags: Tags::of(&[spirit::GUARD_TAGS, Tags::HOSTILE, Tags::SCARYTOPREY]),
    tune,
    build: |world, id| {
        let hide = Hide { planar_entity: true, ..default() };
        world.attach(id, (hide, Bond::default(), Duel::default(), Temper { never_cries: true, ..default() }));
        timers::start(world, id, Timer::MindBond, 1);
    },
    graph: Some(&states::GRAPH),
    brain: Some(&brain::TREE),
    haunt: |_, _, _| false,
    ..Blueprint::new("Evolved Guard", "It has an answer for every distance. Worn down, it would fit a cage.")
};

fn tune(world: &mut World, id: Id) {
    let EvolvedGuardTuning { health, capturable_at, charge, .. } = world.tuning().evolved_guard;
    spirit::tune(world, id, world.tuning().gestalt_guard.speed);
    let fighter = Fighter { damage: charge.damage.physical, period: charge.cooldown, ..default() };
    let mut capturable = world.read(id).cloned().unwrap_or(Capturable::new(3));
    capturable.most_health = Some(capturable_at);
    world.attach(id, (fighter, Edge { planar: charge.damage.planar, ..default() }, capturable));
    health::set_max(world, id, health);
}
