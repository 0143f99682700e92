//! The receiving half of a blow.

use bevy::prelude::*;

use crate::sim::core::{Event, Id, raise};
use crate::sim::vitals::health::{self, Harm};

pub fn receive(world: &mut World, id: Id, original: f32, harm: Harm) {
    let Harm { by, weapon, stimulus } = harm;
    if !health::is_alive(world, id) {
        return;
    }
    if original <= 0.0 || health::is_invincible(world, id) {
        return raise(world, id, Event::Blocked { by, original });
    }

    let damage = health::add(world, id, -original, harm);
    if let Some(attacker) = by.filter(|_| health::is_dead(world, id)) {
        raise(world, attacker, Event::Killed { victim: id });
    }
    raise(world, id, Event::Attacked { by, damage, original, weapon, stimulus });
    if let Some(attacker) = by {
        raise(world, attacker, Event::OnHitOther { target: id, damage });
    }
}
