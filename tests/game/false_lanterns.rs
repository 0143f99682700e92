//! Worm lanterns, their spawner, the lantern worm and the red lantern.

use lurelight::Scenario;

use crate::run::{Run, SEEDS, armed, assert_within};

#[test]
fn a_lantern_worm_always_drops_meat_logs_and_nuggets() {
    let mut lanterns = 0;
    for seed in SEEDS {
        let mut run = Run::seeded("spawn = [{ id = 'w', kind = 'lantern_worm' }]", seed);
        assert_eq!(run.health("w"), 600.0);
        run.act("w", "kill", "").wait(1);
        assert_eq!(["monster_meat", "log", "lucky_nugget"].map(|kind| run.count(kind)), [2, 2, 3]);
        lanterns += run.count("red_lantern");
    }
    assert_within(lanterns, 1..=7);
}

#[test]
fn only_a_lantern_worm_leaves_its_target_for_one_with_a_lantern_in_hand() {
    for (kind, how, target) in
        [("lantern_worm", "equip", "holder"), ("lantern_worm", "carry", "p"), ("worm", "equip", "p")]
    {
        let mut run = armed(
            "",
            &format!(
                "{{ id = 'w', kind = '{kind}', at = [5, 0] }}, {{ id = 'holder', kind = 'player', at = [20, 0], {how} = ['red_lantern'] }}"
            ),
        );
        assert_eq!(
            run.act("w", "target", "target = 'p'").wait(75).target("w").as_deref(),
            Some(target),
            "{kind}, {how}"
        );
    }
}

#[test]
fn a_lantern_worm_burns_only_above_ground_and_until_it_dives() {
    let mut run = Run::new("spawn = [{ id = 'w', kind = 'lantern_worm' }]");
    assert!(!run.act("w", "ignite", "").is("w", "fire"));
    run.act("w", "state", "state = 'attack'").to(5).act("w", "ignite", "");
    assert_eq!([run.to(35).is("w", "fire"), run.is("w", "fireimmune")], [true, false]);
    assert_eq!([run.to(36).is("w", "fire"), run.is("w", "fireimmune")], [false, true]);
}

#[test]
fn grabbing_a_false_lantern_hatches_it_and_arms_its_neighbours_but_not_theirs() {
    let row = [0, 14, 28].map(|x| format!("{{ id = 'at{x}', kind = 'worm_lantern', at = [{x}, 0] }}")).join(", ");
    for seed in SEEDS {
        let mut run = Run::seeded(
            &format!("spawn = [{{ id = 'p', kind = 'player', at = [-1, 0], invincible = true }}, {row}]"),
            seed,
        );
        let grabbed = run.act("p", "activate", "target = 'at0'").until("at0", "hatched", 10);
        let worm = &run.all("lantern_worm")[0];
        assert_eq!(
            (worm.state.as_deref(), worm.light, &worm.target, run.items("p").len()),
            (Some("lure_sink"), Some(0.0), &None, 0)
        );
        assert_within(run.until("at14", "hatched", 200) - grabbed, 60..=150);
        assert_eq!(run.wait(300).state("at28"), "dormant");
    }
}

#[test]
fn a_false_lantern_set_alight_is_a_burning_worm_in_two_to_three_seconds() {
    for seed in SEEDS {
        let mut run = Run::seeded(
            "spawn = [{ id = 'a', kind = 'worm_lantern' }, { id = 'b', kind = 'worm_lantern', at = [1.5, 0] }]",
            seed,
        );
        assert_within(run.act("a", "ignite", "").until("a", "hatched", 100), 60..=90);
        assert!(run.all("lantern_worm")[0].tags.contains(&"fire".into()));
        assert_eq!((run.state("b").as_str(), run.is("b", "smolder")), ("armed", false));
    }
}

#[test]
fn a_spawner_sets_out_three_once_and_wakes_them_for_a_visitor() {
    for seed in SEEDS {
        let scenario = "spawn = [{ id = 'p', kind = 'player', at = [30, 0], invincible = true }, { id = 's', kind = 'worm_lantern_spawner' }]";
        let mut run = Run::seeded(scenario, seed);
        for lantern in run.wait(1).all("worm_lantern") {
            assert_within(lantern.at[0].hypot(lantern.at[1]), 1.0..=7.5);
        }
        let mut run = run.reloaded();
        assert_eq!(run.wait(600).count("worm_lantern"), 3);
        run.act("p", "teleport", "to = [7, 0]");
        assert_eq!([run.wait(299).count("lantern_worm"), run.wait(223).count("lantern_worm")], [0, 3]);
        assert_eq!(run.wait(10).count("worm_lantern_spawner"), 0);
    }
}

#[test]
fn a_spawner_whose_visitor_has_gone_far_away_waits_for_the_next() {
    let mut run = armed("", "{ kind = 'worm_lantern_spawner' }");
    assert_eq!(run.wait(20).act("p", "teleport", "to = [70, 0]").wait(600).count("lantern_worm"), 0);
    assert_eq!(run.act("p", "teleport", "to = [0, 0]").wait(522).count("lantern_worm"), 3);
}

#[test]
fn a_red_lantern_is_lit_in_hand_or_on_the_ground_and_stays_when_spent() {
    let mut run =
        Run::tuned("spawn = [{ id = 'p', kind = 'player', carry = ['red_lantern'] }]", "red_lantern.fuel = 2");
    assert_eq!(run.wait(100).light("p"), 0.0);
    assert_eq!(run.act("p", "equip", "item = 'red_lantern'").wait(30).light("p"), 1.25);
    run.act("p", "drop", "item = 'red_lantern'");
    assert_eq!([run.wait(29).light("#2"), run.light("p"), run.wait(1).light("#2")], [1.25, 0.0, 0.0]);
    assert_eq!(run.act("#2", "ignite", "").until("#2", "onburnt", 100), 250);
}

#[test]
fn the_festival_is_won_by_gathering_true_lanterns() {
    let mut run = Run::of(&Scenario::open("lantern_festival").unwrap());
    for lantern in ["true1", "true2", "true3"] {
        run.act("player", "pickup", &format!("target = '{lantern}'")).until("player", "gotitem", 200);
    }
    assert!(run.simulation.is_over() && run.count("lantern_worm") == 0);
}
