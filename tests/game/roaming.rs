//! Invaders that roam, and the weapons that suit a pack of them.

use lurelight::Scenario;

use crate::run::{Run, apart};

fn among(player: &str, others: &str) -> String {
    format!(
        "tuning = 'lamplighter'
        numbers.invader.roam = {{ hunts_within = 11, wrecks_within = 16 }}
        spawn = [{{ id = 'p', kind = 'player', {player} }}, {others}]"
    )
}

#[test]
fn a_roamer_outlives_the_lack_of_a_researcher_keeps_near_home_and_hunts_whoever_comes() {
    let mut run = Run::new(&among("at = [40, 0]", "{ id = 'r', kind = 'invader' }"));
    assert!(apart(run.wait(900).get("r").at, [0.0; 2]) < 9.0 && run.target("r").is_none());
    run.act("p", "teleport", "to = [2, 0]").until("p", "attacked", 200);
    assert_eq!(run.act("p", "teleport", "to = [40, 0]").wait(60).target("r"), None);
}

#[test]
fn a_roamer_pulls_down_a_new_post_which_leaves_its_kit_and_a_blow_turns_it_away() {
    let scene = "{ id = 'r', kind = 'invader' }, { id = 'post', kind = 'lantern_post', at = [6, 0], deployed = true }";
    let mut run = Run::new(&among("at = [30, 0]", scene));
    run.until("post", "removed", 300);
    assert_eq!(run.count("lantern_post_kit"), 1);

    let mut run = Run::new(&among("at = [0, 9]", scene));
    assert!(run.act("r", "damage", "amount = 1; by = 'p'").wait(170).ticks_of("post", "worked").is_empty());
}

#[test]
fn the_bot_takes_up_each_thrown_or_shot_weapon_where_that_is_the_best_that_it_has() {
    let one = "{ kind = 'invader_spitter', at = [9, 0] }";
    let spread = "{ kind = 'invader', at = [8, 4] }, { kind = 'invader', at = [8, -4] }";
    let huddle = "{ kind = 'invader', at = [9, 0.6] }, { kind = 'invader', at = [9, -0.6] }";
    for (weapon, foes) in [
        ("torch", "{ kind = 'invader', at = [2, 0] }"),
        ("fire_staff", one),
        ("ice_staff", spread),
        ("sleep_dart", spread),
        ("bounce_staff", spread),
        ("bomb", huddle),
    ] {
        let scenario = among(&format!("equip = ['spear'], carry = ['{weapon}']"), foes);
        let mut run = Run::of(&Scenario::parse("test", &scenario).unwrap().with_autopilot());
        let first = run.wait(90).of_kind("player", "onattackother").first().map(|blow| blow.details["weapon"].clone());
        assert_eq!(first, Some(weapon.into()));
        assert_eq!(run.wait(900).count("invader") + run.count("invader_spitter"), 0, "{weapon}");
    }
}

#[test]
fn each_thrown_or_shot_weapon_does_something_that_no_other_does() {
    let weapons = ["spear", "torch", "fire_staff", "ice_staff", "sleep_dart", "bounce_staff", "bomb"];
    let dummies = |points: &[[f32; 2]]| {
        let all =
            points.iter().map(|at| format!("{{ id = 'd{}', kind = 'dummy', at = {at:?}, tags = ['hostile'] }}", at[1]));
        all.collect::<Vec<_>>().join(", ")
    };
    let lost = |run: &mut Run| run.all("dummy").iter().map(|it| 1000.0 - it.health.unwrap()).sum::<f64>();
    let held = |run: &mut Run, tag| (0..450).map(|_| f64::from(run.wait(1).is("d0", tag))).sum::<f64>();
    let brute = "{ id = 'd0', kind = 'invader', at = [9, 0], health = 900 }".to_owned();
    type Measure<'a> = &'a dyn Fn(&mut Run) -> f64;
    let cases: [(&str, String, Measure); 6] = [
        // The most from one blow that spares the player, and from one shot of a weapon that is not spent by it.
        ("torch", dummies(&[[2.0, 0.0]]), &|run| lost(run.wait(120)) * f64::from(run.health("p") > 0.0)),
        ("fire_staff", dummies(&[[9.5, 0.0]]), &|run| {
            lost(run.wait(120)) * f64::from(run.get("p").at[0] == 0.0 && run.items("p").len() == 1)
        }),
        ("bounce_staff", dummies(&[[9.5, 0.0], [9.5, 8.0]]), &|run| run.wait(120).wounds("d8").len() as f64),
        ("bomb", dummies(&[[7.0, 0.0], [7.0, 1.0], [7.0, -1.0]]), &|run| lost(run.wait(30))),
        ("ice_staff", brute.clone(), &|run| held(run.strike("p", "d0"), "frozen")),
        ("sleep_dart", brute, &|run| held(run, "sleeping")),
    ];
    for (best, foes, measure) in cases {
        let score = |weapon| measure(Run::new(&among(&format!("equip = ['{weapon}']"), &foes)).strike("p", "d0"));
        let scores = weapons.map(|weapon| (score(weapon), weapon));
        assert!(scores.iter().all(|(figure, weapon)| *weapon == best || *figure < score(best)), "{best}: {scores:?}");
    }
}
