//! The behaviours that watch or follow someone.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::reasons;
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::tuning::TuningTable;
use crate::sim::core::{Access, Id, Secs};
use crate::sim::rules::combat::{allies, chase};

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

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FollowTuning {
    pub stops_within: f32,
    pub sets_off_beyond: f32,
}

/// Keeps near its leader.
pub fn follow<T: TuningTable>(tuning: fn(&T) -> FollowTuning) -> Node {
    Node::leaf("follow", move |visit, memory| {
        let (world, id) = (&mut *visit.world, visit.id);
        let Some(leader) = allies::leader_of(world, id).filter(|leader| world.position(*leader).is_some()) else {
            return Status::Failed;
        };
        let FollowTuning { stops_within: near, sets_off_beyond: far } = tuning(&world.tuning(id));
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
        let FollowTuning { stops_within: near, sets_off_beyond: far } = tuning(&world.tuning(id));
        let leader = reasons::away(world, id, "leader", allies::leader_of(world, id));
        format!("{leader}, needs {far}; stops within {near}")
    })
}
