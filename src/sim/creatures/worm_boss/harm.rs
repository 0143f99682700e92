//! What the worm boss does to those near it: pounds, thorns and knockback.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{Chunk, InChunk};
use super::flow::Segment;
use super::hunting::SPARED;
use super::mound::Mound;
use super::{WormBossTuning, living_worm};
use crate::sim::core::{
    Access, Damage, Effect, Event, Id, Knock, RegisterState, Saved, Sent, Span, Tags, Ticks, Unit, grid, physics, raise,
};
use crate::sim::rules::combat::blow::{self, Blow, Strike};
use crate::sim::rules::combat::{Fighter, receiving, rules};
use crate::sim::rules::ground::work::{self, Workable};
use crate::sim::rules::statuses::knockback;
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_component::<RecentThorns>(Saved("worm_boss_tallies"), Sent::never());
}

/// No body is wider than this, so a search this much larger finds every edge in range.
const WIDEST: f32 = 3.0;

/// The recent thorns: whom each struck, and on which tick.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct RecentThorns(#[reflect(@Unit::Tick)] Vec<(Id, Ticks)>);

pub fn pound_inner(world: &mut World, mound: Id) {
    let (Some(worm), Some(at)) = (living_worm(world, mound), world.position(mound)) else { return };
    let radius = world.tuning::<WormBossTuning>(mound).pound.inner;
    let is_fragile = |id| world.has::<Workable>(id) && !world.is(id, Tags::GROUNDPOUND_IMMUNE);
    for thing in grid::within(world, at, radius, is_fragile) {
        work::destroy(world, thing, Some(worm));
    }
    pound(world, mound, Span(0.0, radius));
}

pub fn pound_outer(world: &mut World, mound: Id) {
    pound(world, mound, world.tuning::<WormBossTuning>(mound).pound.outer);
}

fn pound(world: &mut World, mound: Id, Span(from, to): Span) {
    let (Some(worm), Some(at)) = (living_worm(world, mound), world.position(mound)) else { return };
    let is_caught = |id| {
        world.has::<Fighter>(id)
            && !world.is(id, Tags::GROUNDPOUND_IMMUNE | Tags::DEVOURED)
            && world.distance_to(id, at) >= from
            && world.read::<Mound>(mound).is_some_and(|mound| !mound.pounded.contains(&id))
            && rules::targetable(world, worm, id).is_ok()
    };
    for victim in grid::within(world, at, to, is_caught) {
        world.change(mound, |mound: &mut Mound| mound.pounded.push(victim));
        blow::strike(world, worm, victim, Strike { range: Some(to), origin: Some(at), ..default() });
    }
}

fn can_be_pricked(world: &World, id: Id) -> bool {
    world.has::<Fighter>(id)
        && health::is_alive(world, id)
        && !world.is(id, SPARED | Tags::WORM_BOSS_PIECE | Tags::SPAWNPROTECTION)
}

/// A segment is leaving or entering the ground.
pub fn prick_around(world: &mut World, link: InChunk, id: Id) {
    let is_live = link.get(world).is_some_and(Chunk::has_live_thorns);
    let (Some(segment), Some(at)) =
        (world.read::<Segment>(id).filter(|it| it.is_spiked && is_live), world.position(id))
    else {
        return;
    };
    let range = world.tuning::<WormBossTuning>(id).thorns.range;
    let is_caught = |other| {
        can_be_pricked(world, other)
            && world.distance_to(other, at) <= range + physics::radius(world, other)
            && !segment.pricked.contains(&other)
    };
    for victim in grid::within(world, at, range + WIDEST, is_caught) {
        world.change(id, |segment: &mut Segment| segment.pricked.push(victim));
        prick(world, link.worm, victim, at);
    }
}

/// A mound has been hit.
pub fn reply(world: &mut World, link: InChunk, mound: Id, attacker: Id) {
    let range = world.tuning::<WormBossTuning>(mound).thorns.reply_range + physics::radius(world, attacker);
    let is_due = link.get(world).is_some_and(Chunk::has_live_thorns)
        && world.distance(mound, attacker) <= range
        && can_be_pricked(world, attacker);
    if let Some(at) = world.position(mound).filter(|_| is_due) {
        prick(world, link.worm, attacker, at);
    }
}

fn prick(world: &mut World, worm: Id, victim: Id, from: Vec2) {
    let (tuning, now) = (world.tuning::<WormBossTuning>(worm).thorns, world.now());
    receiving::receive(world, victim, Blow::plain(Some(worm), Damage::physical(tuning.damage), None));
    raise(world, victim, Event::Effect { effect: Effect::ThornSlice });
    let Some(RecentThorns(thorns)) = world.write(worm) else { return };
    thorns.retain(|&(other, tick)| now <= tick + tuning.memory.ticks() && (other, tick) != (victim, now));
    thorns.push((victim, now));
    if thorns.iter().filter(|(other, _)| *other == victim).count() >= tuning.tally as usize {
        thorns.retain(|(other, _)| *other != victim);
        knock_back(world, worm, victim, from);
    }
}

pub fn knock_back(world: &mut World, worm: Id, victim: Id, from: Vec2) {
    if !health::is_dead(world, victim) && !world.is(victim, Tags::NOATTACK) {
        let tuning = world.tuning::<WormBossTuning>(worm).knockback;
        let strength = if knockback::is_heavy(world, victim) { tuning.heavy_strength } else { tuning.strength };
        raise(world, victim, Event::Knockback(Knock { from, radius: tuning.radius, strength, lands: false }));
    }
}
