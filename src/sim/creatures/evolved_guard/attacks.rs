//! The charge, the summons and the burst of shards.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::brain::GuardCooldowns;
use crate::sim::core::graph::StateName::Moving;
use crate::sim::core::graph::{Graph, Reaction, State, cue};
use crate::sim::core::{
    Access, Damage, Effect, EventKind, Facing, Id, Kind, RegisterState, Saved, Secs, Sent, TICK_SECS, Tags, Ticks,
    grid, lifecycle, physics,
};
use crate::sim::creatures::evolved_guard::EvolvedGuardTuning;
use crate::sim::creatures::gestalt::GestaltTuning;
use crate::sim::creatures::gestalt::lunacy::RESTING;
use crate::sim::creatures::gestalt::projectile::{self, GestaltShot};
use crate::sim::rules::combat::blow::{self, Blow, Strike};
use crate::sim::rules::combat::modifiers::DamageBonus;
use crate::sim::rules::combat::{Fighter, receiving, rules, targets};
use crate::sim::rules::statuses::sleep;
use crate::sim::rules::vitals::{health, sanity};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.blueprint(Kind::GlassShard, &GLASS_SHARD);
    app.state_component::<Shard>(Saved("shard"), Sent::never());
}

/// One of an evolved guard's burst of glass shards.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Shard {
    owner: Id,
    target: Id,
}

pub const GLASS_SHARD: Blueprint = Blueprint {
    tags: Tags::of(&[Tags::NOCLICK, Tags::PSEUDOPROJECTILE, Tags::LUNAR_ALIGNED]),
    graph: Some(&SHARD_GRAPH),
    haunt: |_, _, _| false,
    ..Blueprint::new("Glass Shard", "There is room between them.")
};

static SHARD_GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new([State::new(Moving).each_tick(fly)]).on(EventKind::Dazzled, |world, id, _| {
        shatter(world, id);
        Reaction::Consume
    })
});

pub fn start_charge(world: &mut World, id: Id) {
    world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.has_struck = false);
}

pub fn start_summon(world: &mut World, id: Id) {
    let ready_at = world.now() + world.tuning::<EvolvedGuardTuning>(id).summon.cooldown.ticks();
    world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.summon_at = ready_at);
}

pub fn start_burst(world: &mut World, id: Id) {
    let ready_at = world.now() + world.tuning::<EvolvedGuardTuning>(id).burst.cooldown.ticks();
    world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.burst_at = ready_at);
}

pub fn seek(world: &mut World, id: Id, age: Ticks) {
    let is_armed =
        (15..=25).contains(&age) && world.read::<GuardCooldowns>(id).is_some_and(|cooldowns| !cooldowns.has_struck);
    let (Some(at), tuning) = (world.position(id).filter(|_| is_armed), world.tuning::<GestaltTuning>(id)) else {
        return;
    };
    let is_caught = |other| {
        world.distance(id, other) < tuning.hit_radius
            && !world.is(other, RESTING | Tags::ANY_GESTALT | Tags::GESTALT_BOSS)
            && rules::targetable(world, id, other).is_ok()
    };
    let bystander =
        || grid::nearest(world, at, tuning.hit_radius, |other| world.is(other, Tags::PLAYER) && is_caught(other));
    let Some(victim) = targets::of(world, id).filter(|target| is_caught(*target)).or_else(bystander) else { return };
    world.change(id, |cooldowns: &mut GuardCooldowns| cooldowns.has_struck = true);
    sanity::add(world, victim, tuning.hit_sanity);
    blow::strike(world, id, victim, Strike::SURE);
    if health::is_alive(world, victim) && world.is(victim, Tags::PLAYER) {
        let tuning = world.tuning::<EvolvedGuardTuning>(id);
        sleep::dose(world, victim, tuning.grogginess, tuning.knockout);
    }
}

pub fn summon(world: &mut World, id: Id) {
    let Some(target) = targets::validate(world, id) else { return };
    let (side, damage) = (
        world.position(id).zip(world.position(target)).map(|(own, its)| own - its),
        world.tuning::<EvolvedGuardTuning>(id).summon.damage,
    );
    if let Some(hat) = side.and_then(|side| projectile::ambush(world, id, Kind::HatGuard, target, side)) {
        world.change(hat, |volley: &mut GestaltShot| volley.focus = Some(target));
        world.attach(
            hat,
            (Fighter { damage: damage.physical, ..default() }, DamageBonus { planar: damage.planar, ..default() }),
        );
    }
}

pub fn burst(world: &mut World, id: Id) {
    let (Some(target), Some(at), Some(&Facing(facing))) =
        (targets::validate(world, id), world.position(id), world.read(id))
    else {
        return;
    };
    for turn in [
        0.0,
        world.tuning::<EvolvedGuardTuning>(id).spread.to_radians(),
        -world.tuning::<EvolvedGuardTuning>(id).spread.to_radians(),
    ] {
        let shard = lifecycle::shoot(world, id, Kind::GlassShard, at);
        world.attach(shard, (Shard { owner: id, target }, Facing(Vec2::from_angle(turn).rotate(facing))));
    }
}

fn fly(world: &mut World, id: Id, age: Ticks) {
    const GRAZE: f32 = 0.1;
    let (Some(at), Some(&Facing(facing)), 1..) = (world.position(id), world.read(id), age) else { return };
    let tuning = world.tuning::<EvolvedGuardTuning>(id);
    lifecycle::carry(world, id, at + facing * tuning.shard_speed * TICK_SECS);
    let struck = world.read::<Shard>(id).copied().filter(|shard| {
        world.distance(id, shard.target) <= physics::radius(world, shard.target) + GRAZE + 0.001
            && rules::can_be_blasted(world, shard.target)
    });
    if let Some(Shard { owner, target }) = struck {
        // Part of the planar damage is the guard's own, and goes with it.
        let whole = tuning.burst.damage;
        let (by, damage) = match world.entity_of(owner) {
            Some(_) => (owner, whole),
            None => (id, Damage { planar: (whole.planar - tuning.charge.damage.planar).max(0.0), ..whole }),
        };
        receiving::receive(world, target, Blow::plain(Some(by), damage, None));
    }
    if struck.is_some() || age >= Secs(tuning.shard_range / tuning.shard_speed.max(1.0)).ticks() {
        shatter(world, id);
    }
}

fn shatter(world: &mut World, id: Id) {
    cue(Effect::ShardShatter)(world, id);
    lifecycle::remove(world, id);
}
