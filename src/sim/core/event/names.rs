//! The names of materials, sizes, sorts of work and regions, which events carry.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// Each is named for its sound. Armour is heard in this order.
#[derive(
    Reflect,
    Serialize,
    Deserialize,
    strum::IntoStaticStr,
    strum::VariantArray,
    Debug,
    Clone,
    Copy,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Default,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case", prefix = "impact_")]
pub enum Material {
    Moon,
    Stone,
    Wood,
    Straw,
    Marble,
    Clay,
    Plain,
    Ghost,
    Mech,
    Shadow,
    Plant,
    Shell,
    #[default]
    Flesh,
    WetFlesh,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, Default)]
#[serde(rename_all = "snake_case")]
pub enum Size {
    Small,
    #[default]
    Medium,
    Large,
}

/// Each is named for its sound.
#[derive(Reflect, Serialize, Deserialize, strum::IntoStaticStr, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Work {
    Chop,
    Mine,
    Hammer,
    Dig,
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Region {
    Camp,
    Grove,
    Burrow,
    Rift,
    Grotto,
    Dais,
}
