//! Becoming a ghost, coming back, and the protection that a newcomer has.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{FRACTION, Limit, POSITIVE, SIGNED};
use crate::sim::core::{
    Access, Controls, Event, EventKind, Id, Kind, Lasting, Listen, RegisterState, Secs, Sent, Tags, Ticks, Unit,
    in_id_order, lifecycle, physics, raise, set_tag,
};
use crate::sim::rules::ground::arrivals;
use crate::sim::rules::ground::light::{self, Source};
use crate::sim::rules::items::food::Glow;
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::statuses::cold::Freezable;
use crate::sim::rules::statuses::grogginess::Grogginess;
use crate::sim::rules::statuses::{fire, weather};
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::{self, Sanity};

pub fn plugin(app: &mut App) {
    app.state_component::<Protection>(Lasting("protection"), Sent::never()).listen(
        EventKind::NewState,
        |world, id, event| {
            if matches!(
                event,
                Event::NewState { state: StateName::Swing | StateName::Dart | StateName::Lob | StateName::Deploy }
            ) {
                end_protection(world, id);
            }
        },
    );
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct RevivalTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@FRACTION)]
    pub sanity: f32,
    #[reflect(@FRACTION)]
    pub penalty: f32,
    #[reflect(@Limit(0.0, 0.99))]
    pub most_penalty: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ProtectionTuning {
    pub patience: Secs,
    pub distance: f32,
    pub countdown: Secs,
}

/// A newcomer's protection, which ends sooner once it leaves where it began.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
struct Protection {
    #[reflect(@SIGNED, @Unit::Distance)]
    origin: Vec2,
    #[reflect(@Unit::Tick)]
    ends: Ticks,
}

pub(super) fn become_ghost(world: &mut World, id: Id) {
    set_tag(world, id, Tags::PLAYERGHOST, true);
    fire::extinguish(world, id);
    world.attach(id, Grogginess::default());
    world.change(id, |cold: &mut Freezable| cold.coldness = 0.0);
    super::tune(world, id);
    if let Some(at) = world.position(id) {
        let bones = lifecycle::spawn(world, Kind::Skeleton, at);
        arrivals::put_ashore(world, bones);
    }
    raise(world, id, Event::BecameGhost);
}

/// Returns whether it was a ghost, and so was revived. `penalty` is the share of its maximum health that this costs.
pub fn revive(world: &mut World, id: Id, by: Id, penalty: f32) -> bool {
    let tuning = world.tuning::<PlayerTuning>(id).revival;
    let Some(at) = world.position(by).filter(|_| world.is(id, Tags::PLAYERGHOST)) else { return false };
    set_tag(world, id, Tags::PLAYERGHOST, false);
    protect(world, id);
    world.change(id, |health: &mut Health| health.penalty = (health.penalty + penalty).min(tuning.most_penalty));
    super::tune(world, id);
    world.change(id, |health: &mut Health| health.meter.add(tuning.health));
    world.change(id, |Sanity { meter, .. }: &mut Sanity| meter.value = meter.max * tuning.sanity);
    sanity::add(world, id, 0.0);
    raise(
        world,
        id,
        Event::HealthDelta { old: 0.0, new: world.read::<Health>(id).map_or(0.0, |health| health.meter.value) },
    );
    world.detach::<Glow>(id);
    weather::make_comfortable(world, id);
    light::set(world, id, Source::Ghost, 0.0);
    // Just in front of it, where the two can both be seen.
    lifecycle::teleport(world, id, at - Vec2::Y * 0.3);
    arrivals::put_ashore(world, id);
    graph::enter(world, id, StateName::Revive, Cause::Event(EventKind::Revived));
    raise(world, id, Event::Revived { by });
    true
}

/// From the start, however much was left of an earlier protection.
pub fn protect(world: &mut World, id: Id) {
    set_tag(world, id, Tags::SPAWNPROTECTION, true);
    world.detach::<Protection>(id);
}

/// What a portal, or a friend, does for the ghost that haunts it.
pub fn revive_at_a_price(world: &mut World, by: Id, ghost: Option<Id>) -> bool {
    ghost.is_some_and(|ghost| revive(world, ghost, by, world.tuning::<PlayerTuning>(ghost).revival.penalty))
}

/// Whoever has the tag has the rule, however they came by it.
pub(super) fn count_down_protection(world: &mut World, players: &mut QueryState<&Id, With<Controls>>) {
    for id in in_id_order(players.iter(world).copied().filter(|id| world.is(*id, Tags::SPAWNPROTECTION))) {
        let (tuning, now) = (world.tuning::<PlayerTuning>(id).protection, world.now());
        let Some(at) = world.position(id) else { continue };
        let fresh = Protection { origin: at, ends: now + tuning.patience.ticks() + tuning.countdown.ticks() };
        let mut protection = world.read(id).copied().unwrap_or(fresh);
        if at.distance(protection.origin) >= tuning.distance {
            protection.ends = protection.ends.min(now + tuning.countdown.ticks());
        }
        world.attach(id, protection);
        if now >= protection.ends {
            end_protection(world, id);
        }
    }
}

fn end_protection(world: &mut World, id: Id) {
    if world.is(id, Tags::SPAWNPROTECTION) {
        set_tag(world, id, Tags::SPAWNPROTECTION, false);
        world.detach::<Protection>(id);
        physics::rebuild(world, id);
    }
}
