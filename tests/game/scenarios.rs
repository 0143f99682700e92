//! Scenario files, and the built-in encounters played through.

use lurelight::Scenario;

use crate::run::{Run, scratch_file};

#[test]
fn a_bad_scenario_names_its_line_its_cause_and_the_nearest_name() {
    for (text, expected) in [
        ("[[spawn]]\nkind = 'wurm'", "test:2: unknown kind `wurm`; did you mean `worm`?"),
        ("[[spawn]]\nkind = 'worm'\nstat = 'lure'", "test:3: unknown key `stat`; did you mean `state`?"),
        (
            "[[spawn]]\nkind = 'worm'\nstate = 'lure_rize'",
            "test:3: unknown state `lure_rize`; did you mean `lure_rise`?",
        ),
        ("[[spawn]]\nkind = 'worm'\nhealth = nan", "test:3: `health` is not a number"),
        ("[[spawn]]\nkind = 'worm'\nat = [1]", "test:3: expected a point, [x, y], not [1]"),
        ("[[spawn]]\nkind = 'worm'\ncount = 999999999", "test:2: a scenario may hold at most 100000 things"),
        ("tuning = 'clasic'", "test:1: unknown tuning preset or file `clasic`; did you mean `classic`?"),
        ("spawn = [{ id = 'p', kind = 'player' }]\nact = [{ who = 'p', do = 'move' }]", "test:2: `move` needs `to`"),
        (
            "spawn = [{ id = 'p', kind = 'player' }]\nact = [{ who = 'p', do = 'kill', slot = 1 }]",
            "test:2: `kill` takes no `slot`",
        ),
        ("goal = { reach = [0, 0], count = 2 }", "test:1: a goal's `count` goes with `gather`"),
        ("[spawn]\nkind = 'worm'", "test:1: invalid type: one table, expected a list of them: `[[name]]` or `[{...}]`"),
        ("spawn = 'worm'", "test:1: invalid type: string \"worm\", expected a list, in `[` and `]`"),
        ("spawn = [{ id = 'p', kind = 'player' }, { id = 'p', kind = 'worm' }]", "test:1: the id `p` is already taken"),
    ] {
        assert_eq!(Scenario::parse("test", text).err().unwrap().to_string(), expected);
    }
}

#[test]
fn a_very_long_name_is_refused_in_a_short_message() {
    let long = "a".repeat(1 << 20);
    for (keys, cause) in [
        ("kind = 'LONG'", "unknown kind `aaa"),
        ("kind = 'worm', LONG = 1", "unknown key `aaa"),
        ("kind = 'tree', count = 100, id = 'LONG'", "at most 100 letters"),
        ("kind = 'lantern_post', post_type = 'LONG'", "at most 100 letters"),
    ] {
        let text = format!("spawn = [{{ {} }}]", keys.replace("LONG", &long));
        let error = Scenario::parse("test", &text).err().unwrap().to_string();
        assert!(error.len() < 200 && error.contains(cause), "{keys}");
    }
}

#[test]
fn a_huge_wrong_value_is_quoted_only_by_its_ends() {
    let long = "é".repeat(1 << 16);
    for (text, start, end) in [
        ("ticks = 'LONG'", "test:1: expected a whole number from 0 to", "éé\""),
        ("spawn = 'LONG'", "test:1: invalid type: string \"éé", "éé\", expected a list, in `[` and `]`"),
        (
            r#"{"format":"lurelight-save","version":1,"save":{},"LONG":1}"#,
            "test: the save is damaged: unknown key",
            "éé`",
        ),
    ] {
        let error = Scenario::parse("test", &text.replace("LONG", &long)).err().unwrap().to_string();
        assert!(error.chars().count() < 420 && error.contains("é ... é"), "{text}");
        assert!(error.starts_with(start) && error.ends_with(end), "{error}");
    }
}

#[test]
fn a_bad_tuning_file_names_its_line_and_cause() {
    for (text, expected) in [
        ("[worm]\nhelth = 3", ":2: unknown key `helth`; did you mean `health`?"),
        ("[worm]\nspeed = -1", ":2: `worm.speed` must be between 0 and 100, not -1"),
        ("[worm.lure]\ntime = [4, 2]", ":2: `worm.lure.time` must be [low, high], not [4, 2]"),
        ("centipede.wander.switch_odds = [1]", ":1: `centipede.wander.switch_odds` must be a list as long as it was"),
        (
            "centipede.wander.switch_odds = [0, 0, 0, 0, 0, 2]",
            ":1: `centipede.wander.switch_odds` must be between 0 and 1, not 2",
        ),
        ("worm.health = 'lots'", ":1: `worm.health` must be a number"),
        ("worm = { Health = 1, health = 2 }", ":1: `health` and `Health` are the same key"),
    ] {
        let file = scratch_file("bad.toml", text);
        let error = Scenario::open("sandbox").unwrap().with_tuning(&file).err().unwrap();
        assert_eq!(error.to_string(), format!("{file}{expected}"));
    }
}

#[test]
fn one_named_thing_too_many_is_refused_without_comparing_every_pair() {
    let text: String =
        (0..=100_000).map(|n| ["[[spawn]]\nid = 'p", &n.to_string(), "'\nkind = 'player'\n"].concat()).collect();
    let error = Scenario::parse("test", &text).err().unwrap();
    assert_eq!(error.to_string(), "test:300003: a scenario may hold at most 100000 things");
}

