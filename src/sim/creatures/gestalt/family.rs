//! What every gestalt shares: a body that passes through things, a way of walking, dashing, and the drowsing touch.

use std::f32::consts::TAU;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::projectile::{DASH, EMERGE, GestaltShot, Touch, WIND_UP};
use super::{GestaltTuning, GuardTuning, ProjectileTuning, capture};
use crate::sim::core::graph::StateName::{Idle, Walk, WalkStart, WalkStop};
use crate::sim::core::graph::{self, Reaction, State, StateName};
use crate::sim::core::locomotion::{self, Pace, Walker};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{
    Access, Event, Facing, Hit, Hook, Id, Position, RegisterState, Saved, Sent, Span, Tags, TileMap, grid, in_id_order,
    lifecycle, raise,
};
use crate::sim::rules::combat::impact::Substance;
use crate::sim::rules::combat::targets;
use crate::sim::rules::combat::warnings::{DashPlan, Warn};
use crate::sim::rules::common;
use crate::sim::rules::statuses::grogginess::Grogginess;
use crate::sim::rules::statuses::sleep::{self, Sleeper};
use crate::sim::rules::vitals::sanity::{self, Aura};

pub fn plugin(app: &mut App) {
    app.warn_of_dash(dash_of);
    app.state_component::<AnyGestalt>(Saved("spirit"), Sent::to_all());
}

/// It flies through everything, and only the map's bounds hold it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct AnyGestalt;

pub const TAGS: Tags = Tags::of(&[Tags::ANY_GESTALT, Tags::LUNAR_ALIGNED, Tags::NOBLOCK]);
pub const GUARD_TAGS: Tags = Tags::of(&[TAGS, Tags::GESTALT_GUARD, Tags::CRAZY]);
pub const MELTING: Tags = Tags::of(&[Tags::BUSY, Tags::NOATTACK, Tags::CANROTATE]);
pub const UNSEEN: Tags = Tags::of(&[Tags::BUSY, Tags::NOATTACK, Tags::HIDDEN, Tags::INVISIBLE]);

pub fn tune(world: &mut World, id: Id, speed: f32) {
    let tuning = world.tuning::<GestaltTuning>(id);
    let aura = Aura { strength: tuning.aura, hidden_by: Tags::empty(), range: None };
    world.attach(id, (AnyGestalt, Walker { speed, impatient: false }, aura, Substance::default()));
    physics::set_body(world, id, Body::flyer(tuning.body));
}

pub(super) fn keep_on_the_map(world: &mut World, gestalts: &mut QueryState<(&Id, &Position), With<AnyGestalt>>) {
    let corner = -world.resource::<TileMap>().origin();
    let strays = gestalts.iter(world).filter(|(_, at)| at.0.abs().cmpgt(corner).any()).map(|(id, _)| *id);
    for id in in_id_order(strays) {
        lifecycle::place(world, id, world.position(id).map(|at| at.clamp(-corner, corner)));
    }
}

/// Idling and the three states of a walk. `each_lap` runs at the start of every loop of the walk.
pub fn walking_states(each_lap: Hook) -> [State; 4] {
    let set_pace = |factor| move |world: &mut World, id| world.change(id, |pace: &mut Pace| pace.factor = factor);
    let moving = Tags::MOVING | Tags::CANROTATE;
    [
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(WalkStart).tags(moving).lasts(6).then(Walk).on_enter(set_pace(0.0)).on_exit(set_pace(1.0)),
        State::new(Walk).tags(moving).loops(16).at(0, each_lap),
        State::new(WalkStop).tags(Tags::CANROTATE).lasts(6).then(Idle),
    ]
}

/// One that a cage is aimed at does not set off.
pub fn locomote(world: &mut World, id: Id, event: &Event) -> Reaction {
    match common::start_or_stop_walking(world, id, event) {
        Reaction::Go(WalkStart) if capture::is_targeted(world, id) => Reaction::Pass,
        reaction => reaction,
    }
}

pub fn face_target(world: &mut World, id: Id) {
    if let Some(target) = targets::of(world, id) {
        grid::face(world, id, target);
    }
}

/// Somewhere to reappear: the first land among so many bearings, on a ring of a random radius.
pub fn land_around(world: &mut World, centre: Vec2, radii: Span, bearings: u8) -> Option<Vec2> {
    let first = world.dice().heading() * world.dice().roll(radii);
    let mut points = grid::fan(first, TAU / f32::from(bearings)).map(|offset| centre + offset);
    points.find(|point| world.resource::<TileMap>().is_land(*point))
}

/// Sends it straight ahead, until it is given another speed.
pub fn glide(world: &mut World, id: Id, speed: f32) {
    locomotion::shove(world, id, world.read::<Facing>(id).map_or(Vec2::ZERO, |facing| facing.0 * speed));
}

pub fn halt(world: &mut World, id: Id) {
    glide(world, id, 0.0);
}

fn dash_of(world: &World, id: Id) -> Option<DashPlan> {
    let is_a_projectile = world.read::<GestaltShot>(id).is_some_and(|volley| volley.touch != Touch::Never);
    let projectile_speed = || world.tuning::<ProjectileTuning>(id).dash;
    let (start, ticks, speed) = match graph::state_of(world, id).filter(|_| world.has::<AnyGestalt>(id))? {
        StateName::Attack => (15, 10, world.tuning::<GestaltTuning>(id).dash),
        StateName::GuardAttack => (8, 11, world.tuning::<GuardTuning>(id).dash),
        StateName::Emerge if is_a_projectile => (EMERGE + WIND_UP, DASH, projectile_speed()),
        StateName::WindUp if is_a_projectile => (WIND_UP, DASH, projectile_speed()),
        StateName::Dash if is_a_projectile => (0, DASH, projectile_speed()),
        _ => return None,
    };
    Some(DashPlan { start, ticks, speed, reach: world.tuning::<super::GestaltTuning>(id).hit_radius })
}

/// A gestalt's touch: it costs sanity and brings on sleep, and startles whoever stays awake.
pub fn drowse(world: &mut World, id: Id, victim: Id) {
    let tuning = world.tuning::<GestaltTuning>(id);
    sanity::add(world, victim, tuning.hit_sanity);
    sleep::dose(world, victim, tuning.grogginess, tuning.knockout);
    let is_going_under = world.read::<Grogginess>(victim).is_some_and(Grogginess::is_going_under)
        || world.read::<Sleeper>(victim).is_some_and(|sleeper| sleeper.sleepiness >= sleeper.resistance);
    if !is_going_under {
        raise(world, victim, Event::Attacked { by: Some(id), hit: Hit::HARMLESS });
    }
}
