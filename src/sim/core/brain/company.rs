//! The behaviours that keep company with someone.

use bevy::prelude::*;

use super::{Node, Status, reasons};
use crate::sim::combat::{allies, chase};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Id, Secs};

/// Stops and watches whomever `pick` finds, for as long as `keep` holds. `step` is that one's id.
pub fn face(pick: fn(&World, Id) -> Option<Id>, keep: fn(&World, Id, Id) -> bool) -> Node {
    const PERIOD: Secs = Secs(0.5);
    Node::leaf("face", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let watched = if memory.status == Status::Ready { pick(world, id) } else { Some(Id(memory.step)) };
        let Some(other) = watched.filter(|other| keep(world, id, *other)) else { return Status::Failed };
        if visit.now >= memory.deadline {
            chase::stop_and_face(world, id, other);
            (memory.step, memory.deadline) = (other.0, visit.now + PERIOD.ticks());
        }
        Status::Running
    })
    .because(move |world, id| reasons::away(world, id, "one to watch", pick(world, id)))
}

/// Sets off when its leader is beyond `far`, and stops within `near`.
pub fn follow(near: f32, far: f32) -> Node {
    Node::leaf("follow", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let Some(leader) = allies::leader_of(world, id).filter(|leader| world.position(*leader).is_some()) else {
            return Status::Failed;
        };
        let distance = world.distance(id, leader);
        if memory.status == Status::Ready && distance <= far {
            return Status::Failed;
        }
        if distance <= near {
            locomotion::stop(world, id);
            return Status::Succeeded;
        }
        locomotion::go(world, id, Goal::Thing(leader));
        visit.again_in(2);
        Status::Running
    })
    .because(move |world, id| {
        let leader = reasons::away(world, id, "leader", allies::leader_of(world, id));
        format!("{leader}, needs {far}; stops within {near}")
    })
}
