//! Fighting: who may fight whom, holding a target, starting an attack, and the blow.

pub mod allies;
pub mod area;
pub mod attack;
pub mod blow;
pub mod chase;
pub mod cries;
pub mod dealing;
pub mod estimate;
pub mod flinch;
pub mod impact;
pub mod modifiers;
pub mod profile;
pub mod projectile;
pub mod receiving;
pub mod replica;
pub mod rules;
pub mod targets;
pub mod warnings;
pub mod weapon;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::damage::DamageLedger;
use crate::sim::core::limits::{COUNT, FRACTION, TICK};
use crate::sim::core::replication::Audience;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, RegisterState, Saved, Secs, Sent, Span, Stimulus, Tags, Ticks, Unit};
use crate::sim::rules::Blueprint;

pub fn plugin(app: &mut App) {
    app.tuning_table::<CombatTuning>("combat");
    app.trait_component::<Fighter>("fighter", Sent::to_all())
        .trait_component::<EngagementRules>("temper", Sent::to_all())
        .trait_component::<CallsForHelp>("calls_for_help", Sent::never())
        .trait_component::<area::AreaAttack>("area_attack", Sent::to_all())
        .trait_component::<impact::Substance>("substance", Sent::never())
        .trait_component::<weapon::Weapon>("weapon", Sent::to_all())
        .state_component::<Combat>(Saved("combat"), Sent::in_part(Combat::as_sent))
        .state_component::<DamageLedger>(Saved("damage_ledger"), Sent::never())
        .add_plugins((
            modifiers::plugin,
            targets::plugin,
            allies::plugin,
            flinch::plugin,
            projectile::plugin,
            warnings::plugin,
        ));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct CombatTuning {
    pub keep_period: Secs,
    pub pvp_factor: f32,
    pub electric: weapon::Voltage,
    pub cry_gap: Span,
    pub flinch_gap: Secs,
}

/// How it fights, unarmed.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
#[require(Combat, EngagementRules)]
pub struct Fighter {
    #[reflect(@Unit::Health)]
    pub damage: f32,
    /// How near the target's edge must be to start an attack.
    #[reflect(@Unit::Distance)]
    pub attack_range: f32,
    /// How near the target's edge must be when the blow lands.
    #[reflect(@Unit::Distance)]
    pub hit_range: f32,
    /// From the start of one attack to the start of the next.
    pub period: Secs,
}

impl Default for Fighter {
    fn default() -> Self {
        Self { damage: 0.0, attack_range: 3.0, hit_range: 3.0, period: Secs(4.0) }
    }
}

/// The ways in which a kind departs from the usual rules of engagement.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct EngagementRules {
    /// It takes no new target below this fraction of its health.
    #[reflect(@FRACTION, @Unit::Fraction)]
    pub panics_below: f32,
    /// It never turns on anything with one of these tags.
    pub forbidden: Tags,
    pub never_cries: bool,
    pub keeps_its_facing: bool,
    pub ignores_range: bool,
}

/// How its fight is going.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Combat {
    pub target: Option<Id>,
    /// The target that it last dropped, which still counts as recent.
    pub last_target: Option<Id>,
    /// Whom its present attack is for, when that is not its target: a wall in the way, say.
    pub aside: Option<Id>,
    /// Those it will not turn on. One that was added twice must be removed twice.
    pub avoids: Vec<Id>,
    /// The tick from which it may start another attack.
    #[reflect(@TICK, @Unit::Tick)]
    pub ready_at: Ticks,
    /// It may not attack at all before this tick.
    #[reflect(@Unit::Tick)]
    pub blanked_until: Ticks,
    /// The tick of its last blow, hit or miss.
    #[reflect(@Unit::Tick)]
    pub last_blow: Option<Ticks>,
    pub last_struck: Option<Struck>,
    /// When its target last struck it, or it was struck with none, or found a new one. 0 after a drop.
    #[reflect(@Unit::Tick)]
    pub provoked_at: Ticks,
    /// The tick from which it may cry out again.
    #[reflect(@Unit::Tick)]
    pub next_cry: Ticks,
    /// Between scans for a target; rolled once.
    #[reflect(@Unit::Ticks)]
    scan_period: Ticks,
    /// What was left of the keep timer when it last had a target.
    #[reflect(@Unit::Ticks)]
    keep_left: Ticks,
}

impl Combat {
    /// Others are sent only its target.
    fn as_sent(&self, _: EntityRef, audience: Audience) -> Option<Self> {
        Some(if audience == Audience::Owner { self.clone() } else { Self { target: self.target, ..default() } })
    }
}

/// What it remembers of a blow that it received.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Struck {
    pub by: Option<Id>,
    #[reflect(@Unit::Tick)]
    pub tick: Ticks,
    pub stimulus: Option<Stimulus>,
    pub by_damaging_projectile: bool,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct HelpTuning {
    #[reflect(@Unit::Distance)]
    pub range: f32,
    #[reflect(@COUNT, @Unit::Count)]
    pub count: u32,
}

/// When struck, it turns on the attacker and passes the target to its kin.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct CallsForHelp {
    pub call: HelpTuning,
    pub kin: Tags,
}

/// A rule about itself and one other.
type Judgement = fn(&World, Id, Id) -> bool;

/// A kind's own rules of engagement.
pub struct Tactics {
    pub scan: Option<fn(&World, Id) -> Option<Find>>,
    /// Whether it holds on to this target.
    pub keep: Option<Judgement>,
    /// Whether it would turn on the other.
    pub would_fight: Judgement,
    /// Whether the other may turn on it.
    pub draws_aggro: Judgement,
    pub takes_suggestion: Judgement,
    /// Whether it throws a blow back, and if so what share of the damage it lets through. Asked before toughness.
    pub repels: fn(&World, Id, &blow::Blow) -> Option<f32>,
    /// What a talker says. Others taunt instead.
    pub lines: Option<cries::Lines>,
}

/// What a scan found. A forced find replaces the present target.
pub struct Find {
    pub target: Id,
    pub is_forced: bool,
}

impl Tactics {
    pub const USUAL: Self = Self {
        scan: None,
        keep: None,
        would_fight: |_, _, _| true,
        draws_aggro: |_, _, _| true,
        takes_suggestion: |_, _, _| true,
        repels: |_, _, _| None,
        lines: None,
    };

    pub fn of(world: &World, id: Id) -> &'static Self {
        world.kind(id).map_or(&Self::USUAL, |kind| &Blueprint::of(world, kind).tactics)
    }
}
