//! Every number of the rules. `assets/tuning/classic.toml` gives them all, with their units.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::combat::CombatTuning;
use super::core::brain::behaviours::BrainTuning;
use super::core::dormancy::DormancyTuning;
use super::core::limits::{self, PLAIN};
use super::core::{Access, RegisterState};
use super::creatures::beast::BeastTuning;
use super::creatures::centipede::CentipedeTuning;
use super::creatures::dummies::DummyTuning;
use super::creatures::evolved_guard::EvolvedGuardTuning;
use super::creatures::gestalt;
use super::creatures::guardian::GuardianTuning;
use super::creatures::hopper::HopperTuning;
use super::creatures::invader::InvaderTuning;
use super::creatures::invader::researcher::ResearcherTuning;
use super::creatures::pup::PupTuning;
use super::creatures::worm::{LanternWormTuning, WormTuning};
use super::creatures::worm_boss::WormBossTuning;
use super::expedition::ExpeditionTuning;
use super::goal::GoalTuning;
use super::items::ItemTuning;
use super::items::armour::ArmouryTuning;
use super::items::catalogue::PerishableTuning;
use super::items::food::{FoodTuning, GlowTuning};
use super::items::lantern::LanternTuning;
use super::items::trap::TrapTuning;
use super::items::weapons::ArsenalTuning;
use super::lanterns::false_lantern::FalseLanternTuning;
use super::lanterns::post::PostTuning;
use super::lanterns::red::RedLanternTuning;
use super::lanterns::spawner::SpawnerTuning;
use super::player::PlayerTuning;
use super::statuses::falling::FallTuning;
use super::statuses::fire::FireTuning;
use super::statuses::grogginess::GrogginessTuning;
use super::statuses::haunting::HauntTuning;
use super::statuses::knockback::KnockbackTuning;
use super::statuses::shock::ShockTuning;
use super::statuses::sleep::SleepTuning;
use super::statuses::weather::WeatherTuning;
use super::vitals::darkness::DarknessTuning;
use super::vitals::sanity::SanityTuning;
use super::world::fence::FenceTuning;
use super::world::landmarks::LandmarkTuning;
use super::world::plants::PlantTuning;
use super::world::scenery::SceneryTuning;
use super::world::stall::StallTuning;

pub fn plugin(app: &mut App) {
    app.state_resource_saved_apart::<Tuning>().register_type::<Tuning>();
}

#[derive(Resource, Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    pub player: PlayerTuning,
    pub sanity: SanityTuning,
    pub darkness: DarknessTuning,
    pub worm: WormTuning,
    pub lantern_worm: LanternWormTuning,
    pub worm_lantern: FalseLanternTuning,
    pub worm_lantern_spawner: SpawnerTuning,
    pub worm_boss: WormBossTuning,
    pub centipede: CentipedeTuning,
    pub gestalt: gestalt::GestaltTuning,
    pub gestalt_spawner: gestalt::SpawnerTuning,
    pub gestalt_guard: gestalt::GuardTuning,
    pub gestalt_cage: gestalt::CageTuning,
    pub gestalt_projectile: gestalt::ProjectileTuning,
    pub evolved_guard: EvolvedGuardTuning,
    pub invader: InvaderTuning,
    pub researcher: ResearcherTuning,
    pub guardian: GuardianTuning,
    pub cave_hopper: HopperTuning,
    pub lantern_post: PostTuning,
    pub red_lantern: RedLanternTuning,
    pub cave_beast: BeastTuning,
    pub glow_pup: PupTuning,
    pub dummies: DummyTuning,
    pub combat: CombatTuning,
    pub weapons: ArsenalTuning,
    pub armour: ArmouryTuning,
    pub fire: FireTuning,
    pub shock: ShockTuning,
    pub sleep: SleepTuning,
    pub grogginess: GrogginessTuning,
    pub weather: WeatherTuning,
    pub falling: FallTuning,
    pub knockback: KnockbackTuning,
    pub haunting: HauntTuning,
    pub trap: TrapTuning,
    pub fence: FenceTuning,
    pub brain: BrainTuning,
    pub dormancy: DormancyTuning,
    pub plants: PlantTuning,
    pub scenery: SceneryTuning,
    pub landmarks: LandmarkTuning,
    pub stall: StallTuning,
    pub goal: GoalTuning,
    pub expedition: ExpeditionTuning,
    pub items: ItemTuning,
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

/// Some of a tuning's numbers, by their dotted paths. A range or a list counts as one.
pub type Numbers = BTreeMap<String, Value>;

impl Tuning {
    pub fn numbers(&self) -> Numbers {
        let (mut numbers, mut tables) = (Numbers::new(), vec![(String::new(), serde_json::json!(self))]);
        while let Some((path, value)) = tables.pop() {
            match value {
                Value::Object(table) => tables.extend(table.into_iter().map(|(key, it)| (format!("{path}.{key}"), it))),
                number => drop(numbers.insert(path[1..].into(), number)),
            }
        }
        numbers
    }

    /// Those of its numbers that `base` does not share.
    pub fn changes_from(&self, base: &Self) -> Numbers {
        let base = base.numbers();
        self.numbers().into_iter().filter(|(path, number)| base.get(path) != Some(number)).collect()
    }

    /// The error names the number at fault.
    pub fn with(&self, changes: &Numbers) -> Result<Self, String> {
        let mut all = serde_json::json!(self);
        for (path, number) in changes {
            // JSON has no NaN or infinity: they arrive as `null`.
            if number.is_null() || number.as_array().is_some_and(|list| list.contains(&Value::Null)) {
                return Err(format!("`{path}` is not a number"));
            }
            let slot = all.pointer_mut(&format!("/{}", path.replace('.', "/")));
            *slot.ok_or_else(|| format!("there is no number `{path}`"))? = number.clone();
        }
        let changed: Self = serde_path_to_error::deserialize(all).map_err(|error| error.to_string())?;
        limits::check(&changed, PLAIN, "tuning").map(|()| changed)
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
