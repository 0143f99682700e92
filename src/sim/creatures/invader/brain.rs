//! The invaders' brain.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::{InvaderTuning, Invasion, quarry, researcher, roaming};
use crate::sim::core::brain::{Memory, Node, Status, Tree, Visit};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Id, Secs, Span, Tags, grid};
use crate::sim::rules::behaviours::flee::{panic, run_wild};
use crate::sim::rules::behaviours::{reasons, stand_still};
use crate::sim::rules::combat::chase::{self, ChaseTuning, attack_wall, chase_and_attack};
use crate::sim::rules::combat::{Combat, attack, targets};
use crate::sim::rules::ground::work;
use crate::sim::rules::vitals::health;

pub static TREE: LazyLock<Tree> = LazyLock::new(|| {
    let is_waiting_to_spit = |world: &World, id| {
        spit_target(world, id)
            .is_some_and(|target| world.distance(id, target) <= world.tuning::<InvaderTuning>(id).waits_within)
    };
    let is_set_on_it = |world: &World, id| {
        let struck = world.read::<Combat>(id).and_then(|combat| combat.last_struck);
        quarry(world, id).is_some_and(|quarry| world.is(quarry, Tags::RESEARCHER))
            && struck.is_none_or(|struck| {
                world.now() > struck.tick + world.tuning::<InvaderTuning>(id).distracted_for.ticks()
            })
    };
    let invade = Node::leaf("invade", invade).because(|world, id| {
        format!("{}, strikes within {}", quarry_away(world, id), world.tuning::<InvaderTuning>(id).arrives_within)
    });
    Tree(Node::priority(
        Secs(0.25),
        [
            panic(),
            Node::leaf("die if lost", die_if_lost).because(|world, id| {
                let tuning = world.tuning::<InvaderTuning>(id);
                format!("{}, needs {} for {} s", quarry_away(world, id), tuning.lost_beyond, tuning.lost_for.0)
            }),
            Node::leaf("petrify if the work has stopped", petrify).because(|world, id| {
                let deadline = world.read::<Invasion>(id).and_then(|invasion| invasion.petrifies_at);
                deadline.map_or("the work goes on".into(), |deadline| reasons::wait(world, deadline))
            }),
            Node::leaf("spit", spit).because(|world, id| {
                let wait = reasons::wait(world, world.read::<Invasion>(id).map_or(0, |invasion| invasion.spits_at));
                format!(
                    "{}, range {}; {wait}",
                    spit_target_away(world, id),
                    world.tuning::<InvaderTuning>(id).spit_range
                )
            }),
            Node::during("while it waits to spit", is_waiting_to_spit, stand_still()).because(|world, id| {
                format!(
                    "{}, needs {} or less",
                    spit_target_away(world, id),
                    world.tuning::<InvaderTuning>(id).waits_within
                )
            }),
            Node::leaf("break a skeleton", break_a_skeleton).because(|world, id| {
                let bones = reasons::nearest(world, id, "skeleton", |other| world.is(other, Tags::PLAYERSKELETON));
                format!("{bones}, needs {} or less", world.tuning::<InvaderTuning>(id).bones_reach)
            }),
            attack_wall(),
            Node::during("unless it was just hit", is_set_on_it, invade).because(|world, id| {
                let struck = world.read::<Combat>(id).and_then(|combat| combat.last_struck);
                let calm =
                    struck.map_or(0, |struck| struck.tick + world.tuning::<InvaderTuning>(id).distracted_for.ticks());
                format!("{}; {}", quarry_away(world, id), reasons::wait(world, calm))
            }),
            roaming::wreck(),
            chase_and_attack(|tuning: &InvaderTuning| ChaseTuning { time: tuning.chase, distance: f32::INFINITY }),
            Node::leaf("leash", leash).because(|world, id| {
                format!("{}, needs {}", quarry_away(world, id), world.tuning::<InvaderTuning>(id).leash.1)
            }),
            roaming::keep_near_home(),
            run_wild(),
        ],
    ))
});

fn quarry_away(world: &World, id: Id) -> String {
    reasons::away(world, id, "researcher", quarry(world, id))
}

