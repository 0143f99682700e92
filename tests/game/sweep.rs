//! `--set`, `--style` and `sweep`.

use lurelight::Scenario;
use serde_json::{Value, json};

use crate::cli::lurelight;
use crate::run::Run;

pub fn lines(command: &str) -> Vec<Value> {
    let (status, output, errors) = lurelight(&command.split(' ').collect::<Vec<_>>());
    assert_eq!((status, &*errors), (0, ""), "{command}");
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_number_that_is_set_outranks_a_tuning_given_after_it_and_outlives_a_save() {
    let snapshot = lines("sim lure_grove --ticks 1 --quiet --set player.health=77 --tuning classic").remove(0);
    let player = snapshot["entities"].as_array().unwrap().iter().find(|thing| thing["kind"] == "player").unwrap();
    assert_eq!((&player["max_health"], &snapshot["outcome"]), (&json!(77), &Value::Null));

    let run = Run::of(&Scenario::open("lure_grove").unwrap().with_number("worm.health = 33").unwrap());
    assert_eq!(run.reloaded().get("worm").max_health, Some(33.0));
}

#[test]
fn a_sweep_reports_what_the_same_runs_give_one_by_one() {
    let rows = lines("sweep lure_grove --seeds 3..6 --set worm.health=50,400 --set worm.speed=4 --style masher --json");
    assert_eq!(rows.len(), 2);
    for (row, health) in rows.iter().zip([50, 400]) {
        let (mut ticks, mut wins, mut defeats, mut damage) = (Vec::new(), 0, 0, 0.0);
        for seed in 3..6 {
            let set = format!("--set worm.health={health} --set worm.speed=4");
            let run = lines(&format!("sim lure_grove --ticks 54000 --seed {seed} --style masher {set}"));
            let last = run.last().unwrap();
            ticks.push(last["tick"].as_u64().unwrap());
            wins += u32::from(last["outcome"] == "victory");
            defeats += u32::from(last["outcome"] == "defeat");
            let wounds = run.iter().filter(|line| line["event"] == "healthdelta" && line["kind"] == "player");
            damage +=
                wounds.map(|it| (it["old"].as_f64().unwrap() - it["new"].as_f64().unwrap()).max(0.0)).sum::<f64>();
        }
        ticks.sort_unstable();
        assert_eq!(row["set"], json!({ "worm.health": health, "worm.speed": 4 }));
        assert_eq!(
            json!([row["runs"], row["wins"], row["defeats"], row["median_ticks"]]),
            json!([3, wins, defeats, ticks[1]])
        );
        assert_eq!(wins + defeats, 3);
        assert!((row["mean_damage_taken"].as_f64().unwrap() - damage / 3.0).abs() < 0.01, "{row}, {damage}");
    }
}

#[test]
fn the_masher_takes_more_of_the_worm_bosss_blows_than_the_careful_bot() {
    let [careful, masher] = ["careful", "masher"].map(|style| {
        let row = lines(&format!("sweep worm_boss --seeds 0..2 --ticks 900 --style {style} --json")).remove(0);
        row["mean_damage_taken"].as_f64().unwrap()
    });
    assert!(masher > careful + 10.0, "{masher} against {careful}");
}

#[test]
fn a_bad_number_or_range_is_refused_by_name() {
    for (command, cause) in [
        ("sim lure_grove --set worm.helth=3", "did you mean `health`"),
        ("sim lure_grove --set worm.health", "KEY=VALUE"),
        ("serve lure_grove --set worm.health=-3", "`worm.health` must be between"),
        ("sweep lure_grove --set worm.health=5,-3", "`worm.health` must be between"),
        ("sweep lure_grove --set worm.health=", "a key and its values"),
        ("sweep lure_grove --set worm.health=1 --set worm.health=2", "set twice"),
        ("sweep lure_grove --seeds 5..5", "seeds like 0..20"),
        ("sweep lure_grove --seeds 0..99999999999", "more than 100000 runs"),
    ] {
        let (status, _, errors) = lurelight(&command.split(' ').collect::<Vec<_>>());
        assert!(status == 2 && errors.contains(cause), "{command}: {errors}");
    }
}
