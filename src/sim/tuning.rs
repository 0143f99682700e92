//! Every number of the rules. `assets/tuning/classic.toml` gives them all, with their units.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::combat::CombatTuning;
use super::core::brain::behaviours::BrainTuning;
use super::core::dormancy::DormancyTuning;
use super::core::{Access, RegisterState};
use super::creatures::worm::WormTuning;
use super::items::ItemTuning;
use super::items::catalogue::{PerishableTuning, WeaponTuning};
use super::items::food::{FoodTuning, GlowTuning};
use super::items::lantern::LanternTuning;
use super::player::PlayerTuning;
use super::vitals::darkness::DarknessTuning;
use super::vitals::sanity::SanityTuning;
use super::world::plants::PlantTuning;
use super::world::scenery::SceneryTuning;

pub fn plugin(app: &mut App) {
    app.state_resource::<Tuning>().register_type::<Tuning>();
}

#[derive(Resource, Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    pub player: PlayerTuning,
    pub sanity: SanityTuning,
    pub darkness: DarknessTuning,
    pub worm: WormTuning,
    pub combat: CombatTuning,
    pub brain: BrainTuning,
    pub dormancy: DormancyTuning,
    pub plants: PlantTuning,
    pub scenery: SceneryTuning,
    pub items: ItemTuning,
    pub spear: WeaponTuning,
    pub hand_lantern: LanternTuning,
    pub glow: GlowTuning,
    pub glow_berry: PerishableTuning,
    pub lesser_glow_berry: PerishableTuning,
    pub monster_meat: PerishableTuning,
    pub light_bulb: PerishableTuning,
    pub turnip: PerishableTuning,
    pub mushroom_cap: PerishableTuning,
    pub salve: FoodTuning,
}

impl Default for Tuning {
    fn default() -> Self {
        toml::from_str(include_str!("../../assets/tuning/classic.toml")).expect("the classic preset is complete")
    }
}

/// Swaps the tuning, and has everything that exists take its new numbers.
pub fn retune(world: &mut World, tuning: Tuning) {
    world.insert_resource(tuning);
    for id in world.ids() {
        if let Some(kind) = world.kind(id) {
            (kind.blueprint().tune)(world, id);
        }
    }
}
