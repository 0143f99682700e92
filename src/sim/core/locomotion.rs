//! Walking: from a goal, through the `locomote` event, to a velocity.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::dormancy::Dormant;
use super::grid::Grid;
use super::limits::{COORDINATE, SPEED};
use super::navigation::route::{self, AT_A_CORNER, Route, Trip};
use super::navigation::{self, Navigator};
use super::physics::{Body, Layers, Velocity};
use super::{
    Access, Event, Facing, Id, PendingAction, Phase, Position, RegisterState, Saved, Sent, TICK_SECS, Tagged, Tags,
    Tick, Ticks, TileMap, Unit, graph, in_id_order,
};

pub fn plugin(app: &mut App) {
    app.trait_component::<Walker>("walker", Sent::to_all())
        .state_component::<Steering>(Saved("steering"), Sent::to_owner())
        .state_component::<Pace>(Saved("pace"), Sent::to_owner())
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
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Steering {
    pub goal: Option<Goal>,
    /// The point that it heads for first, if the straight way is barred.
    #[reflect(@Unit::Distance)]
    pub waypoint: Option<Vec2>,
    #[serde(default)]
    pub route: Option<Route>,
    #[reflect(@Unit::Tick)]
    replan_at: Ticks,
    /// Where it was when it last looked at its way.
    #[reflect(@Unit::Distance)]
    set_out_from: Option<Vec2>,
}

const ARRIVED: f32 = 0.02;
const REPLAN_PERIOD: Ticks = 8;

/// Heads for a goal, giving up any action that it was on its way to.
pub fn go(world: &mut World, id: Id, goal: Goal) {
    world.change(id, PendingAction::forget);
    steer(world, id, Some(goal));
}

pub fn stop(world: &mut World, id: Id) {
    world.change(id, PendingAction::forget);
    steer(world, id, None);
}

/// Sets its goal, and leaves alone the action that it is on its way to.
pub fn steer(world: &mut World, id: Id, goal: Option<Goal>) {
    let from = world.position(id).unwrap_or_default();
    if let Some(steering) = world.write::<Steering>(id).filter(|steering| steering.goal != goal) {
        // A held pointer gives a new goal on every tick, and a new search for each could dither between two ways.
        let still_serves = |route: &Route| matches!(goal, Some(Goal::Point(to)) if !route.falls_short && !route.leads_elsewhere_than(from, to));
        *steering = Steering { goal, route: steering.route.take().filter(still_serves), ..default() };
    }
}

/// What it is walking to, or about to.
pub fn goal(world: &World, id: Id) -> Option<Goal> {
    world.read::<Steering>(id)?.active_goal()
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
    /// One that has come as near to a thing as it can keeps its goal, but stands and waits.
    #[inline]
    pub fn active_goal(&self) -> Option<Goal> {
        self.goal.filter(|_| self.route.as_ref().is_none_or(|route| !route.is_at_its_end))
    }

    /// Where a walk to a point will end.
    #[cfg(feature = "client")]
    pub fn end_of_the_walk(&self) -> Option<Vec2> {
        let Some(Goal::Point(point)) = self.goal else { return None };
        let short_of_it = self.route.as_ref().filter(|route| route.falls_short).and_then(|route| route.corners.last());
        Some(short_of_it.copied().unwrap_or(point))
    }

    /// `speed` is how fast it has been trying to go.
    fn replan(&mut self, navigator: &Navigator, from: Vec2, to: Vec2, speed: f32, now: Ticks) {
        const SIDESTEP: f32 = 2.0;
        /// One that is held up tries one side first for this long, and then the other.
        const TURN: Ticks = 90;

        let least_headway = speed * REPLAN_PERIOD as f32 * TICK_SECS / 5.0;
        let is_held_up = now >= self.replan_at && self.set_out_from.is_some_and(|at| at.distance(from) < least_headway);
        let quarry = if let Some(Goal::Thing(id)) = self.goal { Some(id) } else { None };
        let trip = Trip { from, to, touch: quarry.map_or(0.0, |id| navigator.touch(id)), is_held_up };
        self.waypoint = route::next_waypoint(navigator, trip, &mut self.route);
        (self.replan_at, self.set_out_from) = (now + REPLAN_PERIOD, (speed > 0.0).then_some(from));
        // The way is open, so a creature is standing in it. Those that throng round a quarry wait their turn.
        if is_held_up && from.distance(to) > SIDESTEP && (quarry.is_none() || self.route.is_some()) {
            let hand = if (now / TURN).is_multiple_of(2) { SIDESTEP } else { -SIDESTEP };
            let side = (self.waypoint.unwrap_or(to) - from).normalize_or_zero().perp() * hand;
            let aside = [from + side, from - side].into_iter().find(|point| navigator.is_clear(from, *point));
            (self.waypoint, self.set_out_from) = (aside.or(self.waypoint), None);
        }
    }
}

/// It touches no other thing and rolls no dice, so the order of the walkers does not matter.
fn plan_routes(
    world: &mut World,
    walkers: &mut QueryState<(&Id, &Position, &Steering, &Body, &Walker, &Pace, &Tagged), Without<Dormant>>,
) {
    let (grid, now, mut plans) = (world.resource::<Grid>(), world.now(), Vec::new());
    for (&id, &Position(from), steering, body, walker, pace, tags) in walkers.iter(world) {
        let Some(goal) = steering.goal.filter(|goal| !matches!(goal, Goal::Direction(_))) else { continue };
        let Some(to) = goal.destination(from, grid).filter(|to| to.distance_squared(from) > ARRIVED * ARRIVED) else {
            plans.push((id, Steering::default()));
            continue;
        };
        let is_at_a_corner =
            || steering.waypoint.is_some_and(|at| at.distance(from) <= AT_A_CORNER) && steering.active_goal().is_some();
        if body.layer != Layers::FLYERS
            && (now >= steering.replan_at || is_at_a_corner())
            && let Some(navigator) = Navigator::of(world, id)
        {
            let speed = if tags.all().contains(Tags::MOVING) { walker.speed * pace.factor } else { 0.0 };
            let mut plan = steering.clone();
            plan.replan(&navigator, from, to, speed, now);
            plans.push((id, plan));
        }
    }
    for (id, plan) in plans {
        // Only a chaser waits at the end of its way. A walk to a point, or to do something, is over.
        let is_over = plan.active_goal() != plan.goal
            && (matches!(plan.goal, Some(Goal::Point(_)))
                || world.read::<PendingAction>(id).is_some_and(|it| it.wanted.is_some()));
        match is_over {
            true => stop(world, id),
            false => world.change(id, |steering: &mut Steering| *steering = plan),
        }
    }
}

/// The graph hears `locomote` at once: waiting for the queue would put a tick between a key press and the first step.
fn start_and_stop(world: &mut World, walkers: &mut QueryState<(&Id, &Walker, &Steering, &Tagged), Without<Dormant>>) {
    let must_change = |walker: &Walker, steering: &Steering, tags: Tags| match tags.contains(Tags::MOVING) {
        true => steering.active_goal().is_none(),
        false => {
            steering.active_goal().is_some()
                && (tags.contains(Tags::IDLE) || walker.impatient && !tags.contains(Tags::BUSY))
        }
    };
    let changing = walkers.iter(world).filter(|(_, walker, steering, tags)| must_change(walker, steering, tags.all()));
    for id in in_id_order(changing.map(|(id, ..)| *id)) {
        graph::raise_now(world, id, Event::Locomote);
    }
}

fn set_velocities(
    grid: Res<Grid>,
    map: Res<TileMap>,
    mut walkers: Query<
        (&Walker, &Pace, &Steering, &Position, Option<&Body>, &Tagged, &mut Velocity, &mut Facing),
        Without<Dormant>,
    >,
) {
    for (walker, pace, steering, &Position(at), body, tags, mut velocity, mut facing) in &mut walkers {
        let goal = match (steering.active_goal().filter(|_| tags.all().contains(Tags::MOVING)), body) {
            (Some(Goal::Direction(heading)), Some(&body)) => {
                Some(Goal::Direction(navigation::along_the_shore(&map, body, at, heading)))
            }
            (goal, _) => goal,
        };
        let to = goal.and_then(|goal| steering.waypoint.or_else(|| goal.destination(at, &grid)));
        let own = to.map_or(Vec2::ZERO, |to| stride(to - at, (walker.speed * pace.factor).min(SPEED.1)));
        velocity.0 = own + pace.shove;
        if let Some(heading) = own.try_normalize() {
            facing.0 = heading;
        }
    }
}
