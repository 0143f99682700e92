//! The gestalts' numbers. `assets/tuning/classic.toml` gives their units.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{COUNT, FRACTION, POSITIVE, SIGNED, SPEED};
use crate::sim::core::physics::BodyTuning;
use crate::sim::core::{Secs, Span};
use crate::sim::rules::behaviours::Stroll;
use crate::sim::rules::behaviours::flee::FleeTuning;
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::combat::chase::ChaseTuning;
use crate::sim::rules::ground::light::LIGHT_RADIUS;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GestaltTuning {
    pub body: BodyTuning,
    #[reflect(@SIGNED)]
    pub aura: f32,
    #[reflect(@SIGNED)]
    pub hit_sanity: f32,
    pub hit_radius: f32,
    pub grogginess: f32,
    pub knockout: Secs,
    pub dazed_for: Secs,
    #[reflect(@SPEED)]
    pub speed: f32,
    #[reflect(@SPEED)]
    pub dash: f32,
    pub fighter: Fighter,
    pub chase: ChaseTuning,
    pub tracks_within: f32,
    pub targets_within: f32,
    pub lonely_beyond: f32,
    pub lifetime: Secs,
    pub heeds_centipedes: bool,
    pub stroll: Stroll,
    pub track_period: Secs,
    pub scan_period: Span,
    pub flee_shadows: FleeTuning,
    pub flee_while_shy: FleeTuning,
    pub flee_while_spent: FleeTuning,
    pub flee_kin: FleeTuning,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GestaltSpawnerTuning {
    #[reflect(@FRACTION)]
    pub levels: [f32; 3],
    #[reflect(@COUNT)]
    pub caps: [u32; 3],
    #[reflect(@FRACTION)]
    pub chances: [f32; 3],
    pub after_the_guardian: f32,
    pub crowd_range: f32,
    pub period: Secs,
    pub most_haste: Secs,
    pub jitter: Span,
    pub distance: Span,
    pub clearance: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GuardTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    #[reflect(@SPEED)]
    pub dash: f32,
    pub fighter: Fighter,
    pub chase: ChaseTuning,
    #[reflect(@FRACTION)]
    pub stranger_below: f32,
    #[reflect(@FRACTION)]
    pub hunts_above: f32,
    pub hunts_within: f32,
    pub watches_within: f32,
    pub shy_within: f32,
    pub home_beyond: f32,
    pub stroll: Stroll,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CageTuning {
    pub damage: f32,
    pub leaps_from: f32,
    #[reflect(@COUNT)]
    pub longest_leap: f32,
    pub catches_within: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub lights: [f32; 3],
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct ProjectileTuning {
    #[reflect(@SPEED)]
    pub dash: f32,
    pub small_guard: f32,
    pub large_guard: f32,
    pub hat_guard: f32,
    pub hat_reach: f32,
    pub forgotten_after: Secs,
}
