//! Walking: from a goal, through the `locomote` event, to a velocity.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::action::Errand;
use super::dormancy::Dormant;
use super::grid::Grid;
use super::limits::{COORDINATE, SPEED};
use super::physics::{Body, Layers, Velocity};
use super::{
    Access, Clock, Event, Facing, Id, Phase, Position, RegisterState, Saved, TICK_SECS, Tagged, Tags, Tick, Ticks, Unit,
};
use super::{graph, in_id_order};
use crate::sim::world::{TileMap, path};

pub fn plugin(app: &mut App) {
    app.editable_component::<Walker>(Saved("walker"))
        .state_component::<Steering>(Saved("steering"))
        .state_component::<Pace>(Saved("pace"))
        .add_systems(Tick, (plan_routes, start_and_stop, set_velocities).chain().in_set(Phase::Steering));
}

/// It can walk.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[require(Steering, Pace, Velocity)]
pub struct Walker {
    /// Units a second.
    #[reflect(@SPEED, @Unit::Speed)]
    pub speed: f32,
    /// Whether wanting to walk cuts short any state that is not busy, rather than waiting to be idle.
    pub impatient: bool,
}

/// What is hurrying, slowing or pushing it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Pace {
    /// Multiplies its speed.
    #[reflect(@Unit::Factor)]
    pub factor: f32,
    /// A velocity that is not of its own choosing.
    #[reflect(@Unit::Speed)]
    pub shove: Vec2,
}

impl Default for Pace {
    fn default() -> Self {
        Self { factor: 1.0, shove: Vec2::ZERO }
    }
}

pub fn shove(world: &mut World, id: Id, velocity: Vec2) {
    world.change(id, |pace: &mut Pace| pace.shove = velocity);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Goal {
    Direction(#[reflect(@Unit::Direction)] Vec2),
    Point(#[reflect(@COORDINATE, @Unit::Distance)] Vec2),
    Thing(Id),
}

/// Where it wants to go.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Steering {
    pub goal: Option<Goal>,
    /// The next corner of the way round water or void.
    #[reflect(@Unit::Distance)]
    waypoint: Option<Vec2>,
    #[reflect(@Unit::Tick)]
    replan_at: Ticks,
    /// Where it was when it last set out for a corner.
    #[reflect(@Unit::Distance)]
    set_out_from: Option<Vec2>,
}

const ARRIVED: f32 = 0.02;
const REPLAN_PERIOD: Ticks = 6;

/// Heads for a goal, giving up any action that it was on its way to.
pub fn go(world: &mut World, id: Id, goal: Goal) {
    world.change(id, Errand::forget);
    steer(world, id, Some(goal));
}

pub fn stop(world: &mut World, id: Id) {
    world.change(id, Errand::forget);
    steer(world, id, None);
}

pub(super) fn steer(world: &mut World, id: Id, goal: Option<Goal>) {
    if let Some(steering) = world.write::<Steering>(id).filter(|steering| steering.goal != goal) {
        *steering = Steering { goal, ..default() };
    }
}

pub fn goal(world: &World, id: Id) -> Option<Goal> {
    world.read::<Steering>(id)?.goal
}

/// The velocity that walks toward `offset` without overshooting it. Pure, so that prediction can share it.
#[inline]
pub fn stride(offset: Vec2, speed: f32) -> Vec2 {
    (offset / TICK_SECS).clamp_length_max(speed)
}

impl Goal {
    #[inline]
    fn destination(self, from: Vec2, grid: &Grid) -> Option<Vec2> {
        match self {
            Self::Direction(heading) => Some(from + heading * SPEED.1),
            Self::Point(point) => Some(point),
            Self::Thing(id) => grid.point(id),
        }
    }
}

impl Steering {
    /// A corner is the middle of a tile, which a rock may stand on. One who gets no nearer to it steps aside.
    fn replan(&mut self, map: &TileMap, from: Vec2, to: Vec2, is_walking: bool, now: Ticks) {
        const HEADWAY: f32 = 0.25;
        const SIDESTEP: f32 = 2.5;
        /// It tries one side for this long, and then the other.
        const TURN: Ticks = 90;
        let corner = path::detour(map, from, to);
        let is_stuck = is_walking && self.set_out_from.is_some_and(|before| before.distance(from) < HEADWAY);
        let side = if (now / TURN).is_multiple_of(2) { SIDESTEP } else { -SIDESTEP };
        let aside = corner.filter(|_| is_stuck).map(|corner| from + (corner - from).normalize_or_zero().perp() * side);
        self.waypoint = aside.or(corner);
        self.replan_at = now + if aside.is_some() { 2 * REPLAN_PERIOD } else { REPLAN_PERIOD };
        self.set_out_from = (is_walking && corner.is_some() && aside.is_none()).then_some(from);
    }
}

fn plan_routes(
    clock: Res<Clock>,
    map: Res<TileMap>,
    grid: Res<Grid>,
    mut walkers: Query<(&Position, &Body, &Tagged, &mut Steering), Without<Dormant>>,
) {
    for (position, body, tags, mut steering) in &mut walkers {
        let Some(goal) = steering.goal.filter(|goal| !matches!(goal, Goal::Direction(_))) else { continue };
        match goal.destination(position.0, &grid).filter(|to| to.distance_squared(position.0) > ARRIVED * ARRIVED) {
            None => *steering = Steering::default(),
            Some(to) if clock.0 >= steering.replan_at && body.layer != Layers::FLYERS => {
                steering.replan(&map, position.0, to, tags.all().contains(Tags::MOVING), clock.0);
            }
            Some(_) => {}
        }
    }
}

/// The graph hears `locomote` at once: waiting for the queue would put a tick between a key press and the first step.
fn start_and_stop(world: &mut World, walkers: &mut QueryState<(&Id, &Walker, &Steering, &Tagged), Without<Dormant>>) {
    let must_change = |walker: &Walker, steering: &Steering, tags: Tags| match tags.contains(Tags::MOVING) {
        true => steering.goal.is_none(),
        false => {
            steering.goal.is_some() && (tags.contains(Tags::IDLE) || walker.impatient && !tags.contains(Tags::BUSY))
        }
    };
    let changing = walkers.iter(world).filter(|(_, walker, steering, tags)| must_change(walker, steering, tags.all()));
    for id in in_id_order(changing.map(|(id, ..)| *id)) {
        graph::raise_now(world, id, Event::Locomote);
    }
}

fn set_velocities(
    grid: Res<Grid>,
    mut walkers: Query<(&Walker, &Pace, &Steering, &Position, &Tagged, &mut Velocity, &mut Facing), Without<Dormant>>,
) {
    for (walker, pace, steering, position, tags, mut velocity, mut facing) in &mut walkers {
        let goal = steering.goal.filter(|_| tags.all().contains(Tags::MOVING));
        let to = goal.and_then(|goal| steering.waypoint.or_else(|| goal.destination(position.0, &grid)));
        let own = to.map_or(Vec2::ZERO, |to| stride(to - position.0, (walker.speed * pace.factor).min(SPEED.1)));
        velocity.0 = own + pace.shove;
        if let Some(heading) = own.try_normalize() {
            facing.0 = heading;
        }
    }
}
