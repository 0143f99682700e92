//! The behaviour that runs a target down.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Combat, attack, rules, targets};
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Event, Id, Secs, Tags, grid, physics, raise};
use crate::sim::tuning::Tuning;
use crate::sim::vitals::health;

const PERIOD: Secs = Secs(0.125);
/// The gap at which two bodies count as touching.
const TOUCH: f32 = 0.1;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ChaseTuning {
    pub time: Secs,
    pub distance: f32,
}

/// `deadline` is when it gives up, and `step` is 1 from a blow until the attack that threw it has ended.
pub fn chase_and_attack(tuning: fn(&Tuning) -> ChaseTuning) -> Node {
    Node::leaf("chase and attack", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let is_starting = memory.status == Status::Ready;
        let Some(target) = targets::of(world, id) else { return end(world, id, is_starting, Status::Failed) };
        if !is_starting && health::is_dead(world, target) {
            return end(world, id, is_starting, Status::Succeeded);
        }
        if rules::valid(world, id, target).is_err() {
            return end(world, id, is_starting, Status::Failed);
        }

        let ChaseTuning { time, distance } = tuning(world.tuning());
        let is_attacking = world.is(id, Tags::ATTACK);
        if is_starting {
            memory.deadline = visit.now + time.ticks();
        }
        if let Some(blow) = world.read::<Combat>(id).and_then(|combat| combat.last_blow) {
            memory.deadline = memory.deadline.max(blow + time.ticks());
        }
        if visit.now > memory.deadline || world.distance(id, target) >= distance {
            targets::give_up(world, id);
            return end(world, id, false, Status::Failed);
        }

        if !is_attacking && (is_starting || memory.step == 1) {
            cry_out(world, id);
        }
        memory.step = u32::from(is_attacking);
        close_in(world, id, target);
        attack::try_attack(world, id);
        visit.again_in(PERIOD.ticks());
        Status::Running
    })
}

/// A chase that never began leaves the legs to whichever behaviour has them.
fn end(world: &mut World, id: Id, is_starting: bool, status: Status) -> Status {
    targets::drop_target(world, id);
    if !is_starting {
        locomotion::stop(world, id);
    }
    status
}

fn cry_out(world: &mut World, id: Id) {
    if world.read::<Combat>(id).is_some_and(|combat| world.now() >= combat.next_cry) {
        raise(world, id, Event::BattleCry);
    }
}

fn close_in(world: &mut World, id: Id, target: Id) {
    let near_enough = match world.is(id, Tags::MOVING) {
        true => physics::radius(world, id) + physics::radius(world, target) + TOUCH,
        false => attack::reach(world, id, target),
    };
    if world.distance(id, target) > near_enough {
        return locomotion::go(world, id, Goal::Thing(target));
    }
    locomotion::stop(world, id);
    if world.is(id, Tags::CANROTATE) {
        grid::face(world, id, target);
    }
}
