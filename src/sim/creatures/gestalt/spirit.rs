//! What every spirit shares: a body that passes through things, a way of walking, dashing, and the drowsing touch.

use std::f32::consts::TAU;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::capture;
use super::projectile::{DASH, EMERGE, Touch, Volley, WIND_UP};
use crate::sim::combat::impact::Substance;
use crate::sim::combat::targets;
use crate::sim::core::graph::StateName::{self, Idle, Walk, WalkStart, WalkStop};
use crate::sim::core::graph::{self, Reaction, State};
use crate::sim::core::locomotion::{self, Pace, Walker};
use crate::sim::core::physics::{self, Body};
use crate::sim::core::{
    Access, Event, Facing, Hit, Id, Position, RegisterState, Saved, Span, TICK_SECS, Tags, Ticks, Verb, grid,
    in_id_order, lifecycle, raise,
};
use crate::sim::creatures::common;
use crate::sim::statuses::grogginess::Grogginess;
use crate::sim::statuses::sleep::{self, Sleeper};
use crate::sim::vitals::sanity::{self, Aura};
use crate::sim::world::TileMap;

pub fn plugin(app: &mut App) {
    app.state_component::<Spirit>(Saved("spirit"));
}

/// It flies through everything, and only the map's bounds hold it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Spirit;

pub const TAGS: Tags = Tags::of(&[Tags::BRIGHTMARE, Tags::LUNAR_ALIGNED, Tags::NOBLOCK]);
pub const GUARD_TAGS: Tags = Tags::of(&[TAGS, Tags::BRIGHTMARE_GUARD, Tags::CRAZY]);
pub const MELTING: Tags = Tags::of(&[Tags::BUSY, Tags::NOATTACK, Tags::CANROTATE]);
pub const UNSEEN: Tags = Tags::of(&[Tags::BUSY, Tags::NOATTACK, Tags::HIDDEN, Tags::INVISIBLE]);

pub fn tune(world: &mut World, id: Id, speed: f32) {
    let tuning = world.tuning().gestalt;
    let aura = Aura { strength: tuning.aura, hidden_by: Tags::empty(), range: None };
    world.attach(id, (Spirit, Walker { speed, impatient: false }, aura, Substance::default()));
    physics::set_body(world, id, Body::flyer(tuning.body));
}

pub(super) fn keep_on_the_map(world: &mut World, spirits: &mut QueryState<(&Id, &Position), With<Spirit>>) {
    let corner = -world.resource::<TileMap>().origin();
    let strays = spirits.iter(world).filter(|(_, at)| at.0.abs().cmpgt(corner).any()).map(|(id, _)| *id);
    for id in in_id_order(strays) {
        lifecycle::place(world, id, world.position(id).map(|at| at.clamp(-corner, corner)));
    }
}

/// Idling and the three states of a walk. `each_lap` runs at the start of every loop of the walk.
pub fn walking_states(each_lap: Verb) -> [State; 4] {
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

/// A dash that its wind-up gives away.
#[derive(Serialize, Deserialize, Clone, Copy)]
pub struct ComingDash {
    pub starts_in: Ticks,
    /// What is left of it, along the spirit's facing.
    pub length: f32,
}

pub fn coming_dash(world: &World, id: Id) -> Option<ComingDash> {
    let (tuning, is_a_projectile) =
        (world.tuning(), world.read::<Volley>(id).is_some_and(|volley| volley.touch != Touch::Never));
    let (start, ticks, speed) = match graph::state_of(world, id).filter(|_| world.has::<Spirit>(id))? {
        StateName::Attack => (15, 10, tuning.gestalt.dash),
        StateName::GuardAttack => (8, 11, tuning.gestalt_guard.dash),
        StateName::Charge => (15, 10, tuning.evolved_guard.dash),
        StateName::Emerge if is_a_projectile => (EMERGE + WIND_UP, DASH, tuning.gestalt_projectile.dash),
        StateName::WindUp if is_a_projectile => (WIND_UP, DASH, tuning.gestalt_projectile.dash),
        StateName::Dash if is_a_projectile => (0, DASH, tuning.gestalt_projectile.dash),
        _ => return None,
    };
    let age = graph::age(world, id);
    let left = (start + ticks).checked_sub(age)?.min(ticks);
    Some(ComingDash { starts_in: start.saturating_sub(age), length: left as f32 * speed * TICK_SECS })
}

/// A gestalt's touch: it costs sanity and brings on sleep, and startles whoever stays awake.
pub fn drowse(world: &mut World, id: Id, victim: Id) {
    let tuning = world.tuning().gestalt;
    sanity::add(world, victim, tuning.hit_sanity);
    sleep::dose(world, victim, tuning.grogginess, tuning.knockout);
    let is_going_under = world.read::<Grogginess>(victim).is_some_and(Grogginess::is_going_under)
        || world.read::<Sleeper>(victim).is_some_and(|sleeper| sleeper.sleepiness >= sleeper.resistance);
    if !is_going_under {
        raise(world, victim, Event::Attacked { by: Some(id), hit: Hit::HARMLESS });
    }
}
