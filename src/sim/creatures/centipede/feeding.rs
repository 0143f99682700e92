//! Seeing food, eating it, and growing on it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{CentipedeTuning, spine};
use crate::sim::core::brain::{Memory, Status, Visit};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{COUNT, TICK};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Event, Facing, Id, Kind, RegisterState, Saved, Sent, Tags, Ticks, Unit, grid, raise};
use crate::sim::rules::items::{Item, inventory};
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.editable_component::<Appetite>(Saved("appetite"), Sent::never());
}

const DIET: [Kind; 3] = [Kind::MonsterMeat, Kind::GlowBerry, Kind::Poop];

#[derive(Reflect, Serialize, Deserialize, strum::Display, Debug, Clone, Copy, PartialEq, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Bid {
    #[default]
    Wandering,
    Eating,
}

/// A head's own stomach.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Appetite {
    pub bid: Bid,
    /// Since it last grew.
    #[reflect(@COUNT, @Unit::Count)]
    pub meals: u32,
    #[reflect(@TICK, @Unit::Tick)]
    pub hungry_at: Ticks,
    /// What it is eating.
    meal: Option<Id>,
}

pub fn food_in_view(world: &World, head: Id) -> Option<Id> {
    let (tuning, now) = (world.tuning::<CentipedeTuning>(head).feed, world.now());
    world.read::<Appetite>(head).filter(|appetite| now >= appetite.hungry_at && !world.is(head, Tags::BUSY))?;
    let (at, facing) = (world.position(head)?, world.read::<Facing>(head)?.0);
    let is_food = |id| {
        world.kind(id).is_some_and(|kind| DIET.contains(&kind.listed()))
            && inventory::is_loose(world, id)
            && !world.is(id, Tags::IRREPLACEABLE)
            && world.read::<Item>(id).is_some_and(|item| now >= item.made + tuning.min_age.ticks())
            && world.position(id).is_some_and(|food| (food - at).dot(facing) >= 0.0)
    };
    grid::nearest(world, at, tuning.range, is_food)
}

/// Walks to the nearest food in view, and eats it.
pub fn eat(visit: &mut Visit, _: &mut Memory) -> Status {
    let (world, id) = (&mut *visit.world, visit.id);
    if graph::state_of(world, id) == Some(StateName::Eat) {
        return Status::Running;
    }
    let Some(food) = food_in_view(world, id) else { return Status::Failed };
    if world.distance(id, food) > world.tuning::<CentipedeTuning>(id).feed.reach {
        locomotion::go(world, id, Goal::Thing(food));
        visit.again_in(2);
    } else {
        locomotion::stop(world, id);
        graph::enter(world, id, StateName::Eat, Cause::Action);
        world.change(id, |appetite: &mut Appetite| appetite.meal = Some(food));
    }
    Status::Running
}

pub fn drop_meal(world: &mut World, id: Id) {
    world.change(id, |appetite: &mut Appetite| appetite.meal = None);
}

pub fn take_meal(world: &mut World, id: Id) {
    let (tuning, now) = (world.tuning::<CentipedeTuning>(id).feed, world.now());
    let food =
        world.read::<Appetite>(id).and_then(|appetite| appetite.meal).filter(|food| inventory::is_loose(world, *food));
    let Some((food, kind)) = food.and_then(|food| Some((food, world.kind(food)?))) else { return };
    inventory::use_up_one(world, food);
    raise(world, id, Event::Ate { item: kind.listed() });
    let Some(appetite) = world.write::<Appetite>(id) else { return };
    appetite.meals += 1;
    if appetite.meals >= tuning.meals {
        (appetite.meals, appetite.hungry_at) = (0, now + tuning.sated.ticks());
        parts::whole_of(world, id).and_then(|whole| spine::grow(world, whole, None));
    }
}
