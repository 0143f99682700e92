//! The commands, run as a script would run them.

use std::process::Command;

use serde_json::{Value, json};

use crate::run::scratch_file;

const LURE: &str = r#"
    seed = 7
    ticks = 150
    spawn = [
        { id = "p", kind = "player", at = [1, 0], equip = ["spear"] },
        { id = "w", kind = "worm", at = [0, 0], state = "lure_rise" },
    ]
    act = [{ tick = 40, who = "p", do = "pick", target = "w" }]
    [[expect]]
    tick = 130
    who = "p"
    health = 75
"#;

/// The exit status, the output and the errors, with no display to be found.
pub fn lurelight(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lurelight"));
    let output = command.args(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

pub fn json_lines(output: &str) -> Vec<Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn sim_prints_events_in_order_and_ends_with_a_snapshot() {
    let (status, output, _) = lurelight(&["sim", &scratch_file("lure.toml", LURE)]);
    let lines = json_lines(&output);
    assert_eq!(status, 0);
    assert!(lines.is_sorted_by_key(|line| line["tick"].as_u64()));

    let bite = lines.iter().find(|line| line["event"] == "attacked").unwrap();
    assert_eq!(
        json!([bite["tick"], bite["entity"], bite["kind"], bite["by"], bite["damage"]]),
        json!([105, "p", "player", "w", 75])
    );
    let last = lines.last().unwrap();
    assert_eq!(json!([last["event"], last["tick"], last["entities"][0]["items"]]), json!(["snapshot", 150, ["spear"]]));
}

#[test]
fn sim_obeys_its_flags() {
    let file = scratch_file("lure.toml", LURE);
    let snapshots = |more: &[&str]| json_lines(&lurelight(&[&["sim", &file, "--quiet"], more].concat()).1);
    let ticks: Vec<_> =
        snapshots(&["--ticks", "50", "--every", "20"]).iter().map(|line| line["tick"].clone()).collect();
    assert_eq!(ticks, [20, 40, 50]);
    assert_eq!(snapshots(&["--seed", "7"]), snapshots(&[]));
    assert_ne!(snapshots(&["--seed", "8"]), snapshots(&[]));
    assert_eq!(snapshots(&["--tuning", "lamplighter"])[0]["entities"][0]["health"], 115);
}

#[test]
fn a_failed_expectation_exits_with_one() {
    let file = scratch_file("lure.toml", LURE.replace("health = 75", "health = [100, 150]"));
    let (status, _, errors) = lurelight(&["sim", &file]);
    assert_eq!(
        (status, errors.trim()),
        (1, format!("expectation failed: {file}:9: at tick 130, `p` has health 75, not [100, 150]").as_str())
    );
}

#[test]
fn the_exit_status_stands_when_nobody_reads_the_errors() {
    for (text, status) in [("ticks = 1\nexpect = [{ kind = 'worm', count = 1 }]", 1), ("tics = 1", 2)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_lurelight"));
        let output = command.args(["sim", &scratch_file("fails.toml", text)]).stderr(writer).output().unwrap();
        assert_eq!(output.status.code(), Some(status));
    }
}

#[test]
fn bad_input_exits_with_two_and_names_the_cause() {
    for (arguments, cause) in [
        (&["sim", "lure_grov"][..], "did you mean `lure_grove`?"),
        (&["sim", "missing.toml"], "missing.toml: cannot be read"),
        (&["sim", "sandbox", "--ticks", "many"], "invalid value 'many'"),
        (&["sim", "sandbox", "--tuning", "lamplight"], "did you mean `lamplighter`?"),
        (&["simm"], "'sim'"),
    ] {
        let (status, _, errors) = lurelight(arguments);
        assert!(status == 2 && errors.contains(cause), "{arguments:?} gave {status}: {errors}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_one_line_points_to_sim() {
    let (status, _, errors) = lurelight(&["play", "lure_grove"]);
    assert!(status == 2 && errors.lines().count() == 1 && errors.contains("`lurelight sim`"), "{errors}");
}

#[test]
fn a_file_past_a_limit_is_refused_before_it_is_parsed() {
    let (sim, tuning, duel) = (&["sim"][..], &["sim", "sandbox", "--tuning"][..], &["duel"][..]);
    let save = |body: &str| format!(r#"{{"format":"lurelight-save","version":2,"save":{{{body}}}}}"#);
    for (command, text, cause) in [
        (sim, "x".repeat(17 << 20), "the limit of 16 MB"),
        (tuning, "x".repeat(17 << 20), "the limit of 16 MB"),
        (sim, save(&format!(r#""things":[],"script":[0{}]"#, ",0".repeat(4_000_000))), "at most 4000000 values"),
        (sim, save(&format!(r#""things":{}"#, json!(vec![0; 200_001]))), "at most 200000 things"),
        (duel, "{}\n".repeat(100_001), ":100001: a file may hold at most 100000 cases"),
        (duel, "x".repeat(65 << 10), ":1: a line may be at most 64 KB"),
    ] {
        let file = scratch_file("large.txt", text);
        let (status, _, errors) = lurelight(&[command, &[file.as_str()]].concat());
        assert!(status == 2 && errors.contains(cause), "{cause}: {errors}");
    }

    let file = scratch_file("large.txt", "");
    std::fs::File::create(&file).unwrap().set_len(129 << 20).unwrap();
    assert!(lurelight(&["sim", "sandbox", "--save", &file]).2.contains("the limit of 128 MB"));
    std::fs::remove_file(file).unwrap();
}

#[test]
fn list_names_scenarios_kinds_and_tiles() {
    let (_, output, _) = lurelight(&["list"]);
    for name in ["lure_grove", "sandbox", "glow_berry_plant", "~  water"] {
        assert!(output.contains(name), "{name} is missing");
    }
}

#[test]
fn a_shared_link_plays_as_its_file_does_with_the_tuning_file_folded_in() {
    let tuning =
        scratch_file("mine.toml", "worm.fighter.damage = 11\nworm.health = 77\ninvader.spit_cooldown = [3, 4.5]");
    let own = "\n# Kept.\n[numbers.worm]\nHealth = 55";
    let file = scratch_file("lure.toml", format!("tuning = 'mine.toml'{}{own}", LURE.replace("75", "139")));
    let (status, link, errors) = lurelight(&["share", &file, "--page", "https://example.org/game/"]);
    assert!(status == 0 && link.starts_with("https://example.org/game/#play="), "{link}{errors}");
    let played = lurelight(&["sim", &file]);
    std::fs::remove_file(tuning).unwrap();
    assert_eq!((played.0, &played), (0, &lurelight(&["sim", link.trim()])));

    let (status, _, errors) = lurelight(&["sim", &link[..link.len() - 20]]);
    assert_eq!((status, errors.trim()), (2, "error: the link: it is cut short; copy the whole of it"));
}

#[test]
fn every_built_in_scenario_can_be_shared() {
    for name in lurelight::Scenario::built_in() {
        let link = lurelight(&["share", name]).1;
        let [shared, own] = [link.trim(), name].map(|what| lurelight(&["sim", what, "--ticks", "0"]).1);
        assert!(shared == own && !own.is_empty(), "{name}");
    }
}
