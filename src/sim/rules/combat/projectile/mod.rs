//! Projectiles. They collide with nothing: each is for one target, or one spot.

mod bounce;
pub mod lobbed;
mod straight;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::bounce::BounceTuning;
pub use self::lobbed::{LobTuning, Lobbed, lob};
pub use self::straight::Flight;
use super::weapon::{Delivery, WieldedWeapon};
use crate::sim::core::limits::{COUNT, Limit};
use crate::sim::core::{Access, Event, Id, Phase, RegisterState, Saved, Sent, Tick, Unit, lifecycle, raise};
use crate::sim::rules::items::inventory;

pub fn plugin(app: &mut App) {
    app.state_component::<Flight>(Saved("flight"), Sent::to_all())
        .state_component::<Lobbed>(Saved("lobbed"), Sent::to_all())
        .add_systems(Tick, (straight::fly, lobbed::fly).chain().in_set(Phase::Projectiles));
}

/// How a straight projectile flies.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Missile {
    #[reflect(@Limit(1.0, 100.0), @Unit::Speed)]
    pub speed: f32,
    /// It misses once it is further than this from where it set off.
    #[reflect(@Unit::Distance)]
    pub range: f32,
    /// How far toward the target it starts.
    #[reflect(@Unit::Distance)]
    pub head_start: f32,
    /// It keeps its first heading, instead of homing.
    #[serde(default)]
    pub is_dumb: bool,
    /// More than one makes it bounce.
    #[reflect(@COUNT, @Unit::Count)]
    pub hits: u32,
}

pub(super) fn launch(world: &mut World, attacker: Id, target: Id, arms: WieldedWeapon) {
    let (Some(from), Some(to)) = (world.position(attacker), world.position(target)) else { return };
    (arms.weapon_hooks(world).before_launch)(world, attacker, target);
    let straight = match arms.weapon.delivery {
        Delivery::Melee => None,
        Delivery::Thrown(missile) => inventory::take_one(world, arms.id).map(|item| (item, item, missile)),
        Delivery::Shoots(kind, missile) => Some((lifecycle::shoot(world, arms.id, kind, from), arms.id, missile)),
        Delivery::Lobbed => {
            lob(world, attacker, arms.id, to);
            None
        }
    };
    if let Some((projectile, weapon, missile)) = straight {
        straight::set_off(world, projectile, Flight::new(attacker, weapon, target, missile, from, to));
        raise(world, projectile, Event::OnThrown { by: attacker, target: Some(target) });
        raise(world, target, Event::HostileProjectile { by: attacker, projectile });
    }
    (arms.weapon_hooks(world).after_launch)(world, attacker, target);
}

pub fn is_in_flight(world: &World, id: Id) -> bool {
    world.has::<Flight>(id) || world.has::<Lobbed>(id)
}
