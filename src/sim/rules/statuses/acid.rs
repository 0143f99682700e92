//! What acid rain does to those that it infuses.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::locomotion::Pace;
use crate::sim::core::{Access, Id, RegisterState, Saved, Sent, Switches, Tagged, Tags, Unit, in_id_order, set_tag};
use crate::sim::rules::combat::modifiers::{self, Scope};
use crate::sim::rules::statuses::weather::WeatherTuning;

pub fn plugin(app: &mut App) {
    app.state_component::<Infusible>(Saved("infusible"), Sent::never())
        .state_component::<Infusion>(Saved("infusion"), Sent::never());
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

/// Acid rain makes it fiercer, faster and frailer.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Infusible;

/// What acid rain is doing to it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Infusion(AcidTuning);

pub fn infuse(
    world: &mut World,
    infused: &mut QueryState<(&Id, &Infusion, &Tagged)>,
    others: &mut QueryState<(&Id, &Tagged), (With<Infusible>, Without<Infusion>)>,
) {
    let rain = world.resource::<Switches>().acid_rain.then_some(world.world_tuning::<WeatherTuning>().acid);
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
