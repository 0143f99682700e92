//! The evolved guard.

use crate::run::{Run, apart, assert_near, assert_within};

/// The guard `g` at the origin, already set on a player `p` who is this far east.
fn duel(x: f64, keys: &str, others: &str) -> Run {
    let spawns = format!(
        "{{ id = 'g', kind = 'evolved_guard' }}, {{ id = 'p', kind = 'player', at = [{x}, 0]{keys} }}, {others}"
    );
    let mut run = Run::tuned(&format!("spawn = [{spawns}]"), "gestalt.aura = 0");
    run.act("g", "target", "target = 'p'");
    run
}

const STOUT: &str = ", health = 2000";

#[test]
fn each_distance_has_its_own_answer() {
    let first_move = |x| {
        let mut run = duel(x, STOUT, "");
        run.wait(17).state("g")
    };
    assert_eq!(
        [3.9, 4.0, 11.9, 12.0, 19.9, 20.0].map(first_move),
        ["charge", "summon", "summon", "burst", "burst", "teleport"]
    );
}

#[test]
fn a_charge_strikes_once_and_runs_its_length() {
    let mut run = duel(3.5, STOUT, "");
    let start = run.until("g", "charge", 17);
    run.wait(30);
    assert_eq!((run.wounds("p"), run.sanity("p"), run.is("p", "groggy")), (vec![(start + 19, 110.0)], 190.0, true));
    assert_near(run.get("g").at[0], 5.333, 0.01);
}

#[test]
fn a_charge_spares_a_sleeper_and_dazes_no_corpse() {
    let mut run = duel(3.5, "", "");
    run.until("g", "charge", 17);
    assert_eq!(run.act("p", "dose", "amount = 9; seconds = 9").wait(30).health("p"), 150.0);

    let mut run = duel(3.5, ", health = 50", "");
    run.until("p", "death", 40);
    assert!(!run.wait(2).is("p", "groggy"));
}

#[test]
fn a_summons_comes_from_near_the_target_and_strikes_once() {
    let mut run = duel(8.0, STOUT, "");
    let start = run.until("g", "summon", 17);
    assert_eq!(run.wait(7).count("gestalt_projectile"), 0);
    assert_within(apart(run.wait(1).all("gestalt_projectile")[0].at, [8.0, 0.0]), 3.0..=5.0);
    assert_within(run.until("g", "summon", 130) - start, 112..=128);
    assert_eq!(run.wounds("p").iter().map(|wound| wound.1).collect::<Vec<_>>(), [55.0]);
}

#[test]
fn of_a_burst_s_three_shards_the_middle_one_strikes_and_the_others_shatter() {
    let mut run = duel(15.0, STOUT, "");
    let start = run.until("g", "burst", 17);
    assert_eq!((run.wait(23).count("glass_shard"), run.wait(1).count("glass_shard")), (0, 3));
    assert_near(apart(run.wait(49).all("glass_shard")[0].at, [0.0; 2]), 20.0 - 0.4, 0.01);
    assert_eq!((run.wait(1).count("glass_shard"), run.wounds("p")), (0, vec![(start + 60, 65.0)]));
}

#[test]
fn three_hits_make_it_blink_away_at_most_once_in_ten_seconds() {
    let mut run = duel(8.0, ", invincible = true", "");
    let hit_thrice = |run: &mut Run| (0..3).for_each(|_| _ = run.act("g", "damage", "amount = 1; by = 'p'"));
    hit_thrice(&mut run);
    // The event has the state's name, and comes a tick before it.
    let first = run.until("g", "teleport", 17) + 1;
    assert_eq!(
        (run.until("g", "teleporting", 22) - first, run.is("g", "hidden"), run.until("g", "emerge", 16) - first),
        (20, true, 35)
    );
    assert_within(apart(run.get("g").at, run.get("p").at), 4.0..=12.0);
    hit_thrice(run.wait(20));
    assert_within(run.until("g", "teleport", 400) + 1 - first, 300..=360);
}

#[test]
fn a_hit_is_dampened_and_staggers_it_only_when_it_is_idle() {
    let mut run =
        Run::new("spawn = [{ id = 'g', kind = 'evolved_guard' }, { id = 'p', kind = 'player', at = [20, 0] }]");
    assert_near(run.act("g", "damage", "amount = 34").wait(1).health("g"), 575.43, 0.005);
    assert_eq!(run.state("g"), "hit");
    assert_eq!(
        run.act("g", "state", "state = 'charge'").act("g", "damage", "amount = 34").wait(1).state("g"),
        "charge"
    );
    let before = run.act("g", "state", "state = 'teleport'").act("p", "teleport", "to = [1, 0]").health("g");
    assert_eq!(run.act("p", "attack", "target = 'g'").wait(15).health("g"), before);
}

