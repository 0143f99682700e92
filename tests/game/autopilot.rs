//! How hard the encounters are, as the bot finds them.

use lurelight::Scenario;

use crate::run::{Run, assert_within};
use crate::sweep::lines;

const TICKS_A_MINUTE: u32 = 1800;

/// The tick of its victory, if it won within five minutes.
fn play(encounter: &str, seed: u64) -> Option<u32> {
    let mut run = Run::of(&Scenario::open(encounter).unwrap().with_seed(seed).with_autopilot());
    while !run.simulation.is_over() && run.now() < 5 * TICKS_A_MINUTE {
        run.wait(1);
    }
    run.ticks_of("player", "victory").first().copied()
}

#[test]
fn the_bot_wins_the_small_encounters() {
    for encounter in ["lure_grove", "lantern_festival", "lantern_road", "armoury"] {
        assert!(play(encounter, 1).is_some(), "it did not win {encounter}");
    }
}

#[test]
fn the_bot_wins_the_later_encounters_on_eight_seeds_in_ten() {
    for encounter in ["gestalt_hunt", "researcher", "three_sisters", "last_stand", "broken_ring"] {
        let outcomes: Vec<Option<u32>> = (0..10).map(|seed| play(encounter, seed)).collect();
        assert!(outcomes.iter().flatten().count() >= 8, "{encounter}: {outcomes:?}");
    }
}

#[test]
fn each_boss_takes_the_careful_bot_two_to_three_minutes_and_both_moves_and_beats_the_masher() {
    for boss in ["worm_boss", "centipede", "evolved_guard", "guardian"] {
        let [careful, masher] = ["careful", "masher"]
            .map(|style| lines(&format!("sweep {boss} --seeds 0..20 --ticks 9000 --style {style} --json")).remove(0));
        assert!(
            careful["wins"].as_u64() >= Some(16) && masher["wins"].as_u64() <= Some(3),
            "{boss}: {careful} {masher}"
        );
        assert_within(careful["median_ticks"].as_f64().unwrap() / f64::from(TICKS_A_MINUTE), 2.0..=3.0);
        for without in ["dash", "flare"] {
            let row = lines(&format!("sweep {boss} --seeds 0..20 --ticks 9000 --set moves.{without}.on=false --json"));
            let [lacking, whole] = [&row[0], &careful].map(|row| row["mean_damage_taken"].as_f64().unwrap());
            assert!(lacking > 1.5 * whole, "{boss} with no {without}: {lacking} against {whole}");
        }
    }
}

#[test]
fn each_boss_changes_its_pace_at_least_twice() {
    for (encounter, boss) in
        [("worm_boss", "boss"), ("centipede", "centipede"), ("evolved_guard", "guard"), ("guardian", "guardian")]
    {
        let mut run = Run::of(&Scenario::open(encounter).unwrap().with_autopilot());
        while !run.simulation.is_over() && run.now() < 5 * TICKS_A_MINUTE {
            run.wait(1);
        }
        let changes = run.ticks_of(boss, "became").into_iter().filter(|tick| *tick > TICKS_A_MINUTE / 4);
        assert!(changes.count() >= 2, "{encounter}");
    }
}

#[test]
fn whoever_stands_about_in_the_gestalt_hunt_is_soon_struck() {
    let mut run = Run::of(&Scenario::open("gestalt_hunt").unwrap());
    assert!(run.wait(TICKS_A_MINUTE / 4).health("player") < 150.0);
}

#[test]
fn standing_still_and_swinging_loses_to_either_boss() {
    let bosses = [("worm_boss", "worm_boss_dirt", 3.0), ("guardian", "guardian", 4.0)];
    for ((encounter, kind, reach), seed) in bosses.into_iter().flat_map(|boss| (0..3).map(move |seed| (boss, seed))) {
        let mut run = Run::of(&Scenario::open(encounter).unwrap().with_seed(seed));
        while !run.simulation.is_over() && run.now() < 10 * TICKS_A_MINUTE {
            let snapshot = run.simulation.snapshot();
            let [x, y] = snapshot.entity("player").unwrap().at;
            let in_reach = |it: &&lurelight::EntitySnapshot| (it.at[0] - x).hypot(it.at[1] - y) <= reach;
            if let Some(foe) = snapshot.entities.iter().filter(in_reach).find(|it| it.kind == kind) {
                run.act("player", "attack", &format!("target = '{}'", foe.id));
            }
            run.wait(12);
        }
        assert_eq!(run.sequence("player", &["victory", "defeat"]), ["defeat"], "{encounter}, seed {seed}");
    }
}

#[test]
fn the_bot_takes_a_quarter_of_a_second_to_react() {
    let scenario = "spawn = [{ id = 'p', kind = 'player' }, { id = 'w', kind = 'worm', at = [2, 0], state = 'lure' }]";
    let mut run = Run::of(&Scenario::parse("test", scenario).unwrap().with_autopilot());
    // It has no goal, and takes the lure for a plant.
    assert!(run.wait(30).ticks_of("p", "run").is_empty());
    let wind_up = run.until("w", "wind_up", 120);
    assert_within(run.until("p", "run", 30) - wind_up, 8..=10);
    assert_eq!(run.wait(40).health("p"), 150.0);
}

#[test]
fn a_run_on_autopilot_replays_from_a_keyframe() {
    let mut run = Run::of(&Scenario::open("worm_boss").unwrap().with_autopilot());
    crate::determinism::assert_restores_in_reverse(&mut run.wait(500).simulation, 600);
}
