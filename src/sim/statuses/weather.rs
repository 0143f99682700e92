//! Wetness, temperature and acid rain.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::combat::modifiers::{self, Scope};
use crate::sim::core::limits::Limit;
use crate::sim::core::locomotion::Pace;
use crate::sim::core::{
    Access, Event, Id, RegisterState, Saved, Stimulus, TICK_SECS, TICKS_PER_SEC, Tagged, Tags, Transient, Unit,
    in_id_order, raise, set_tag,
};
use crate::sim::vitals::health::{self, Harm};
use crate::sim::world::Switches;

pub fn plugin(app: &mut App) {
    app.editable_component::<Wetness>(Saved("wetness"))
        .editable_component::<Temperature>(Saved("temperature"))
        .state_component::<Infusible>(Transient)
        .state_component::<Infusion>(Transient);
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
    pub safe: crate::sim::core::Span,
    pub exposure: f32,
    pub acid: AcidTuning,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct AcidTuning {
    #[reflect(@Unit::Factor)]
    pub dealt: f32,
    #[reflect(@Unit::Factor)]
    pub taken: f32,
    #[reflect(@Unit::Factor)]
    pub speed: f32,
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

/// Acid rain makes it fiercer, faster and frailer.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Infusible;

/// What acid rain is doing to it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Infusion(AcidTuning);

/// From 0 to 1.
pub fn wetness(world: &World, id: Id) -> f32 {
    if world.is(id, Tags::WET) { 1.0 } else { world.read::<Wetness>(id).map_or(0.0, |wetness| wetness.value / SOAKED) }
}

pub fn is_wet(world: &World, id: Id) -> bool {
    wetness(world, id) * SOAKED > world.tuning().weather.wet_above
}

pub fn soak(world: &mut World, id: Id, value: f32) {
    world.attach(id, Wetness { value: value.min(SOAKED), dries: world.tuning().weather.drying });
}

/// Dry, and at the warmth of the surroundings.
pub fn make_comfortable(world: &mut World, id: Id) {
    let warmth = world.tuning().weather.warmth;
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
    let (tuning, is_time_to_announce) = (world.tuning().weather, world.now().is_multiple_of(TICKS_PER_SEC));
    for id in in_id_order(bodies.iter(world).copied().filter(|id| health::is_alive(world, *id))) {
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

pub fn infuse(
    world: &mut World,
    infused: &mut QueryState<(&Id, &Infusion, &Tagged)>,
    others: &mut QueryState<(&Id, &Tagged), (With<Infusible>, Without<Infusion>)>,
) {
    let rain = world.resource::<Switches>().acid_rain.then_some(world.tuning().weather.acid);
    let due = |tags: Tags| rain.filter(|_| !tags.contains(Tags::RAINPROOF));
    let stale = infused.iter(world).filter(|(_, infusion, tags)| Some(infusion.0) != due(tags.all())).map(|it| *it.0);
    // In dry weather the rest need not be looked at.
    let caught = rain.map(|_| others.iter(world)).into_iter().flatten().filter(|(_, tags)| due(tags.all()).is_some());
    for id in in_id_order(stale.chain(caught.map(|(id, _)| *id))) {
        let acid = due(world.tags(id));
        match acid {
            Some(acid) => world.attach(id, Infusion(acid)),
            None => world.detach::<Infusion>(id),
        }
        set_tag(world, id, Tags::ACIDINFUSED, acid.is_some());
        modifiers::set_factor(world, id, id, Scope::Dealt, acid.map(|acid| acid.dealt));
        modifiers::set_factor(world, id, id, Scope::Taken, acid.map(|acid| acid.taken));
        world.change(id, |pace: &mut Pace| pace.factor = acid.map_or(1.0, |acid| acid.speed));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn an_infusion_ends_with_the_rain() {
        let mut simulation = Simulation::of("world.acid_rain = true\nspawn = [{ kind = 'worm' }]");
        let factors = |world: &World| {
            [
                modifiers::factor(world, Id(1), Scope::Dealt),
                modifiers::factor(world, Id(1), Scope::Taken),
                world.read::<Pace>(Id(1)).unwrap().factor,
            ]
        };
        assert_eq!(factors(simulation.world_mut()), [1.5, 1.25, 1.25]);
        simulation.world_mut().resource_mut::<Switches>().acid_rain = false;
        simulation.step();
        assert_eq!(factors(simulation.world_mut()), [1.0; 3]);
    }
}
