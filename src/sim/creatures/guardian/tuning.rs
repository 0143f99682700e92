//! The guardian's numbers.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{COUNT, FRACTION, Limit, POSITIVE, SIGNED, SPEED};
use crate::sim::core::physics::BodyTuning;
use crate::sim::core::{Secs, Span};
use crate::sim::rules::behaviours::flee::FleeTuning;
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::combat::chase::ChaseTuning;
use crate::sim::rules::ground::light::LIGHT_RADIUS;
use crate::sim::rules::vitals::sanity::AURA_RANGE;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GuardianTuning {
    pub player_share: f32,
    pub aura: f32,
    pub aura_in_a_fight: f32,
    #[reflect(@AURA_RANGE)]
    pub aura_range: f32,
    #[reflect(@SPEED)]
    pub loot_speed: Span,
    pub chase: ChaseTuning,
    pub tether: f32,
    pub attacks_while_flinching: bool,
    pub sweep_knocks_back: bool,
    pub splash: SplashTuning,
    pub escort: EscortTuning,
    pub spire: FormTuning,
    pub prism: FormTuning,
    pub spikes: SpikeTuning,
    pub hovering: HoverTuning,
    pub call: CallTuning,
    pub laser: LaserTuning,
    pub crown: CrownTuning,
    pub notices_within: f32,
    pub watches_within: f32,
    pub dodge: FleeTuning,
    pub volley: VolleyTuning,
    pub wedge: WedgeTuning,
    pub prism_watches_within: f32,
    pub prism_notices_within: f32,
    pub aim_follows_within: f32,
    #[reflect(@Limit(1.0, 100.0))]
    pub glass_for_an_ally: u32,
    #[reflect(@Limit(0.05, 2.0))]
    pub spike_radius: f32,
    pub spike_reach: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FormTuning {
    #[reflect(@POSITIVE)]
    pub health: f32,
    pub regrowth: f32,
    pub most_health: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub body: BodyTuning,
    pub fighter: Fighter,
    pub scan_period: Secs,
    pub picks_within: f32,
    pub keeps_within: f32,
    pub summon_cooldown: Secs,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    /// How much glass it drops for sure, at two chances in three, and at one in three.
    #[reflect(@COUNT)]
    pub glass: [u32; 3],
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SplashTuning {
    pub radius: f32,
    pub share: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct SpikeTuning {
    pub cooldown: Secs,
    pub aims_within: f32,
    #[reflect(@SPEED)]
    pub speed: f32,
    pub runs_for: Span,
    pub damage: f32,
    pub stands_for: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HoverTuning {
    pub leash: f32,
    pub picks_nobody_beyond: f32,
    pub dodge_block: Secs,
    pub stabs_within: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CallTuning {
    pub first_after: Secs,
    pub starts_within: f32,
    pub range: f32,
    #[reflect(@COUNT)]
    pub loops: u32,
    #[reflect(@FRACTION)]
    pub guard_chance: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct LaserTuning {
    pub damage: f32,
    #[reflect(@Limit(0.0, 20.0))]
    pub radius: f32,
    pub sanity: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CrownTuning {
    #[reflect(@FRACTION)]
    pub wakes_above: f32,
    pub cost: f32,
    pub plants_within: f32,
    pub heap_within: f32,
}

/// The spire's trails of spikes. The limits leave room round the circle for every one.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct VolleyTuning {
    #[reflect(@Limit(0.0, 6.0))]
    pub fewest: u32,
    #[reflect(@COUNT)]
    pub most: u32,
    /// In degrees.
    #[reflect(@Limit(0.0, 30.0))]
    pub apart: f32,
    pub gap: Secs,
}

/// The five guards that the spire sends with each blow of its summons.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WedgeTuning {
    pub short_of_the_target: f32,
    pub clear_of_itself: f32,
    pub rank_behind: f32,
    pub rank_aside: f32,
    #[reflect(@SIGNED)]
    pub sway: Span,
    pub gap: Secs,
}

/// Guards that come at its target whatever else it is doing.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct EscortTuning {
    #[reflect(@Limit(0.0, 24.0))]
    pub count: u32,
    #[reflect(@Limit(0.5, 1000.0))]
    pub period: Secs,
    pub distance: f32,
}
