//! The state graphs of the gestalt and its guard, which differ only in their attack and in how they melt away.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::family::{self, MELTING, UNSEEN, face_target, glide, halt};
use super::lunacy::{self, RESTING};
use super::{GestaltTuning, GuardTuning, guard, plain};
use crate::sim::core::Effect::{GestaltDash, GestaltDissolve, GestaltEmerge, GestaltMelt, GestaltTrail, GestaltWindUp};
use crate::sim::core::brain::{Node, Status};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{self, Cause, Graph, Reaction, State, StateName, cue};
use crate::sim::core::{Access, EventKind, Hook, Id, Span, Tags, Ticks, grid, lifecycle, locomotion};
use crate::sim::rules::combat::blow::{self, Strike};
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::combat::{attack, targets};
use crate::sim::rules::common;

const DASHING: Tags = Tags::of(&[Tags::BUSY, Tags::NOATTACK, Tags::ATTACK, Tags::JUMPING]);

#[rustfmt::skip]
pub static GESTALT: LazyLock<Graph> = LazyLock::new(|| {
    let attack = dash(Attack, 36)
        .at(15, |world, id| glide(world, id, world.tuning::<GestaltTuning>(id).dash)).at(15, cue(GestaltDash))
        .each_tick(seek_a_sleeper)
        .at(25, halt).at(25, targets::drop_target);
    graph(attack, 2.0, |world, id| cue(GestaltTrail)(world, id), plain::next_haunt)
        .on(EventKind::DoAttack, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), Attack))
});

#[rustfmt::skip]
pub static GUARD: LazyLock<Graph> = LazyLock::new(|| {
    let attack = dash(GuardAttack, 30)
        .at(8, face_target)
        .at(8, |world, id| glide(world, id, world.tuning::<GuardTuning>(id).dash)).at(8, cue(GestaltDash))
        .each_tick(seek_the_target)
        .at(19, halt);
    graph(attack, 4.8, |_, _| {}, guard::next_post)
        .on(EventKind::DoAttack, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), GuardAttack))
});

fn dash(name: StateName, ticks: Ticks) -> State {
    let state = State::new(name).tags(DASHING).mindless().lasts(ticks).then(Idle);
    state
        .on_enter(locomotion::stop)
        .on_enter(attack::start)
        .at(0, cue(GestaltWindUp))
        .on_exit(halt)
        .on_exit(targets::drop_target)
}

#[rustfmt::skip]
fn graph(
    attack: State,
    drift: f32,
    each_lap: Hook,
    destination: fn(&mut World, Id) -> Option<Vec2>,
) -> Graph {
    let come_up = move |world: &mut World, id| match destination(world, id) {
        Some(at) => lifecycle::teleport(world, id, at),
        None => lifecycle::leave(world, id),
    };
    Graph::new(family::walking_states(each_lap)).and([
        State::new(Relocate).tags(MELTING).lasts(20).then(Relocating)
            .on_enter(locomotion::stop)
            .at(0, cue(GestaltMelt)),
        State::new(Relocating).tags(UNSEEN).lasts_for(|world, _| Some(world.dice().ticks(Span(0.25, 0.75)))).then(Emerge)
            .on_timeout(come_up),
        State::new(Emerge).tags(MELTING).lasts(20).then(Idle)
            .at(0, cue(GestaltEmerge)),
        attack,
        State::new(Dissolve).tags(Tags::BUSY | Tags::NOATTACK | Tags::JUMPING).mindless().lasts(20)
            .on_enter(move |world, id| glide(world, id, drift))
            .at(0, cue(GestaltDissolve))
            .on_exit(halt)
            .on_timeout(lifecycle::leave),
        State::new(Death).tags(Tags::BUSY | Tags::NOATTACK).mindless().lasts(20)
            .on_enter(common::start_dying)
            .at(0, cue(GestaltMelt))
            .on(EventKind::Death, |_, _, _| Reaction::Consume)
            .on(EventKind::Captured, |_, _, _| Reaction::Consume)
            .each_tick(go_if_dormant)
            .on_timeout(lifecycle::remove),
    ])
    .with_capture()
    .with_daze()
    .on(EventKind::Locomote, family::locomote)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
}

pub(super) fn relocate() -> Node {
    Node::leaf("relocate", |visit, _| {
        graph::enter(visit.world, visit.id, Relocate, Cause::Action);
        Status::Succeeded
    })
    .because(|_, _| "always applies".into())
}

fn seek_a_sleeper(world: &mut World, id: Id, age: Ticks) {
    let (Some(at), 15..=25) = (world.position(id), age) else { return };
    let radius = world.tuning::<GestaltTuning>(id).hit_radius;
    let is_caught = |player| {
        lunacy::is_present(world, player)
            && !world.is(player, RESTING | Tags::NOATTACK | Tags::SPAWNPROTECTION)
            && world.distance(id, player) < radius
    };
    if let Some(victim) = targets::of(world, id)
        .filter(|target| is_caught(*target))
        .or_else(|| grid::nearest(world, at, radius, is_caught))
    {
        family::drowse(world, id, victim);
        graph::enter(world, id, Dissolve, Cause::Rule);
    }
}

fn seek_the_target(world: &mut World, id: Id, age: Ticks) {
    let is_caught = |target: &Id| {
        world.distance(id, *target) <= world.tuning::<GestaltTuning>(id).hit_radius
            && Pair::of(world, id, *target).is_ok_and(|pair| pair.attackable().is_ok())
    };
    match targets::of(world, id).filter(is_caught).filter(|_| (8..=19).contains(&age)) {
        Some(target) => {
            blow::strike(world, id, target, Strike::SURE);
            graph::enter(world, id, Dissolve, Cause::Rule);
        }
        None if age == 19 => targets::drop_target(world, id),
        None => {}
    }
}

fn go_if_dormant(world: &mut World, id: Id, _: Ticks) {
    if world.has::<Dormant>(id) {
        lifecycle::remove(world, id);
    }
}
