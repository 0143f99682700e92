//! Showing a guest's own steps, swings and moves before the server has heard of them.
//!
//! Each tick starts from where the server last put the player, and walks on through the orders given since.

use std::collections::VecDeque;

use bevy::prelude::*;

use super::foreseen_moves::{self, ForeseenMoves};
use crate::net::protocol::Obeyed;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::locomotion::{Goal, Pace, Steering, Walker, stride};
use crate::sim::core::physics::Body;
use crate::sim::core::{
    Access, Action, Facing, Id, PendingAction, Position, Refusal, TICK_SECS, Tags, Ticks, TileMap, lifecycle,
    navigation,
};
use crate::sim::rules::combat::replica::{CombatSnapshot, Replica};
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::player::Intent;
use crate::sim::rules::player::moves::Move;

/// With more lag than this, the player is shown behind their orders.
const LONGEST_LEAD: u32 = 15;
/// A wrong guess melts away by this much a tick, unless it is so far out as to be a teleport.
const HEALING: f32 = 0.25;
const WORST_ERROR: f32 = 3.5;
/// While it has one of these, only the server knows what the player will do.
const UNFORESEEABLE: Tags = Tags::of(&[Tags::BUSY, Tags::NOPREDICT, Tags::JUMPING, Tags::FALLING]);

#[derive(Default)]
pub struct Prediction {
    beat: u32,
    /// What the server has yet to obey, with the beat of each.
    unheard: VecDeque<(u32, Intent)>,
    /// Where the last tick's guess had the player going.
    expected: Option<Vec2>,
    error: Vec2,
    shown: Option<Pose>,
    /// An attack has been ordered, and no swing shown for it yet.
    owes_a_swing: bool,
    /// The tick on which the last foreseen swing ends, or ended.
    swing_ends: Option<Ticks>,
    replica: Replica,
}

#[derive(Clone, Copy)]
struct Pose {
    state: StateName,
    since: Ticks,
    facing: Vec2,
}

/// What the player is about.
#[derive(Clone, Copy)]
struct Course {
    goal: Option<Goal>,
    /// The next corner of a way round something, which only the server can find.
    waypoint: Option<Vec2>,
    pending: Option<Action>,
    moves: ForeseenMoves,
}

impl Prediction {
    /// Returns the number of the new beat.
    pub fn begin_beat(&mut self, missed: u32, intents: &[Intent]) -> u32 {
        self.beat += 1 + missed;
        self.unheard.extend(intents.iter().map(|intent| (self.beat, *intent)));
        self.owes_a_swing |= intents.iter().any(|intent| matches!(intent, Intent::Do(Action::Attack(_))));
        self.beat
    }

    /// The player must be as the server last told.
    pub fn foresee(&mut self, world: &mut World, player: Id, obeyed: Option<Obeyed>) {
        self.unheard.retain(|(beat, _)| obeyed.is_none_or(|obeyed| *beat > obeyed.beat));
        let Some(told) = world.position(player) else { return };
        for _ in self.unheard.iter().filter(|(_, intent)| *intent == Intent::Make(Move::Swap)) {
            foreseen_moves::show_a_swap(world, player);
        }
        let course = (!world.is(player, UNFORESEEABLE) || is_in_a_move(world, player))
            .then(|| self.walk_ahead(world, player, obeyed));
        let at = world.position(player).unwrap_or(told);
        self.error += self.expected.map_or(Vec2::ZERO, |expected| expected - at);
        let is_worth_hiding = (0.001..WORST_ERROR).contains(&self.error.length());
        self.error = if is_worth_hiding { self.error * (1.0 - HEALING) } else { Vec2::ZERO };

        self.expected = course.map(|course| step(world, player, course));
        self.shown = course.and_then(|course| self.choose_pose(world, player, course));
        if let Some(Pose { state, since, facing }) = self.shown {
            let ends = graph::pose(world, player, state, since);
            self.swing_ends = ends.filter(|_| !is_in_a_move(world, player)).or(self.swing_ends);
            world.attach(player, Facing(facing));
        }
        world.attach(player, Position(at + self.error));
        lifecycle::locate(world, player);
    }

    fn walk_ahead(&self, world: &mut World, player: Id, obeyed: Option<Obeyed>) -> Course {
        let mut course = Course {
            goal: world.read::<Steering>(player).and_then(Steering::active_goal),
            waypoint: world.read::<Steering>(player).and_then(|steering| steering.waypoint),
            pending: world.read::<PendingAction>(player).and_then(|pending| pending.wanted),
            moves: ForeseenMoves::of(world, player),
        };
        // The beat that the server's tick stands for. It cannot be past orders that the server has not had.
        let by_the_server = obeyed.map_or(self.beat, |obeyed| obeyed.beat.saturating_add(obeyed.ago));
        let told_beat = by_the_server.min(self.unheard.front().map_or(self.beat, |(beat, _)| beat - 1));
        let mut orders = self.unheard.iter().peekable();
        for beat in told_beat.max(self.beat.saturating_sub(LONGEST_LEAD)) + 1..=self.beat {
            let next = step(world, player, course);
            world.attach(player, Position(next));
            course.moves.advance();
            while let Some((_, intent)) = orders.next_if(|(given, _)| *given <= beat) {
                course.obey(world, player, *intent);
            }
            let held = if let Some(Goal::Direction(way)) = course.goal { way } else { Vec2::ZERO };
            if course.moves.begin_what_is_due(world, player, held) {
                (course.goal, course.pending) = (course.goal.filter(|_| held != Vec2::ZERO), None);
            }
        }
        course
    }

