//! The damage calculator, against blows that were measured on the original game.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::{Value, json};

use crate::cli::{json_lines, lurelight};
use crate::run::scratch_file;

fn results(cases: &[Value]) -> Vec<Value> {
    let lines: Vec<String> = cases.iter().map(Value::to_string).collect();
    let (status, output, errors) = lurelight(&["duel", &scratch_file("cases.jsonl", lines.join("\n"))]);
    assert_eq!((status, errors.as_str()), (0, ""));
    let lines = json_lines(&output);
    assert!(lines.iter().map(|line| &line["name"]).eq(cases.iter().map(|case| &case["name"])));
    lines.into_iter().map(|line| line["result"].clone()).collect()
}

fn agrees(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Number(a), Value::Number(b)) => (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() <= 0.001,
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agrees(a, b)),
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len() && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| agrees(a, b)))
        }
        _ => found == expected,
    }
}

#[test]
fn every_measured_case_comes_out_the_same() {
    let mut cases = json_lines(include_str!("../fixtures/combat-cases.jsonl"));
    let expected: Vec<Value> = cases.iter_mut().map(|case| case["expect"].take()).collect();
    assert_eq!(cases.len(), 151);
    for ((case, found), expected) in cases.iter().zip(results(&cases)).zip(expected) {
        assert!(agrees(&found, &expected), "{}: found {found}, expected {expected}", case["name"]);
    }
}

#[test]
fn the_blow_that_kills_a_rider_does_not_sweep_the_mount() {
    let attacker = json!({ "damage": 100, "electric": true, "area_range": 2 });
    let case = json!({ "name": "a", "attacker": attacker, "target": { "health": 10, "mount": {} }, "distance": 1 });
    let result = results(&[case]).remove(0);
    assert_eq!(result["target_health_lost"].as_f64(), Some(10.0));
    assert!(result.get("target_mount_health_lost").is_none(), "{result}");
}

#[test]
fn a_bad_line_is_reported_with_its_number_and_field() {
    let good = r#"{"name":"a","attacker":{},"weapon":null,"target":{},"distance":1,"pvp":false}"#;
    for (line, cause) in [
        (
            good.replace(r#""target":{}"#, r#""target":{"helth":5}"#),
            "`target.helth`: unknown key `helth`; did you mean `health`?",
        ),
        (
            good.replace(r#""target":{}"#, r#""target":{"armor":[{"absorb":2}]}"#),
            "`target.armor.absorb` must be between 0 and 1, not 2",
        ),
        (good.replace("null", r#"{"tags":["sharpe"]}"#), "`weapon.tags`: unknown tag `sharpe`; did you mean `sharp`?"),
        (good.replace(":1,", r#":"far","#), "`distance`: invalid type: string \"far\", expected a number"),
        (good.replace(r#""attacker":{},"#, ""), "missing field `attacker`"),
        (good.replace(":1,", r#":1,"distance":9,"#), "duplicate field `distance`"),
        (r#"["a",{},null,{}]"#.to_owned(), "a case must be an object, in `{` and `}`, not a list"),
        (good.replace("null", "[34]"), "`weapon` must be an object, in `{` and `}`, not a list"),
        (
            good.replace(r#""target":{}"#, r#""target":{"mount":{"armor":[{},[0.8]]}}"#),
            "`target.mount.armor[1]` must be an object, in `{` and `}`, not a list",
        ),
        (good[..20].to_owned(), "not JSON, at column 20: EOF while parsing a string"),
    ] {
        let file = scratch_file("bad.jsonl", format!("\u{feff}{good}\r\n\r\n{line}\r\n"));
        assert_eq!(lurelight(&["duel", &file]), (2, String::new(), format!("error: {file}:3: {cause}\n")));
    }
}

fn any_armoured_blow() -> impl Strategy<Value = Value> {
    let piece = (0.0..=1.0, 0.5..300.0, 0.0..30.0, any::<bool>()).prop_map(|(absorb, condition, planar, insulated)| {
        json!({ "absorb": absorb, "condition": condition, "planar_defense": planar, "insulated": insulated })
    });
    let weapon = (0.0..400.0, 0.0..80.0, 0.5..4.0, 0.0..6.0, any::<[bool; 2]>()).prop_map(|(damage, planar, uses, wear, [electric, shoots])| {
        json!({ "damage": damage, "planar_damage": planar, "uses": uses, "wear": wear, "electric": electric, "shoots": shoots })
    });
    let target = (10.0..500.0, 0.0..10.0, 0.0..=1.0, any::<bool>(), prop::collection::vec(piece, 0..=3)).prop_map(|(health, least, wetness, planar, armor)| {
        json!({ "health": health, "min_health": least, "wetness": wetness, "planar_entity": planar, "armor": armor })
    });
    (weapon, target, 0.0..20.0).prop_map(|(weapon, target, wound): (Value, Value, f64)| {
        json!({ "name": "any", "attacker": { "wound_bonus": wound }, "weapon": weapon, "target": target, "distance": 2 })
    })
}

#[test]
fn health_stays_in_bounds_armour_never_adds_damage_and_wear_never_exceeds_condition() {
    let mut runner = TestRunner::deterministic();
    let armoured: Vec<Value> = (0..400).map(|_| any_armoured_blow().new_tree(&mut runner).unwrap().current()).collect();
    let mut bare = armoured.clone();
    bare.iter_mut().for_each(|case| case["target"]["armor"] = json!([]));
    let number = |value: &Value| value.as_f64().unwrap();
    let at_most = |found: &Value, most: f64| (0.0..=most + 0.001).contains(&number(found));

    for ((case, result), without) in armoured.iter().zip(results(&armoured)).zip(results(&bare)) {
        let (target, lost) = (&case["target"], &result["target_health_lost"]);
        assert!(at_most(lost, number(&target["health"]) - number(&target["min_health"])), "{case} gave {result}");
        assert!(at_most(lost, number(&without["target_health_lost"])), "{case} gave {result}, and bare {without}");
        assert!(at_most(&result["weapon_uses_lost"], number(&case["weapon"]["uses"])), "{case} gave {result}");
        for (piece, wear) in target["armor"].as_array().unwrap().iter().zip(result["armor_wear"].as_array().unwrap()) {
            assert!(at_most(wear, number(&piece["condition"])), "{case} gave {result}");
        }
    }
}

#[test]
fn a_rider_uses_a_weapon_that_shoots() {
    let weapon = json!({ "damage": 40, "shoots": true });
    let case =
        json!({ "name": "a", "attacker": { "mount": { "damage": 5 } }, "weapon": weapon, "target": {}, "distance": 2 });
    assert_eq!(results(&[case])[0]["target_health_lost"].as_f64(), Some(40.0));
}
