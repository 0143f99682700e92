use serde_json::json;

use super::*;
use crate::Simulation;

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
        (Edit::Give { id: WORM, item: Kind::Tree }, "#1 cannot hold a tree"),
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
    for edit in
        [Edit::Give { id: player, item: Kind::Salve }, Edit::Clone { id: player, at: Vec2::X }, Edit::Heal(player)]
    {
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
