//! Gestalts, their spawner, their guards, their projectiles and the cage.

use crate::run::{Run, SEEDS, apart, assert_near, assert_within};

/// Nothing but a hit changes sanity, and the spawner sends nobody.
const STILL_MIND: &str = "gestalt.aura = 0\nsanity.lunacy_rates.day = 0\ngestalt_spawner.chances = [0, 0, 0]";

/// A player `p` at the origin on lunar ground, among other spawns.
fn moonlit(sanity: f64, keys: &str, others: &str) -> String {
    format!("world.lunar = true\nspawn = [{{ id = 'p', kind = 'player', sanity = {sanity}{keys} }}, {others}]")
}

fn with_gestalt(sanity: f64, x: f64) -> Run {
    Run::tuned(&moonlit(sanity, "", &format!("{{ id = 'g', kind = 'gestalt', at = [{x}, 0] }}")), STILL_MIND)
}

#[test]
fn none_come_below_a_quarter_of_lunacy_or_outside_it_and_the_level_rises_with_it() {
    assert!(
        Run::tuned(&moonlit(48.0, "", ""), "sanity.lunacy_rates.day = 0")
            .to(9000)
            .of_kind("gestalt", "spawned")
            .is_empty()
    );
    assert!(Run::new("spawn = [{ kind = 'player' }]").to(9000).of_kind("gestalt", "spawned").is_empty());
    assert_eq!(
        [50.0, 100.0, 160.0, 162.0].map(|sanity| with_gestalt(sanity, 10.0).wait(4).get("g").level),
        [1, 1, 2, 3].map(Some)
    );
}

#[test]
fn a_round_spawns_by_its_chance_doubled_after_the_guardian_and_never_past_the_cap() {
    let spawned = |switch: &str, others: &str, seed| {
        let scenario = format!("world.guardian_defeated = {switch}\n{}", moonlit(130.0, "", others));
        let run = Run::seeded(&scenario, seed);
        let new = run.all("gestalt").into_iter().map(|gestalt| apart(gestalt.at, [0.0; 2]));
        new.inspect(|distance| assert_within(*distance, 11.0..=17.0)).count()
    };
    let in_200 = |switch, others| (0..200).map(|seed| spawned(switch, others, seed)).sum::<usize>();
    assert_within(in_200("false", ""), 42..=78);
    assert_within(in_200("true", ""), 100..=140);
    assert_eq!(in_200("true", "{ kind = 'gestalt_guard', count = 3, at = [20, 0], radius = 5 }"), 0);
}

#[test]
fn a_crowd_of_more_than_one_over_the_cap_loses_interest() {
    for (count, tracking) in [(3, 3), (4, 0)] {
        let others = format!("{{ kind = 'gestalt', count = {count}, at = [12, 0], radius = 4 }}");
        let mut run = Run::tuned(&moonlit(60.0, "", &others), STILL_MIND);
        assert_eq!(run.wait(3).all("gestalt").iter().filter(|gestalt| gestalt.tracks.is_some()).count(), tracking);
    }
}

#[test]
fn at_level_one_it_backs_away_and_never_attacks() {
    let mut run = with_gestalt(60.0, 2.0);
    assert!((0..40).any(|_| apart(run.wait(5).get("g").at, [0.0; 2]) > 6.0));
    assert!(run.wait(300).ticks_of("g", "attack").is_empty());
}

#[test]
fn at_level_two_it_stands_for_five_seconds_and_then_takes_no_target_for_four() {
    let mut run = with_gestalt(130.0, 4.0);
    let found = run.until("g", "newcombattarget", 31);
    let stood = run.wait(10).get("g").at;
    assert!(run.is("g", "scarytoprey") && apart(stood, [0.0; 2]) > 3.0);
    let dropped = run.until("g", "droppedtarget", 160);
    assert_within(dropped - found, 150..=160);
    assert_eq!((run.get("g").at, run.is("g", "scarytoprey")), (stood, false));
    for _ in 0..119 {
        assert_eq!(run.act("g", "teleport", "to = [5, 0]").wait(1).target("g"), None);
    }
}

/// A bold gestalt 3 from the player, and the tick on which it began its attack.
fn attacking() -> (Run, u32) {
    let mut run = with_gestalt(200.0, 3.0);
    run.act("g", "target", "target = 'p'").act("g", "send", "event = 'doattack'");
    let start = run.until("g", "attack", 2);
    (run, start)
}

#[test]
fn its_dash_costs_sanity_and_wakefulness_but_no_health_and_spends_it() {
    let (mut run, start) = attacking();
    assert_eq!(run.until("p", "attacked", 30) - start, 18);
    assert_eq!((run.sanity("p"), run.health("p"), run.wait(1).is("p", "groggy")), (190.0, 150.0, true));
    assert_eq!(run.until("g", "removed", 30) - start, 38);
}

