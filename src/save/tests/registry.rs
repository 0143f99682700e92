//! Nothing escapes the registry, and so nothing escapes a save.

use std::any::TypeId;

use strum::VariantArray;

use bevy::prelude::*;

use crate::sim::core::Id;
use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, lifecycle};
use crate::sim::kinds::Kind;
use crate::{Scenario, Simulation};

/// Registering a component is what gets it saved.
fn undeclared(world: &World) -> Vec<String> {
    let declared: Vec<TypeId> =
        world.resource::<Registry>().components.iter().map(|component| component.type_id).collect();
    let of_things = world
        .archetypes()
        .iter()
        .filter(|archetype| world.component_id::<Id>().is_some_and(|id| archetype.contains(id)));
    let components =
        of_things.flat_map(|archetype| archetype.components()).filter_map(|id| world.components().get_info(*id));
    components
        .filter(|info| info.type_id().is_none_or(|id| !declared.contains(&id)))
        .map(|info| format!("{:?}", info.id()))
        .collect()
}

#[test]
fn every_component_that_a_thing_ever_has_is_saved() {
    for name in Scenario::built_in() {
        let mut simulation = Simulation::new(&Scenario::open(name).unwrap());
        for (x, kind) in (0_u8..).zip(Kind::VARIANTS) {
            lifecycle::spawn(simulation.world_mut(), *kind, Vec2::new(f32::from(x % 9), f32::from(x / 9)));
        }
        (0..300).for_each(|_| simulation.step());
        assert_eq!(undeclared(simulation.world_mut()), [""; 0], "in {name}");
    }

    #[derive(Component)]
    struct Forgotten;
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
    simulation.world_mut().attach(Id(1), Forgotten);
    assert_eq!(undeclared(simulation.world_mut()).len(), 1);
}

#[test]
fn every_saved_component_is_in_the_documented_format() {
    let (world, page) = (crate::scenario::empty_world(), include_str!("../../../docs/saves.md"));
    for component in &world.resource::<Registry>().components {
        if let Some(key) = component.keeping.key() {
            assert!(page.contains(format!("`{key}`").as_str()), "docs/saves.md does not list `{key}`");
        }
    }
}

/// Covers the components that only rare events attach, which no run can be relied on to meet.
#[test]
fn every_component_type_in_the_simulations_source_is_registered() {
    let (world, texts) = (crate::scenario::empty_world(), crate::own_source::texts_under("src/sim"));
    let mut found = 0;
    for declaration in texts.iter().flat_map(|text| text.split("#[derive(Component").skip(1)) {
        let mut words = declaration.split(|letter: char| !letter.is_alphanumeric());
        let name = words.find(|word| ["struct", "enum"].contains(word)).and(words.next()).unwrap();
        assert!(
            world.resource::<Registry>().components.iter().any(|component| component.name == name),
            "{name} is not registered"
        );
        found += 1;
    }
    assert_eq!(found, world.resource::<Registry>().components.len());
}
