//! The worm.

use crate::run::{Run, SEEDS, assert_near, assert_within};

const AWAKE: &str = "world.dormancy = false\n";
const PATCH: &str = "{ kind = 'glow_berry_plant', at = [-4, -3.5] }, { kind = 'glow_berry_plant', at = [-5, -3] }";
const THIRD_PLANT: &str = "{ kind = 'glow_berry_plant', at = [-3, -4] }";

fn duel(state: &str, distance: f32, seed: u64) -> Run {
    let worm = format!("{{ id = 'w', kind = 'worm', at = [0, 0], state = '{state}' }}");
    Run::seeded(
        &format!("spawn = [{{ id = 'p', kind = 'player', at = [{distance}, 0], equip = ['spear'] }}, {worm}]"),
        seed,
    )
}

#[test]
fn a_worm_under_the_ground_cannot_be_attacked() {
    for state in ["idle", "walk", "lure"] {
        let mut run = duel(state, 2.4, 0);
        run.act("p", "attack", "target = 'w'").wait(12);
        assert_eq!(run.health("w"), 900.0, "in {state}");
    }
}

#[test]
fn a_blow_during_the_attack_hurts_without_a_flinch() {
    let mut run = duel("attack", 2.0, 0);
    run.to(1).act("p", "attack", "target = 'w'");
    assert_eq!(run.until("w", "attacked", 20), 10);
    assert_eq!((run.wait(2).health("w"), run.state("w").as_str()), (866.0, "attack"));
}

#[test]
fn a_taunt_can_be_interrupted_only_early() {
    for (tick, state) in [(10, "hit"), (21, "taunt")] {
        let mut run = Run::new("spawn = [{ id = 'w', kind = 'worm', state = 'taunt' }]");
        run.to(tick).act("w", "damage", "amount = 34").wait(1);
        assert_eq!((run.state("w").as_str(), run.health("w")), (state, 866.0));
    }
}

#[test]
fn picking_a_lure_draws_a_bite() {
    let mut run = duel("lure", 1.0, 0);
    let picked = run.act("p", "pick", "target = 'w'").until("w", "picked", 40);
    assert_within(run.until("p", "attacked", 60) - picked, 34..=36);
    assert_eq!((run.health("p"), run.items("p")), (75.0, vec!["spear".into()]));
}

#[test]
fn a_picker_who_runs_is_not_bitten() {
    let mut run = duel("lure", 1.0, 0);
    run.act("p", "pick", "target = 'w'").until("w", "picked", 40);
    run.act("p", "move", "to = [4, 0]").until("w", "onmissother", 40);
    assert_eq!(run.health("p"), 150.0);
}

#[test]
fn lingering_springs_a_lure() {
    for seed in SEEDS {
        let mut run = duel("lure", 1.5, seed);
        let sprung = run.until("w", "wind_up", 150);
        assert_within(sprung, 60..=102);
        assert_eq!(run.until("p", "attacked", 40) - sprung, 35);
    }
}

#[test]
fn a_lure_lets_go_whoever_leaves_or_keeps_their_distance() {
    let mut leaver = duel("lure", 1.5, 0);
    leaver.to(10).act("p", "move", "to = [6, 0]");
    for mut run in [leaver, duel("lure", 2.5, 0)] {
        assert_eq!(run.to(300).ticks_of("w", "wind_up"), [0; 0]);
        assert_eq!(run.state("w"), "lure");
    }
}

#[test]
fn the_lure_light_ramps_up_and_down() {
    let mut run = duel("lure_rise", 10.0, 0);
    assert_eq!([run.to(10).light("w"), run.to(20).light("w"), run.to(40).light("w")], [0.75, 1.5, 1.5]);
    run.act("w", "state", "state = 'lure_sink'");
    assert_eq!([run.wait(19).light("w"), run.wait(1).light("w")], [0.075, 0.0]);
}

#[test]
fn an_undisturbed_lure_sinks_and_rests_before_the_next() {
    let plants = "{ kind = 'glow_berry_plant', at = [-4, -3.5], count = 8, radius = 2 }";
    for seed in SEEDS {
        let mut run =
            Run::seeded(&format!("{AWAKE}spawn = [{{ id = 'w', kind = 'worm', state = 'lure' }}, {plants}]"), seed);
        let sank = run.until("w", "lure_sink", 1300);
        assert_within(sank, 600..=1200);
        assert_within(run.until("w", "lure_rise", 2000) - sank, 900..=1500);
    }
}

fn home_among(others: &str) -> Option<[f64; 2]> {
    let mut run = Run::new(&format!("{AWAKE}spawn = [{{ id = 'w', kind = 'worm', state = 'lure' }}, {others}]"));
    assert_eq!(run.to(89).get("w").home, None);
    run.to(90).get("w").home
}

