//! What creatures share: the states of one that walks, bites and flinches in the usual way, and a few verbs.

use bevy::prelude::*;

use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, cue};
use crate::sim::core::physics::{self, Layers};
use crate::sim::core::{Access, Effect, Event, EventKind, Id, Tags, lifecycle, locomotion};
use crate::sim::rules::combat::allies::{self, Follower};
use crate::sim::rules::combat::{attack, cries, flinch, targets};
use crate::sim::rules::items::{inventory, loot};
use crate::sim::rules::vitals::health;

#[rustfmt::skip]
pub fn graph(call: Effect) -> Graph {
    harmless_graph().and([
        State::new(Attack).tags(Tags::ATTACK | Tags::BUSY).lasts(16).then(Idle)
            .on_enter(attack::start)
            .at(2, cue(call))
            .at(8, attack::land),

        State::new(Taunt).tags(Tags::BUSY | Tags::CANINTERRUPT | Tags::TAUNTING).lasts(30).then(Idle)
            .on_enter(cries::rest_voice)
            .at(4, cue(call)),
    ])
    .on(EventKind::DoAttack, start_attack)
    .on(EventKind::BattleCry, |world, id, _| if world.is(id, Tags::BUSY) { Reaction::Pass } else { Reaction::Go(Taunt) })
}

#[rustfmt::skip]
pub fn harmless_graph() -> Graph {
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(Run).tags(Tags::MOVING | Tags::CANROTATE),
        State::new(Hit).tags(Tags::BUSY | Tags::HIT).lasts(12).then(Idle),
        State::new(Death).tags(Tags::BUSY).ignores_all().lasts(60)
            .on_enter(die)
            .on_timeout(lifecycle::remove),
    ])
    .with_cold_and_shock(10)
    .with_sleep()
    .with_falling()
    .on(EventKind::Locomote, locomote)
    .on(EventKind::Attacked, flinch::flinch)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
}

/// Between `run` and `idle`.
pub fn locomote(world: &mut World, id: Id, _: &Event) -> Reaction {
    match (locomotion::goal(world, id).is_some(), world.is(id, Tags::MOVING)) {
        (true, false) if !world.is(id, Tags::BUSY) => Reaction::Go(Run),
        (false, true) => Reaction::Go(Idle),
        _ => Reaction::Pass,
    }
}

/// For a walk that has states of its own for starting and stopping.
pub fn start_or_stop_walking(world: &mut World, id: Id, _: &Event) -> Reaction {
    match locomotion::goal(world, id) {
        Some(_) => Reaction::unless(!world.is(id, Tags::IDLE), WalkStart),
        None => Reaction::unless(!world.is(id, Tags::MOVING), WalkStop),
    }
}

fn start_attack(world: &mut World, id: Id, event: &Event) -> Reaction {
    match *event {
        Event::DoAttack { target }
            if !world.is(id, Tags::BUSY) || world.is(id, Tags::HIT) && !world.is(id, Tags::ELECTROCUTE) =>
        {
            attack::aim(world, id, target);
            Reaction::Go(Attack)
        }
        _ => Reaction::Pass,
    }
}

/// A listener for `attacked`, which speaks for whatever has the component `C`.
pub fn suggest_the_attacker<C: Component>(world: &mut World, id: Id, event: &Event) {
    if let (&Event::Attacked { by: Some(attacker), .. }, true) = (event, world.has::<C>(id)) {
        targets::suggest(world, id, attacker);
    }
}

/// Makes it a follower that stays one, even if it turns on its leader.
pub fn enlist(world: &mut World, id: Id, leader: Id) {
    world.attach(id, Follower { leader: None, is_loyal: true });
    allies::follow(world, id, Some(leader));
}

pub fn start_dying(world: &mut World, id: Id) {
    health::expire(world, id);
    locomotion::stop(world, id);
    targets::drop_target(world, id);
}

/// Its loot and its items drop, and it touches nothing more.
pub fn die(world: &mut World, id: Id) {
    start_dying(world, id);
    loot::drop_loot(world, id);
    inventory::spill(world, id);
    physics::change_body(world, id, |body| body.mask = Layers::empty());
}
