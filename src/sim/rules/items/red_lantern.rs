//! The red lantern: a small light for the hand, which lantern worms cannot abide.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::Limit;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Lasting, Meter, RegisterState, Secs, Sent, Switches, Tags, Unit};
use crate::sim::rules::ground::light::{LIGHT_RADIUS, Light, Source};
use crate::sim::rules::items::supplies::item;
use crate::sim::rules::items::{Equippable, WornSlot};
use crate::sim::rules::statuses::fire::{self, FireSize, Flammable, Nature};
use crate::sim::rules::{Blueprint, RegisterBlueprint};

pub fn plugin(app: &mut App) {
    app.tuning_table::<RedLanternTuning>("red_lantern").blueprint(Kind::RedLantern, &RED_LANTERN);
    app.editable_component::<PaperLanternFuel>(Lasting("wick"), Sent::to_all());
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct RedLanternTuning {
    #[reflect(@Limit(1.0, 30_000.0))]
    pub fuel: Secs,
    #[reflect(@LIGHT_RADIUS)]
    pub light: f32,
    pub rain_drain: f32,
    pub burns: Secs,
}

/// A red lantern's fuel, in ticks of burning. It cannot be refilled.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct PaperLanternFuel(#[reflect(@Unit::Ticks)] pub Meter);

pub const RED_LANTERN: Blueprint = Blueprint {
    tags: Tags::REDLANTERN,
    tune: |world, id| {
        let fuel = Meter::resized(
            world.read::<PaperLanternFuel>(id).map(|wick| wick.0),
            world.tuning::<RedLanternTuning>(id).fuel.ticks() as f32,
        );
        item(world, id, 1);
        world.attach(id, (PaperLanternFuel(fuel), Equippable(WornSlot::Hand)));
    },
    build: |world, id| {
        let burns = world.tuning::<RedLanternTuning>(id).burns;
        fire::make_flammable(world, id, FireSize::Small, Nature::Object);
        world.change(id, |flammable: &mut Flammable| flammable.burns = burns);
    },
    ..Blueprint::new("Red Lantern", "Left from the festival. A true one hangs perfectly still.")
};

pub fn burn(world: &mut World, id: Id, bearer: Id) {
    let is_rained_on = world.resource::<Switches>().acid_rain && !world.is(bearer, Tags::RAINPROOF);
    let drain = if is_rained_on { world.tuning::<RedLanternTuning>(id).rain_drain } else { 1.0 };
    world.change(id, |wick: &mut PaperLanternFuel| wick.0.add(-drain));
}

pub fn light(world: &World, id: Id) -> Option<Light> {
    world
        .read::<PaperLanternFuel>(id)
        .filter(|wick| !wick.0.is_empty())
        .map(|_| Light { source: Source::Paper, radius: world.tuning::<RedLanternTuning>(id).light })
}
