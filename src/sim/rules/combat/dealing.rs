//! The attacker's half of the arithmetic.

use bevy::prelude::*;

use super::blow::Blow;
use super::modifiers::{self, AttackModifiers, DamageBonus, Scope, or_default};
use super::{CombatTuning, Fighter};
use crate::sim::core::damage::DamageStep;
use crate::sim::core::{Access, Damage, Id, Stimulus, Tags};
use crate::sim::rules::riding::{self, Saddle};
use crate::sim::rules::statuses::{shock, weather};

#[derive(Clone, Copy)]
pub enum Manner {
    Direct {
        swing: f32,
    },
    /// The percent stands in for the electric factor.
    Area {
        percent: f32,
    },
}

/// Fills in the damage of a blow that has none yet.
pub fn deal(world: &World, attacker: Id, target: Id, mut blow: Blow, manner: Manner) -> Blow {
    let tags = world.tags(target);
    if tags.contains(Tags::ALWAYSBLOCK) {
        blow.note(DamageStep::AlwaysBlocks, default());
        return blow;
    }
    // An unarmed rider fights with its mount.
    let source = riding::mount_of(world, attacker).filter(|_| blow.arms.is_none()).unwrap_or(attacker);
    let saddle = riding::saddle_of(world, source).filter(|_| source != attacker);
    let (own, saddle_edge): (DamageBonus, DamageBonus) =
        (or_default(world, source), saddle.map_or(default(), |saddle| or_default(world, saddle)));
    let prowess: AttackModifiers = or_default(world, source);

    let base = match blow.arms {
        Some(arms) => {
            let physical = (arms.weapon_hooks(world).damage)(world, attacker, target, arms.weapon.damage);
            Damage { physical, planar: arms.edge.planar }
        }
        None => {
            let saddle_bonus =
                saddle.and_then(|saddle| world.read::<Saddle>(saddle)).map_or(0.0, |saddle| saddle.damage);
            let unarmed = blow.instead.damage.or(world.read::<Fighter>(source).map(|fighter| fighter.damage));
            Damage::physical(unarmed.unwrap_or(0.0) + saddle_bonus)
        }
    };
    let with_own_planar = |damage: Damage| Damage { planar: damage.planar + own.planar + saddle_edge.planar, ..damage };
    blow.note(DamageStep::Base, with_own_planar(base));
    let weapon_bonus = blow.arms.map_or(1.0, |arms| arms.edge.bonus.against(tags));
    let source_bonus = own.bonus.against(tags) * saddle_edge.bonus.against(tags);
    blow.note(DamageStep::TypeBonus, with_own_planar(base.times(weapon_bonus)).times(source_bonus));
    blow.scale_physical(
        DamageStep::DealtFactors,
        prowess.damage_factor * modifiers::factor(world, source, Scope::Dealt),
    );

    match manner {
        Manner::Direct { .. } => blow.scale_physical(DamageStep::Electric, electric_factor(world, target, &blow)),
        Manner::Area { percent } => blow.scale_physical(DamageStep::Area, percent),
    }
    if tags.intersects(Tags::PLAYER | Tags::PLAYER_DAMAGESCALE) {
        let own_share =
            blow.instead.player_share.unwrap_or(or_default::<AttackModifiers>(world, attacker).player_share);
        let share = if blow.arms.is_none() { own_share } else { 1.0 };
        let pvp =
            if world.is(attacker, Tags::PLAYER) { world.tuning::<CombatTuning>(attacker).pvp_factor } else { 1.0 };
        blow.note(
            DamageStep::AgainstAPlayer,
            Damage { physical: blow.damage.physical * share, ..blow.damage }.times(pvp),
        );
    }
    blow.note(
        DamageStep::FlatBonus,
        Damage { physical: (blow.damage.physical + prowess.flat_bonus).max(0.0), ..blow.damage },
    );
    if let Manner::Direct { swing } = manner {
        blow.scale_physical(DamageStep::Swing, swing);
    }
    blow
}

pub fn electric_factor(world: &World, target: Id, blow: &Blow) -> f32 {
    if blow.stimulus != Some(Stimulus::Electric) || shock::is_insulated(world, target) {
        return 1.0;
    }
    let voltage =
        blow.arms.and_then(|arms| arms.weapon.voltage).unwrap_or(world.tuning::<CombatTuning>(target).electric);
    voltage.dry + voltage.wet * weather::wetness(world, target)
}
