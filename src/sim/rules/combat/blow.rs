//! One blow from start to end, in the order of the rules.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::modifiers::{AttackModifiers, BodyDefence, Defence, or_default};
use super::rules::{Pair, Verdict, refuse_if};
use super::weapon::WieldedWeapon;
use super::{Combat, Fighter, area, attack, dealing, projectile, receiving};
use crate::sim::core::damage::{DamageLedger, DamageStep};
use crate::sim::core::trace::{self, Attempt};
use crate::sim::core::{Access, Damage, Effect, Event, Id, Refusal, Stimulus, Swing, Tags, Unit, raise};
use crate::sim::rules::items::{durability, inventory};
use crate::sim::rules::riding;
use crate::sim::rules::vitals::health;

/// A blow on its way to whoever receives it.
#[derive(Debug, Clone, Default)]
pub struct Blow {
    pub by: Option<Id>,
    pub arms: Option<WieldedWeapon>,
    pub stimulus: Option<Stimulus>,
    pub damage: Damage,
    pub ledger: DamageLedger,
    /// The part that passed it on.
    pub through: Option<Id>,
    /// It makes no sound of impact.
    pub is_muffled: bool,
    pub instead: DamageOverride,
}

/// What stands in for an unarmed attacker's own numbers, for one blow and its splash.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct DamageOverride {
    #[reflect(@Unit::Health)]
    pub damage: Option<f32>,
    #[reflect(@Unit::Factor)]
    pub player_share: Option<f32>,
}

impl Blow {
    pub fn plain(by: Option<Id>, damage: Damage, stimulus: Option<Stimulus>) -> Self {
        let mut blow = Self { by, stimulus, ..default() };
        blow.note(DamageStep::Base, damage);
        blow
    }

    pub fn is_ranged(&self) -> bool {
        self.arms.is_some_and(|arms| arms.weapon.is_ranged())
    }

    /// Changes the damage, and says why.
    pub fn note(&mut self, step: DamageStep, damage: Damage) {
        if std::mem::replace(&mut self.damage, damage) != damage || self.ledger.0.is_empty() {
            self.ledger.0.push((step, damage));
        }
    }

    pub fn scale_physical(&mut self, step: DamageStep, factor: f32) {
        self.note(step, Damage { physical: self.damage.physical * factor, ..self.damage });
    }
}

/// What one blow may do differently.
#[derive(Clone, Copy)]
pub struct Strike {
    pub factor: f32,
    pub stimulus: Option<Stimulus>,
    /// In place of the attacker's and the weapon's hit range.
    pub range: Option<f32>,
    /// Where the range is measured from, in place of the attacker.
    pub origin: Option<Vec2>,
    pub arrival: Option<Arrival>,
    pub instead: DamageOverride,
}

impl Strike {
    /// For an attack that has settled by itself that the target is in reach.
    pub const SURE: Self = Self { range: Some(f32::INFINITY), ..Self::PLAIN };
    const PLAIN: Self = Self {
        factor: 1.0,
        stimulus: None,
        range: None,
        origin: None,
        arrival: None,
        instead: DamageOverride { damage: None, player_share: None },
    };
}

impl Default for Strike {
    fn default() -> Self {
        Self::PLAIN
    }
}

/// A projectile that has reached its target.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub projectile: Id,
    pub arms: WieldedWeapon,
    pub is_bounce: bool,
}

