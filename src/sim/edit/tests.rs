use serde_json::json;
use strum::VariantArray;

use super::*;
use crate::Simulation;
use crate::sim::catalog::{self, KindExt, Specimen};
use crate::sim::core::registry::ComponentType;

const WORM: Id = Id(1);

fn set(name: &str, value: serde_json::Value) -> Edit {
    Edit::SetComponent { id: WORM, name: name.into(), value }
}

fn tune(path: &str, value: serde_json::Value) -> Edit {
    Edit::Tune([(path.into(), value)].into())
}

fn set_health(value: f32) -> Edit {
    set("Health", json!({ "meter": { "value": value, "max": 900 }, "invincible": false }))
}

#[test]
fn a_bad_edit_is_refused_by_name_and_changes_nothing() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
    for (edit, cause) in [
        (set_health(f32::NAN), "`Health`: not a number"),
        (set_health(-5.0), "`Health.meter.value` must be between 0 and 1000000, not -5"),
        (set_health(901.0), "`Health.meter` is 901, above its maximum of 900"),
        (set_health(0.0), "health cannot be edited to or from 0: use Kill"),
        (set("Position", json!([1e9, 0])), "`Position.x` must be between -10000 and 10000, not 1000000000"),
        (set("Sanity", json!({})), "#1 has no `Sanity` that can be edited"),
        (
            set("Kind", json!("tree")),
            "only the numbers and switches of `Kind` can be edited: the rules keep its links, names and lists",
        ),
        (Edit::ForceState { id: WORM, state: StateName::Ripe }, "#1 has no state `ripe`"),
        (Edit::Kill(Id(9)), "#9 no longer exists"),
        (tune("worm.speed", json!(f32::NAN)), "`worm.speed` is not a number"),
        (tune("worm.speed", json!(101)), "`tuning.worm.speed` must be between 0 and 100, not 101"),
        (tune("worm.sped", json!(1)), "there is no number `worm.sped`"),
        (Edit::Give { id: WORM, item: Kind::Tree.into() }, "#1 cannot hold a tree"),
        (Edit::Send { id: WORM, event: Event::Removed }, "`removed` is news, not a request, and cannot be sent"),
    ] {
        let before = simulation.snapshot();
        assert_eq!(edit.apply(simulation.world_mut()).unwrap_err().to_string(), cause);
        assert_eq!(simulation.snapshot(), before);
    }
}

#[test]
fn edits_take_effect_at_once() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm' }]");
    for edit in [set_health(450.0), set("Position", json!([3, 4])), tune("worm.health", json!(90))] {
        edit.apply(simulation.world_mut()).unwrap();
    }
    let worm = &simulation.snapshot().entities[0];
    assert_eq!((worm.health, worm.at), (Some(45.0), [3.0, 4.0]));
}

#[test]
fn a_clone_has_the_meters_and_belongings_of_its_original() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'player', health = 70, equip = ['spear'] }]");
    let player = Id(1);
    for edit in [
        Edit::Give { id: player, item: Kind::Salve.into() },
        Edit::Clone { id: player, at: Vec2::X },
        Edit::Heal(player),
    ] {
        edit.apply(simulation.world_mut()).unwrap();
    }
    let [original, twin] = &simulation.entities()[..] else { panic!("there should be two") };
    assert_eq!((original.health, twin.health, twin.at), (Some(150.0), Some(70.0), [1.0, 0.0]));
    assert_eq!(twin.items.as_deref().unwrap(), ["spear", "salve"]);
    assert_eq!(twin.wear_left, original.wear_left);
}

#[test]
fn a_state_ends_when_its_edited_length_says() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'worm', state = 'lure' }]");
    let mut place = serde_json::to_value(simulation.world_mut().read::<graph::InState>(WORM)).unwrap();
    place["lasts"] = json!(5);
    set("InState", place).apply(simulation.world_mut()).unwrap();
    (0..5).for_each(|_| simulation.step());
    assert_eq!(graph::state_of(simulation.world_mut(), WORM), Some(StateName::LureSink));
}

#[test]
fn a_whole_that_is_spawned_between_ticks_has_its_parts_at_once() {
    for kind in Kind::VARIANTS.iter().filter(|kind| !kind.blueprint().parts.is_empty() && **kind != Kind::Guardian) {
        let mut simulation = Simulation::of("");
        Edit::Spawn { kind: (*kind).into(), at: Vec2::ZERO }.apply(simulation.world_mut()).unwrap();
        assert!(simulation.entities().len() > 1, "a {kind} has none");
    }
}

#[test]
fn no_value_that_the_game_holds_fails_its_own_limits() {
    let mut faults = std::collections::BTreeSet::new();
    for name in crate::Scenario::built_in() {
        let mut simulation = Simulation::new(&crate::Scenario::open(name).unwrap().with_autopilot());
        for _ in 0..40 {
            (0..37).for_each(|_| simulation.step());
            let world = &*simulation.world_mut();
            let mut finder = crate::sim::core::registry::ComponentFinder::new(world);
            for id in world.ids() {
                let (thing, types) = finder.find(id).unwrap();
                let check = |it: &&ComponentType| {
                    limits::check((it.copy)(thing)?.reflected().as_partial_reflect(), PLAIN, it.name).err()
                };
                faults.extend(types.iter().filter_map(check));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn any_thing_lives_and_dies_with_every_trait_or_with_none() {
    for has_all in [true, false] {
        let mut simulation = Simulation::of("spawn = [{ kind = 'player', invincible = true }]");
        for (x, &kind) in (1_u8..).zip(Kind::VARIANTS) {
            let example =
                |key| if has_all { Specimen::example(kind, key).cloned().unwrap_or_default() } else { false.into() };
            let components = catalog::traits().iter().map(|(key, _)| (key.to_string(), example(key))).collect();
            let id =
                lifecycle::spawn(simulation.world_mut(), kind, Vec2::new(f32::from(x % 12), f32::from(x / 12)) * 2.0);
            let overlay = Overlay { components, ..default() }.into();
            Edit::SetOverlay { id, overlay }.apply(simulation.world_mut()).unwrap_or_else(|it| panic!("{kind}: {it}"));
        }
        (0..200).for_each(|_| simulation.step());
        let world = simulation.world_mut();
        world.ids().into_iter().for_each(|id| _ = Edit::Kill(id).apply(world));
        (0..200).for_each(|_| simulation.step());
        assert!(crate::Scenario::parse("save", &simulation.save()).is_ok());
    }
}
