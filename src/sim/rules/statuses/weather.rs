//! Wetness and temperature.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::acid::AcidTuning;
pub use super::acid::Infusible;
use crate::sim::core::limits::Limit;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Event, Id, Lasting, RegisterState, Sent, Span, Stimulus, TICK_SECS, TICKS_PER_SEC, Tagged, Tags, Unit,
    in_id_order, raise,
};
use crate::sim::rules::vitals::health::{self, Harm};

pub fn plugin(app: &mut App) {
    app.tuning_table::<WeatherTuning>("weather");
    app.editable_component::<Wetness>(Lasting("wetness"), Sent::to_all())
        .editable_component::<Temperature>(Lasting("temperature"), Sent::to_owner());
}

pub const SOAKED: f32 = 100.0;
const DEGREES: Limit = Limit(-20.0, 90.0);

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct WeatherTuning {
    pub drying: f32,
    pub wet_above: f32,
    #[reflect(@DEGREES)]
    pub warmth: f32,
    pub chill_per_wetness: f32,
    pub drift: f32,
    #[reflect(@DEGREES)]
    pub safe: Span,
    pub exposure: f32,
    pub acid: AcidTuning,
}

/// How wet it is.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Wetness {
    #[reflect(@Limit(0.0, SOAKED), @Unit::Points)]
    pub value: f32,
    /// How much it loses a second.
    #[reflect(@Unit::Rate)]
    pub dries: f32,
}

/// In degrees.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Temperature {
    #[reflect(@DEGREES, @Unit::Degrees)]
    pub value: f32,
    #[reflect(@DEGREES, @Unit::Degrees)]
    announced: f32,
}

/// From 0 to 1.
pub fn wetness(world: &World, id: Id) -> f32 {
    if world.is(id, Tags::WET) { 1.0 } else { world.read::<Wetness>(id).map_or(0.0, |wetness| wetness.value / SOAKED) }
}

pub fn is_wet(world: &World, id: Id) -> bool {
    wetness(world, id) * SOAKED > world.tuning::<WeatherTuning>(id).wet_above
}

pub fn soak(world: &mut World, id: Id, value: f32) {
    world.attach(id, Wetness { value: value.min(SOAKED), dries: world.tuning::<WeatherTuning>(id).drying });
}

/// Dry, and at the warmth of the surroundings.
pub fn make_comfortable(world: &mut World, id: Id) {
    let warmth = world.tuning::<WeatherTuning>(id).warmth;
    soak(world, id, 0.0);
    world.attach(id, Temperature { value: warmth, announced: warmth });
}

pub fn drift(
    world: &mut World,
    damp: &mut QueryState<(&mut Wetness, &Tagged)>,
    bodies: &mut QueryState<&Id, With<Temperature>>,
) {
    for (mut wetness, _) in damp.iter_mut(world).filter(|(_, tags)| !tags.own.contains(Tags::PLAYERGHOST)) {
        wetness.value = (wetness.value - wetness.dries * TICK_SECS).max(0.0);
    }
    let is_time_to_announce = world.now().is_multiple_of(TICKS_PER_SEC);
    for id in in_id_order(bodies.iter(world).copied().filter(|id| health::is_alive(world, *id))) {
        let tuning = world.tuning::<WeatherTuning>(id);
        let surroundings = (tuning.warmth - tuning.chill_per_wetness * wetness(world, id) * SOAKED).max(DEGREES.0);
        let Some(Temperature { value, announced }) = world.write(id) else { continue };
        *value += (surroundings - *value).clamp(-tuning.drift * TICK_SECS, tuning.drift * TICK_SECS);
        let new = *value;
        if is_time_to_announce && *announced != new {
            let old = std::mem::replace(announced, new);
            raise(world, id, Event::TemperatureDelta { old, new });
        }
        if !(tuning.safe.0..=tuning.safe.1).contains(&new) {
            let stimulus = Some(if new < tuning.safe.0 { Stimulus::Cold } else { Stimulus::Heat });
            health::drain(world, id, tuning.exposure * TICK_SECS, Harm { by: None, stimulus });
        }
    }
}
