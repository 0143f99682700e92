//! An invader that has come for no researcher: it keeps near its home, hunts players, and may pull down new posts.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::InvaderTuning;
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::graph::StateName;
use crate::sim::core::{Access, Effect, Event, Id, Kind, Secs, Tags, grid, raise};
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::behaviours::{LeashTuning, leash, reasons, wander};
use crate::sim::rules::combat::{Combat, chase};
use crate::sim::rules::ground::work::{self, Workable};
use crate::sim::rules::home::Home;
use crate::sim::rules::items::loot::Loot;
use crate::sim::rules::statuses::cold::{self, ColdTuning};
use crate::sim::rules::statuses::shock::Shockable;
use crate::sim::rules::statuses::sleep;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct RoamTuning {
    pub hunts_within: f32,
    pub gives_up_beyond: f32,
    pub wrecks_within: f32,
    pub leash: LeashTuning,
    pub cold: ColdTuning,
}

pub fn roams(world: &World, id: Id) -> bool {
    world.tuning::<InvaderTuning>(id).roam.hunts_within > 0.0
}

/// The original's invaders feel no cold, shock or sleep, and have no home.
pub(super) fn tune(world: &mut World, id: Id) {
    if roams(world, id) {
        cold::tune(world, id, world.tuning::<InvaderTuning>(id).roam.cold);
        if !world.has::<Home>(id) {
            world.attach(id, (Home::where_it_stands(world, id), Shockable::default()));
            sleep::start(world, id, false);
        }
    }
}

/// A post that a player has set, and that the road's light has yet to reach.
fn new_post(world: &World, id: Id) -> Option<Id> {
    let is_new = |other| {
        world.has::<Workable>(other)
            && world.read(other).is_some_and(Post::is_of_the_road)
            && post::fuel_of(world, other).is_some_and(|it| !world.is(it, Tags::FULLLIGHTER))
    };
    let tuning = world.tuning::<InvaderTuning>(id);
    let struck = world.read::<Combat>(id)?.last_struck;
    let is_set_on_it = struck.is_none_or(|struck| world.now() > struck.tick + tuning.distracted_for.ticks());
    let range = Some(tuning.roam.wrecks_within).filter(|range| *range > 0.0 && is_set_on_it)?;
    grid::nearest(world, world.position(id)?, range, is_new)
}

pub(super) fn wreck() -> Node {
    Node::leaf("wreck a new post", |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let Some(post) = new_post(world, id) else { return Status::Failed };
        if memory.status == Status::Ready {
            raise(world, id, Event::Effect { effect: Effect::RaidWarning });
        }
        chase::walk_up_and_enter(world, id, post, world.tuning::<InvaderTuning>(id).arrives_within, StateName::Chop);
        Status::Running
    })
    .because(|world, id| reasons::away(world, id, "new post", new_post(world, id)))
}

/// A post that falls leaves its kit, so that the road can always be mended.
pub(super) fn strike_the_post(world: &mut World, id: Id) {
    let reach = world.tuning::<InvaderTuning>(id).arrives_within + 1.0;
    if let Some(post) = new_post(world, id).filter(|post| world.distance(id, *post) <= reach) {
        world.attach(post, Loot::sure(&[(Kind::LanternPostKit, 1)]));
        work::work(world, post, Some(id), 1);
    }
}

pub(super) fn keep_near_home() -> Node {
    let about_home = [
        leash(|tuning: &InvaderTuning| tuning.roam.leash),
        wander(|tuning: &InvaderTuning| tuning.roam.leash.return_within),
    ];
    Node::during("while it has a home", |world, id| world.has::<Home>(id), Node::priority(Secs(0.25), about_home))
        .because(reasons::home)
}
