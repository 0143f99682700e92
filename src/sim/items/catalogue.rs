//! The kinds of item that are neither weapons nor armour.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::food::{Diet, Food, FoodTuning};
use super::{Equippable, Item, WornSlot, lantern, spoilage};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{Access, Blueprint, Id, Secs, Tags};
use crate::sim::kinds::Kind;
use crate::sim::statuses::fire::{self, FireSize, Nature};
use crate::sim::world::light::{self, Source};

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
    tune: |world, id| luminous(world, id, world.tuning().glow_berry, 10, Source::Glow),
    ..Blueprint::new("Glow Berry", "The bait itself. Eat it, and I shall shine for minutes.")
};

pub const LESSER_GLOW_BERRY: Blueprint = Blueprint {
    tags: Tags::LIGHTBATTERY.union(Tags::LESSER),
    size_of: Some(Kind::GlowBerry),
    tune: |world, id| luminous(world, id, world.tuning().lesser_glow_berry, 10, Source::Glow),
    ..Blueprint::new("Lesser Glow Berry", "Fuel for the lantern, or a minute's shine for me.")
};

pub const LIGHT_BULB: Blueprint = Blueprint {
    tags: Tags::LIGHTBATTERY,
    tune: |world, id| luminous(world, id, world.tuning().light_bulb, 40, Source::Bulb),
    build: burns_small,
    ..Blueprint::new("Light Bulb", "A flower that remembers the sun.")
};

pub const MONSTER_MEAT: Blueprint = Blueprint {
    tune: |world, id| perishable(world, id, world.tuning().monster_meat, 20, Diet::MEAT),
    ..Blueprint::new("Monster Meat", "It would do me more harm than the worm did.")
};

pub const TURNIP: Blueprint = Blueprint {
    tune: |world, id| perishable(world, id, world.tuning().turnip, 40, Diet::VEGETABLE),
    build: burns_small,
    ..Blueprint::new("Turnip", "Honest, at least.")
};

pub const MUSHROOM_CAP: Blueprint = Blueprint {
    size_of: Some(Kind::Mushroom),
    tune: |world, id| perishable(world, id, world.tuning().mushroom_cap, 40, Diet::VEGETABLE),
    build: burns_small,
    ..Blueprint::new("Mushroom Cap", "It tastes of cellars, and steadies the nerves.")
};

pub const SALVE: Blueprint = Blueprint {
    tune: |world, id| {
        item(world, id, 20);
        world.attach(id, Food { class: Diet::MEDICINE, effects: world.tuning().salve });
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
    physics::set_body(world, id, Body::item(world.tuning().items.body));
}

fn perishable(world: &mut World, id: Id, tuning: PerishableTuning, stacks_to: u32, class: Diet) {
    item(world, id, stacks_to);
    world.attach(id, Food { class, effects: tuning.food });
    spoilage::keep_for(world, id, tuning.spoils.ticks());
}

fn luminous(world: &mut World, id: Id, tuning: PerishableTuning, stacks_to: u32, source: Source) {
    perishable(world, id, tuning, stacks_to, Diet::VEGETABLE);
    light::set(world, id, source, world.tuning().items.light);
}
