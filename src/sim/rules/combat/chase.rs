//! The behaviours that fight.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Combat, attack, cries, rules, targets};
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::tuning::TuningTable;
use crate::sim::core::{Access, Facing, Id, Secs, Tags, grid, physics};
use crate::sim::rules::behaviours::reasons;
use crate::sim::rules::vitals::health;

const PERIOD: Secs = Secs(0.125);
/// The gap at which two bodies count as touching.
const TOUCH: f32 = 0.1;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ChaseTuning {
    pub time: Secs,
    pub distance: f32,
}

pub fn chase_and_attack<T: TuningTable>(tuning: fn(&T) -> ChaseTuning) -> Node {
    fight("chase and attack", tuning, close_in)
}

pub fn stand_and_attack<T: TuningTable>(tuning: fn(&T) -> ChaseTuning) -> Node {
    fight("stand and attack", tuning, stop_and_face)
}

/// `deadline` is when it gives up, and `step` is 1 from a blow until the attack that threw it has ended.
pub fn fight<T: TuningTable>(
    label: &'static str,
    tuning: fn(&T) -> ChaseTuning,
    footwork: fn(&mut World, Id, Id),
) -> Node {
    Node::leaf(label, move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let is_starting = memory.status == Status::Ready;
        if !is_starting && targets::of(world, id).is_some_and(|target| health::is_dead(world, target)) {
            return end(world, id, Status::Succeeded);
        }
        let Some(target) = targets::validate(world, id) else {
            // A fight that never began leaves the legs to whichever behaviour has them.
            return if is_starting { Status::Failed } else { end(world, id, Status::Failed) };
        };

        let ChaseTuning { time, distance } = tuning(&world.tuning(id));
        let is_attacking = world.is(id, Tags::ATTACK);
        if is_starting {
            memory.deadline = visit.now + time.ticks();
        }
        if let Some(blow) = world.read::<Combat>(id).and_then(|combat| combat.last_blow) {
            memory.deadline = memory.deadline.max(blow + time.ticks());
        }
        if visit.now > memory.deadline || world.distance(id, target) >= distance {
            cries::give_up(world, id);
            return end(world, id, Status::Failed);
        }

        if !is_attacking && (is_starting || memory.step == 1) {
            cries::cry_out(world, id);
        }
        memory.step = u32::from(is_attacking);
        footwork(world, id, target);
        attack::try_attack(world, id, target);
        visit.again_in(PERIOD.ticks());
        Status::Running
    })
    .because(move |world, id| match tuning(&world.tuning(id)).distance {
        distance if distance.is_finite() && targets::of(world, id).is_some() => {
            format!("{}; gives up at {distance}", standing(world, id))
        }
        _ => standing(world, id),
    })
}

/// How it stands with its target, in words.
pub fn standing(world: &World, id: Id) -> String {
    let Some(pair) = targets::of(world, id).and_then(|target| rules::Pair::of(world, id, target).ok()) else {
        return "no target".into();
    };
    let verdict = attack::can_attack(world, id, pair.it.id);
    let verdict = verdict.map_or_else(|refusal| format!("no attack: {refusal}"), |()| "it can attack".into());
    format!("{}, reach {:.1}; {verdict}", reasons::target(world, id), pair.reach())
}

fn end(world: &mut World, id: Id, status: Status) -> Status {
    targets::drop_target(world, id);
    locomotion::stop(world, id);
    status
}

fn close_in(world: &mut World, id: Id, target: Id) {
    let is_near_enough = match world.is(id, Tags::MOVING) {
        true => world.distance(id, target) <= physics::radius(world, id) + physics::radius(world, target) + TOUCH,
        false => attack::has_arrived(world, id, target),
    };
    match is_near_enough {
        true => stop_and_face(world, id, target),
        false => locomotion::go(world, id, Goal::Thing(target)),
    }
}

pub fn stop_and_face(world: &mut World, id: Id, other: Id) {
    locomotion::stop(world, id);
    if world.is(id, Tags::CANROTATE) {
        grid::face(world, id, other);
    }
}

/// Walks to within `range` of something, and there faces it and enters a state.
pub fn walk_up_and_enter(world: &mut World, id: Id, other: Id, range: f32, state: StateName) {
    if world.distance(id, other) > range {
        locomotion::go(world, id, Goal::Thing(other));
    } else if !world.is(id, Tags::BUSY) {
        stop_and_face(world, id, other);
        graph::enter(world, id, state, Cause::Action);
    }
}

/// Tries one attack on a wall that stands in its way.
pub fn attack_wall() -> Node {
    const GAP: f32 = 1.5;
    const HALF_ANGLE: f32 = 30_f32.to_radians();
    Node::leaf("attack a wall", |visit, _| {
        let (world, id) = (&mut *visit.world, visit.id);
        let (Some(at), Some(&Facing(facing))) = (world.position(id), world.read(id)) else { return Status::Failed };
        let is_ahead = |wall| world.position(wall).is_some_and(|there| facing.angle_to(there - at).abs() <= HALF_ANGLE);
        let blocks = |wall| world.is(wall, Tags::WALL) && is_ahead(wall) && rules::targetable(world, id, wall).is_ok();
        let Some(wall) = grid::nearest(world, at, GAP + physics::radius(world, id), blocks) else {
            return Status::Failed;
        };
        locomotion::stop(world, id);
        if attack::try_attack(world, id, wall) { Status::Succeeded } else { Status::Failed }
    })
    .because(|world, id| {
        let wall = reasons::nearest(world, id, "wall", |other| world.is(other, Tags::WALL));
        format!("{wall}, needs {:.1} or less, and ahead", GAP + physics::radius(world, id))
    })
}
