//! The evolved guard's state graph.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::brain::GuardCooldowns;
use super::{EvolvedGuardTuning, attacks, bond};
use crate::sim::core::Effect::{GestaltDash, GestaltEmerge, GestaltMelt, GlassCrack, GuardCry, GuardDeath};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, StateName, cue};
use crate::sim::core::{Access, Event, EventKind, Id, Tags, lifecycle, locomotion};
use crate::sim::creatures::gestalt::family::{self, MELTING, UNSEEN, face_target, glide, halt};
use crate::sim::rules::combat::attack;
use crate::sim::rules::vitals::health;

#[rustfmt::skip]
pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let attacking = |name, tags, ticks| {
        State::new(name).tags(Tags::BUSY | Tags::ATTACK | tags).lasts(ticks).then(Idle)
            .on_enter(locomotion::stop).on_enter(face_target).at(0, cue(GuardCry))
    };
    Graph::new(family::walking_states(|_, _| {})).and([
        State::new(Spawned).tags(MELTING).lasts(40).then(Idle)
            .at(0, cue(GuardCry)),

        attacking(Charge, Tags::JUMPING, 36)
            .on_enter(attack::start).on_enter(attacks::start_charge)
            .at(15, |world, id| glide(world, id, world.tuning::<EvolvedGuardTuning>(id).dash)).at(15, cue(GestaltDash))
            .each_tick(attacks::seek)
            .at(25, halt)
            .on_exit(halt),
        attacking(Summon, Tags::empty(), 30)
            .on_enter(attacks::start_summon)
            .at(8, attacks::summon),
        attacking(Burst, Tags::empty(), 42)
            .on_enter(attack::start).on_enter(attacks::start_burst)
            .at(24, cue(GlassCrack)).at(24, attacks::burst),
        State::new(Hit).tags(Tags::HIT).lasts(12).then(Idle).on_enter(locomotion::stop),

        State::new(Teleport).tags(MELTING).lasts(20).then(Teleporting)
            .at(0, cue(GestaltMelt)),
        State::new(Teleporting).tags(UNSEEN).lasts(15).then(Emerge).on_exit(arrive),
        State::new(Emerge).tags(MELTING).lasts(20).then(Idle)
            .at(0, cue(GestaltEmerge)),
        State::new(Death).tags(Tags::BUSY | Tags::NOATTACK).ignores_all().lasts(20)
            .on_enter(bond::die)
            .at(0, cue(GuardDeath))
            .on_timeout(lifecycle::remove),
    ])
    .with_capture()
    .with_daze()
    .on(EventKind::Locomote, family::locomote)
    .on(EventKind::Spawned, |world, id, _| unless_busy(world, id, Spawned))
    .on(EventKind::DoAttack, |world, id, _| unless_busy(world, id, Charge))
    .on(EventKind::DoAttackMid, |world, id, _| unless_busy(world, id, Summon))
    .on(EventKind::DoAttackFar, |world, id, _| unless_busy(world, id, Burst))
    .on(EventKind::Teleport, set_out)
    .on(EventKind::Attacked, |world, id, _| Reaction::unless(!world.is(id, Tags::IDLE) || health::is_dead(world, id), Hit))
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
});

fn unless_busy(world: &World, id: Id, state: StateName) -> Reaction {
    Reaction::unless(world.is(id, Tags::BUSY), state)
}

fn set_out(world: &mut World, id: Id, event: &Event) -> Reaction {
    if let (&Event::Teleport { to }, false) = (event, world.is(id, Tags::BUSY)) {
        world.change(id, |cooldowns: &mut GuardCooldowns| {
            (cooldowns.destination, cooldowns.is_crowded) = (Some(to), false)
        });
    }
    unless_busy(world, id, Teleport)
}

fn arrive(world: &mut World, id: Id) {
    if let Some(to) = world.write::<GuardCooldowns>(id).and_then(|cooldowns| cooldowns.destination.take()) {
        lifecycle::teleport(world, id, to);
    }
}
