//! What changes the numbers of a blow. Anything without one of these components has its default.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::{FRACTION, SIGNED, TICK};
use crate::sim::core::{Access, Id, RegisterState, Saved, Secs, Sent, Tags, Ticks, Unit};

pub fn plugin(app: &mut App) {
    app.trait_component::<DamageBonus>("edge", Sent::to_all())
        .trait_component::<AttackModifiers>("prowess", Sent::never())
        .trait_component::<Defence>("ward", Sent::to_all())
        .trait_component::<BodyDefence>("hide", Sent::never())
        .trait_component::<Armour>("armour", Sent::to_all())
        .trait_component::<Dodge>("dodge", Sent::never())
        .editable_component::<Factors>(Saved("factors"), Sent::never());
}

/// Multiplies once for each of its tags that the other side has.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Affinity {
    pub tags: Tags,
    #[reflect(@Unit::Factor)]
    pub factor: f32,
}

impl Default for Affinity {
    fn default() -> Self {
        Self { tags: Tags::empty(), factor: 1.0 }
    }
}

impl Affinity {
    pub fn against(self, tags: Tags) -> f32 {
        (self.tags & tags).iter().map(|_| self.factor).product()
    }
}

/// What a fighter, weapon or saddle adds to a blow.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct DamageBonus {
    /// Damage that armour does not absorb.
    #[reflect(@Unit::Health)]
    pub planar: f32,
    pub bonus: Affinity,
}

/// A fighter's own modifiers to what it deals.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct AttackModifiers {
    #[reflect(@Unit::Factor)]
    pub damage_factor: f32,
    /// Added after every factor but the swing's.
    #[reflect(@SIGNED, @Unit::Health)]
    pub flat_bonus: f32,
    /// Added to whatever gets through armour.
    #[reflect(@Unit::Health)]
    pub wound_bonus: f32,
    /// The share of its unarmed damage that a player takes.
    #[reflect(@Unit::Factor)]
    pub player_share: f32,
    pub electric: bool,
}

impl Default for AttackModifiers {
    fn default() -> Self {
        Self { damage_factor: 1.0, flat_bonus: 0.0, wound_bonus: 0.0, player_share: 1.0, electric: false }
    }
}

/// What a fighter or a piece of equipment does about a blow, besides absorbing it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Defence {
    #[reflect(@Unit::Health)]
    pub planar_defence: f32,
    pub resist: Affinity,
    /// The damage that it deals back to an attacker.
    #[reflect(@Unit::Health)]
    pub reflect: f32,
    #[reflect(@Unit::Health)]
    pub reflect_planar: f32,
    pub reflect_bonus: Affinity,
}

/// What sort of body takes the blow.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct BodyDefence {
    /// It damps physical damage.
    pub planar_entity: bool,
    /// It repels all but tough weapons and fighters.
    pub tough: bool,
    /// Nothing is reflected back on it.
    pub ignores_thorns: bool,
}

/// It absorbs a share of the physical damage of a blow.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Armour {
    #[reflect(@FRACTION, @Unit::Fraction)]
    pub absorb: f32,
    pub insulates: bool,
}

/// Lets a whole blow pass, now and then. It may be on a fighter or on what it wears.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Dodge {
    pub cooldown: Secs,
    #[reflect(@TICK, @Unit::Tick)]
    pub ready_at: Ticks,
}

/// Factors that others have laid on a fighter.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Factors(Vec<Factor>);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
struct Factor {
    source: Id,
    scope: Scope,
    #[reflect(@Unit::Factor)]
    value: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Scope {
    Dealt,
    Taken,
    /// On a weapon or tool: how fast it wears.
    Wear,
    /// Taken from an attacker with all of these tags, and otherwise 1.
    Conditional(Tags),
}

/// Sets or, with `None`, withdraws a source's factor.
pub fn set_factor(world: &mut World, id: Id, source: Id, scope: Scope, value: Option<f32>) {
    let mut factors: Vec<Factor> =
        living_factors(world, id).filter(|old| (old.source, old.scope) != (source, scope)).collect();
    factors.extend(value.map(|value| Factor { source, scope, value }));
    world.attach(id, Factors(factors));
}

/// A factor ends with its source.
fn living_factors(world: &World, id: Id) -> impl Iterator<Item = Factor> {
    let factors = world.read::<Factors>(id).into_iter().flat_map(|factors| &factors.0);
    factors.filter(|factor| world.entity_of(factor.source).is_some()).copied()
}

pub fn factor(world: &World, id: Id, scope: Scope) -> f32 {
    living_factors(world, id).filter(|factor| factor.scope == scope).map(|factor| factor.value).product()
}

/// `None` if it has no conditional factor at all, which is not the same as 1.
pub fn conditional_factor(world: &World, id: Id, attacker: Tags) -> Option<f32> {
    let value = |factor: Factor| match factor.scope {
        Scope::Conditional(tags) => Some(if attacker.contains(tags) { factor.value } else { 1.0 }),
        _ => None,
    };
    living_factors(world, id).filter_map(value).reduce(|product, value| product * value)
}

pub fn or_default<C: Component + Copy + Default>(world: &World, id: Id) -> C {
    world.read(id).copied().unwrap_or_default()
}
