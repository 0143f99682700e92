//! Nothing escapes the registry, and so nothing escapes a save.

use strum::VariantArray;

use bevy::prelude::*;

use crate::sim::core::registry::{ComponentType, Registry};
use crate::sim::core::{Access, Id, Kind, lifecycle};
use crate::{Scenario, Simulation};

/// A tick panics on one that is not, as `a_tick_refuses_a_component_that_is_not_registered` shows.
#[test]
fn every_component_that_a_thing_ever_has_is_saved() {
    for name in Scenario::built_in() {
        let mut simulation = Simulation::new(&Scenario::open(name).unwrap());
        for (x, kind) in (0_u8..).zip(Kind::VARIANTS) {
            lifecycle::spawn(simulation.world_mut(), *kind, Vec2::new(f32::from(x % 9), f32::from(x / 9)));
        }
        (0..300).for_each(|_| simulation.step());
    }
}

#[test]
fn every_saved_component_is_in_the_documented_format() {
    let (world, page) = (crate::save::empty_world(), include_str!("../../../docs/saves.md"));
    for component in &world.resource::<Registry>().components {
        if let Some(key) = component.persistence.key() {
            assert!(page.contains(format!("`{key}`").as_str()), "docs/saves.md does not list `{key}`");
        }
    }
}

#[test]
#[should_panic(expected = "no plugin registers as state")]
fn a_tick_refuses_a_component_that_is_not_registered() {
    #[derive(Component)]
    struct Forgotten;
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
    simulation.world_mut().attach(Id(1), Forgotten);
    simulation.step();
}

#[test]
fn no_two_components_share_a_key_or_a_name() {
    let world = crate::save::empty_world();
    let components = &world.resource::<Registry>().components;
    for (place, one) in components.iter().enumerate() {
        let clashes = |other: &ComponentType| {
            other.name == one.name || one.persistence.key().is_some_and(|key| other.persistence.key() == Some(key))
        };
        assert!(!components[..place].iter().any(clashes), "{}", one.name);
    }
}
