//! The kinds of item that are neither weapons nor armour.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::food::{Diet, Food, FoodTuning};
use super::{Equippable, Item, ItemTuning, WornSlot, lantern, spoilage};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Secs, Tags};
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<PerishableTuning>("glow_berry")
        .tuning_table::<PerishableTuning>("lesser_glow_berry")
        .tuning_table::<PerishableTuning>("monster_meat")
        .tuning_table::<PerishableTuning>("light_bulb")
        .tuning_table::<PerishableTuning>("turnip")
        .tuning_table::<PerishableTuning>("mushroom_cap")
        .tuning_table::<FoodTuning>("salve")
        .blueprint(Kind::HandLantern, &HAND_LANTERN)
        .blueprint(Kind::GlowBerry, &GLOW_BERRY)
        .blueprint(Kind::LesserGlowBerry, &LESSER_GLOW_BERRY)
        .blueprint(Kind::MonsterMeat, &MONSTER_MEAT)
        .blueprint(Kind::LightBulb, &LIGHT_BULB)
        .blueprint(Kind::Turnip, &TURNIP)
        .blueprint(Kind::MushroomCap, &MUSHROOM_CAP)
        .blueprint(Kind::Salve, &SALVE)
        .blueprint(Kind::LuckyNugget, &LUCKY_NUGGET)
        .blueprint(Kind::Rot, &ROT)
        .blueprint(Kind::MoonGlass, &MOON_GLASS)
        .blueprint(Kind::Brilliance, &BRILLIANCE)
        .blueprint(Kind::BoneShard, &BONE_SHARD)
        .blueprint(Kind::Poop, &POOP)
        .blueprint(Kind::Ash, &ASH)
        .blueprint(Kind::Log, &LOG)
        .blueprint(Kind::Stone, &STONE)
        .blueprint(Kind::CutGrass, &CUT_GRASS)
        .blueprint(Kind::Twigs, &TWIGS);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PerishableTuning {
    pub food: FoodTuning,
    pub spoils: Secs,
}

pub const HAND_LANTERN: Blueprint = Blueprint {
    tune: |world, id| {
        item(world, id, 1);
        world.attach(id, Equippable(WornSlot::Belt));
        lantern::tune(world, id);
    },
    ..Blueprint::new("Hand Lantern", "It burns glow berries. I should keep one spare.")
};

pub const GLOW_BERRY: Blueprint = Blueprint {
    tags: Tags::LIGHTBATTERY,
    tune: |world, id| luminous(world, id, world.tuning::<PerishableTuning>(id), 10, Source::Glow),
    ..Blueprint::new("Glow Berry", "The bait itself. Eat it, and I shall shine for minutes.")
};

pub const LESSER_GLOW_BERRY: Blueprint = Blueprint {
    tags: Tags::LIGHTBATTERY.union(Tags::LESSER),
    tune: |world, id| luminous(world, id, world.tuning::<PerishableTuning>(id), 10, Source::Glow),
    ..Blueprint::new("Lesser Glow Berry", "Fuel for the lantern, or a minute's shine for me.")
};

pub const LIGHT_BULB: Blueprint = Blueprint {
    tags: Tags::LIGHTBATTERY,
    tune: |world, id| luminous(world, id, world.tuning::<PerishableTuning>(id), 40, Source::Bulb),
    build: burns_small,
    ..Blueprint::new("Light Bulb", "A flower that remembers the sun.")
};

pub const MONSTER_MEAT: Blueprint = Blueprint {
    tune: |world, id| perishable(world, id, world.tuning::<PerishableTuning>(id), 20, Diet::MEAT),
    ..Blueprint::new("Monster Meat", "It would do me more harm than the worm did.")
};

pub const TURNIP: Blueprint = Blueprint {
    tune: |world, id| perishable(world, id, world.tuning::<PerishableTuning>(id), 40, Diet::VEGETABLE),
    build: burns_small,
    ..Blueprint::new("Turnip", "Honest, at least.")
};

pub const MUSHROOM_CAP: Blueprint = Blueprint {
    tune: |world, id| perishable(world, id, world.tuning::<PerishableTuning>(id), 40, Diet::VEGETABLE),
    build: burns_small,
    ..Blueprint::new("Mushroom Cap", "It tastes of cellars, and steadies the nerves.")
};

pub const SALVE: Blueprint = Blueprint {
    tune: |world, id| {
        item(world, id, 20);
        world.attach(id, Food { class: Diet::MEDICINE, effects: world.tuning::<FoodTuning>(id) });
    },
    ..Blueprint::new("Salve", "It stings, and then it mends.")
};

pub const LUCKY_NUGGET: Blueprint = Blueprint {
    tune: |world, id| item(world, id, 40),
    ..Blueprint::new("Lucky Nugget", "Not so lucky for its last owner.")
};

pub const ROT: Blueprint = kindling("Rot", "I kept that too long.");
pub const POOP: Blueprint = kindling("Poop", "I know where that has been. I have been there too.");
pub const CUT_GRASS: Blueprint = kindling("Cut Grass", "Dry as a sermon.");
pub const TWIGS: Blueprint = kindling("Twigs", "They would burn at a harsh word.");

pub const LOG: Blueprint = Blueprint {
    tune: |world, id| item(world, id, 20),
    build: |world, id| fire::make_flammable(world, id, FireSize::Medium, Nature::Object),
    ..Blueprint::new("Log", "It smells of mushroom.")
};

pub const STONE: Blueprint = mineral("Stone", "The cave has plenty more.");
pub const ASH: Blueprint = mineral("Ash", "Whatever it was, it was bright.");
pub const MOON_GLASS: Blueprint = mineral("Moon Glass", "It is cold, and it rings.");
pub const BRILLIANCE: Blueprint = mineral("Brilliance", "A spirit's last good idea.");
pub const BONE_SHARD: Blueprint = mineral("Bone Shard", "Sorry, friend.");

const fn mineral(name: &'static str, description: &'static str) -> Blueprint {
    Blueprint { tune: |world, id| item(world, id, 40), ..Blueprint::new(name, description) }
}

const fn kindling(name: &'static str, description: &'static str) -> Blueprint {
    Blueprint { tune: |world, id| item(world, id, 40), build: burns_small, ..Blueprint::new(name, description) }
}

fn burns_small(world: &mut World, id: Id) {
    fire::make_flammable(world, id, FireSize::Small, Nature::Object);
}

/// The first call decides how high it stacks.
pub fn item(world: &mut World, id: Id, stacks_to: u32) {
    if !world.has::<Item>(id) {
        world.attach(id, Item { count: 1, stacks_to, made: world.now() });
    }
    physics::set_body(world, id, Body::item(world.tuning::<ItemTuning>(id).body));
}

fn perishable(world: &mut World, id: Id, tuning: PerishableTuning, stacks_to: u32, class: Diet) {
    item(world, id, stacks_to);
    world.attach(id, Food { class, effects: tuning.food });
    spoilage::keep_for(world, id, tuning.spoils.ticks());
}

fn luminous(world: &mut World, id: Id, tuning: PerishableTuning, stacks_to: u32, source: Source) {
    perishable(world, id, tuning, stacks_to, Diet::VEGETABLE);
    light::set(world, id, source, world.tuning::<ItemTuning>(id).light);
}