pub fn strike(world: &mut World, id: Id, target: Id, strike: Strike) {
    if !world.has::<Fighter>(id) {
        return;
    }
    let arms = strike.arrival.map(|arrival| arrival.arms).or_else(|| WieldedWeapon::wielded(world, id));
    let own_stimulus = or_default::<AttackModifiers>(world, id).electric.then_some(Stimulus::Electric);
    let stimulus = strike.stimulus.or(arms.and_then(|arms| arms.weapon.stimulus)).or(own_stimulus);
    let projectile = strike.arrival.map(|arrival| arrival.projectile);
    let swing = Swing { weapon: arms.map(|arms| arms.kind), projectile, stimulus };
    let (blank, now) = (Blow { by: Some(id), arms, stimulus, instead: strike.instead, ..default() }, world.now());
    world.change(id, |combat: &mut Combat| combat.last_blow = Some(now));

    if !trace::allows(world, id, Attempt::Hit, target, connects(world, id, target, arms, &strike)) {
        raise(world, id, Event::OnMissOther { target, swing });
        return area::sweep_around(world, id, projectile.unwrap_or(id), &blank, swing);
    }
    if world.is(id, Tags::PLAYER)
        && !blank.is_ranged()
        && let Some(let_through) = receiving::repels(world, target, &blank)
    {
        raise(world, id, Event::RecoilOff { target });
        if let_through == 0.0 {
            raise(world, id, Event::WeaponTooWeak);
        }
    }
    raise(world, id, Event::OnAttackOther { target, swing });
    if let Some(arms) = arms.filter(|arms| arms.weapon.is_ranged() && strike.arrival.is_none()) {
        return projectile::launch(world, id, target, arms);
    }

    let thorns = if blank.is_ranged() { Vec::new() } else { thorns_of(world, target, id) };
    let blow = dealing::deal(world, id, target, blank.clone(), dealing::Manner::Direct { swing: strike.factor });
    receiving::receive(world, target, blow);
    if let Some(arms) = arms {
        (arms.weapon_hooks(world).effect)(world, id, target, &arms);
        if strike.arrival.is_none_or(|arrival| !arrival.is_bounce) {
            durability::wear_in_use(world, arms.id, id, arms.weapon.wear);
        }
    }
    area::sweep_around(world, id, target, &blank, swing);
    reflect(world, id, target, thorns);
}

/// Validity is not asked: a blow that has been thrown lands on whatever can be struck.
fn connects(world: &World, id: Id, target: Id, arms: Option<WieldedWeapon>, strike: &Strike) -> Verdict {
    let mut pair = Pair::of(world, id, target)?;
    let fighter = world.read::<Fighter>(id).ok_or(Refusal::NotALivingFighter)?;
    // A thrown weapon has left the hand, and still counts.
    pair.me.weapon = arms.map(Into::into);
    pair.me.at = strike.origin.map(|origin| origin.extend(0.0)).or(pair.me.at);
    let range = strike.range.unwrap_or(fighter.hit_range + arms.map_or(0.0, |arms| arms.weapon.hit_range));
    let is_in_reach =
        strike.arrival.is_some() || attack::ignores_range(world, id) || pair.distance() <= pair.it.radius + range;
    refuse_if(pair.it.at.is_none(), Refusal::Gone)?;
    refuse_if(!is_in_reach, Refusal::OutOfReach)?;
    if pair.is_fire_job() {
        return Ok(());
    }
    refuse_if(!pair.it.is_fighter, Refusal::NotALivingFighter)?;
    pair.attackable()
}

/// Each reflector on the target, with what it throws back.
fn thorns_of(world: &World, target: Id, attacker: Id) -> Vec<(Id, Damage)> {
    if or_default::<BodyDefence>(world, attacker).ignores_thorns {
        return Vec::new();
    }
    let wearer = riding::mount_of(world, target).unwrap_or(target);
    let thorns = |reflector| {
        let ward = world.read::<Defence>(reflector)?;
        let damage = Damage { physical: ward.reflect, planar: ward.reflect_planar };
        (!damage.is_nothing()).then(|| (reflector, damage.times(ward.reflect_bonus.against(world.tags(attacker)))))
    };
    let gear = if wearer == target {
        inventory::equipment(world, wearer)
    } else {
        Vec::from_iter(riding::saddle_of(world, wearer))
    };
    std::iter::once(wearer).chain(gear).filter_map(thorns).collect()
}

fn reflect(world: &mut World, attacker: Id, target: Id, thorns: Vec<(Id, Damage)>) {
    if thorns.is_empty() || !health::is_alive(world, attacker) {
        return;
    }
    let sum = |part: fn(&Damage) -> f32| thorns.iter().map(|(_, damage)| part(damage)).sum();
    let total = Damage { physical: sum(|damage| damage.physical), planar: sum(|damage| damage.planar) };
    receiving::receive(world, attacker, Blow::plain(Some(target), total, None));
    raise(world, attacker, Event::Effect { effect: Effect::Reflect });
    for (reflector, Damage { physical, planar }) in thorns {
        // A piece that broke under the blow is spoken for by its wearer.
        let subject = world.entity_of(reflector).map_or(target, |_| reflector);
        raise(world, subject, Event::OnReflectDamage { reflector, attacker, damage: physical, planar });
    }
}
