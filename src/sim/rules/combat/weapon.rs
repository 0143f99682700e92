//! Weapons: what they are, and which one counts.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::area::AreaAttack;
use super::modifiers::{DamageBonus, or_default};
use super::projectile::Missile;
use crate::sim::core::limits::SIGNED;
use crate::sim::core::{Access, Id, Kind, Stimulus, Tags, Unit};
use crate::sim::rules::Blueprint;
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::riding::Riding;

/// What its wielder's blows deal, how far they reach, and how they are delivered.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Weapon {
    #[reflect(@Unit::Health)]
    pub damage: f32,
    /// Added to its wielder's.
    #[reflect(@SIGNED, @Unit::Distance)]
    pub attack_range: f32,
    /// Added to its wielder's.
    #[reflect(@SIGNED, @Unit::Distance)]
    pub hit_range: f32,
    /// The uses that a blow takes.
    #[reflect(@Unit::Points)]
    pub wear: f32,
    /// A tough fighter cannot repel it.
    pub tough: bool,
    pub stimulus: Option<Stimulus>,
    /// Replaces the usual constants of an electric blow.
    pub voltage: Option<Voltage>,
    pub delivery: Delivery,
}

impl Default for Weapon {
    fn default() -> Self {
        Self {
            damage: 10.0,
            attack_range: 0.0,
            hit_range: 0.0,
            wear: 1.0,
            tough: false,
            stimulus: None,
            voltage: None,
            delivery: Delivery::Melee,
        }
    }
}

/// An electric blow is multiplied by `dry + wet × wetness`.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Voltage {
    #[reflect(@Unit::Factor)]
    pub dry: f32,
    #[reflect(@Unit::Factor)]
    pub wet: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub enum Delivery {
    Melee,
    /// The item itself flies straight.
    Thrown(Missile),
    /// A shot of this kind flies straight.
    Shoots(Kind, Missile),
    /// The item itself flies in an arc.
    Lobbed,
}

impl Weapon {
    pub fn is_ranged(&self) -> bool {
        !matches!(self.delivery, Delivery::Melee)
    }
}

/// What a kind of weapon does besides its numbers. Each takes the attacker and then the target.
pub struct WeaponHooks {
    /// Its damage in this blow, given its usual damage.
    pub damage: fn(&World, Id, Id, f32) -> f32,
    pub before_launch: fn(&mut World, Id, Id),
    pub after_launch: fn(&mut World, Id, Id),
    /// Runs after the blow, even a blocked one.
    pub effect: fn(&mut World, Id, Id, &WieldedWeapon),
}

impl WeaponHooks {
    pub const NONE: Self = Self {
        damage: |_, _, _, usual| usual,
        before_launch: |_, _, _| {},
        after_launch: |_, _, _| {},
        effect: |_, _, _, _| {},
    };
}

/// A weapon as it was when a blow began. The blow goes on with it, even if the weapon breaks.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct WieldedWeapon {
    pub id: Id,
    pub kind: Kind,
    pub tags: Tags,
    pub weapon: Weapon,
    pub edge: DamageBonus,
    pub area: Option<AreaAttack>,
}

impl WieldedWeapon {
    pub fn of(world: &World, id: Id) -> Option<Self> {
        let edge = or_default(world, id);
        Some(Self {
            id,
            kind: world.kind(id)?,
            tags: world.tags(id),
            weapon: *world.read(id)?,
            edge,
            area: world.read(id).copied(),
        })
    }

    /// The hand item. A rider's counts only if it is thrown straight or tagged `rangedweapon`.
    pub fn wielded(world: &World, wielder: Id) -> Option<Self> {
        let arms = Self::of(world, inventory::worn(world, wielder, WornSlot::Hand)?)?;
        let works_from_the_saddle =
            matches!(arms.weapon.delivery, Delivery::Thrown(_)) || arms.tags.contains(Tags::RANGEDWEAPON);
        (works_from_the_saddle || !world.has::<Riding>(wielder)).then_some(arms)
    }

    pub fn weapon_hooks(&self, world: &World) -> &'static WeaponHooks {
        &Blueprint::of(world, self.kind).weapon_hooks
    }
}
