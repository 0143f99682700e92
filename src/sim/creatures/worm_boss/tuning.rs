//! The worm boss's numbers. `assets/tuning/classic.toml` gives their units.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{COUNT, FRACTION, Limit, POSITIVE, SIGNED};
use crate::sim::core::{Knock, Secs, Span};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WormBossTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@Limit(2.0, 12.0))]
    pub length: u32,
    #[reflect(@Limit(0.05, 20.0))]
    pub mound_radius: f32,
    pub head_radius: f32,
    pub halts_within: f32,
    pub warning: Secs,
    pub underground: Secs,
    pub dazed_for: Secs,
    #[reflect(@SIGNED)]
    pub aura: f32,
    #[reflect(@SIGNED)]
    pub hunting_aura: f32,
    pub abandoned_after: Secs,
    pub points: PointTuning,
    pub hunt: HuntTuning,
    pub pound: PoundTuning,
    pub thorns: ThornTuning,
    pub knockback: ShoveTuning,
    pub bite: BiteTuning,
    pub shock: JoltTuning,
    pub loot: LootTuning,
    #[reflect(@COUNT)]
    pub hits_to_flee: u32,
    pub hit_memory: Secs,
    #[reflect(@COUNT)]
    pub chews: u32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PointTuning {
    #[reflect(@Limit(1.0, 100.0))]
    pub nearest: u32,
    #[reflect(@COUNT)]
    pub furthest: u32,
    #[reflect(@COUNT)]
    pub last_resort: u32,
    pub clearance: f32,
    pub aims: bool,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HuntTuning {
    pub period: Secs,
    pub range: f32,
    pub patience: Secs,
    pub renewed_within: f32,
    pub loyal_within: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct PoundTuning {
    pub damage: f32,
    pub player_share: f32,
    pub inner: f32,
    pub outer: Span,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ThornTuning {
    pub damage: f32,
    pub range: f32,
    pub reply_range: f32,
    #[reflect(@COUNT)]
    pub tally: u32,
    pub memory: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ShoveTuning {
    pub radius: f32,
    pub spit_radius: f32,
    #[reflect(@Knock::STRENGTH)]
    pub strength: f32,
    #[reflect(@Knock::STRENGTH)]
    pub heavy_strength: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BiteTuning {
    pub range: f32,
    pub swallows_within: f32,
    #[reflect(@POSITIVE)]
    pub mouthful: f32,
    #[reflect(@COUNT)]
    pub most_mouthfuls: u32,
    pub chew: f32,
    #[reflect(@SIGNED)]
    pub chew_sanity: f32,
    #[reflect(@COUNT)]
    pub poop: u32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct JoltTuning {
    pub stun: Secs,
    pub resist: Span,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LootTuning {
    #[reflect(@COUNT)]
    pub meat: u32,
    #[reflect(@COUNT)]
    pub extra_meat: u32,
    #[reflect(@FRACTION)]
    pub extra_chance: f32,
    #[reflect(@COUNT)]
    pub berries: u32,
    #[reflect(@COUNT)]
    pub segment_rolls: u32,
    pub odds: SegmentOdds,
    pub mounds_sink: Span,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SegmentOdds {
    pub meat: f32,
    pub berry: f32,
    pub poop: f32,
    pub nothing: f32,
}
