//! Saving and loading.

use std::fs;
use std::process::{Command, Stdio};

use lurelight::Scenario;
use serde_json::{Value, json};

use crate::cli::{json_lines, lurelight};
use crate::posts::{WAYPOST, builder, full_waypost};
use crate::run::{Run, assert_near, scratch_file};

const VERSION_1: &str = include_str!("../fixtures/save-version-1.json");
const VERSION_2: &str = include_str!("../fixtures/save-version-2.json");

/// The save with its body changed, and without the checksum that would refuse it.
fn edited(save: &str, edit: impl FnOnce(&mut Value)) -> String {
    let mut outer: Value = serde_json::from_str(save).unwrap();
    edit(&mut outer["save"]);
    outer.as_object_mut().unwrap().remove("checksum");
    outer.to_string()
}

fn things(body: &mut Value) -> &mut Vec<Value> {
    body["things"].as_array_mut().unwrap()
}

#[test]
fn a_save_of_format_version_2_opens_whole() {
    let mut run = Run::of(&Scenario::parse("save", VERSION_2).unwrap().with_autopilot());
    // Whatever it says must still be said, so a renamed field fails here until it has a migration.
    let [old, new] = [VERSION_2, &run.simulation.save()].map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(first_loss(&old["save"], &new["save"]), None);
    assert_eq!((run.now(), run.state("r").as_str(), run.is("post", "fire")), (400, "working", true));
    assert_eq!(run.until("dummy", "removed", 100), 450);
}

/// The path of a value that `old` has and `new` has not.
fn first_loss(old: &Value, new: &Value) -> Option<String> {
    let within = |key: String, old, new| first_loss(old, new).map(|rest| format!("/{key}{rest}"));
    match (old, new) {
        (Value::Object(old), _) => {
            let mut kept = old.iter().filter(|(key, _)| *key != "component_keys");
            kept.find_map(|(key, old)| within(key.clone(), old, &new[key]))
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).enumerate().find_map(|(index, (old, new))| within(index.to_string(), old, new))
        }
        _ => (old != new).then(String::new),
    }
}

#[test]
fn a_load_neither_wins_a_goal_nor_drops_an_act() {
    let invaders = "spawn = [{ kind = 'player' }, { kind = 'invader', count = 3, at = [15, 0], radius = 3 }]";
    let mut run = Run::new(&format!("{invaders}\ngoal.kill = 'invader'")).wait(10).reloaded();
    assert_eq!((run.wait(30).count("invader"), run.simulation.is_over()), (3, false));

    let dummy = "spawn = [{ id = 'p', kind = 'player' }, { id = 'w', kind = 'dummy', at = [40, 0] }]";
    let mut run = Run::new(&format!("{dummy}\ngoal.kill = 'w'\nact = [{{ tick = 100, who = 'w', do = 'kill' }}]"));
    assert_eq!(run.wait(10).reloaded().wait(10).reloaded().until("p", "victory", 100), 100);
}

#[test]
fn a_name_with_a_no_break_space_keeps_it() {
    let save = Run::new(r#"name = "Deep\u00a0Road""#).reloaded().simulation.save();
    assert_eq!(serde_json::from_str::<Value>(&save).unwrap()["save"]["heading"]["name"], "Deep\u{a0}Road");
}

#[test]
fn regrowth_glow_fuel_and_freshness_go_on_from_where_they_were() {
    let scenario = "spawn = [
        { id = 'p', kind = 'player', equip = ['hand_lantern'], carry = ['glow_berry'] },
        { id = 'b', kind = 'glow_berry_plant', at = [1, 0] },
        { id = 't', kind = 'turnip', at = [5, 0] },
    ]";
    let mut run = Run::tuned(scenario, "plants.berry_regrows = 20\nturnip.spoils = 15\nhand_lantern.fuel = 10");
    run.act("p", "pick", "target = 'b'").wait(40).act("p", "eat", "item = 'glow_berry'").to(200);
    let mut loaded = run.reloaded();
    for tick in [200, 290, 449, 450, 630, 631, 640] {
        let lasting = |run: &mut Run| (run.to(tick).light("p"), run.light("b"), run.state("b"), run.count("turnip"));
        assert_eq!(lasting(&mut loaded), lasting(&mut run), "at tick {tick}");
    }
}

