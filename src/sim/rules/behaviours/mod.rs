//! The behaviours that any brain can be made of. Each reads its numbers from the tuning as it runs.

pub mod flee;
pub mod follow;
pub mod reasons;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::{Node, Status, Visit};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::tuning::{RegisterTuning, TuningTable};
use crate::sim::core::{Access, Action, Id, PendingAction, Secs, Span, TileMap, grid};
use crate::sim::rules::{actions, home};

pub fn plugin(app: &mut App) {
    app.tuning_table::<BrainTuning>("brain");
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BrainTuning {
    pub wander_wait: Span,
    pub wander_walk: Span,
    pub wander_stride: f32,
    pub action_timeout: Secs,
    pub panic_turn: Span,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LeashTuning {
    pub length: f32,
    pub return_within: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Stroll {
    pub walk: Span,
    pub wait: Span,
}

pub fn stand_still() -> Node {
    Node::leaf("stand still", |visit, _| {
        locomotion::stop(visit.world, visit.id);
        Status::Running
    })
    .because(|_, _| "always applies".into())
}

pub fn leash<T: TuningTable>(tuning: fn(&T) -> LeashTuning) -> Node {
    Node::leaf("leash", move |visit, memory| {
        let LeashTuning { length, return_within } = tuning(&visit.world.tuning(visit.id));
        if memory.status == Status::Ready && home::distance(visit.world, visit.id).is_none_or(|away| away < length) {
            return Status::Failed;
        }
        walk_home(visit, return_within)
    })
    .because(move |world, id| {
        let LeashTuning { length, return_within } = tuning(&world.tuning(id));
        format!("{}, needs {length}; stops within {return_within}", reasons::home(world, id))
    })
}

/// Runs until it is within `distance` of home.
pub fn walk_home(visit: &mut Visit, distance: f32) -> Status {
    let Some(home) = home::of(visit.world, visit.id) else { return Status::Failed };
    if visit.world.distance_to(visit.id, home) <= distance {
        locomotion::stop(visit.world, visit.id);
        return Status::Succeeded;
    }
    locomotion::go(visit.world, visit.id, Goal::Point(home));
    Status::Running
}

/// Waits and strolls by turns, for ever. Beyond `tether` from a home, if it has one, it strolls homeward instead.
pub fn wander<T: TuningTable>(tether: fn(&T) -> f32) -> Node {
    roam(move |world, id| {
        let usual = world.tuning::<BrainTuning>(id);
        (Stroll { walk: usual.wander_walk, wait: usual.wander_wait }, tether(&world.tuning(id)))
    })
}

/// Wanders at a pace of its own, with no tether.
pub fn stroll<T: TuningTable>(pace: fn(&T) -> Stroll) -> Node {
    roam(move |world, id| (pace(&world.tuning(id)), f32::INFINITY))
}

fn roam(numbers: impl Fn(&World, Id) -> (Stroll, f32) + Copy + Send + Sync + 'static) -> Node {
    const WAITING: u32 = 0;
    const WALKING: u32 = 1;
    Node::leaf("wander", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let (tuning, (pace, tether)) = (world.tuning::<BrainTuning>(id), numbers(world, id));
        let far_home = home::of(world, id).filter(|home| world.distance_to(id, *home) > tether);
        let time_is_up = visit.now >= memory.deadline;
        if memory.status == Status::Ready || (memory.step == WALKING && time_is_up) {
            locomotion::stop(world, id);
            (memory.step, memory.deadline) = (WAITING, visit.now + world.dice().ticks(pace.wait));
        }
        if memory.step == WAITING && (visit.now >= memory.deadline || far_home.is_some()) {
            if let Some(point) = far_home.or_else(|| walkable_point(world, id, tuning.wander_stride)) {
                locomotion::go(world, id, Goal::Point(point));
            }
            (memory.step, memory.deadline) = (WALKING, visit.now + world.dice().ticks(pace.walk));
        }
        visit.again_in(memory.deadline - visit.now);
        Status::Running
    })
    .because(move |world, id| match numbers(world, id).1 {
        f32::INFINITY => "always applies".into(),
        tether => format!("{}, turns back beyond {tether}", reasons::home(world, id)),
    })
}

fn walkable_point(world: &mut World, id: Id, distance: f32) -> Option<Vec2> {
    const HEADINGS: u32 = 8;
    let from = world.position(id)?;
    let first = world.dice().heading() * distance;
    let map = world.resource::<TileMap>();
    grid::ring(first, HEADINGS).map(|offset| from + offset).find(|point| map.is_clear(from, *point))
}

/// Goes to whatever `choose` picks, does it, and takes its result.
pub fn do_action(label: &'static str, choose: fn(&World, Id) -> Option<Action>) -> Node {
    Node::leaf(label, move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        if memory.status == Status::Ready {
            let Some(action) = choose(world, id) else { return Status::Failed };
            actions::request(world, id, action);
            memory.deadline = visit.now + world.tuning::<BrainTuning>(id).action_timeout.ticks();
        }
        match world.read::<PendingAction>(id).map_or(Status::Failed, PendingAction::status) {
            Status::Running if visit.now >= memory.deadline => {
                locomotion::stop(world, id);
                Status::Failed
            }
            status => status,
        }
    })
    .because(move |world, id| reasons::away(world, id, "action to take", choose(world, id).map(Action::target)))
}
