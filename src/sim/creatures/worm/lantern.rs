//! The lantern worm: a wooden worm that hunts whoever holds a real red lantern, and burns.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{WORM, WormTuning, hunting, states};
use crate::sim::core::limits::{COUNT, FRACTION, POSITIVE};
use crate::sim::core::{Access, Id, Kind, Material, Tags, grid};
use crate::sim::rules::blueprint::DisplayText;
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::{Find, Tactics};
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::statuses::fire::{self, FireSize, Nature};
use crate::sim::rules::vitals::health;
use crate::sim::rules::{Blueprint, home};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LanternWormTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@COUNT)]
    pub meat: u32,
    #[reflect(@COUNT)]
    pub logs: u32,
    #[reflect(@COUNT)]
    pub nuggets: u32,
    #[reflect(@FRACTION)]
    pub lantern_chance: f32,
    #[reflect(@FRACTION)]
    pub bulb_chance: f32,
}

pub const LANTERN_WORM: Blueprint = Blueprint {
    text: DisplayText {
        name: "Lantern Worm",
        description: "Lacquered wood, and jealous of any real lantern. It would burn.",
    },
    tags: WORM.tags.union(Tags::WOODEN),
    tune,
    build: |world, id| {
        super::build(world, id);
        world.attach(id, Substance::from(Material::Wood));
        fire::make_flammable(world, id, FireSize::Large, Nature::Creature);
    },
    graph: Some(&states::WOODEN_GRAPH),
    tactics: Tactics { scan: Some(scan), keep: Some(keep), ..Tactics::USUAL },
    ..WORM
};

fn tune(world: &mut World, id: Id) {
    let tuning = world.tuning::<LanternWormTuning>(id);
    let loot =
        Loot::sure(&[(Kind::MonsterMeat, tuning.meat), (Kind::Log, tuning.logs), (Kind::LuckyNugget, tuning.nuggets)])
            .and_maybe(Kind::RedLantern, tuning.lantern_chance)
            .and_maybe(Kind::LightBulb, tuning.bulb_chance);
    super::tune_as(world, id, tuning.health, loot);
}

fn holds_a_lantern(world: &World, id: Id) -> bool {
    inventory::worn(world, id, WornSlot::Hand).is_some_and(|item| world.is(item, Tags::REDLANTERN))
}

fn nearest_holder(world: &World, id: Id) -> Option<Id> {
    grid::nearest(world, world.position(id)?, world.tuning::<WormTuning>(id).scan_range, |other| {
        hunting::is_quarry(world, other) && holds_a_lantern(world, other)
    })
}

fn scan(world: &World, id: Id) -> Option<Find> {
    let holder = nearest_holder(world, id).filter(|_| !world.is(id, Tags::LURE));
    holder.map(|target| Find { target, is_forced: true }).or_else(|| hunting::scan(world, id))
}

fn keep(world: &World, id: Id, target: Id) -> bool {
    let (range, distance) = (world.tuning::<WormTuning>(id).keep_range, world.distance(id, target));
    let has_strayed = home::of(world, id).is_some_and(|home| world.distance_to(target, home) > range);
    if world.is(id, Tags::LURE) || !health::is_alive(world, target) || has_strayed {
        return false;
    }
    holds_a_lantern(world, target)
        || distance < range && nearest_holder(world, id).is_none_or(|holder| world.distance(id, holder) >= distance)
}
