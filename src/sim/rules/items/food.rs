//! Eating, and the glow that a berry leaves.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::inventory;
use crate::sim::core::limits::{FRACTION, Limit, SIGNED, TICK};
use crate::sim::core::{Access, Event, Id, Meter, Secs, Tags, Ticks, Unit, in_id_order, raise};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Source};
use crate::sim::rules::vitals::health::{self, Harm};
use crate::sim::rules::vitals::sanity;

/// Classes of food: the one that a food belongs to, or all that an eater takes.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[reflect(opaque, Clone, PartialEq)]
pub struct Diet(u32);

bitflags::bitflags! {
    impl Diet: u32 {
        const MEAT = 1;
        const VEGETABLE = 1 << 1;
        const MEDICINE = 1 << 2;
    }
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FoodTuning {
    #[reflect(@SIGNED, @Unit::Health)]
    pub health: f32,
    #[reflect(@SIGNED, @Unit::Points)]
    pub sanity: f32,
    /// Only counts the worm boss's mouthfuls.
    #[reflect(@Unit::Points)]
    pub hunger: f32,
    /// How long the eater glows.
    #[reflect(@Limit(0.0, 30_000.0))]
    pub glow: Secs,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct GlowTuning {
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    #[reflect(@FRACTION)]
    pub death_loss: f32,
}

/// It can be eaten.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Food {
    pub class: Diet,
    pub effects: FoodTuning,
}

/// It can eat the classes of food in its diet.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Eater {
    pub diet: Diet,
    /// The tick of its last meal.
    #[reflect(@TICK, @Unit::Tick)]
    pub last_meal: Option<Ticks>,
}

/// It has eaten a glow berry. The meter is the ticks of glowing left.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Glow(#[reflect(@Unit::Ticks)] pub Meter);

pub fn can_eat(world: &World, eater: Id, item: Id) -> bool {
    (world.read::<Eater>(eater).zip(world.read::<Food>(item)))
        .is_some_and(|(eater, food)| eater.diet.intersects(food.class) && !world.is(item, Tags::IRREPLACEABLE))
}

pub fn is_medicine(world: &World, item: Id) -> bool {
    world.read::<Food>(item).is_some_and(|food| food.class == Diet::MEDICINE)
}

pub fn eat(world: &mut World, eater: Id, item: Id) {
    let (Some(&Food { effects, .. }), Some(kind)) = (world.read(item), world.kind(item)) else { return };
    let now = world.now();
    inventory::use_up_one(world, item);
    world.change(eater, |eater: &mut Eater| eater.last_meal = Some(now));
    raise(world, eater, Event::Ate { item: kind.listed() });
    sanity::add(world, eater, effects.sanity);
    health::add(world, eater, effects.health, Harm::default());
    if effects.glow.ticks() > 0 {
        world.attach(eater, Glow(Meter::full(effects.glow.ticks() as f32)));
        shine(world, eater);
    }
}

pub fn shine(world: &mut World, id: Id) {
    let left = world.read::<Glow>(id).map_or(0.0, |glow| glow.0.fraction());
    light::set(world, id, Source::Glow, world.tuning::<GlowTuning>(id).light * left);
}

pub(super) fn fade_glows(world: &mut World, glowing: &mut QueryState<&Id, With<Glow>>) {
    for id in in_id_order(glowing.iter(world).copied()) {
        let loss = match (world.is(id, Tags::PLAYERGHOST), health::is_dead(world, id)) {
            (true, _) => 1.0,
            (_, true) => world.tuning::<GlowTuning>(id).death_loss,
            _ => 0.0,
        };
        let Some(Glow(left)) = world.write(id) else { continue };
        left.add(-(left.value * loss).max(1.0));
        if left.is_empty() {
            world.detach::<Glow>(id);
        }
        shine(world, id);
    }
}
