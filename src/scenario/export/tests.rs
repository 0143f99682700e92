//! An edit lasts: through a change of tuning, a clone, a save and an export.

use bevy::prelude::*;
use serde_json::{Value, json};

use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, Id, Kind, Overlay, Tagged, Tags, Variant};
use crate::sim::edit::Edit;
use crate::{Scenario, Simulation};

fn component(world: &World, id: Id, name: &str) -> Option<Value> {
    let component = world.resource::<Registry>().components.iter().find(|it| it.name == name).unwrap();
    component.json(world.entity(world.entity_of(id).unwrap()))
}

fn set_field(world: &mut World, id: Id, name: &str, pointer: &str, new: Value) {
    let mut value = component(world, id, name).unwrap();
    *value.pointer_mut(pointer).unwrap() = new;
    Edit::SetComponent { id, name: name.into(), value }.apply(world).unwrap();
}

fn change_overlay(world: &mut World, id: Id, change: impl FnOnce(&mut Overlay)) {
    let mut overlay = Overlay::to_edit(world, id);
    change(&mut overlay);
    Edit::SetOverlay { id, overlay: overlay.into() }.apply(world).unwrap();
}

/// Of the newest of a kind.
fn traits(world: &World, kind: Kind) -> Vec<Option<Value>> {
    let id = world.ids().into_iter().rfind(|id| world.kind(*id) == Some(kind)).unwrap();
    let names = ["Walker", "Fighter", "Health", "Body", "Aura", "Defence", "Weapon", "Loot"];
    let tags = json!(world.read::<Tagged>(id).unwrap().own);
    names.into_iter().map(|name| component(world, id, name)).chain([Some(tags)]).collect()
}

#[test]
fn edits_survive_all_that_is_done_to_a_thing() {
    let text = "spawn = [{ kind = 'worm', health = 2000, tags = ['epic'] }, { kind = 'player', at = [30, 0], equip = ['spear'] }]";
    let scenario = Scenario::parse("test", text).unwrap();
    let mut simulation = Simulation::new(&scenario);
    let (world, worm, spear) = (simulation.world_mut(), Id(1), Id(3));
    set_field(world, worm, "Walker", "/speed", json!(9.5));
    set_field(world, worm, "Walker", "/impatient", json!(true));
    set_field(world, worm, "Loot", "/0/kind", json!("salve"));
    let own = world.read::<Tagged>(worm).unwrap().own - Tags::WET;
    set_field(world, worm, "Tagged", "/own", json!(own));
    set_field(world, spear, "Weapon", "/damage", json!(80));
    let ward = crate::sim::catalog::Specimen::example(Kind::Worm, "ward").unwrap().clone();
    change_overlay(world, worm, |overlay| {
        overlay.components.extend([("aura".into(), false.into()), ("ward".into(), ward)]);
        (overlay.scale, overlay.name) = (Some(0.5), Some("A \"small\" one".into()));
    });
    assert_eq!(Overlay::of(world, worm).unwrap().numbers["worm.speed"], 9.5);
    let both = |world: &World| [Kind::Worm, Kind::Spear].map(|kind| traits(world, kind));
    let edited = both(world);

    Edit::Tune([("worm.scan_range".into(), json!(3))].into()).apply(world).unwrap();
    assert_eq!(both(world), edited, "after a change of tuning");
    [worm, Id(2)].into_iter().for_each(|id| Edit::Clone { id, at: Vec2::Y * 40.0 * id.0 as f32 }.apply(world).unwrap());
    assert_eq!(both(world), edited, "in a clone");
    let export = super::write(world, &scenario);
    for text in [export, simulation.save()] {
        let again = Scenario::parse("again", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(both(Simulation::new(&again).world_mut()), edited, "from {text}");
    }
}

#[test]
fn a_reset_gives_back_what_its_kind_has() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
    let world = simulation.world_mut();
    let usual = traits(world, Kind::Worm);
    set_field(world, Id(1), "Fighter", "/damage", json!(1));
    set_field(world, Id(1), "Tagged", "/own", json!(["epic"]));
    change_overlay(world, Id(1), |it| {
        (it.scale, it.components) = (Some(3.0), [("walker".into(), false.into())].into())
    });
    assert_ne!(traits(world, Kind::Worm), usual);
    change_overlay(world, Id(1), |overlay| *overlay = default());
    assert_eq!((traits(world, Kind::Worm), Overlay::of(world, Id(1))), (usual, None));
}

#[test]
fn the_things_of_a_variant_follow_it_but_for_their_own_edits() {
    let text = "variants.red = { base = 'worm', numbers.worm = { health = 80, speed = 9 } }
        spawn = [{ kind = 'red' }, { kind = 'red', at = [9, 0], numbers.worm.health = 5 }]";
    let mut simulation = Simulation::of(text);
    let overlay = Overlay { numbers: [("worm.health".into(), json!(70))].into(), ..default() };
    let variant = Box::new(Variant { base: Kind::Worm, overlay });
    Edit::DefineVariant { name: "red".into(), variant }.apply(simulation.world_mut()).unwrap();
    assert_eq!(simulation.entities().iter().map(|it| it.max_health).collect::<Vec<_>>(), [Some(70.0), Some(5.0)]);
    assert_eq!(component(simulation.world_mut(), Id(2), "Walker").unwrap()["speed"], 4.0);
}
