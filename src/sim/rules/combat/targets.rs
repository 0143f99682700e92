//! Holding a target: aggro, and setting, sharing, scanning for, keeping and tracking one.

use bevy::prelude::*;

use super::profile::Facts;
use super::rules::{self, Pair, Verdict, refuse_if, refuse_tags};
use super::{CallsForHelp, Combat, CombatTuning, EngagementRules, Fighter, Find, Tactics};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::trace::{self, Attempt};
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, Refusal, Span, Tags, Ticks, Turn, grid, in_id_order, raise,
};
use crate::sim::rules::statuses::sleep;
use crate::sim::rules::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    app.on_timer(Timer::Retarget, retarget).on_timer(Timer::KeepTarget, test_keeping).listen_in(
        Turn::Targets,
        EventKind::Attacked,
        retaliate,
    );
    for event in [EventKind::Removed, EventKind::EnterLimbo, EventKind::LeaderChanged, EventKind::TransferCombatTarget]
    {
        app.listen_in(Turn::Targets, event, track);
    }
}

pub fn of(world: &World, id: Id) -> Option<Id> {
    world.read::<Combat>(id)?.target
}

fn aggro(pair: &Pair<World>, forbidden: Tags) -> Verdict {
    let (world, me, it) = (pair.facts, pair.me.id, pair.it.id);
    let is_allowed =
        (Tactics::of(world, me).would_fight)(world, me, it) && (Tactics::of(world, it).draws_aggro)(world, it, me);
    refuse_if(!is_allowed, Refusal::KindRule)?;
    refuse_if(world.read::<Combat>(me).is_some_and(|combat| combat.avoids.contains(&it)), Refusal::Avoided)?;
    refuse_tags(&pair.it, forbidden | Tags::STEALTH)?;
    let is_undying = world.read::<Health>(it).is_some_and(|health| health.minimum > 0.0);
    refuse_if(
        is_undying && !pair.it.is(Tags::HOSTILE | Tags::PLAYER) && !world.is_player(pair.it.leader),
        Refusal::Undying,
    )
}

pub fn can_set(world: &World, id: Id, target: Id) -> Verdict {
    let pair = Pair::of(world, id, target)?;
    pair.valid()?;
    aggro(&pair, world.read::<EngagementRules>(id).ok_or(Refusal::NotALivingFighter)?.forbidden)?;
    refuse_tags(&pair.it, if pair.it.is(Tags::PLAYER) { Tags::HIDING } else { Tags::empty() })
}

/// Nothing changes unless the target is new, valid and draws aggro.
pub fn set(world: &mut World, id: Id, target: Id) {
    if of(world, id) == Some(target) || !trace::allows(world, id, Attempt::Target, target, can_set(world, id, target)) {
        return;
    }
    let Some(combat) = world.write::<Combat>(id) else { return };
    let (previous, keep_left) = (combat.target.replace(target), combat.keep_left);
    combat.last_target = previous.or(combat.last_target);
    if previous.is_none() && Tactics::of(world, id).keep.is_some() {
        timers::start(world, id, Timer::KeepTarget, keep_left);
    }
    raise(world, id, Event::NewCombatTarget { target, previous });
}

pub fn drop_target(world: &mut World, id: Id) {
    let Some(target) = world.write::<Combat>(id).and_then(|combat| combat.target.take()) else { return };
    let keep_left = timers::time_left(world, id, Timer::KeepTarget).unwrap_or(0);
    timers::cancel(world, id, Timer::KeepTarget);
    world.change(id, |combat: &mut Combat| {
        (combat.keep_left, combat.last_target, combat.provoked_at) = (keep_left, Some(target), 0)
    });
    raise(world, id, Event::DroppedTarget { target });
}

/// Drops a target that is no longer valid, and returns one that is.
pub fn validate(world: &mut World, id: Id) -> Option<Id> {
    let target = of(world, id)?;
    if !trace::allows(world, id, Attempt::Target, target, rules::valid(world, id, target)) {
        drop_target(world, id);
    }
    of(world, id)
}

