//! Keeping to a way round obstacles, and knowing when to look for another.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::obstacles::LastOpening;
use super::{GRAZE, Navigator, search};
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::{Access, TICKS_PER_SEC, Ticks, Unit};

/// A walker this near to a corner has come to it.
pub const AT_A_CORNER: f32 = 0.05;
/// One who is jostled this far off its way slides back along whatever it brushes.
const JOSTLE: f32 = 0.15;

/// The way that a search has found.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Route {
    /// Those that are still ahead.
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub corners: Vec<Vec2>,
    /// The goal cannot be reached, and the last corner is the nearest point that can.
    pub falls_short: bool,
    /// It has come to that point, and stands there until the goal moves or a way opens.
    pub is_at_its_end: bool,
    /// Where the goal was.
    #[reflect(@COORDINATE, @Unit::Distance)]
    planned_for: Vec2,
    #[reflect(@Unit::Tick)]
    planned_at: Ticks,
    /// While it can be walked, it is kept until this tick. The more a search cost, the later the next.
    #[reflect(@Unit::Tick)]
    kept_until: Ticks,
}

/// Where a walker is, and where it wants to be.
#[derive(Clone, Copy)]
pub struct Trip {
    pub from: Vec2,
    pub to: Vec2,
    /// How near is near enough.
    pub touch: f32,
    /// It has been walking, and getting nowhere.
    pub is_held_up: bool,
}

/// The point to head for, or `None` for the goal itself. Most walks need no search: the way is straight, or has only
/// the odd rock to step round.
pub fn next_waypoint(navigator: &Navigator, trip: Trip, route: &mut Option<Route>) -> Option<Vec2> {
    let end = trip.to.move_towards(trip.from, trip.touch);
    if navigator.is_clear(trip.from, end) {
        *route = None;
        return None;
    }
    *route = route.take().and_then(|route| route.followed(navigator, trip));
    if route.is_none() {
        if let Some(sidestep) = step_round_a_rock(navigator, trip.from, end).filter(|_| !trip.is_held_up) {
            return Some(sidestep);
        }
        *route = Route::find(navigator, trip);
    }
    let route = route.as_mut()?;
    route.advance(navigator, trip.from);
    route.corners.first().copied()
}

/// Each such step ends nearer to the goal, so they cannot go round in circles.
fn step_round_a_rock(navigator: &Navigator, from: Vec2, to: Vec2) -> Option<Vec2> {
    let in_the_way = navigator.blockers_near(from, to, 0.0).filter(|blocker| blocker.bars(from, to, GRAZE));
    let first = in_the_way.min_by_key(|it| {
        (it.is_round(), [it.centre.distance(from), it.centre.x, it.centre.y, it.reach].map(f32::to_bits))
    });
    let helps = |step: &Vec2| step.distance(to) < from.distance(to) - AT_A_CORNER && navigator.is_clear(from, *step);
    first.filter(|blocker| blocker.is_round())?.sidesteps(from, to).into_iter().find(helps)
}

impl Route {
    fn find(navigator: &Navigator, trip: Trip) -> Option<Self> {
        const TILES_A_TICK: usize = 4;
        const LONGEST_WAIT: usize = 10 * TICKS_PER_SEC as usize;

        let search::Way { corners, falls_short, effort } = search::find(navigator, trip.from, trip.to, trip.touch)?;
        let now = navigator.world.now();
        let kept_until = now + (effort / TILES_A_TICK).min(LONGEST_WAIT) as Ticks;
        Some(Self { corners, falls_short, is_at_its_end: false, planned_for: trip.to, planned_at: now, kept_until })
    }

    /// `None` once it no longer leads to the goal.
    fn followed(mut self, navigator: &Navigator, trip: Trip) -> Option<Self> {
        self.advance(navigator, trip.from);
        let slack = if trip.is_held_up { GRAZE } else { JOSTLE };
        let next = *self.corners.first()?;
        if !self.is_at_its_end && !navigator.is_nearly_clear(trip.from, next, slack) {
            return None;
        }
        if navigator.world.now() < self.kept_until {
            return Some(self);
        }
        if self.leads_elsewhere_than(trip.from, trip.to) {
            return None;
        }
        let has_opened = navigator.world.resource::<LastOpening>().0.is_some_and(|tick| tick >= self.planned_at);
        match has_opened.then(|| Self::find(navigator, trip)).flatten() {
            Some(new) if new.is_better_than(&self, trip) => Some(new),
            Some(Self { planned_at, kept_until, .. }) => Some(Self { planned_at, kept_until, ..self }),
            None => Some(self),
        }
    }

    /// Whether a goal is too far from the one that it was planned for. A distant goal may stray further.
    pub fn leads_elsewhere_than(&self, from: Vec2, goal: Vec2) -> bool {
        goal.distance(self.planned_for) > from.distance(goal) / 3.0
    }

    /// Drops the corners that have been reached, or that can be cut.
    fn advance(&mut self, navigator: &Navigator, from: Vec2) {
        let is_reached = |corner: Vec2| from.distance(corner) <= AT_A_CORNER;
        while let [next, after, ..] = self.corners[..]
            && (is_reached(next) || navigator.is_clear(from, after))
        {
            self.corners.remove(0);
        }
        if self.corners.first().is_some_and(|last| is_reached(*last)) {
            match self.falls_short {
                true => self.is_at_its_end = true,
                false => self.corners.clear(),
            }
        }
    }

    /// By a clear margin, or a walker would dither between two ways that are about as long.
    fn is_better_than(&self, other: &Self, trip: Trip) -> bool {
        const MARGIN: f32 = 0.5;

        let [(shortfall, length), (other_shortfall, other_length)] = [self, other].map(|route| {
            let end = route.corners.last().filter(|_| route.falls_short).unwrap_or(&trip.to);
            let legs = std::iter::once(&trip.from).chain(&route.corners).zip(route.corners.iter().chain([end]));
            (end.distance(trip.to), legs.map(|(from, to)| from.distance(*to)).sum::<f32>())
        });
        shortfall < other_shortfall - MARGIN || shortfall <= other_shortfall && length < other_length - MARGIN
    }
}
