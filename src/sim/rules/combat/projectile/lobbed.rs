//! Bombs, which fly in an arc and burst where they land.

use bevy::math::ops;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::Limit;
use crate::sim::core::{
    Access, Altitude, Damage, Effect, Event, Id, TICK_SECS, Tags, Ticks, Unit, grid, in_id_order, lifecycle, raise,
};
use crate::sim::rules::combat::blow::Blow;
use crate::sim::rules::combat::profile::Facts;
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::combat::{receiving, rules, targets};
use crate::sim::rules::items::inventory;
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::vitals::health;

/// Where it leaves the hand: ahead, and up.
const RELEASE: Vec2 = Vec2::new(0.25, 1.0);
/// The angle of a throw that cannot reach.
const LONG_THROW: f32 = 30_f32.to_radians();

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LobTuning {
    #[reflect(@Limit(1.0, 100.0))]
    pub speed: f32,
    #[reflect(@Limit(1.0, 1000.0))]
    pub gravity: f32,
    pub blast_radius: f32,
}

/// It is flying in an arc, and bursts where it lands.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Lobbed {
    thrower: Id,
    #[reflect(@Unit::Tick)]
    since: Ticks,
    #[reflect(@Unit::Distance)]
    origin: Vec2,
    /// Upward is z.
    #[reflect(@Unit::Speed)]
    velocity: Vec3,
}

/// Throws one of a held stack at a point.
pub fn lob(world: &mut World, thrower: Id, stack: Id, to: Vec2) {
    let (Some(from), Some(item)) = (world.position(thrower), inventory::take_one(world, stack)) else { return };
    let LobTuning { speed, gravity, .. } = world.tuning::<ArsenalTuning>(item).lob;
    let heading = (to - from).normalize_or(Vec2::X);
    let (across, squared) = ((from.distance(to) - RELEASE.x).max(0.0), speed * speed);
    let slack = squared * squared - gravity * (gravity * across * across - 2.0 * RELEASE.y * squared);
    let angle = if slack >= 0.0 { ops::atan2(squared + slack.sqrt(), gravity * across) } else { LONG_THROW };
    let (origin, aim) = (from + heading * RELEASE.x, Vec2::from_angle(angle) * speed);

    lifecycle::place(world, item, Some(origin));
    world.attach(
        item,
        (
            Altitude(RELEASE.y),
            Lobbed { thrower, since: world.now(), origin, velocity: (heading * aim.x).extend(aim.y) },
        ),
    );
    raise(world, item, Event::OnThrown { by: thrower, target: None });
}

fn flight_time(velocity: Vec3, gravity: f32) -> f32 {
    (velocity.z + (velocity.z * velocity.z + 2.0 * gravity * RELEASE.y).sqrt()) / gravity
}

/// Where one that is in the air will burst, and the share of its flight that is over.
pub fn landing(world: &World, id: Id) -> Option<(Vec2, f32)> {
    let &Lobbed { since, origin, velocity, .. } = world.read(id)?;
    let time = flight_time(velocity, world.tuning::<ArsenalTuning>(id).lob.gravity);
    Some((origin + velocity.xy() * time, world.now().saturating_sub(since) as f32 * TICK_SECS / time))
}

pub(super) fn fly(world: &mut World, lobbed: &mut QueryState<&Id, With<Lobbed>>) {
    for id in in_id_order(lobbed.iter(world).copied()) {
        let Some(&Lobbed { thrower, since, origin, velocity }) = world.read(id) else { continue };
        let gravity = world.tuning::<ArsenalTuning>(id).lob.gravity;
        let landing = flight_time(velocity, gravity);
        let time = (world.now().saturating_sub(since) as f32 * TICK_SECS).min(landing);
        let at = origin + velocity.xy() * time;
        lifecycle::place(world, id, Some(at));
        world.attach(id, Altitude((RELEASE.y + velocity.z * time - gravity * time * time / 2.0).max(0.0)));
        if time == landing {
            burst(world, id, thrower, at);
        }
    }
}

fn burst(world: &mut World, bomb: Id, thrower: Id, at: Vec2) {
    let damage = WieldedWeapon::of(world, bomb)
        .map_or(default(), |arms| Damage { physical: arms.weapon.damage, planar: arms.edge.planar });
    let is_caught = |id| {
        let is_spared = world.is(id, Tags::NOTARGET) || world.is(id, Tags::PLAYER) && id != thrower;
        !is_spared && world.profile(id).is_some_and(|it| it.is_fighter && rules::attackable(world, None, &it).is_ok())
    };
    for victim in grid::within(world, at, world.tuning::<ArsenalTuning>(bomb).lob.blast_radius, is_caught) {
        receiving::receive(world, victim, Blow::plain(Some(bomb), damage, None));
        if health::is_alive(world, victim) {
            targets::suggest(world, victim, thrower);
        }
    }
    raise(world, bomb, Event::Effect { effect: Effect::BombBurst });
    lifecycle::remove(world, bomb);
}
