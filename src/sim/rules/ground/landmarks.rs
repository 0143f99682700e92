//! What gives each region of the cave its look and its light. Only the rocks among them can be harmed.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::light::{self, LIGHT_RADIUS, Source};
use super::scenery::rock;
use crate::sim::core::limits::BODY_RADIUS;
use crate::sim::core::physics::{self, Body};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Kind};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<LandmarkTuning>("landmarks")
        .blueprint(Kind::Tent, &TENT)
        .blueprint(Kind::Campfire, &CAMPFIRE)
        .blueprint(Kind::SupplyPile, &SUPPLY_PILE)
        .blueprint(Kind::Banner, &BANNER)
        .blueprint(Kind::GreatRibs, &GREAT_RIBS)
        .blueprint(Kind::GlowRoots, &GLOW_ROOTS)
        .blueprint(Kind::EmberVent, &EMBER_VENT)
        .blueprint(Kind::Basalt, &BASALT)
        .blueprint(Kind::MoonCrystal, &MOON_CRYSTAL)
        .blueprint(Kind::MoonGate, &MOON_GATE)
        .blueprint(Kind::MoonPool, &MOON_POOL)
        .blueprint(Kind::MoonPillar, &MOON_PILLAR);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Landmark {
    #[reflect(@BODY_RADIUS)]
    pub radius: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
}

macro_rules! landmarks {
    ($($constant:ident, $key:ident, $source:ident, $name:literal, $description:literal $(, $build:path)?;)*) => {
        #[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
        #[serde(deny_unknown_fields)]
        pub struct LandmarkTuning {
            $(pub $key: Landmark,)*
        }

        $(pub const $constant: Blueprint = Blueprint {
            tune: |world, id| {
                let Landmark { radius, light } = world.tuning::<LandmarkTuning>(id).$key;
                physics::set_body(world, id, Body::obstacle(radius));
                light::set(world, id, Source::$source, light);
            },
            $(build: $build,)?
            ..Blueprint::new($name, $description)
        };)*
    };
}

landmarks! {
    STALL, stall, Paper, "Stall", "Kits, lanterns and salves, for nuggets. It buys bones, glass and brilliance.";
    TENT, tent, Lamp, "Tent", "The last shift left in a hurry.";
    CAMPFIRE, campfire, Fire, "Campfire", "The kettle has been about to boil for years.";
    SUPPLY_PILE, supply_pile, Lamp, "Supplies", "Rope, poles, and a great many empty crates.";
    BANNER, banner, Lamp, "Banner", "There was a festival here. Some of the lanterns stayed on.";
    GREAT_RIBS, great_ribs, Lamp, "Great Ribs", "It was enormous, and something ate it.";
    GLOW_ROOTS, glow_roots, Torch, "Glow-worm Roots", "Small worms, for once. They give a fair light.";
    EMBER_VENT, ember_vent, Fire, "Ember Vent", "The cave is breathing out.", rock;
    BASALT, basalt, Lamp, "Basalt", "Six sides to every one. Somebody was very tidy.", rock;
    MOON_CRYSTAL, moon_crystal, Moon, "Moon Crystal", "Cold light, but it keeps the dark off.";
    MOON_GATE, moon_gate, Moon, "Moon Gate", "It will stand for as long as the evolved guard does.";
    MOON_POOL, moon_pool, Moon, "Moon Pool", "One look, and everything is terribly clear.";
    MOON_PILLAR, moon_pillar, Moon, "Moon Pillar", "The same crescent, over and over. They were keen on it.";
}
