//! Damage as plain numbers, and the record of how a blow came to its own.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Unit;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub struct Damage {
    #[reflect(@Unit::Health)]
    pub physical: f32,
    #[reflect(@Unit::Health)]
    pub planar: f32,
}

impl Damage {
    pub fn physical(amount: f32) -> Self {
        Self { physical: amount, planar: 0.0 }
    }

    pub fn is_nothing(self) -> bool {
        self.physical <= 0.0 && self.planar <= 0.0
    }

    pub fn times(self, factor: f32) -> Self {
        Self { physical: self.physical * factor, planar: self.planar * factor }
    }
}

/// The arithmetic of the last blow that it received: each step that changed the damage, and what was left after it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct DamageLedger(pub Vec<(DamageStep, Damage)>);

#[derive(Reflect, Serialize, Deserialize, strum::Display, Debug, Clone, Copy)]
#[strum(serialize_all = "title_case")]
pub enum DamageStep {
    Base,
    TypeBonus,
    DealtFactors,
    Electric,
    Area,
    AgainstAPlayer,
    FlatBonus,
    Swing,
    AlwaysBlocks,
    Repelled,
    Dodged,
    EquipmentResist,
    Absorbed,
    EquipmentPlanarDefence,
    Resist,
    TakenFactors,
    WoundBonus,
    PlanarEntity,
    PlanarDefence,
}
