//! What events tell of a blow or a shove.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{COORDINATE, Limit};
use crate::sim::core::{Id, Kind};

/// How a blow was thrown.
#[derive(Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Swing {
    pub weapon: Option<Kind>,
    pub projectile: Option<Id>,
    pub stimulus: Option<Stimulus>,
}

/// What a blow did.
#[derive(Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Hit {
    /// The health really lost.
    pub damage: f32,
    /// The physical damage as it was dealt.
    pub original: f32,
    /// What got through every defence, planar included.
    #[serde(rename = "final")]
    pub in_all: f32,
    pub planar: f32,
    pub weapon: Option<Kind>,
    pub stimulus: Option<Stimulus>,
    /// Who took it instead.
    pub redirect: Option<Id>,
    /// The part of it that was struck.
    pub through: Option<Id>,
    #[serde(rename = "ranged", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_projectile: bool,
}

/// A shove away from a point.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Knock {
    #[reflect(@COORDINATE)]
    pub from: Vec2,
    pub radius: f32,
    #[reflect(@Knock::STRENGTH)]
    pub strength: f32,
    /// The victim keeps its feet, however light it is.
    pub lands: bool,
}

impl Hit {
    pub const HARMLESS: Self = Self {
        damage: 0.0,
        original: 0.0,
        in_all: 0.0,
        planar: 0.0,
        weapon: None,
        stimulus: None,
        redirect: None,
        through: None,
        is_projectile: false,
    };
}

impl Knock {
    pub const STRENGTH: Limit = Limit(0.0, 8.0);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Stimulus {
    Darkness,
    Electric,
    Fire,
    Cold,
    Heat,
}