#[test]
fn a_worm_makes_its_home_among_three_plants() {
    let [x, y] = home_among(&format!("{PATCH}, {THIRD_PLANT}")).unwrap();
    assert_near(x, -4.01, 0.01);
    assert_near(y, -3.47, 0.01);
}

#[test]
fn too_few_plants_or_a_rival_make_no_home() {
    assert_eq!(home_among(PATCH), None);
    assert_eq!(home_among(&format!("{PATCH}, {THIRD_PLANT}, {{ kind = 'worm', at = [1, 0], state = 'hit' }}")), None);
}

#[test]
fn a_struck_worm_calls_its_three_nearest_kin() {
    let mut run = Run::new(
        "spawn = [
            { id = 'p', kind = 'player', at = [1, 0], equip = ['spear'] },
            { id = 'w', kind = 'worm', state = 'taunt' },
            { id = 'far', kind = 'worm', at = [0, 35] },
            { id = 'a', kind = 'worm', at = [-25, 0] },
            { id = 'b', kind = 'worm', at = [0, -28] },
            { id = 'c', kind = 'worm', at = [31, 0] },
        ]",
    );
    run.act("p", "attack", "target = 'w'").until("w", "attacked", 12);
    let hunts = ["w", "a", "b", "c", "far"].map(|worm| run.get(worm).target.as_deref() == Some("p"));
    assert_eq!(hunts, [true, true, true, true, false]);
}

/// A worm that leaves its lure at 9 s, with two bulbs in reach.
fn grazing(plants: &str) -> Run {
    let bulbs = "{ id = 'bulb', kind = 'light_bulb', at = [5, 0] }, { kind = 'light_bulb', at = [7, 0] }";
    let mut run =
        Run::new(&format!("{AWAKE}spawn = [{{ id = 'w', kind = 'worm', state = 'lure' }}, {bulbs}, {plants}]"));
    run.to(270).act("w", "state", "state = 'idle'");
    run
}

#[test]
fn a_worm_with_a_home_eats_and_then_fasts() {
    let mut run = grazing(&format!("{PATCH}, {THIRD_PLANT}"));
    let ate = run.until("w", "ate", 300);
    assert_eq!((run.ticks_of("bulb", "removed"), run.count("light_bulb")), (vec![ate], 1));
    assert_eq!(run.to(ate + 900).ticks_of("w", "grab").len(), 1);
}

#[test]
fn a_homeless_worm_ignores_food() {
    assert_eq!(grazing(PATCH).wait(900).count("light_bulb"), 2);
}

#[test]
fn a_dead_worm_drops_its_loot_and_what_it_carried() {
    let mut run = Run::new("spawn = [{ id = 'w', kind = 'worm', carry = ['lucky_nugget'] }]");
    run.act("w", "kill", "").wait(1);
    assert_eq!(["monster_meat", "glow_berry", "lucky_nugget"].map(|kind| run.count(kind)), [4, 1, 1]);
    assert_eq!(run.until("w", "removed", 100), 91);
}

#[test]
fn a_worm_hunts_what_it_finds_and_bites_every_four_seconds() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', at = [15, 0], invincible = true }, { id = 'w', kind = 'worm' }]",
    );
    assert_within(run.until("w", "newcombattarget", 80), 1..=75);
    let starts = run.to(900).ticks_of("w", "attack");
    assert!(starts.len() >= 5 && !run.ticks_of("w", "taunt").is_empty());
    for pair in starts.windows(2) {
        assert_within(pair[1] - pair[0], 120..=126);
    }
}

#[test]
fn a_chase_with_no_bite_ends_after_twenty_seconds() {
    let scenario = "spawn = [{ id = 'p', kind = 'player', at = [15, 0] }, { id = 'w', kind = 'worm' }]";
    let mut run = Run::tuned(scenario, "worm.speed = 0");
    let began = run.until("w", "newcombattarget", 80);
    assert_within(run.until("w", "giveuptarget", 700) - began, 600..=615);
}

#[test]
fn a_worm_far_from_home_walks_back() {
    let mut run = grazing(&format!("{PATCH}, {THIRD_PLANT}"));
    run.act("w", "teleport", "to = [60, -3.5]").wait(250);
    assert_within(run.get("w").at[0], 20.0..=32.0);
}

#[test]
fn a_lure_can_be_walked_through() {
    let mut run = duel("lure", 3.0, 0);
    run.act("p", "move", "to = [-3, 0]").wait(31);
    assert_eq!((run.get("p").at, run.get("w").at), ([-3.0, 0.0], [0.0, 0.0]));
}

#[test]
fn a_shock_stops_an_attack_only_before_the_dive() {
    for (tick, state) in [(34, "shocked"), (36, "attack")] {
        let mut run = Run::new(&format!(
            "spawn = [{{ id = 'w', kind = 'worm', state = 'attack' }}]\nact = [{{ tick = {tick}, who = 'w', do = 'shock', amount = 10 }}]"
        ));
        assert_eq!((run.to(tick).state("w").as_str(), run.health("w")), (state, 875.0));
    }
}

