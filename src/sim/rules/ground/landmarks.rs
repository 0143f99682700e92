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
        .blueprint(Kind::MoonPillar, &MOON_PILLAR)
        .blueprint(Kind::ThornGate, &THORN_GATE)
        .blueprint(Kind::RibGate, &RIB_GATE)
        .blueprint(Kind::EmberGate, &EMBER_GATE)
        .blueprint(Kind::GiantMushroom, &GIANT_MUSHROOM)
        .blueprint(Kind::WreckedCart, &WRECKED_CART)
        .blueprint(Kind::OldWell, &OLD_WELL)
        .blueprint(Kind::BoneTotem, &BONE_TOTEM)
        .blueprint(Kind::Forge, &FORGE)
        .blueprint(Kind::WormNest, &WORM_NEST)
        .blueprint(Kind::Statue, &STATUE)
        .blueprint(Kind::Shrine, &SHRINE)
        .blueprint(Kind::VaultDoor, &VAULT_DOOR)
        .blueprint(Kind::HayRick, &HAY_RICK)
        .blueprint(Kind::WeaponRack, &WEAPON_RACK);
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
    STALL, stall, Paper, "Stall", "No two sell the same, but all take nuggets. It buys bones, glass and brilliance.";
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
    THORN_GATE, thorn_gate, Glow, "Thorn Gate", "It will stand for as long as the worm does.";
    RIB_GATE, rib_gate, Torch, "Rib Gate", "Nobody gets past until the burrow is quiet.";
    EMBER_GATE, ember_gate, Fire, "Ember Gate", "It will cool when the centipede does.";
    GIANT_MUSHROOM, giant_mushroom, Glow, "Giant Mushroom", "It has had a very long time, and nothing else to do.";
    WRECKED_CART, wrecked_cart, Lamp, "Wrecked Cart", "One of ours. They nearly made it.";
    OLD_WELL, old_well, Lamp, "Old Well", "I dropped a stone in. I am still waiting.";
    BONE_TOTEM, bone_totem, Fire, "Bone Totem", "A warning, by someone with plenty of spares.";
    FORGE, forge, Fire, "Forge", "Still warm, and the smith long gone.";
    WORM_NEST, worm_nest, Glow, "Worm Nest", "Every one of those will want a berry of its own.";
    STATUE, statue, Paper, "Statue", "The first lamplighter. They got the nose wrong.";
    SHRINE, shrine, Moon, "Shrine", "The niche is just the size of a cage.";
    VAULT_DOOR, vault_door, Lamp, "Vault Door", "It was locked from the outside.";
    HAY_RICK, hay_rick, Lamp, "Hay Rick", "Something large has been sleeping in it.";
    WEAPON_RACK, weapon_rack, Lamp, "Weapon Rack", "They took the good ones, and it did not help.";
}