fn spit_target_away(world: &World, id: Id) -> String {
    reasons::away(world, id, "one to spit at", spit_target(world, id))
}

fn die_if_lost(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id, now) = (&mut *visit.world, visit.id, visit.now);
    let tuning = world.tuning::<InvaderTuning>(id);
    if roaming::roams(world, id) {
        return Status::Failed;
    }
    if world.read::<Invasion>(id).is_some_and(|invasion| !invasion.has_looked && invasion.target.is_none()) {
        let nearest = world
            .position(id)
            .and_then(|at| grid::nearest(world, at, tuning.lost_beyond, |other| world.is(other, Tags::RESEARCHER)));
        world.change(id, |invasion: &mut Invasion| (invasion.target, invasion.has_looked) = (nearest, true));
    }
    let is_lost = quarry(world, id).is_none_or(|quarry| world.distance(id, quarry) >= tuning.lost_beyond);
    let Some(invasion) = world.write::<Invasion>(id) else { return Status::Failed };
    invasion.lost_since = is_lost.then(|| invasion.lost_since.unwrap_or(now));
    if invasion.lost_since.is_some_and(|since| now > since + tuning.lost_for.ticks()) {
        health::kill(world, id);
        return Status::Succeeded;
    }
    Status::Failed
}

fn petrify(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id, now) = (&mut *visit.world, visit.id, visit.now);
    let is_over = quarry(world, id).is_some_and(|quarry| !researcher::is_working(world, quarry));
    let (set, delay) = (
        world.read::<Invasion>(id).and_then(|invasion| invasion.petrifies_at),
        world.tuning::<InvaderTuning>(id).petrifies,
    );
    let deadline = is_over.then(|| set.unwrap_or_else(|| now + world.dice().ticks(delay)));
    if deadline != set {
        world.change(id, |invasion: &mut Invasion| invasion.petrifies_at = deadline);
    }
    if deadline.is_none_or(|deadline| now <= deadline) {
        return Status::Failed;
    }
    graph::enter(world, id, StateName::Petrified, Cause::Action);
    Status::Succeeded
}

fn spit_target(world: &World, id: Id) -> Option<Id> {
    world.is(id, Tags::GESTALT_INVADER_SPITTER).then(|| targets::of(world, id)).flatten()
}

fn spit(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    let is_ready = |_: &Id| world.read::<Invasion>(id).is_some_and(|invasion| visit.now >= invasion.spits_at);
    let Some(target) = spit_target(world, id).filter(is_ready) else { return Status::Failed };
    chase::walk_up_and_enter(world, id, target, world.tuning::<InvaderTuning>(id).spit_range, StateName::Spit);
    Status::Running
}

/// In passing: it neither stops for it nor ends the pass.
fn break_a_skeleton(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    if let Some(bones) = world.position(id).and_then(|at| {
        grid::nearest(world, at, world.tuning::<InvaderTuning>(id).bones_reach, |other| {
            world.is(other, Tags::PLAYERSKELETON)
        })
    }) {
        work::work(world, bones, Some(id), 1);
        attack::cool_down(world, id, Secs(0.0));
    }
    Status::Failed
}

fn invade(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    let Some(quarry) = quarry(world, id) else { return Status::Failed };
    if world.distance(id, quarry) > world.tuning::<InvaderTuning>(id).arrives_within {
        locomotion::go(world, id, Goal::Thing(quarry));
    } else {
        chase::stop_and_face(world, id, quarry);
        attack::try_attack(world, id, quarry);
    }
    Status::Running
}

fn leash(visit: &mut Visit, memory: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    let Span(returns_within, length) = world.tuning::<InvaderTuning>(id).leash;
    let is_astray = |quarry: &Id| match memory.status {
        Status::Ready => world.distance(id, *quarry) >= length,
        _ => world.distance(id, *quarry) > returns_within,
    };
    let Some(quarry) = quarry(world, id).filter(is_astray) else { return Status::Failed };
    locomotion::go(world, id, Goal::Thing(quarry));
    Status::Running
}
