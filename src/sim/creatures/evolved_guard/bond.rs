//! An evolved guard's bond to its summoner, its grudges, and what it leaves.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::brain::GuardCooldowns;
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{COUNT, TICK};
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Lasting, Listen, RegisterState, Sent, TICKS_PER_SEC, Tags, Ticks, Unit, grid,
    in_id_order, lifecycle, set_tag,
};
use crate::sim::creatures::evolved_guard::EvolvedGuardTuning;
use crate::sim::creatures::gestalt::{capture, lunacy};
use crate::sim::rules::combat::allies::{self, Follower};
use crate::sim::rules::combat::{rules, targets};
use crate::sim::rules::common;
use crate::sim::rules::items::ItemTuning;
use crate::sim::rules::items::loot::{self, Loot};
use crate::sim::rules::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    app.state_component::<Bond>(Lasting("bond"), Sent::never())
        .on_timer(Timer::MindBond, check_bond)
        .listen(EventKind::EntitySleep, fall_dormant)
        .listen(EventKind::Attacked, take_offence)
        .listen(EventKind::Blocked, take_offence)
        .listen(EventKind::OnMissOther, |world, attacker, event| {
            if let &Event::OnMissOther { target, .. } = event {
                renew_grudge(world, target, attacker);
            }
        });
}

/// What ties an evolved guard to its summoner.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Bond {
    /// The player whom it fights.
    pub summoner: Option<Id>,
    /// The most guards that its summoner has had during its life, which sets its loot.
    #[reflect(@COUNT, @Unit::Count)]
    pub tier: u32,
    /// When anyone else that it has turned on last struck at it.
    #[reflect(@TICK, @Unit::Tick)]
    provoked: Ticks,
    /// When it was last awake.
    #[reflect(@TICK, @Unit::Tick)]
    seen: Ticks,
}

/// The living guards that fight this player or, with `as_allies`, for them.
fn guards_of(world: &mut World, player: Id, as_allies: bool) -> Vec<Id> {
    let mut guards = world.query::<(&Id, &Bond, Option<&Follower>)>();
    let is_theirs = |bond: &Bond, follower: Option<&Follower>| {
        Some(player) == if as_allies { follower.and_then(|follower| follower.leader) } else { bond.summoner }
    };
    let theirs = guards.iter(world).filter(|(_, bond, follower)| is_theirs(bond, *follower)).map(|(id, ..)| *id);
    in_id_order(theirs.filter(|id| health::is_alive(world, *id)))
}

pub fn has_room_for_an_ally(world: &mut World, leader: Id) -> bool {
    guards_of(world, leader, true).len() < world.world_tuning::<EvolvedGuardTuning>().most_bound as usize
}

/// One that follows a player, and fights their foes.
pub fn raise_ally(world: &mut World, leader: Id, at: Vec2) -> Option<Id> {
    let id = has_room_for_an_ally(world, leader).then(|| lifecycle::spawn(world, Kind::EvolvedGuard, at))?;
    set_tag(world, id, Tags::HOSTILE, false);
    set_tag(world, id, Tags::COMPANION, true);
    common::enlist(world, id, leader);
    graph::enter(world, id, StateName::Spawned, Cause::Spawned);
    Some(id)
}

fn fall_dormant(world: &mut World, id: Id, _: &Event) {
    let now = world.now();
    if let Some(bond) = world.write::<Bond>(id) {
        bond.seen = now;
        check_bond(world, id);
    }
}