#[test]
fn a_step_aside_makes_it_miss() {
    let (mut run, start) = attacking();
    run.to(start + 5).act("p", "teleport", "to = [0, 3]").to(start + 25);
    assert_near(3.0 - run.get("g").at[0], 6.667, 0.01);
    assert_eq!((run.target("g"), run.until("g", "idle", 20) - start, run.sanity("p")), (None, 36, 200.0));
}

#[test]
fn the_protected_and_the_sleeping_are_never_targeted() {
    let gestalt = "{ id = 'g', kind = 'gestalt', at = [2, 0] }";
    let mut protected = Run::tuned(&moonlit(200.0, ", equip = ['moon_armor']", gestalt), STILL_MIND);
    let mut sleeping = with_gestalt(200.0, 12.0);
    sleeping.act("p", "dose", "amount = 9; seconds = 30").wait(2).act("g", "teleport", "to = [2, 0]");
    assert!(
        [&mut protected, &mut sleeping]
            .into_iter()
            .all(|run| run.wait(200).ticks_of("g", "newcombattarget").is_empty())
    );
}

#[test]
fn left_behind_it_comes_up_near_its_player_again_unless_it_is_old() {
    for (age, returns) in [(10, true), (31, false)] {
        let mut run = with_gestalt(60.0, 8.0);
        for _ in 0..age {
            run.act("g", "teleport", "to = [8, 0]").wait(30);
        }
        run.act("g", "teleport", "to = [8, 0]").act("p", "teleport", "to = [-17, 0]");
        run.until("g", if returns { "emerge" } else { "removed" }, 50);
        assert!(!returns || (11.0..=17.0).contains(&apart(run.get("g").at, [-17.0, 0.0])));
    }
}

#[test]
fn it_forgets_a_player_who_dies_or_leaves_lunacy_and_flees_a_shadow() {
    for verb in ["kill", "remove"] {
        // With its only player gone, it would go dormant before it could do anything.
        let cast = moonlit(200.0, "", "{ id = 'g', kind = 'gestalt', at = [10, 0] }");
        let mut run = Run::tuned(&format!("world.dormancy = false\n{cast}"), STILL_MIND);
        assert_eq!(run.wait(5).act("p", verb, "").wait(1).get("g").tracks, None);
        assert_eq!(run.ticks_of("g", "relocate"), [6]);
        run.until("g", "removed", 45);
    }
    let mut run = Run::tuned(
        &moonlit(200.0, "", "{ id = 'g', kind = 'gestalt', at = [5, 0] }, { kind = 'shadow_dummy', at = [3, 0] }"),
        STILL_MIND,
    );
    assert!(run.wait(130).get("g").at[0] > 9.0 && run.ticks_of("g", "attack").is_empty());
}

fn with_guard(x: f64, lunar: bool, keys: &str) -> Run {
    let spawns = format!(
        "{{ id = 'p', kind = 'player', sanity = 100{keys} }}, {{ id = 'g', kind = 'gestalt_guard', at = [{x}, 0] }}"
    );
    Run::tuned(&format!("world.lunar = {lunar}\nspawn = [{spawns}]"), STILL_MIND)
}

#[test]
fn a_guard_watches_a_stranger_melts_from_the_too_near_and_ignores_a_lunatic() {
    let mut run = with_guard(5.0, false, "");
    assert_eq!(
        (run.wait(300).get("g").at, run.target("g").as_deref(), run.get("g").level),
        ([5.0, 0.0], Some("p"), Some(2))
    );
    run.act("p", "teleport", "to = [2.1, 0]").until("g", "emerge", 50);
    assert_within(apart(run.get("g").at, [5.0, 0.0]), 10.0..=13.0);
    assert!(with_guard(5.0, true, "").wait(60).ticks_of("g", "newcombattarget").is_empty());
}

#[test]
fn a_guard_hurls_itself_at_a_shadow_item_once() {
    let mut run = with_guard(10.0, false, ", health = 500, equip = ['shadow_scythe']");
    let hit = run.until("p", "attacked", 200);
    assert_eq!((run.until("g", "removed", 30) - hit, run.wounds("p")), (20, vec![(hit, 180.0)]));
}

#[test]
fn a_leap_pins_a_guard_that_has_begun_to_melt_and_cages_it() {
    let mut run = with_guard(4.5, false, ", equip = ['gestalt_cage']");
    let start = run.act("p", "capture", "target = 'g'").until("p", "leap", 2);
    run.wait(40);
    let after = |who, event| run.ticks_of(who, event).last().unwrap() - start;
    assert!(after("g", "relocate") < 14);
    assert_eq!([after("g", "captured"), after("p", "gestaltcaptured"), after("p", "idle")], [14, 17, 32]);
    let cage = &run.all("filled_cage")[0];
    assert_eq!((cage.level, cage.light, run.items("p").len()), (Some(2), Some(2.0), 0));
    assert_near(cage.at[0] - run.get("p").at[0], 43.0 / 30.0, 0.02);
}

