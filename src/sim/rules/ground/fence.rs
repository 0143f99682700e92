//! The electric fence: a pair of posts that shocks whatever crosses between them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::work::Workable;
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::limits::Limit;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::{self, Body, Velocity};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, Id, Kind, Lasting, Phase, RegisterState, Saved, Secs, Sent, Tags, Tick, Ticks, Unit, Work, grid,
    in_id_order, lifecycle, raise,
};
use crate::sim::rules::blueprint::Deployment;
use crate::sim::rules::ground::scenery::SceneryTuning;
use crate::sim::rules::items::deploying;
use crate::sim::rules::items::supplies::item;
use crate::sim::rules::statuses::shock::{self, ShockTuning};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<FenceTuning>("fence")
        .blueprint(Kind::FencePost, &FENCE_POST)
        .blueprint(Kind::FenceKit, &FENCE_KIT);
    app.state_component::<FencePost>(Lasting("fence_post"), Sent::to_all())
        .state_component::<Fenced>(Saved("fenced"), Sent::never())
        .add_systems(Tick, guard.in_set(Phase::Hazards));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FenceTuning {
    #[reflect(@Limit(0.0, 100.0))]
    pub span: f32,
    pub link_range: f32,
    pub flee: Secs,
}

const POST_RADIUS: f32 = 0.15;
const CLEARANCE: f32 = 1.0;

/// One of the pair of posts that make an electric fence.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct FencePost {
    partner: Option<Id>,
}

/// A fence has shocked it. It is not shocked by one again, and may flee, until the tick.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Fenced {
    #[reflect(@Unit::Direction)]
    pub away: Vec2,
    #[reflect(@Unit::Tick)]
    pub until: Ticks,
}

pub const FENCE_POST: Blueprint = Blueprint {
    tags: Tags::STRUCTURE,
    build: |world, id| {
        physics::set_body(world, id, Body::small_obstacle(POST_RADIUS));
        world.attach(
            id,
            (FencePost { partner: None }, Workable::new(Work::Hammer, world.tuning::<SceneryTuning>(id).hammer_work)),
        );
        let is_single = |other| other != id && world.has::<FencePost>(other) && partner_of(world, other).is_none();
        if let Some(other) = world
            .position(id)
            .and_then(|at| grid::nearest(world, at, world.tuning::<FenceTuning>(id).link_range, is_single))
        {
            pair(world, id, other);
        }
    },
    ..Blueprint::new("Fence Post", "It is the air between them that bites.")
};

pub const FENCE_KIT: Blueprint = Blueprint {
    tune: |world, id| item(world, id, 10),
    deploy: Some(Deployment { clearance: CLEARANCE, set_down: put_up }),
    ..Blueprint::new("Fence Kit", "Two posts, and a quarrel between them.")
};

/// A partner that is gone, or has been moved too far, is none.
pub fn partner_of(world: &World, id: Id) -> Option<Id> {
    let partner = world.read::<FencePost>(id)?.partner?;
    let is_mutual = world.read::<FencePost>(partner)?.partner == Some(id);
    (is_mutual && world.distance(id, partner) <= world.tuning::<FenceTuning>(id).link_range).then_some(partner)
}

fn pair(world: &mut World, one: Id, other: Id) {
    world.attach(one, FencePost { partner: Some(other) });
    world.attach(other, FencePost { partner: Some(one) });
}

/// Across the way of whoever sets it down, with each post drawn in until it finds free ground.
fn put_up(world: &mut World, kit: Id, at: Vec2) {
    let across = world.position(kit).map_or(Vec2::Y, |from| (at - from).perp().normalize_or(Vec2::Y))
        * world.tuning::<FenceTuning>(kit).span
        / 2.0;
    lifecycle::remove(world, kit);
    let [one, other] = [across, -across].map(|arm| {
        let spot = [1.0, 0.75, 0.5, 0.25]
            .into_iter()
            .map(|share| at + arm * share)
            .find(|spot| deploying::is_free_ground(world, *spot, CLEARANCE));
        lifecycle::spawn(world, Kind::FencePost, spot.unwrap_or(at))
    });
    pair(world, one, other);
}

fn guard(world: &mut World, posts: &mut QueryState<&Id, (With<FencePost>, Without<Dormant>)>) {
    for post in in_id_order(posts.iter(world).copied()) {
        let partner = partner_of(world, post).filter(|partner| post < *partner);
        let (Some(one), Some(other)) = (world.position(post), partner.and_then(|partner| world.position(partner)))
        else {
            continue;
        };
        for id in grid::within(world, one.midpoint(other), one.distance(other) / 2.0, |id| world.has::<Walker>(id)) {
            touch(world, id, one, other);
        }
    }
}

fn touch(world: &mut World, id: Id, one: Vec2, other: Vec2) {
    let (Some(at), Some(&Velocity(velocity))) = (world.position(id), world.read(id)) else { return };
    let (normal, now) = ((other - one).perp().normalize_or(Vec2::X), world.now());
    let side = normal.dot(at - one);
    let is_spared =
        world.read::<Fenced>(id).is_some_and(|fenced| now < fenced.until) || !shock::can_be_shocked(world, id);
    if side.abs() <= physics::radius(world, id) && !is_spared {
        let came_from = if velocity.dot(normal) == 0.0 { side } else { -velocity.dot(normal) };
        let until = now + world.tuning::<ShockTuning>(id).stun.ticks() + world.tuning::<FenceTuning>(id).flee.ticks();
        world.attach(id, Fenced { away: normal * came_from.signum(), until });
        raise(world, id, Event::Electrocute { duration: None });
    }
}
