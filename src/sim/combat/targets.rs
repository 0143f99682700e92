//! Holding a target: setting, sharing, scanning for and keeping one.

use bevy::prelude::*;

use super::{CallsForHelp, Combat, Fighter, Targeting, rules};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Event, Id, Position, Span, Tags, Ticks, grid, in_id_order, raise};
use crate::sim::vitals::health;

pub fn of(world: &World, id: Id) -> Option<Id> {
    world.read::<Combat>(id)?.target
}

fn targeting(world: &World, id: Id) -> Option<&'static Targeting> {
    world.kind(id)?.blueprint().targeting.as_ref()
}

/// Nothing changes unless the target is new, valid and draws aggro.
pub fn set(world: &mut World, id: Id, target: Id) {
    if rules::valid(world, id, target).and_then(|()| rules::draws_aggro(world, target)).is_err() {
        return;
    }
    let Some(combat) = world.write::<Combat>(id).filter(|combat| combat.target != Some(target)) else { return };
    let (previous, keep_left) = (combat.target.replace(target), combat.keep_left);
    if previous.is_none() && targeting(world, id).is_some() {
        timers::start(world, id, Timer::KeepTarget, keep_left);
    }
    raise(world, id, Event::NewCombatTarget { target, previous });
}

pub fn drop_target(world: &mut World, id: Id) {
    let Some(target) = world.write::<Combat>(id).and_then(|combat| combat.target.take()) else { return };
    let keep_left = timers::time_left(world, id, Timer::KeepTarget).unwrap_or(0);
    timers::cancel(world, id, Timer::KeepTarget);
    world.change(id, |combat: &mut Combat| combat.keep_left = keep_left);
    raise(world, id, Event::DroppedTarget { target });
}

pub fn give_up(world: &mut World, id: Id) {
    if let Some(target) = of(world, id) {
        raise(world, id, Event::GiveUpTarget { target });
        drop_target(world, id);
    }
}

/// Offers a target to one that has none, and returns whether it took the offer up.
pub fn suggest(world: &mut World, id: Id, target: Id) -> bool {
    let is_free = of(world, id).is_none();
    if is_free {
        set(world, id, target);
    }
    is_free
}

/// Suggests a target to the nearest living kin, until enough have taken it up.
fn share(world: &mut World, id: Id, target: Id, CallsForHelp { call, kin }: CallsForHelp) {
    let Some(at) = world.position(id).filter(|_| rules::draws_aggro(world, target).is_ok()) else { return };
    let is_kin = |other| {
        other != id && world.tags(other).contains(kin) && world.has::<Fighter>(other) && health::is_alive(world, other)
    };
    let mut wanted = call.count;
    for helper in grid::within(world, at, call.range, is_kin) {
        if wanted > 0 && suggest(world, helper, target) {
            wanted -= 1;
        }
    }
}

pub(super) fn retaliate(world: &mut World, id: Id, event: &Event) {
    if let (&Event::Attacked { by: Some(attacker), .. }, Some(&help)) = (event, world.read::<CallsForHelp>(id)) {
        set(world, id, attacker);
        share(world, id, attacker, help);
    }
}

/// Rolls the scan period, and starts the first scan a random part of the way into it.
pub fn start_scanning(world: &mut World, id: Id, period: Span) {
    let scan_period = world.dice().ticks(period);
    let first = world.dice().roll(Span(0.0, scan_period as f32)) as Ticks;
    world.change(id, |combat: &mut Combat| combat.scan_period = scan_period);
    timers::start(world, id, Timer::Retarget, first);
}

pub(super) fn retarget(world: &mut World, id: Id) {
    let (Some(targeting), Some(combat)) = (targeting(world, id), world.read::<Combat>(id)) else { return };
    timers::start(world, id, Timer::Retarget, combat.scan_period);
    if world.has::<Dormant>(id) || health::is_dead(world, id) {
        return;
    }
    let Some(found) = (targeting.scan)(world, id).filter(|found| !world.is(*found, Tags::NOTARGET)) else { return };
    if of(world, id).is_some_and(|held| world.is(held, Tags::STRUCTURE) && !world.is(found, Tags::STRUCTURE)) {
        set(world, id, found);
    } else {
        suggest(world, id, found);
    }
}

pub(super) fn test_keeping(world: &mut World, id: Id) {
    let (Some(targeting), Some(target)) = (targeting(world, id), of(world, id)) else { return };
    timers::start(world, id, Timer::KeepTarget, world.tuning().combat.keep_period.ticks());
    let excused = match world.is(target, Tags::IFRAMESKEEPAGGRO) {
        true => Tags::NOATTACK | Tags::INVISIBLE,
        false => Tags::empty(),
    };
    let keeps = world.has::<Dormant>(id)
        || world.has::<Position>(target)
            && world.has::<Fighter>(target)
            && (targeting.keep)(world, id, target)
            && rules::attackable_but_for(world, id, target, excused).is_ok();
    if !keeps {
        raise(world, id, Event::LostTarget { target });
        drop_target(world, id);
    }
}

pub(super) fn forget_removed(world: &mut World, removed: Id, _: &Event) {
    if world.has::<Fighter>(removed) {
        let mut fighters = world.query::<(&Id, &Combat)>();
        let hunters = fighters.iter(world).filter(|(_, combat)| combat.target == Some(removed));
        for id in in_id_order(hunters.map(|(id, _)| *id)) {
            drop_target(world, id);
        }
    }
}
