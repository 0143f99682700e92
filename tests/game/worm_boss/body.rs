//! Its arches, its cycle and its choice of points.

use super::*;
use crate::run::{assert_near, assert_within};

#[test]
fn the_first_mound_is_passable_and_untargetable_until_it_bursts_and_no_head_shows_with_nobody_near() {
    let crosses = |start: u32| {
        let mut run = with_player(300.0, "tags = ['notarget', 'noattack']");
        run.to(start).put("p", [-2.0, 0.0]).act("p", "walk", "to = [1, 0]").wait(20).get("p").at[0] > 1.5
    };
    assert_eq!([crosses(100), crosses(FIRST_EMERGENCE)], [true, false]);

    let mut run = burrow("");
    let mound = run.the("worm_boss_dirt");
    assert!(run.to(FIRST_EMERGENCE - 1).is(&mound, "notarget") && !run.wait(1).is(&mound, "notarget"));
    assert!(run.wait(3 * CYCLE).of_kind("worm_boss_head", "spawned").is_empty());
}

#[test]
fn mounds_are_six_apart_and_point_at_the_target() {
    let mut run = with_player(30.0, "");
    let places: Vec<_> = run.to(FIRST_EMERGENCE + 45).mounds().iter().map(|mound| mound.at).collect();
    assert_eq!(places, [[0.0, 0.0], [6.0, 0.0], [12.0, 0.0]]);
}

#[test]
fn an_arch_is_never_due_north() {
    let mut run = burrow("{ kind = 'player', at = [0, 30] }");
    assert_near(run.to(FIRST_EMERGENCE + 32).mounds()[1].at[0].abs(), 6.0 * 5.625_f64.to_radians().sin(), 0.001);
}

#[test]
fn a_segment_crosses_in_a_second_and_the_next_warning_and_emergence_follow() {
    let mut run = burrow("");
    let launch = run.to(FIRST_EMERGENCE + 1).of_kind("worm_boss_segment", "spawned")[0].clone();
    assert_near(apart(run.to(launch.tick + 15).get(&launch.entity).at, [0.0; 2]), 3.12, 0.005);
    run.to(launch.tick + 90);
    let next = run.mounds()[2].id.clone();
    assert_eq!(
        [(launch.entity.as_str(), "removed"), ("b", "bodycomplete"), (&next, "swell"), (&next, "open")]
            .map(|(who, event)| run.ticks_of(who, event).iter().map(|tick| tick - launch.tick).collect::<Vec<_>>()),
        [[30], [30], [42], [87]]
    );
}

#[test]
fn a_flowing_arch_holds_ten_segments_and_there_are_never_more_than_four_chunks() {
    let mut run = burrow("");
    for tick in FIRST_EMERGENCE + 28..FIRST_EMERGENCE + CYCLE {
        assert_eq!(run.to(tick).count("worm_boss_segment"), 10, "at tick {tick}");
    }
    let mut most = 0;
    for _ in 0..10 * CYCLE / 4 {
        let standing = |mound: &&EntitySnapshot| !["sink", "cave_in"].contains(&mound.state.as_deref().unwrap());
        most = most.max(run.wait(4).mounds().iter().filter(standing).count());
        assert_within(run.count("worm_boss_segment"), 10..=32);
    }
    // Three whole arches, and the start of a fourth.
    assert_eq!(most, 7);
}

#[test]
fn a_halted_arch_has_live_thorns_for_a_second_and_stands_still_after_two() {
    let halt = FIRST_EMERGENCE + CYCLE;
    let halted = || {
        let mut run = burrow(
            "{ id = 'p', kind = 'player', at = [300, 0] }, { id = 'bait', kind = 'stone', at = [300, 9], tags = ['irreplaceable'] }",
        );
        let at = run.to(halt - 1).get("b").at;
        run.put("bait", at);
        run
    };
    for (after, is_live) in [(30, true), (31, false)] {
        let mut run = halted();
        let mound = run.to(halt + after).mounds()[0].id.clone();
        run.put("p", [0.0, 2.9]).act(&mound, "damage", "amount = 1; by = 'p'");
        assert_eq!(run.health("p") < 150.0, is_live, "{after} ticks after the halt");
    }
    let mut run = halted();
    let places = [58, 59, 60, 80].map(|after| run.to(halt + after).all("worm_boss_segment"));
    assert!(places[0] != places[1] && places[2] == places[3]);
}

#[test]
fn it_keeps_to_solid_ground_and_never_crosses_void() {
    let scenario = "world = { dormancy = false, map = ['......#......', '......#......', '..~~..#......', '......#......', '......#......'] }
        spawn = [{ kind = 'worm_boss', at = [-8, 5] }, { kind = 'player', at = [12, 0] }]";
    let mut run = Run::new(scenario);
    for _ in 0..40 {
        for [x, y] in run.wait(44).mounds().iter().map(|mound| mound.at) {
            let is_in_the_pool = (-18.0..-10.0).contains(&x) && y.abs() < 2.0;
            assert!((-26.0..-2.0).contains(&x) && y.abs() <= 10.0 && !is_in_the_pool, "a mound at {x}, {y}");
        }
    }
    assert!(run.ticks_of("#1", "bodycomplete").len() > 10);
}

#[test]
fn with_no_room_it_waits_and_goes_on_when_there_is_some() {
    let mut run = Run::new("world = { dormancy = false, map = '.' }\nspawn = [{ id = 'b', kind = 'worm_boss' }]");
    assert_eq!((run.to(600).pieces(), run.reloaded().wait(300).pieces()), (2, 2));

    // Room for one arch, and for the next only when a mound is out of the way.
    let mut run =
        Run::new("world = { dormancy = false, map = '..' }\nspawn = [{ id = 'b', kind = 'worm_boss', at = [-3, 0] }]");
    let start = run.to(600).mounds()[0].id.clone();
    assert_eq!(run.mounds().len(), 2);
    assert_eq!(run.put(&start, [3.0, 1.0]).wait(45).mounds().len(), 3);
}

#[test]
fn a_worm_that_is_dormant_for_over_half_a_minute_goes_without_loot_unless_it_is_woken() {
    let far = || Run::new("spawn = [{ id = 'b', kind = 'worm_boss' }, { id = 'p', kind = 'player', at = [400, 0] }]");
    let mut run = far();
    assert!(run.to(29 * 30).pieces() > 30);
    assert_eq!(run.to(36 * 30).simulation.snapshot().entities.len(), 1);

    let mut run = far();
    let [x, y] = run.to(29 * 30).get("b").at;
    assert!(run.put("p", [x + 45.0, y]).to(40 * 30).pieces() > 30);
}