fn check_bond(world: &mut World, id: Id) {
    let (Some(bond), now) = (world.read::<Bond>(id).copied().filter(|_| health::is_alive(world, id)), world.now())
    else {
        return;
    };
    timers::start(world, id, Timer::MindBond, TICKS_PER_SEC);
    capture::refresh(world, id);
    let (tuning, summoner) =
        (world.tuning::<EvolvedGuardTuning>(id), bond.summoner.filter(|player| world.is(*player, Tags::PLAYER)));
    if world.has::<Dormant>(id) {
        match summoner.map(|_| (bond.seen + tuning.abandoned_after.ticks()).saturating_sub(now)) {
            Some(0) => give_up(world, id),
            Some(left) => timers::start(world, id, Timer::MindBond, left.min(TICKS_PER_SEC)),
            None => {}
        }
        return;
    }
    world.change(id, |bond: &mut Bond| (bond.summoner, bond.seen) = (summoner, now));
    let summoner = summoner.or_else(|| bind(world, id));
    let is_spent = |target| {
        Some(target) != summoner
            && allies::leader_of(world, id).is_none()
            && now > bond.provoked + tuning.grudge.ticks()
            || rules::valid(world, id, target).is_err()
    };
    if targets::of(world, id).is_some_and(is_spent) {
        targets::drop_target(world, id);
    }
    let Some(summoner) = summoner else { return };
    targets::suggest(world, id, summoner);

    let fellows = guards_of(world, summoner, false);
    if fellows
        .iter()
        .any(|other| *other < id && world.distance(id, *other) < world.tuning::<EvolvedGuardTuning>(id).crowded_within)
    {
        world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.is_crowded = true);
    }
}

/// One that the world placed takes the first player who comes near and has room for it.
fn bind(world: &mut World, id: Id) -> Option<Id> {
    let (at, tuning) =
        (world.position(id).filter(|_| !world.is(id, Tags::COMPANION))?, world.tuning::<EvolvedGuardTuning>(id));
    let near = grid::within(world, at, tuning.binds_within, |other| lunacy::is_present(world, other));
    let player = near.into_iter().find(|player| guards_of(world, *player, false).len() < tuning.most_bound as usize)?;
    world.change(id, |bond: &mut Bond| bond.summoner = Some(player));
    let guards = guards_of(world, player, false);
    for guard in &guards {
        world.change(*guard, |bond: &mut Bond| bond.tier = bond.tier.max(guards.len() as u32));
    }
    Some(player)
}

fn renew_grudge(world: &mut World, id: Id, attacker: Id) {
    let now = world.now();
    if targets::of(world, id) == Some(attacker) {
        world.change(id, |bond: &mut Bond| bond.provoked = now);
    }
}

fn take_offence(world: &mut World, id: Id, event: &Event) {
    let (&Event::Attacked { by: Some(attacker), .. } | &Event::Blocked { by: Some(attacker), .. }) = event else {
        return;
    };
    let (Some(bond), Some(at)) = (world.read::<Bond>(id), world.position(id)) else { return };
    if bond.summoner == Some(attacker) || allies::leader_of(world, id) == Some(attacker) {
        return;
    }
    let is_free = |other| {
        other != id
            && world.is(other, Tags::GESTALT_GUARD)
            && health::is_alive(world, other)
            && targets::of(world, other).is_none()
            && world.is(other, Tags::COMPANION) == world.is(id, Tags::COMPANION)
    };
    for guard in [Some(id), grid::nearest(world, at, world.tuning::<EvolvedGuardTuning>(id).help_range, is_free)]
        .into_iter()
        .flatten()
    {
        targets::set(world, guard, attacker);
        renew_grudge(world, guard, attacker);
    }
}

pub fn die(world: &mut World, id: Id) {
    health::expire(world, id);
    targets::drop_target(world, id);
    let (tier, chances) = (
        world.read::<Bond>(id).map_or(1, |bond| bond.tier.max(1)),
        world.tuning::<EvolvedGuardTuning>(id).loot_chances,
    );
    let rolls = chances.into_iter().take(tier as usize);
    world.attach(
        id,
        rolls.fold(Loot::sure(&[(Kind::Brilliance, 1)]), |loot, chance| loot.and_maybe(Kind::Brilliance, chance)),
    );
    loot::drop_loot(world, id);
}

fn give_up(world: &mut World, id: Id) {
    let glass = world.read::<Health>(id).map_or(0.0, |health| 3.0 * health.meter.fraction());
    let speed = world.tuning::<ItemTuning>(id).fling_speed;
    Loot::sure(&[(Kind::MoonGlass, glass as u32)]).roll(world, id, speed);
    lifecycle::leave(world, id);
}