#[test]
fn a_file_as_windows_saves_it_reads_like_a_clean_one() {
    let clean = "# café\n[[spawn]]\nkind = 'glow_berry_plant'\ncount = 3\nradius = 4\n";
    let crlf = clean.replace('\n', "\r\n");
    let hash = |bytes: Vec<u8>| {
        Run::of(&Scenario::open(&scratch_file("saved.toml", bytes)).unwrap()).simulation.snapshot().hash
    };
    for saved in [
        format!("\u{feff}{crlf}").into_bytes(),
        format!("\u{feff}{crlf}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.replace("glow_berry_plant", "Glow Berry Plant").replace("= 3", "= 3.0").into_bytes(),
    ] {
        assert_eq!(hash(saved), hash(clean.into()));
    }
}

#[test]
fn a_file_whose_encoding_would_have_to_be_guessed_is_refused_with_what_to_do() {
    let windows_quotes = b"briefing = '\x93Run\x94'".to_vec();
    let unmarked_utf16 = "name = 'Run'".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for saved in [windows_quotes, unmarked_utf16] {
        let error = Scenario::open(&scratch_file("saved.toml", saved)).err().unwrap().to_string();
        assert!(error.contains("saved.toml") && error.ends_with("save it as UTF-8"), "{error}");
    }
}

fn spring_the_grove_lure() -> Run {
    let mut run = Run::of(&Scenario::open("lure_grove").unwrap());
    run.act("player", "pick", "target = 'worm'").until("worm", "picked", 400);
    run
}

#[test]
fn the_grove_is_won_unhurt_by_dodging_each_bite_and_striking_after_it() {
    let mut run = spring_the_grove_lure();
    while !run.simulation.is_over() && run.now() < 30 * 60 {
        let (player, worm) = (run.get("player").at, run.get("worm"));
        let since_start = run.ticks_of("worm", "attack").last().map(|start| run.now() - start);
        if since_start.is_some_and(|age| age < 25) {
            run.act(
                "player",
                "move",
                &format!("to = [{}, {}]", worm.at[0] + 3.8 * (player[0] - worm.at[0]).signum(), player[1]),
            );
        } else {
            run.act("player", "attack", "target = 'worm'");
        }
        run.wait(1);
    }
    assert_eq!((run.ticks_of("player", "victory").len(), run.health("player")), (1, 150.0));
}

#[test]
fn a_goal_takes_the_id_that_is_spelt_as_it_says() {
    let text =
        "spawn = [{ kind = 'player' }, { id = 'W', kind = 'worm' }, { id = 'w', kind = 'worm' }]\ngoal.kill = 'w'";
    let save = Run::of(&Scenario::parse("test", text).unwrap()).simulation.save();
    assert!(save.contains(r##""kill":["#3"]"##));
}

#[test]
fn a_seed_that_would_be_rounded_is_refused() {
    assert!(Scenario::parse("test", "seed = 5.0").is_ok() && Scenario::parse("test", "seed = 1e30").is_err());
}

#[test]
fn the_grove_is_lost_by_standing_still() {
    let mut run = spring_the_grove_lure();
    run.until("player", "defeat", 900);
    assert!(run.simulation.is_over());
}

#[test]
fn many_expectations_are_read_in_one_pass_and_keep_their_lines() {
    let text = "[[expect]]\nkind = 'worm'\ncount = 0\n".repeat(30_000) + "[[expect]]\nkind = 'wurm'\ncount = 0";
    let error = Scenario::parse("test", &text).err().unwrap();
    assert_eq!(error.to_string(), "test:90002: unknown kind `wurm`; did you mean `worm`?");
}

#[test]
fn no_built_in_scenario_starts_its_player_in_the_dark() {
    for name in Scenario::built_in() {
        let mut run = Run::of(&Scenario::open(name).unwrap());
        assert_eq!(run.wait(30).ticks_of("player", "enterdark"), [0; 0], "{name}");
    }
}

#[test]
fn a_number_one_past_its_limit_is_refused_and_a_key_unlike_any_lists_the_keys() {
    let error =
        |text| lurelight::Scenario::parse("test", text).err().map(|error| error.to_string()).unwrap_or_default();
    assert_eq!(error("ticks = 1000000000"), "");
    for (text, cause) in [
        ("ticks = 1000000001", "from 0 to 1000000000, not 1000000001"),
        ("spawn = [{ kind = 'worm', speed = 3 }]", "unknown key `speed`; choose from id, kind, form, at,"),
        ("spawn = [{ kind = 'worm', helth = 3 }]", "did you mean `health`?"),
        (
            "spawn = [{ id = 'w', kind = 'worm' }]\nact = [{ who = 'w', do = 'laser', to = [0, 0], scales = [1] }]",
            "a list of 3",
        ),
    ] {
        assert!(error(text).contains(cause), "{}", error(text));
    }
}

#[test]
fn a_kill_list_may_name_twenty_thousand_things() {
    let ids: Vec<String> = (1..=20_000).map(|number| format!("P{number}")).collect();
    let text = format!("goal.kill = {ids:?}\nspawn = [{{ id = 'p', kind = 'pot', count = 20000, radius = 400 }}]");
    let save: serde_json::Value = serde_json::from_str(&Run::new(&text).simulation.save()).unwrap();
    assert_eq!(save["save"]["progress"]["goal"]["kill"].as_array().map(Vec::len), Some(20_000));
}