#[test]
fn a_worm_freezes_and_sleeps_above_ground_and_never_burns() {
    for (event, state) in [("freeze", "frozen"), ("sleep", "asleep")] {
        let mut run = duel("idle", 2.0, 0);
        run.act("w", "send", &format!("event = '{event}'")).act("w", "ignite", "").wait(100);
        assert_eq!((run.state("w").as_str(), run.is("w", "fire")), (state, false));
        assert_eq!((run.strike("p", "w").health("w"), run.state("w").as_str()), (866.0, "hit"));
    }
}

fn haunted_by_a_ghost(state: &str) -> (Run, u32) {
    let spawns = format!(
        "{{ id = 'p', kind = 'player', at = [6, 0] }}, {{ id = 'w', kind = 'worm', state = 'lure' }}, {PATCH}, {THIRD_PLANT}"
    );
    let mut run = Run::new(&format!("spawn = [{spawns}]"));
    run.act("p", "kill", "").to(100).act("p", "teleport", "to = [1.5, 0]").act(
        "w",
        "state",
        &format!("state = '{state}'"),
    );
    let haunted = run.act("p", "haunt", "target = 'w'").until("w", "haunted", 60);
    (run, haunted)
}

#[test]
fn a_haunted_lure_sinks_without_a_bite() {
    let (mut run, haunted) = haunted_by_a_ghost("lure");
    assert_eq!(run.wait(149).ticks_of("w", "lure_sink"), [haunted]);
    assert_eq!([run.is("w", "haunted"), run.wait(1).is("w", "haunted")], [true, false]);
    assert!(run.ticks_of("w", "attack").is_empty());
}

#[test]
fn a_haunted_worm_with_a_home_panics_for_three_seconds() {
    let (mut run, haunted) = haunted_by_a_ghost("walk");
    let path: Vec<[f64; 2]> = (0..18).map(|_| run.wait(5).get("w").at).collect();
    let headings: Vec<f64> =
        path.windows(2).map(|step| (step[1][1] - step[0][1]).atan2(step[1][0] - step[0][0])).collect();
    assert!(headings.windows(2).filter(|pair| (pair[1] - pair[0]).abs() > 0.2).count() >= 5, "{path:?}");
    assert!(run.until("w", "grab", 200) > haunted + 90, "it feeds again only once it is calm");
}

#[test]
fn acid_rain_makes_a_worm_fiercer_faster_and_frailer() {
    let scenario =
        "world.acid_rain = true\nspawn = [{ id = 'p', kind = 'player', at = [19, 0] }, { id = 'w', kind = 'worm' }]";
    let mut run = Run::new(scenario);
    run.until("w", "walk", 200);
    assert_near(-(run.get("w").at[0] - run.wait(30).get("w").at[0]), 5.0, 0.001);
    run.until("p", "attacked", 300);
    assert_eq!((run.health("p"), run.act("w", "damage", "amount = 34").health("w")), (37.5, 857.5));
}

#[test]
fn a_worm_over_the_void_comes_back_to_land_unhurt_and_calm() {
    let mut run = Run::new(
        "world.map = ['...##']\nspawn = [{ id = 'p', kind = 'player', at = [-8, 0] }, { id = 'w', kind = 'worm' }]",
    );
    run.act("w", "target", "target = 'p'").act("w", "teleport", "to = [8, 0]").wait(1).act(
        "w",
        "damage",
        "amount = 50",
    );
    assert!(run.is("w", "invisible"));
    assert_eq!((run.until("w", "landing", 130), run.health("w"), run.target("w")), (121, 900.0, None));
    assert_within(run.get("w").at[0], -3.0..=2.0);
}

#[test]
fn a_hungry_worm_finishes_its_wind_up() {
    let mut run = grazing(&format!("{PATCH}, {THIRD_PLANT}"));
    assert_eq!(run.act("w", "state", "state = 'wind_up'").wait(10).state("w"), "attack");
}

#[test]
fn a_worm_passes_over_food_that_it_cannot_reach() {
    let bulbs = "{ id = 'near', kind = 'light_bulb', at = [8, 0] }, { id = 'far', kind = 'light_bulb', at = [-13, 0] }";
    let map = "world.map = ['.....~...', '.....~...', '.....~...']";
    let mut run = Run::new(&format!(
        "{AWAKE}{map}\nspawn = [{{ id = 'w', kind = 'worm', state = 'lure' }}, {bulbs}, {PATCH}, {THIRD_PLANT}]"
    ));
    run.to(270).act("w", "state", "state = 'idle'").until("far", "enterlimbo", 200);
}
