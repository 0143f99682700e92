//! The migration from format version 1, on files that the release of that format wrote.

use crate::run::Run;

const VERSION_1: &str = include_str!("../fixtures/save-version-1.json");

fn fixture(name: &str) -> Run {
    let path = format!("{}/tests/fixtures/version-1/{name}.json", env!("CARGO_MANIFEST_DIR"));
    Run::loading(&std::fs::read_to_string(path).unwrap())
}

#[test]
fn a_save_of_format_version_1_opens_whole() {
    let mut run = Run::loading(VERSION_1);
    let (player, worm) = (run.get("p"), run.get("worm"));
    assert_eq!(
        (run.now(), player.health, player.max_health, player.mount.as_deref()),
        (400, Some(59.0), Some(112.5), Some("beast"))
    );
    assert_eq!(run.items("p"), ["moon_blade", "log_armor", "hand_lantern", "salve", "salve"]);
    assert_eq!(
        (player.light, run.left("p", "log_armor"), run.items("beast")),
        (Some(4.0), 307.0, vec!["war_saddle".into()])
    );
    assert!(run.is("p", "spawnprotection") && player.wetness > Some(70.0));
    assert_eq!((worm.health, worm.state.as_deref(), worm.home.is_some()), (Some(250.0), Some("idle"), true));
    assert_eq!(run.get("waypost").slots, [Some("a".into()), None, Some("c".into())]);
    assert_eq!((run.count("lantern_chain"), run.light("a"), run.is("ruin", "burnt")), (2, 3.05, true));
    assert_eq!(
        (run.state("plant").as_str(), run.state("trap").as_str(), run.get("pup").leader.as_deref()),
        ("picked", "sprung", Some("p"))
    );
    assert_eq!((run.wait(60).count("worm_lantern"), run.count("fence_post"), run.count("red_lantern")), (3, 2, 1));
}

#[test]
fn saved_as_the_spire_fell_the_guardian_can_still_be_beaten() {
    let save = include_str!("../fixtures/version-1/guardian_collapse.json");
    let mut run = Run::of(&lurelight::Scenario::parse("save", save).unwrap().with_autopilot());
    run.until("player", "victory", 9000);
}

#[test]
fn a_worm_boss_gets_its_body_back_and_hurts_nobody_by_it() {
    let mut run = fixture("worm_boss");
    assert_eq!((run.health("b"), run.count("worm_boss_tail")), (4900.0, 1));
    assert!(run.count("worm_boss_segment") >= 20);
    assert!(run.wait(5).sequence("p", &["attacked", "blocked", "knockback"]).is_empty());
    run.until("b", "bodycomplete", 500);
}

#[test]
fn a_centipede_gets_its_pieces_back_and_walks_on() {
    let mut run = fixture("centipede");
    let head = run.all("centipede_head")[0].at;
    assert_eq!((run.wait(200).count("centipede_head"), run.count("centipede_torso")), (2, 5));
    assert_ne!(run.all("centipede_head")[0].at, head);
}

#[test]
fn giants_that_were_dying_pay_their_loot_and_go() {
    let mut run = fixture("dying_giants");
    assert_eq!((run.wait(1).count("worm_boss"), run.count("centipede")), (0, 0));
    assert!(run.count("monster_meat") > 7);
}

#[test]
fn a_burning_post_is_burnt_a_researcher_is_ready_and_a_player_over_water_is_ashore() {
    let mut run = fixture("leftovers");
    assert_eq!((run.is("post", "burnt"), run.is("post", "fire"), run.state("r").as_str()), (true, false, "ready"));
    assert_eq!(run.wait(90).items("p"), ["spear"]);
}