#[test]
fn a_worm_loads_luring_with_its_target_and_a_corpse_drops_no_more() {
    let mut run = builder(
        "{ id = 'w', kind = 'worm', state = 'lure', at = [9, 0] }, { id = 'dead', kind = 'worm', at = [-9, 0] }",
    );
    let mut run = run.wait(20).act("dead", "kill", "").wait(5).act("w", "target", "target = 'p'").reloaded();
    assert_eq!((run.state("w").as_str(), run.light("w") > 0.0, run.target("w")), ("lure", true, Some("p".into())));
    assert_eq!((run.count("worm"), run.count("monster_meat")), (2, 4));
    assert_eq!((run.wait(120).count("worm"), run.count("monster_meat")), (1, 4));
}

#[test]
fn a_ghost_loads_as_a_ghost_and_the_dying_finish_dying() {
    for wait in [0, 20, 70] {
        let mut run = builder("").act("p", "kill", "").wait(wait).reloaded();
        run.wait(70);
        assert_eq!(
            (run.is("p", "playerghost"), run.light("p"), run.count("skeleton"), run.count("hammer")),
            (true, 0.5, 1, 1)
        );
    }
}

#[test]
fn slots_load_under_their_own_numbers_whatever_the_order_of_the_file() {
    let (mut run, posts) = full_waypost();
    let save = run.act(&posts[1], "remove", "").simulation.save();
    for save in [save.clone(), edited(&save, |body| things(body).reverse())] {
        let loaded = Run::loading(&save);
        assert_eq!(loaded.get("w").slots, [Some(posts[0].clone()), None, Some(posts[2].clone())]);
        assert_eq!(
            (loaded.all("lantern_chain"), loaded.all("lantern_post")),
            (run.all("lantern_chain"), run.all("lantern_post"))
        );
    }
}

#[test]
fn an_empty_multi_shackle_post_saves_no_slot_record() {
    let save = builder(WAYPOST).simulation.save();
    edited(&save, |body| assert_eq!(things(body).last().unwrap()["components"].get("slots"), None));
    assert_eq!(Run::loading(&save).get("w").slots, [None, None, None]);
}

#[test]
fn a_post_saved_while_burning_burns_on_to_its_end() {
    let mut run = full_waypost().0.act("w", "ignite", "").wait(30).reloaded();
    assert_eq!((run.is("w", "burnt"), run.is("w", "fire"), run.count("lantern_chain") > 0), (false, true, true));
    run.wait(271);
    assert_eq!(
        (run.is("w", "burnt"), run.is("w", "fire"), run.get("w").slots, run.count("lantern_chain")),
        (true, false, vec![None; 3], 0)
    );
}

#[test]
fn a_missing_partner_leaves_its_slot_empty_and_its_chain_gone() {
    let (run, posts) = full_waypost();
    let loaded = Run::loading(&edited(&run.simulation.save(), |body| {
        things(body).retain(|thing| thing["id"] != posts[0].as_str())
    }));
    assert_eq!((loaded.get("w").slots[0].clone(), loaded.partners("w")), (None, posts[1..3].to_vec()));
}

#[test]
fn a_save_named_like_a_replay_is_still_a_save() {
    let save = edited(VERSION_1, |body| body["heading"]["name"] = json!("lurelight-replay"));
    assert_eq!(Run::loading(&save).health("p"), 59.0);
}

#[test]
fn a_field_that_a_save_lacks_takes_its_default() {
    let save = edited(VERSION_1, |body| {
        body["tuning"].as_object_mut().unwrap().remove("fire");
        things(body)[0]["components"]["health"].as_object_mut().unwrap().remove("invincible");
    });
    assert_eq!(Run::loading(&save).health("p"), 59.0);
}

#[test]
fn a_save_as_an_editor_writes_it_reads_like_a_clean_one() {
    for clean in [VERSION_1, VERSION_2] {
        let pretty = serde_json::to_string_pretty(&serde_json::from_str::<Value>(clean).unwrap()).unwrap();
        let saved = format!("\u{feff}{}", pretty.replace('\n', "\r\n").replace(".0,", ","));
        assert_eq!(Run::loading(&saved).simulation.snapshot(), Run::loading(clean).simulation.snapshot());
    }
}