#[test]
fn it_turns_on_a_meddler_and_is_back_on_its_summoner_ten_seconds_later() {
    let mut run = duel(8.0, ", invincible = true", "{ id = 'q', kind = 'player', at = [-13, 0], invincible = true }");
    let struck = run.wait(40).act("g", "damage", "amount = 1; by = 'q'").now();
    assert_eq!(run.target("g").as_deref(), Some("q"));
    assert_within(run.until("g", "newcombattarget", 400) - struck, 300..=360);
    assert_eq!(run.target("g").as_deref(), Some("p"));
}

#[test]
fn at_most_three_bind_to_a_player_and_their_number_sets_the_loot() {
    let scenario = "spawn = [{ id = 'p', kind = 'player', invincible = true }, { id = 'g', kind = 'evolved_guard', count = 4, at = [7, 0], radius = 3 }]";
    let mut run = Run::tuned(scenario, "evolved_guard.loot_chances = [1, 1, 1]");
    assert_eq!(run.wait(2).all("evolved_guard").iter().filter(|guard| guard.target.is_some()).count(), 3);
    let mut loaded = run.reloaded();
    assert_eq!(loaded.act("g1", "kill", "").wait(40).count("brilliance"), 4);
    assert_eq!(loaded.all("evolved_guard").iter().filter(|guard| guard.target.is_some()).count(), 3);
}

#[test]
fn left_dormant_it_goes_and_leaves_glass_by_its_health_and_it_outlives_its_summoner() {
    let mut run = duel(8.0, STOUT, "");
    let left = run.wait(5).act("g", "damage", "amount = 1").act("p", "teleport", "to = [300, 0]").now();
    assert_within(run.until("g", "removed", 400) - left, 270..=330);
    assert_eq!((run.count("moon_glass"), run.count("brilliance")), (2, 0));

    let mut run = duel(8.0, STOUT, "{ id = 'q', kind = 'player', at = [-9, 0], health = 2000 }");
    assert_eq!(run.wait(20).act("p", "remove", "").wait(60).target("g").as_deref(), Some("q"));
}

#[test]
fn a_save_keeps_its_cooldowns() {
    let mut run = duel(8.0, STOUT, "");
    let first = run.until("g", "summon", 17);
    assert_within(run.wait(40).reloaded().until("g", "summon", 130) - first, 112..=128);
}

#[test]
fn a_shard_that_outlives_its_guard_deals_only_its_own_damage() {
    let mut run = duel(15.0, STOUT, "");
    let start = run.until("g", "burst", 17);
    assert_eq!(run.wait(30).act("g", "remove", "").wait(40).wounds("p"), [(start + 60, 55.0)]);
}

#[test]
fn a_struck_one_calls_on_a_plain_guard_too() {
    let spawns = "{ id = 'e', kind = 'evolved_guard' }, { id = 'g', kind = 'gestalt_guard', at = [0, 20] }, { id = 'b', kind = 'cave_beast', at = [5, 0] }";
    let mut run = Run::new(&format!("world.dormancy = false\nspawn = [{spawns}]"));
    assert_eq!(run.act("e", "damage", "amount = 1; by = 'b'").target("g").as_deref(), Some("b"));
}

#[test]
fn a_bound_one_vanishes_after_exactly_ten_seconds_of_dormancy() {
    for wait in [5, 17, 29] {
        let mut run =
            Run::new("spawn = [{ id = 'e', kind = 'evolved_guard' }, { id = 'p', kind = 'player', at = [9, 0] }]");
        let asleep = run.wait(wait).act("p", "teleport", "to = [300, 0]").until("e", "entitysleep", 5);
        assert_eq!(run.until("e", "removed", 400) - asleep, 300);
    }
}

#[test]
fn the_spawned_event_plays_its_arrival_unless_it_is_busy() {
    for (state, after) in [("idle", "spawned"), ("burst", "burst")] {
        let mut run = Run::new(&format!("spawn = [{{ id = 'e', kind = 'evolved_guard', state = '{state}' }}]"));
        assert_eq!(run.act("e", "send", "event = 'spawned'").wait(1).state("e"), after);
    }
}
