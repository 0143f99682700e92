//! The player's state graph.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::become_ghost;
use crate::sim::combat::{attack, targets};
use crate::sim::core::action::{Action, interrupt, perform};
use crate::sim::core::graph::StateName::{self, *};
use crate::sim::core::graph::{Graph, Reaction, State, cue};
use crate::sim::core::{Access, Effect, Event, EventKind, Id, Stimulus, Tags, Ticks, locomotion};
use crate::sim::items::food::{Diet, Food};
use crate::sim::items::inventory;
use crate::sim::vitals::health;

pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let acting = |name, tags, ticks| State::new(name).tags(tags).lasts(ticks).then(Idle).on_exit(interrupt);
    let stunned = |name, ticks| State::new(name).tags(Tags::BUSY).lasts(ticks).then(Idle).on_enter(locomotion::stop);
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(Run).tags(Tags::MOVING | Tags::CANROTATE).loops(8).at(3, cue(Effect::Step)),
        acting(Swing, Tags::ATTACK, 13).lasts_for(swing_length).at(4, cue(Effect::Swing)).at(8, perform),
        acting(Pick, Tags::DOING, 30).on_timeout(perform),
        acting(Pickup, Tags::DOING | Tags::BUSY, 10).at(6, perform),
        acting(Give, Tags::DOING | Tags::BUSY, 10).at(6, perform),
        acting(Eat, Tags::DOING | Tags::BUSY, 20).at(12, perform),
        acting(EatMeat, Tags::DOING | Tags::BUSY, 40).at(28, perform),
        stunned(Hit, 6),
        stunned(HitDarkness, 24),
        State::new(Death).tags(Tags::BUSY).ignores_all().lasts(60).then(Idle).on_enter(die).on_timeout(become_ghost),
    ])
    .actions(state_for)
    .on(EventKind::Locomote, locomote)
    .on(EventKind::Attacked, flinch)
    .on(
        EventKind::Death,
        |world, id, _| if world.is(id, Tags::PLAYERGHOST) { Reaction::Pass } else { Reaction::Go(Death) },
    )
});

fn swing_length(world: &mut World, id: Id) -> Option<Ticks> {
    Some(if attack::weapon_of(world, id).is_some() { 13 } else { 24 })
}

fn state_for(world: &World, _: Id, action: Action) -> Option<StateName> {
    match action {
        Action::Attack(_) => Some(Swing),
        Action::Pick(_) => Some(Pick),
        Action::Pickup(_) => Some(Pickup),
        Action::Give { .. } => Some(Give),
        Action::Eat(item) if world.read::<Food>(item).is_some_and(|food| food.class == Diet::MEAT) => Some(EatMeat),
        Action::Eat(_) => Some(Eat),
        Action::Equip(_) | Action::Unequip(_) | Action::Drop(_) => None,
    }
}

fn locomote(world: &mut World, id: Id, _: &Event) -> Reaction {
    match (locomotion::goal(world, id).is_some(), world.is(id, Tags::MOVING)) {
        (true, false) if !world.is(id, Tags::BUSY) => Reaction::Go(Run),
        (false, true) => Reaction::Go(Idle),
        _ => Reaction::Pass,
    }
}

fn flinch(world: &mut World, id: Id, event: &Event) -> Reaction {
    match event {
        _ if world.is(id, Tags::NOINTERRUPT) => Reaction::Pass,
        Event::Attacked { stimulus: Some(Stimulus::Darkness), .. } => Reaction::Go(HitDarkness),
        _ => Reaction::Go(Hit),
    }
}

fn die(world: &mut World, id: Id) {
    health::expire(world, id);
    locomotion::stop(world, id);
    targets::drop_target(world, id);
    inventory::spill(world, id);
}