pub fn avoid(world: &mut World, id: Id, other: Id) {
    world.change(id, |combat: &mut Combat| combat.avoids.push(other));
}

pub fn stop_avoiding(world: &mut World, id: Id, other: Id) {
    world.change(id, |Combat { avoids, .. }: &mut Combat| {
        if let Some(index) = avoids.iter().position(|avoided| *avoided == other) {
            avoids.remove(index);
        }
    });
}

/// Offers a target to one that has none, and returns whether it took the offer up, even if in vain.
pub fn suggest(world: &mut World, id: Id, target: Id) -> bool {
    let is_taken = of(world, id).is_none() && (Tactics::of(world, id).takes_suggestion)(world, id, target);
    if is_taken {
        set(world, id, target);
    }
    is_taken
}

/// Suggests a target to the nearest living kin, until enough have taken it up.
fn share(world: &mut World, id: Id, target: Id, CallsForHelp { call, kin }: CallsForHelp) {
    let has_aggro = Pair::of(world, id, target).and_then(|pair| aggro(&pair, Tags::empty())).is_ok();
    let Some(at) = world.position(id).filter(|_| has_aggro) else { return };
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

fn retaliate(world: &mut World, id: Id, event: &Event) {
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

fn retarget(world: &mut World, id: Id) {
    let (Some(scan), Some(combat)) = (Tactics::of(world, id).scan, world.read::<Combat>(id)) else { return };
    timers::start(world, id, Timer::Retarget, combat.scan_period);
    if world.is(id, Tags::FALLING) || health::is_dead(world, id) || sleep::is_deeply_asleep(world, id) {
        return;
    }
    let Some(Find { target, is_forced }) = scan(world, id).filter(|find| !world.is(find.target, Tags::NOTARGET)) else {
        return;
    };
    let (held, now) = (of(world, id), world.now());
    if is_forced || held.is_some_and(|held| world.is(held, Tags::STRUCTURE) && !world.is(target, Tags::STRUCTURE)) {
        set(world, id, target);
    } else {
        suggest(world, id, target);
    }
    if of(world, id) != held {
        world.change(id, |combat: &mut Combat| combat.provoked_at = now);
    }
}

fn test_keeping(world: &mut World, id: Id) {
    let (Some(keep), Some(target)) = (Tactics::of(world, id).keep, of(world, id)) else { return };
    timers::start(world, id, Timer::KeepTarget, world.tuning::<CombatTuning>(id).keep_period.ticks());
    let keeps = |mut pair: Pair<World>| {
        if pair.it.is(Tags::IFRAMESKEEPAGGRO) {
            pair.it.tags.remove(Tags::NOATTACK | Tags::INVISIBLE);
        }
        pair.it.at.is_some() && pair.it.is_fighter && keep(pair.facts, id, target) && pair.attackable().is_ok()
    };
    if !world.has::<Dormant>(id) && !Pair::of(&*world, id, target).is_ok_and(keeps) {
        raise(world, id, Event::LostTarget { target });
        drop_target(world, id);
    }
}

/// Tells whoever targets a thing that it has gone, changed sides, or passed its quarrels on.
fn track(world: &mut World, target: Id, event: &Event) {
    if !world.has::<Fighter>(target) && !world.is(target, Tags::CANLIGHT | Tags::BURNT) {
        return;
    }
    let mut fighters = world.query::<(&Id, &Combat)>();
    for id in in_id_order(fighters.iter(world).filter(|(_, combat)| combat.target == Some(target)).map(|(id, _)| *id)) {
        match *event {
            Event::LeaderChanged { .. } if !Pair::of(&*world, id, target).is_ok_and(|pair| pair.is_possible_ally()) => {
                continue;
            }
            Event::TransferCombatTarget { heir } if rules::targetable(world, id, heir).is_ok() => set(world, id, heir),
            _ => {}
        }
        if of(world, id) == Some(target) {
            drop_target(world, id);
        }
    }
}
