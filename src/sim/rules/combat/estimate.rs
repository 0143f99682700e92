//! What a weapon would do to a foe, for whoever is choosing between weapons.

use bevy::prelude::*;

use super::blow::Blow;
use super::dealing::{self, Manner};
use super::modifiers::{BodyDefence, or_default};
use super::receiving;
use super::weapon::WieldedWeapon;
use crate::sim::core::Id;

/// The damage of one blow, before any armour that the target wears.
pub fn damage_to(world: &World, attacker: Id, arms: WieldedWeapon, target: Id) -> f32 {
    let blank = Blow { by: Some(attacker), arms: Some(arms), stimulus: arms.weapon.stimulus, ..default() };
    let blow = dealing::deal(world, attacker, target, blank, Manner::Direct { swing: 1.0 });
    let damage = blow.damage.times(receiving::repels(world, target, &blow).unwrap_or(1.0));
    let is_planar = or_default::<BodyDefence>(world, target).planar_entity;
    damage.planar + if is_planar { receiving::felt_by_a_planar_entity(damage.physical) } else { damage.physical }
}