#[test]
fn a_whole_number_may_be_written_with_a_point() {
    let mut saved = VERSION_1.to_owned();
    for whole in [r#""version":1"#, r#""tick":400"#, r#""count":1"#] {
        assert!(saved.contains(&format!("{whole},")), "{whole}");
        saved = saved.replace(&format!("{whole},"), &format!("{whole}.0,"));
    }
    assert_eq!(Run::loading(&saved).simulation.snapshot(), Run::loading(VERSION_1).simulation.snapshot());
    let error = Scenario::parse("test", &VERSION_1.replace(r#""version":1"#, r#""version":1.5"#)).err().unwrap();
    assert_eq!(error.to_string(), "test: the save is damaged: it has no valid version");
}

#[test]
fn sim_saves_and_counts_on_from_the_saved_tick() {
    let file = scratch_file("save.json", "");
    let last = |arguments: &[&str]| json_lines(&lurelight(arguments).1).pop().unwrap();
    let saved = last(&["sim", "sandbox", "--ticks", "50", "--tuning", "lamplighter", "--save", &file]);
    let loaded = last(&["sim", &file, "--ticks", "25", "--save", &file]);
    assert_eq!(
        json!([saved["tick"], loaded["tick"], loaded["entities"][0]["id"], loaded["entities"][1]["health"]]),
        json!([50, 75, "player", 300])
    );
    assert_eq!(last(&["sim", &format!("{file}.previous"), "--ticks", "0"])["tick"], 50);
    let mut run = Run::of(&Scenario::open(&file).unwrap());
    assert_near(run.act("player", "damage", "amount = 50").health("player"), 150.0, 0.0);
}

#[test]
fn a_bad_save_is_refused_with_its_cause_and_never_overwritten() {
    let wild = |edit: fn(&mut Value)| edited(VERSION_1, edit);
    for (text, cause) in [
        (VERSION_1[..VERSION_1.len() / 2].to_owned(), "the save is cut short"),
        (VERSION_1.replace("\"tick\":400", "\"tick\":401"), "its checksum does not match"),
        (VERSION_1.replace("\"version\":1", "\"version\":3"), "its format is version 3, and this reads up to 2"),
        ("{}".into(), "this is not a Lurelight save"),
        (
            wild(|body| things(body)[0]["kind"] = json!("wyrm")),
            "`things[0].kind`: unknown name `wyrm`; did you mean `worm`?",
        ),
        (wild(|body| things(body)[1]["id"] = json!("#1")), "#1: the id is used twice"),
        (
            wild(|body| things(body)[0]["components"]["health"]["meter"]["value"] = json!(-1)),
            "#1: `health.meter.value` must be between",
        ),
        (wild(|body| body["last_id"] = json!(4_000_000_000_u32)), "`last_id` must be between"),
    ] {
        let (file, before) = (scratch_file("bad.json", &text), scratch_file("bad.json.previous", VERSION_1));
        let (status, _, errors) = lurelight(&["sim", &file]);
        assert!(
            status == 2 && errors.contains(cause) && errors.contains(&format!("the save before it is {before}")),
            "{errors}"
        );
        assert_eq!(lurelight(&["sim", "sandbox", "--ticks", "1", "--save", &file]).0, 2);
        assert_eq!([file, before].map(|file| fs::read_to_string(file).unwrap()), [text, VERSION_1.into()]);
    }
}

#[test]
fn a_save_that_cannot_be_written_is_reported_and_the_old_one_stands() {
    let file = scratch_file("save.json", VERSION_1);
    fs::create_dir_all(format!("{file}.draft")).unwrap();
    let (status, _, errors) = lurelight(&["sim", "sandbox", "--ticks", "1", "--save", &file]);
    assert!(status == 2 && errors.contains("cannot be written"), "{errors}");
    assert_eq!(fs::read_to_string(file).unwrap(), VERSION_1);
}

#[test]
fn killing_the_process_while_it_saves_leaves_a_save_that_loads() {
    let scenario = scratch_file("large.toml", "spawn = [{ kind = 'tree', count = 1500, radius = 400 }]");
    for draft in ["save.json.previous.draft", "save.json.draft"] {
        let (file, draft) = (scratch_file("save.json", VERSION_1), scratch_file(draft, ""));
        fs::remove_file(&draft).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_lurelight"));
        let mut saver =
            command.args(["sim", &scenario, "--ticks", "0", "--save", &file]).stdout(Stdio::null()).spawn().unwrap();
        while !fs::exists(&draft).unwrap() && saver.try_wait().unwrap().is_none() {}
        saver.kill().unwrap();
        saver.wait().unwrap();
        assert!([400, 0].contains(&Run::of(&Scenario::open(&file).unwrap()).now()));
    }
}
