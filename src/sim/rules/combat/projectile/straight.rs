//! Darts and shots, which fly level.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Missile, bounce};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::{
    Access, Event, Facing, Id, Secs, TICK_SECS, Tags, Ticks, Unit, in_id_order, lifecycle, physics, raise,
};
use crate::sim::rules::combat::blow::{self, Arrival, Strike};
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::items::{Held, Item};

/// It hits within this of the target's edge.
const HIT_GAP: f32 = 1.0;
const LONGEST_DORMANCY: Secs = Secs(2.0);

/// It is flying level at a target.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone)]
pub struct Flight {
    pub thrower: Id,
    /// What it strikes as: itself, if it was thrown.
    pub weapon: Id,
    pub target: Id,
    pub missile: Missile,
    #[reflect(@Unit::Distance)]
    pub origin: Vec2,
    #[reflect(@Unit::Direction)]
    pub heading: Vec2,
    /// Whom it has hit, in order. Any further hit is a bounce.
    pub struck: Vec<Id>,
    /// Between bounces, the tick on which it flies on.
    #[reflect(@Unit::Tick)]
    pub rests_until: Option<Ticks>,
    pub first_was_hostile: bool,
    /// Its weapon as of its last hit. Bounces cost no use, so they go on after the weapon has broken.
    struck_as: Option<WieldedWeapon>,
    #[reflect(@Unit::Ticks)]
    dormant_for: Ticks,
}

impl Flight {
    pub(super) fn new(thrower: Id, weapon: Id, target: Id, missile: Missile, from: Vec2, to: Vec2) -> Self {
        let (origin, heading) = (from.move_towards(to, missile.head_start), (to - from).normalize_or(Vec2::X));
        Self {
            thrower,
            weapon,
            target,
            missile,
            origin,
            heading,
            struck: Vec::new(),
            rests_until: None,
            first_was_hostile: false,
            struck_as: None,
            dormant_for: 0,
        }
    }

    /// A shot strikes for whoever now holds its weapon or, if that has broken since it hit, for who last did.
    pub(super) fn attacker(&self, world: &World, projectile: Id) -> Option<Id> {
        let has_outlived_its_weapon = self.struck_as.is_some() && world.entity_of(self.weapon).is_none();
        if self.weapon == projectile || has_outlived_its_weapon {
            return Some(self.thrower);
        }
        world.read::<Held>(self.weapon).map(|held| held.0)
    }
}

pub(super) fn set_off(world: &mut World, id: Id, flight: Flight) {
    lifecycle::place(world, id, Some(flight.origin));
    world.attach(id, (Facing(flight.heading), flight));
}

pub(super) fn fly(world: &mut World, flights: &mut QueryState<&Id, With<Flight>>) {
    for id in in_id_order(flights.iter(world).copied()) {
        let (Some(mut flight), Some(at)) = (world.read::<Flight>(id).cloned(), world.position(id)) else { continue };
        if advance(world, id, &mut flight, at) {
            world.attach(id, (Facing(flight.heading), flight));
        } else if world.has::<Item>(id) {
            world.detach::<Flight>(id);
            physics::rebuild(world, id);
        } else {
            lifecycle::remove(world, id);
        }
    }
}

/// Returns whether it flies on.
fn advance(world: &mut World, id: Id, flight: &mut Flight, at: Vec2) -> bool {
    if world.has::<Dormant>(id) {
        flight.dormant_for += 1;
        return flight.dormant_for < LONGEST_DORMANCY.ticks() || miss(world, id, flight);
    }
    flight.dormant_for = 0;
    if let Some(until) = flight.rests_until {
        return world.now() < until || bounce::fly_on(world, id, flight, at);
    }

    let goal = world.position(flight.target);
    let stride = flight.missile.speed * TICK_SECS;
    let mut next = at + flight.heading * stride;
    if !flight.missile.is_dumb {
        let Some(goal) = goal.filter(|_| !world.is(flight.target, Tags::HIDING | Tags::INVISIBLE | Tags::FLIGHT))
        else {
            return miss(world, id, flight);
        };
        (flight.heading, next) = ((goal - at).normalize_or(flight.heading), at.move_towards(goal, stride));
    }
    lifecycle::place(world, id, Some(next));
    if next.distance(flight.origin) > flight.missile.range {
        return miss(world, id, flight);
    }
    goal.is_none_or(|goal| goal.distance(next) > physics::radius(world, flight.target) + HIT_GAP)
        || hit(world, id, flight)
}

fn miss(world: &mut World, id: Id, flight: &Flight) -> bool {
    raise(world, id, Event::OnMiss { target: flight.target });
    false
}

fn hit(world: &mut World, id: Id, flight: &mut Flight) -> bool {
    let arms = WieldedWeapon::of(world, flight.weapon).or(flight.struck_as);
    let (Some(attacker), Some(arms)) = (flight.attacker(world, id), arms) else { return miss(world, id, flight) };
    (flight.thrower, flight.struck_as) = (attacker, Some(arms));
    let is_bounce = !flight.struck.is_empty();
    flight.first_was_hostile |= !is_bounce && world.is(flight.target, Tags::HOSTILE);
    flight.struck.push(flight.target);
    blow::strike(
        world,
        attacker,
        flight.target,
        Strike { arrival: Some(Arrival { projectile: id, arms, is_bounce }), ..default() },
    );
    flight.rests_until = Some(world.now() + world.tuning::<ArsenalTuning>(id).bounce.pause.ticks());
    flight.struck.len() < flight.missile.hits as usize
}
