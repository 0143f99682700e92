//! The player's state graph.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::moves::{dash, flare, hands};
use super::revival::become_ghost;
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, StateName, cue, untag};
use crate::sim::core::{Access, Action, Effect, Event, EventKind, Facing, Id, Stimulus, Tags, Ticks, Work, locomotion};
use crate::sim::rules::actions::{interrupt, perform};
use crate::sim::rules::combat::weapon::{Delivery, WieldedWeapon};
use crate::sim::rules::combat::{Combat, cries};
use crate::sim::rules::ground::work::Workable;
use crate::sim::rules::items::food::{Diet, Food};
use crate::sim::rules::items::inventory;
use crate::sim::rules::{common, riding, statuses};

pub static GRAPH: LazyLock<Graph> = LazyLock::new(graph);

#[rustfmt::skip]
pub fn graph() -> Graph {
    let acting = |name, tags, ticks| State::new(name).tags(tags).lasts(ticks).then(Idle).on_exit(interrupt);
    let handling = |name| acting(name, Tags::DOING | Tags::BUSY, 10).at(6, perform);
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(Run).tags(Tags::MOVING | Tags::CANROTATE).loops(8).at(3, cue(Effect::Step)),

        acting(Swing, Tags::ATTACK, 13).lasts_for(swing_length)
            .on_enter(cries::cry_out)
            .at(4, cue(Effect::Swing))
            .at(7, perform_with_a_staff)
            .at(8, perform),
        acting(Dart, Tags::ATTACK, 18).at(14, perform),
        acting(Lob, Tags::ATTACK, 11).at(5, cue(Effect::Lob)).at(7, perform),
        State::new(Recoil).tags(Tags::BUSY).lasts(30).then(Idle)
            .on_enter(locomotion::stop)
            .each_tick(stagger)
            .at(23, untag(Tags::BUSY))
            .on_exit(|world, id| locomotion::shove(world, id, Vec2::ZERO)),

        dash::state(),
        flare::state(),

        acting(Pick, Tags::DOING, 30).on_timeout(perform),
        acting(Chop, Tags::DOING, 14).at(2, perform),
        acting(Mine, Tags::DOING, 14).at(7, perform),
        acting(Hammer, Tags::DOING, 14).at(7, perform),
        acting(Dig, Tags::DOING, 35).at(15, perform),
        handling(Pickup),
        handling(Give),
        handling(Deploy),
        handling(Mount),
        acting(Eat, Tags::DOING | Tags::BUSY, hands::EAT_TICKS).at(12, perform),
        acting(EatMeat, Tags::DOING | Tags::BUSY, 40).at(28, perform),

        State::new(Hit).tags(Tags::BUSY).lasts_for(stun_length).then(Idle).on_enter(locomotion::stop),
        State::new(Death).tags(Tags::BUSY).ignores_all().lasts(60).then(Idle).on_enter(die).on_timeout(become_ghost),
        acting(Haunt, Tags::DOING | Tags::BUSY, 20).at(8, perform),
        State::new(Revive).tags(Tags::BUSY | Tags::NOINTERRUPT).lasts(30).then(Idle),
    ])
    .with_cold_and_shock(10)
    .with_knockout()
    .with_knockback()
    .with_falling()
    .with_devouring()
    .actions(state_for)
    .on(EventKind::Locomote, common::locomote)
    .on(EventKind::Attacked, flinch)
    .on(EventKind::RecoilOff, |world, id, _| Reaction::when(world.is(id, Tags::ATTACK), Recoil))
    .on(EventKind::Death, |world, id, _| Reaction::unless(world.is(id, Tags::PLAYERGHOST), Death))
}

fn state_for(world: &World, id: Id, action: Action) -> Option<StateName> {
    Some(match action {
        Action::Attack(_) | Action::Throw { .. } => {
            match WieldedWeapon::wielded(world, id).map(|arms| arms.weapon.delivery) {
                Some(Delivery::Thrown(_)) => Dart,
                Some(Delivery::Lobbed) => Lob,
                _ => Swing,
            }
        }
        Action::Work(thing) => match world.read::<Workable>(thing)?.work {
            Work::Chop => Chop,
            Work::Mine => Mine,
            Work::Hammer => Hammer,
            Work::Dig => Dig,
        },
        Action::Pick(_) | Action::Smother(_) => Pick,
        Action::Pickup(_) | Action::Empty(_) => Pickup,
        Action::Give { .. } | Action::Light(_) | Action::Begin(_) | Action::Buy(_) => Give,
        Action::Capture(_) => Leap,
        Action::Deploy { .. } => Deploy,
        Action::Mount(_) | Action::Dismount(_) => Mount,
        Action::Haunt(_) => Haunt,
        Action::Eat(item) if world.read::<Food>(item).is_some_and(|food| food.class == Diet::MEAT) => EatMeat,
        Action::Eat(_) => Eat,
        Action::Equip(_) | Action::Unequip(_) | Action::Drop(_) => return None,
    })
}

fn swing_length(world: &mut World, id: Id) -> Option<Ticks> {
    Some(match (WieldedWeapon::wielded(world, id), riding::mount_of(world, id)) {
        (Some(_), _) => 13,
        (None, Some(_)) => 16,
        (None, None) => 24,
    })
}

fn perform_with_a_staff(world: &mut World, id: Id) {
    if WieldedWeapon::wielded(world, id).is_some_and(|arms| arms.tags.contains(Tags::RANGEDWEAPON)) {
        perform(world, id);
    }
}

fn stagger(world: &mut World, id: Id, age: Ticks) {
    let speed = match age {
        0..4 => 6.0,
        4..17 => (4..age).fold(3.0, |speed, _| speed * 0.75),
        _ => 0.0,
    };
    let back = -world.read::<Facing>(id).map_or(Vec2::ZERO, |facing| facing.0);
    locomotion::shove(world, id, back * speed);
}

fn stun_length(world: &mut World, id: Id) -> Option<Ticks> {
    let struck = world.read::<Combat>(id)?.last_struck.filter(|struck| struck.tick + 1 >= world.now());
    Some(match struck {
        Some(struck) if struck.stimulus == Some(Stimulus::Darkness) => 24,
        Some(struck) if struck.by.is_some_and(|by| world.is(by, Tags::GROUNDSPIKE)) => 15,
        _ => 6,
    })
}

fn flinch(world: &mut World, id: Id, event: &Event) -> Reaction {
    let is_unmoved = world.is(id, Tags::NOINTERRUPT | Tags::DEVOURED | Tags::FALLING);
    statuses::react_to_hit(world, id, event).unwrap_or(Reaction::unless(is_unmoved, Hit))
}

fn die(world: &mut World, id: Id) {
    common::start_dying(world, id);
    riding::dismount(world, id);
    inventory::spill(world, id);
}
