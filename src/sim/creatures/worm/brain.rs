//! The worm's priorities.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::{WormTuning, feeding, lure};
use crate::sim::core::brain::{Node, Status, Tree};
use crate::sim::core::{Access, Event, Id, Secs, Tags, raise};
use crate::sim::rules::behaviours::flee::{flee_fence, panic};
use crate::sim::rules::behaviours::{do_action, leash, reasons, stand_still, walk_home, wander};
use crate::sim::rules::combat::chase::chase_and_attack;
use crate::sim::rules::home::{self, Home};

const PERIOD: Secs = Secs(0.25);

pub static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let chase = || chase_and_attack(|tuning: &WormTuning| tuning.chase);
    let stroll = || wander(|tuning: &WormTuning| tuning.wander_tether);
    let at_home = [
        panic(),
        flee_fence(),
        leash(|tuning: &WormTuning| tuning.leash),
        chase(),
        Node::when("if it is time to lure", lure::is_due, Node::sequence([go_home(), lie_in_wait()]))
            .because(lure::explain_due),
        do_action("feed", feeding::choose),
        stroll(),
        stand_still(),
    ];
    Tree(Node::priority(
        PERIOD,
        [
            Node::during("while a lure", |world, id| world.is(id, Tags::LURE), stand_still())
                .because(|world, id| reasons::tagged(world, id, Tags::LURE)),
            Node::during("while it has a home", |world, id| world.has::<Home>(id), Node::priority(PERIOD, at_home))
                .because(reasons::home),
            chase(),
            stroll(),
            stand_still(),
        ],
    ))
});

/// A worm that is home already lures only from idle; one that has walked there lures as it arrives.
fn go_home() -> Node {
    Node::leaf("go home", |visit, memory| {
        let near = visit.world.tuning::<WormTuning>(visit.id).lure.home_within;
        if memory.status == Status::Ready && is_home(visit.world, visit.id, near) {
            return if visit.world.is(visit.id, Tags::IDLE) { Status::Succeeded } else { Status::Failed };
        }
        walk_home(visit, near)
    })
    .because(|world, id| {
        format!("{}, lures within {}", reasons::home(world, id), world.tuning::<WormTuning>(id).lure.home_within)
    })
}

fn is_home(world: &World, id: Id, near: f32) -> bool {
    home::distance(world, id).is_some_and(|away| away <= near)
}

/// Holds the brain until the event has been handled, so that nothing lower starts in between.
fn lie_in_wait() -> Node {
    Node::leaf("lie in wait", |visit, memory| {
        if memory.status == Status::Running || !visit.world.is(visit.id, Tags::DIRT) {
            return Status::Failed;
        }
        raise(visit.world, visit.id, Event::DoLure);
        Status::Running
    })
    .because(|world, id| reasons::tagged(world, id, Tags::DIRT))
}
