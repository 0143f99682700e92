//! Fighting: who may fight whom, holding a target, starting an attack, and the blow.

pub mod attack;
pub mod blow;
pub mod chase;
pub mod rules;
pub mod targets;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::core::limits::{COUNT, TICK};
use super::core::timers::{OnTimer, Timer};
use super::core::{EventKind, Id, Listen, Meter, RegisterState, Secs, Tags, Ticks};

pub fn plugin(app: &mut App) {
    app.editable_component::<Fighter>()
        .editable_component::<Weapon>()
        .editable_component::<CallsForHelp>()
        .state_component::<Combat>()
        .on_timer(Timer::Retarget, targets::retarget)
        .on_timer(Timer::KeepTarget, targets::test_keeping)
        .listen(EventKind::Attacked, targets::retaliate)
        .listen(EventKind::Removed, targets::forget_removed);
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CombatTuning {
    pub keep_period: Secs,
    pub pvp_factor: f32,
}

/// How it fights, unarmed.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
#[require(Combat)]
pub struct Fighter {
    pub damage: f32,
    /// How near the target's edge must be to start an attack.
    pub attack_range: f32,
    /// How near the target's edge must be when the blow lands.
    pub hit_range: f32,
    /// From the start of one attack to the start of the next.
    pub period: Secs,
}

/// How its fight is going.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Combat {
    pub target: Option<Id>,
    /// The tick from which it may start another attack.
    #[reflect(@TICK)]
    pub ready_at: Ticks,
    /// The tick of its last blow, hit or miss.
    pub last_blow: Option<Ticks>,
    /// The tick from which it may cry out again.
    pub next_cry: Ticks,
    /// Between scans for a target; rolled once.
    scan_period: Ticks,
    /// What was left of the keep timer when it last had a target.
    keep_left: Ticks,
}

#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Weapon {
    pub damage: f32,
    pub uses: Meter,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HelpTuning {
    pub range: f32,
    #[reflect(@COUNT)]
    pub count: u32,
}

/// When struck, it turns on the attacker and passes the target to its kin.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct CallsForHelp {
    pub call: HelpTuning,
    pub kin: Tags,
}

/// A kind's own way of finding and keeping targets.
pub struct Targeting {
    pub scan: fn(&World, Id) -> Option<Id>,
    pub keep: fn(&World, Id, Id) -> bool,
}
