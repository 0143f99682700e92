//! Saves that were edited by hand, or written by a build with other states, nodes and components.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use crate::{Scenario, Simulation};

fn body_of(simulation: &Simulation) -> Value {
    serde_json::from_str::<Value>(&simulation.save()).unwrap()["save"].take()
}

fn load(body: &Value) -> Result<Scenario, String> {
    let text = json!({ "format": "lurelight-save", "version": 2, "save": body }).to_string();
    Scenario::parse("save", &text).map_err(|error| error.to_string())
}

fn ambush() -> Value {
    let mut simulation = Simulation::of(
        "spawn = [{ id = 'w', kind = 'worm', state = 'lure', health = 70 }, { id = 'p', kind = 'player', at = [20, 0] }]",
    );
    (0..20).for_each(|_| simulation.step());
    body_of(&simulation)
}

#[test]
fn a_state_that_this_build_lacks_starts_afresh_and_the_thing_lives_on() {
    let mut body = ambush();
    body["things"][0]["state"]["name"] = json!("sulking");
    let mut loaded = Simulation::new(&load(&body).unwrap());
    let worm = loaded.entities().remove(0);
    assert_eq!(
        (worm.state.as_deref(), worm.health, worm.tags.contains(&"lure".into())),
        (Some("idle"), Some(70.0), false)
    );
    (0..300).for_each(|_| loaded.step());
    assert!(loaded.take_records().iter().any(|record| record.entity == "w" && record.event == "newstate"));
}

#[test]
fn a_component_or_a_field_that_is_newer_than_the_save_is_as_a_new_thing_s() {
    let (whole, mut body) = (ambush(), ambush());
    let components = body["things"][0]["components"].as_object_mut().unwrap();
    components.remove("fighter").unwrap();
    components["walker"].as_object_mut().unwrap().remove("speed").unwrap();
    let without = body_of(&Simulation::new(&load(&body).unwrap()));
    assert_eq!(without["things"][0]["components"].get("fighter"), None, "the writer knew of it, so it was not there");

    body["component_keys"].as_array_mut().unwrap().retain(|key| key != "fighter");
    assert_eq!(body_of(&Simulation::new(&load(&body).unwrap())), whole);
}

#[test]
fn a_wrong_edit_is_refused_with_the_thing_and_the_field() {
    let cases: [(fn(&mut Value), &str); 6] = [
        (|worm| worm["components"]["helth"] = json!({}), "#1: unknown component `helth`; did you mean `health`?"),
        (|worm| worm["components"]["walker"]["speed"] = json!(1e9), "#1: `walker.speed` must be between"),
        (|worm| worm["tags"] = json!(["nohitt"]), "`things[0].tags`: unknown tag `nohitt`; did you mean `nohit`?"),
        (|worm| worm["state"]["since"] = json!(21), "#1: `state.since` is later than the save's tick"),
        (|worm| worm["components"]["held"] = json!("#1"), "#1: it carries itself"),
        (|worm| worm["id"] = json!("#2"), "#2: the id is used twice"),
    ];
    for (edit, cause) in cases {
        let mut body = ambush();
        edit(&mut body["things"][0]);
        let refusal = load(&body).err().unwrap();
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn a_tick_that_is_yet_to_come_is_taken_for_now() {
    let mut body = body_of(&Simulation::of("spawn = [{ kind = 'gestalt' }, { kind = 'player', at = [5, 0] }]"));
    let born = &mut body["things"][0]["components"]["tracking"]["born"];
    assert_eq!(std::mem::replace(born, json!(900_000)), 0);
    let mut loaded = Simulation::new(&load(&body).unwrap());
    loaded.step();
    assert_eq!(loaded.entities()[0].kind, "gestalt");
}

/// The pointer of every value in this one.
fn pointers(value: &Value, at: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => (0..).zip(items).for_each(|(index, it)| pointers(it, format!("{at}/{index}"), found)),
        Value::Object(fields) => fields.iter().for_each(|(key, it)| pointers(it, format!("{at}/{key}"), found)),
        _ => {}
    }
    found.push(at);
}

fn spoil(value: &mut Value, ids: &[Value], dice: &mut ChaCha8Rng) {
    match value {
        Value::Array(items) if !items.is_empty() => match dice.random_range(0..3) {
            0 => items.clear(),
            1 => _ = items.remove(dice.random_range(0..items.len())),
            _ => items.push(items[0].clone()),
        },
        Value::Object(fields) if !fields.is_empty() => {
            let key = fields.keys().nth(dice.random_range(0..fields.len())).cloned().unwrap();
            fields.remove(&key);
        }
        Value::Bool(truth) => *truth = !*truth,
        Value::Number(_) => *value = json!([0, 1, 7, 99, 900_000].choose(dice)),
        Value::String(text) if !text.starts_with('#') => {}
        _ => *value = ids.choose(dice).cloned().unwrap(),
    }
}

#[test]
fn no_edit_of_a_save_makes_the_game_panic() {
    let rounds: u32 = std::env::var("SOAK_MINUTES").map_or(12, |minutes| 10 * minutes.parse::<u32>().unwrap());
    let (mut dice, mut loaded) = (ChaCha8Rng::seed_from_u64(3), 0);
    for name in Scenario::built_in() {
        let mut simulation = Simulation::new(&Scenario::open(name).unwrap().with_autopilot());
        for round in 0..rounds {
            (0..dice.random_range(1..(4000 / rounds).max(2))).for_each(|_| simulation.step());
            let mut body = body_of(&simulation);
            // Scenery outnumbers what has anything to go wrong with.
            let things = body["things"].as_array().unwrap().iter().enumerate();
            let busy: Vec<_> = things.filter(|(_, thing)| thing.to_string().matches('#').count() > 1).collect();
            let ids: Vec<Value> = busy.iter().map(|(_, thing)| thing["id"].clone()).collect();
            let mut places = vec!["/things".to_owned()];
            pointers(&body["resources"]["event_queue"], "/resources/event_queue".into(), &mut places);
            for (index, thing) in busy.sample(&mut dice, 12) {
                pointers(&thing["components"], format!("/things/{index}/components"), &mut places);
            }
            // Mostly the links and the lists, since the inspector's tests try the numbers.
            let is_of_note = |value: &Value| !value.is_f64() && !value.is_null();
            places.retain(|place| body.pointer(place).is_some_and(is_of_note));
            for place in places.sample(&mut dice, 3) {
                if let Some(value) = body.pointer_mut(place).filter(|_| !ids.is_empty()) {
                    spoil(value, &ids, &mut dice);
                    println!("{name}, round {round}: {place} = {:.200}", value.to_string());
                }
            }
            if let Ok(scenario) = load(&body) {
                let mut edited = Simulation::new(&scenario.with_autopilot());
                (0..40).for_each(|_| edited.step());
                loaded += u32::from(!edited.entities().is_empty());
            }
        }
    }
    assert!(loaded > 3 * rounds, "only {loaded} loaded");
}