#[test]
fn a_leap_survives_the_loss_of_its_cage_or_its_creature_and_a_blow() {
    for (who, verb, keys) in [("g", "remove", ""), ("#2", "remove", ""), ("p", "damage", "amount = 1")] {
        let mut run = with_guard(4.5, true, ", equip = ['gestalt_cage']");
        run.act("p", "capture", "target = 'g'").wait(8).act(who, verb, keys).wait(45);
        let at = run.get("p").at;
        assert_eq!((run.wait(5).get("p").at, run.state("p").as_str(), run.count("filled_cage")), (at, "idle", 0));
        assert!(who == "g" || run.ticks_of("g", "gestaltcapturable_untargeted").len() == 1);
    }
}

#[test]
fn guards_filled_cages_and_gestalts_are_saved() {
    let others = "{ kind = 'gestalt', at = [9, 0] }, { id = 'g', kind = 'gestalt_guard', at = [20, 0], health = 70 }, { id = 'c', kind = 'filled_cage3' }";
    let mut run = Run::tuned(&moonlit(200.0, "", others), STILL_MIND);
    let loaded = run.wait(200).reloaded();
    assert_eq!(
        (loaded.get("g").home, loaded.get("g").at, loaded.health("g")),
        (Some([20.0, 0.0]), run.get("g").at, 70.0)
    );
    assert_eq!((loaded.get("c").level, loaded.all("gestalt")), (Some(3), run.all("gestalt")));
    assert!(loaded.count("gestalt") > 0);
}

#[test]
fn projectile_gestalts_daze_then_knock_out_and_then_pass_through() {
    let shots: String = [0, 9, 18]
        .map(|y| format!("{{ id = 's{y}', kind = 'gestalt_projectile', at = [-4, {y}], facing = 0 }},"))
        .concat();
    let mut run = Run::new(&format!("spawn = [{{ id = 'p', kind = 'player', at = [0, -50] }}, {shots}]"));
    let outcomes = ["s0", "s9", "s18"].map(|shot| {
        let before = run.sanity("p");
        run.act("p", "teleport", "to = [0, -50]")
            .act(shot, "teleport", "to = [-4, -50]")
            .act(shot, "state", "state = 'dash'")
            .wait(12);
        ((before - run.sanity("p")).round(), run.is("p", "knockout"))
    });
    assert_eq!((outcomes, run.health("p")), ([(10.0, false), (10.0, true), (0.0, true)], 150.0));
}

#[test]
fn a_large_guard_spends_itself_on_the_first_player_in_its_way() {
    for seed in SEEDS {
        let players = "{ id = 'p', kind = 'player', health = 500 }, { id = 'q', kind = 'player', at = [1.5, 0] }";
        let shot = "{ kind = 'gestalt_projectile', form = 'large_guard', at = [-4, 0], facing = 0 }";
        let mut run = Run::seeded(&format!("spawn = [{players}, {shot}]"), seed);
        assert_eq!((run.wait(60).health("p"), run.health("q"), run.count("gestalt_projectile")), (320.0, 150.0, 0));
    }
}

#[test]
fn a_guard_saved_as_it_dissolves_goes_unless_a_cage_pins_it_and_misses() {
    let mut run = with_guard(15.0, true, "");
    assert_eq!(run.act("g", "state", "state = 'dissolve'").wait(5).reloaded().wait(15).count("gestalt_guard"), 0);
    assert_eq!(run.act("g", "state", "state = 'captured'").wait(40).reloaded().count("gestalt_guard"), 1);
}

#[test]
fn a_guard_heeds_a_centipede_only_if_the_tuning_says() {
    for (tuning, heeds) in [("classic", false), ("lamplighter", true)] {
        let spawns = "{ id = 'g', kind = 'gestalt_guard', at = [0, 8] }, { kind = 'centipede' }";
        let mut run = Run::new(&format!("tuning = '{tuning}'\nworld.dormancy = false\nspawn = [{spawns}]"));
        assert_eq!(!run.wait(70).ticks_of("g", "newcombattarget").is_empty(), heeds, "{tuning}");
    }
}

#[test]
fn a_capturable_that_is_switched_off_cannot_be_caged_until_it_is_switched_on() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', equip = ['gestalt_cage'] }, { id = 'g', kind = 'gestalt_guard', at = [4, 0] }]",
    );
    run.act("g", "capturable", "on = false").act("p", "capture", "target = 'g'").wait(40);
    assert_eq!((run.is("g", "gestaltcapturable"), run.reloaded().wait(1).is("g", "gestaltcapturable")), (false, false));
    run.act("g", "capturable", "on = true").act("p", "capture", "target = 'g'").until("p", "gestaltcaptured", 60);
}
