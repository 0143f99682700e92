//! Starting an attack, and the attacker's half of the blow.

use bevy::prelude::*;

use super::rules::{self, Refusal, refuse_if};
use super::{Combat, Fighter, Weapon, blow, targets};
use crate::sim::core::{Access, Event, Id, Tags, grid, lifecycle, physics, raise};
use crate::sim::items::{WornSlot, inventory};
use crate::sim::vitals::health::Harm;

/// How near the target's centre must be to start an attack.
pub fn reach(world: &World, id: Id, target: Id) -> f32 {
    physics::radius(world, target) + world.read::<Fighter>(id).map_or(0.0, |fighter| fighter.attack_range)
}

pub fn weapon_of(world: &World, id: Id) -> Option<Id> {
    inventory::worn(world, id, WornSlot::Hand).filter(|item| world.has::<Weapon>(*item))
}

pub fn is_cooling_down(world: &World, id: Id) -> bool {
    world.read::<Combat>(id).is_some_and(|combat| world.now() < combat.ready_at)
}

pub fn clear_cooldown(world: &mut World, id: Id) {
    world.change(id, |combat: &mut Combat| combat.ready_at = 0);
}

pub fn can_attack(world: &World, id: Id, target: Id) -> Result<(), Refusal> {
    refuse_if(is_cooling_down(world, id), Refusal::Cooldown)?;
    refuse_if(world.is(id, Tags::BUSY) && !world.is(id, Tags::HIT), Refusal::Busy)?;
    refuse_if(world.distance(id, target) > reach(world, id, target), Refusal::OutOfReach)?;
    rules::valid(world, id, target)
}

/// Asks its state graph to attack its target, if it can and is not doing so already.
pub fn try_attack(world: &mut World, id: Id) {
    if !world.is(id, Tags::ATTACK) && targets::of(world, id).is_some_and(|foe| can_attack(world, id, foe).is_ok()) {
        raise(world, id, Event::DoAttack);
    }
}

/// Faces its target and starts the cooldown.
pub fn start(world: &mut World, id: Id) {
    if let Some(target) = targets::of(world, id) {
        grid::face(world, id, target);
    }
    let ready_at = world.now() + world.read::<Fighter>(id).map_or(0, |fighter| fighter.period.ticks());
    world.change(id, |combat: &mut Combat| combat.ready_at = ready_at);
}

pub fn aim_at(world: &mut World, id: Id, target: Id) {
    targets::set(world, id, target);
    start(world, id);
}

pub fn strike_target(world: &mut World, id: Id) {
    if let Some(target) = targets::of(world, id) {
        strike(world, id, target);
    }
}

pub fn strike(world: &mut World, id: Id, target: Id) {
    let Some(&fighter) = world.read::<Fighter>(id) else { return };
    let held = weapon_of(world, id);
    let (weapon, now) = (held.and_then(|held| world.kind(held)), world.now());
    world.change(id, |combat: &mut Combat| combat.last_blow = Some(now));

    let hit_reach = physics::radius(world, target) + fighter.hit_range;
    if rules::attackable(world, id, target).is_err() || world.distance(id, target) > hit_reach {
        return raise(world, id, Event::OnMissOther { target, weapon });
    }
    raise(world, id, Event::OnAttackOther { target, weapon });

    let base = held.and_then(|held| world.read::<Weapon>(held)).map_or(fighter.damage, |weapon| weapon.damage);
    let between_players = world.is(id, Tags::PLAYER) && world.is(target, Tags::PLAYER);
    let damage = if between_players { base * world.tuning().combat.pvp_factor } else { base };
    blow::receive(world, target, damage, Harm { by: Some(id), weapon, stimulus: None });
    if let Some(held) = held {
        wear(world, id, held);
    }
}

fn wear(world: &mut World, wielder: Id, item: Id) {
    let (Some(kind), Some(Weapon { uses, .. })) = (world.kind(item), world.write(item)) else { return };
    uses.add(-1.0);
    if uses.is_empty() {
        lifecycle::remove(world, item);
        raise(world, wielder, Event::Broke { item: kind });
    }
}