    /// `None` leaves the server's.
    fn choose_pose(&mut self, world: &World, player: Id, course: Course) -> Option<Pose> {
        let (now, velocity) = (world.now(), course.velocity(world, player));
        let facing = self.shown.map(|pose| pose.facing).or(world.read::<Facing>(player).map(|facing| facing.0))?;
        let since = |state| self.shown.filter(|pose| pose.state == state).map_or(now, |pose| pose.since);
        let [running, standing] =
            [StateName::Run, StateName::Idle].map(|state| Pose { state, since: since(state), facing });
        let heading = velocity.try_normalize();
        let moving = course.moves.shown(heading.is_some()).map(|(state, age)| Pose {
            state,
            since: now.saturating_sub(age),
            facing,
        });
        if let Some(pose) = moving.or(heading.map(|_| running)) {
            self.replica.cancel_attack();
            self.swing_ends = self.swing_ends.map(|end| end.min(now));
            return Some(Pose { facing: heading.unwrap_or(facing), ..pose });
        }
        if self.swing_ends.is_some_and(|end| now < end) && self.shown.is_some() {
            return self.shown;
        }
        if let Some(swing) = course.pending.and_then(|action| self.begin_swing(world, player, action)) {
            return Some(swing);
        }
        // The server's own swing comes a round trip after the one that was shown for it.
        let is_an_echo = world.is(player, Tags::ATTACK) && self.swing_ends.is_some_and(|end| now < end + LONGEST_LEAD);
        (is_an_echo || is_in_a_move(world, player) || world.is(player, Tags::IDLE | Tags::MOVING)).then_some(standing)
    }

    fn begin_swing(&mut self, world: &World, player: Id, action: Action) -> Option<Pose> {
        let Action::Attack(foe) = action else { return None };
        let (at, to) = world.position(player).zip(world.position(foe)).filter(|_| self.owes_a_swing)?;
        self.replica.receive(CombatSnapshot::gather(world, at, at.distance(to) + 1.0, Some(player)));
        // The replica's reach errs on the short side, and the server stops the player at its own.
        let verdict = Pair::of(&self.replica, player, foe).and_then(|pair| pair.can_attack());
        if !matches!(verdict, Ok(()) | Err(Refusal::OutOfReach)) || !action.is_in_reach(world, player) {
            return None;
        }
        self.replica.predict_attack();
        self.owes_a_swing = false;
        Some(Pose {
            state: state_for(world, player, action)?,
            since: world.now(),
            facing: (to - at).normalize_or(Vec2::X),
        })
    }
}

fn is_in_a_move(world: &World, player: Id) -> bool {
    graph::state_of(world, player).is_some_and(foreseen_moves::is_a_move)
}

fn state_for(world: &World, player: Id, action: Action) -> Option<StateName> {
    (graph::graph_of(world, player)?.state_for)(world, player, action)
}

impl Course {
    fn obey(&mut self, world: &World, player: Id, intent: Intent) {
        match intent {
            Intent::Walk(Vec2::ZERO) => _ = self.goal.take_if(|goal| matches!(goal, Goal::Direction(_))),
            Intent::Walk(way) => {
                *self = Self {
                    goal: Some(Goal::Direction(way.normalize_or_zero())),
                    waypoint: None,
                    pending: None,
                    ..*self
                }
            }
            Intent::MoveTo(point) => *self = Self { goal: Some(Goal::Point(point)), pending: None, ..*self },
            Intent::Do(action) if action.is_possible(world, player) && state_for(world, player, action).is_some() => {
                *self = Self { goal: None, pending: Some(action), ..*self };
            }
            Intent::Do(_) => {}
            Intent::Make(wanted) => self.moves.press(world, player, wanted),
        }
    }

    fn velocity(self, world: &World, player: Id) -> Vec2 {
        if let Some(velocity) = self.moves.velocity(world, player) {
            return velocity;
        }
        let at = world.position(player).unwrap_or_default();
        let speed = world
            .read::<Walker>(player)
            .zip(world.read::<Pace>(player))
            .map_or(0.0, |(it, pace)| it.speed * pace.factor);
        let to = match (self.pending, self.goal) {
            (Some(action), _) if action.is_in_reach(world, player) => None,
            (Some(action), _) => action.spot().or(world.position(action.target())),
            (None, Some(Goal::Direction(way))) => {
                let slide = |body: &Body| navigation::along_the_shore(world.resource(), *body, at, way);
                return world.read(player).map_or(way, slide) * speed;
            }
            (None, Some(Goal::Point(point))) => Some(point),
            (None, _) => None,
        };
        let to = to.map(|to| self.waypoint.unwrap_or(to));
        let to = to.filter(|to| to.distance(at) > 0.05 && world.resource::<TileMap>().is_clear(at, *to));
        to.map_or(Vec2::ZERO, |to| stride(to - at, speed))
    }
}

/// Where a tick takes the player.
fn step(world: &World, player: Id, course: Course) -> Vec2 {
    navigation::slide(world, player, course.velocity(world, player) * TICK_SECS)
}
