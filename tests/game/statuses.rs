//! Fire, cold, shock, sleep, knockback, falling, ghosts and lunacy.

use crate::run::{Run, SEEDS, armed, assert_near, assert_within};

const BEAST: &str = "{ id = 'b', kind = 'cave_beast', at = [20, 0] }";

fn die_and_revive(run: &mut Run) {
    run.act("p", "kill", "").wait(200).act("p", "haunt", "target = 'portal'").until("p", "revived", 200);
}

#[test]
fn a_portal_revives_a_ghost_with_less_each_time() {
    let mut run = armed("", "{ id = 'portal', kind = 'portal', at = [9, 0] }");
    for max in [112.5, 75.0, 37.5, 37.5] {
        die_and_revive(&mut run);
        let player = run.get("p");
        assert_eq!(
            (player.health, player.max_health, player.sanity),
            (Some(f64::min(50.0, max)), Some(max), Some(100.0))
        );
        assert!(!run.is("p", "playerghost") && run.is("p", "spawnprotection"));
    }
}

#[test]
fn coldness_does_not_outlast_death() {
    let mut run = armed("", "{ id = 'portal', kind = 'portal', at = [9, 0] }");
    run.act("p", "chill", "amount = 3");
    die_and_revive(&mut run);
    assert_eq!(run.wait(40).act("p", "chill", "amount = 1").wait(1).state("p"), "idle");
}

#[test]
fn a_ghost_crosses_a_rock_and_water_which_stop_the_living() {
    let scenario = "world.map = ['..~..']\nspawn = [{ id = 'p', kind = 'player', at = [-9, 0] }, { kind = 'boulder', at = [-5, 0] }]";
    assert!(Run::new(scenario).act("p", "walk", "to = [1, 0]").wait(90).get("p").at[0] < -2.0);
    assert_near(
        Run::new(scenario).act("p", "kill", "").wait(65).act("p", "walk", "to = [1, 0]").wait(91).get("p").at[0],
        9.0,
        0.01,
    );
}

#[test]
fn spawn_protection_ends_by_waiting_walking_or_attacking() {
    let protected = || {
        Run::new(
            "spawn = [{ id = 'p', kind = 'player', tags = ['spawnprotection'] }, { id = 'd', kind = 'dummy', at = [2, 0] }]",
        )
    };
    let ends_at = |mut run: Run, tick: u32| {
        assert_eq!(
            [run.to(tick - 1).is("p", "spawnprotection"), run.to(tick).is("p", "spawnprotection")],
            [true, false]
        )
    };
    ends_at(protected(), 2700);
    let mut walker = protected();
    walker.act("p", "move", "to = [8.1, 0]").wait(1).act("p", "teleport", "to = [8, 0]");
    ends_at(walker, 902);
    let mut attacker = protected();
    attacker.act("p", "attack", "target = 'd'");
    ends_at(attacker, 1);
}

#[test]
fn a_protected_player_walks_through_a_rock() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', tags = ['spawnprotection'] }, { kind = 'boulder', at = [3, 0] }]",
    );
    assert_near(run.act("p", "walk", "to = [1, 0]").wait(31).get("p").at[0], 6.0, 0.25);
}

#[test]
fn in_lunacy_a_high_mind_is_enlightened() {
    let scenario = |sanity| {
        format!(
            "world.lunar = true\nspawn = [{{ id = 'p', kind = 'player', sanity = {sanity}, carry = ['turnip', 'mushroom_cap'] }}]"
        )
    };
    let mut run = Run::tuned(
        &scenario(170),
        "sanity.lunacy_rates.day = 0\nturnip.food.sanity = -4\nmushroom_cap.food.sanity = -1",
    );
    assert!(run.is("p", "enlightened") && run.ticks_of("p", "sanitymodechanged") == [0]);
    assert!(run.act("p", "eat", "item = 'turnip'").wait(30).is("p", "enlightened"));
    assert!(!run.act("p", "eat", "item = 'mushroom_cap'").wait(30).is("p", "enlightened"));
    assert!(!Run::new(&scenario(10)).is("p", "insane"));
}

#[test]
fn grogginess_slows_and_enough_of_it_knocks_out() {
    let mut run = armed("", "");
    run.act("p", "dose", "amount = 2; seconds = 6").act("p", "move", "to = [20, 0]").wait(2);
    assert_near(run.get("p").at[0] * 30.0, 2.8, 0.01);

    let mut run = armed("", "");
    run.act("p", "dose", "amount = 2; seconds = 6").act("p", "dose", "amount = 2; seconds = 6");
    assert_eq!([run.to(30).is("p", "sleeping"), run.to(31).is("p", "sleeping")], [false, true]);
    assert_eq!([run.until("p", "waking", 200), run.until("p", "idle", 60)], [182, 227]);
}

#[test]
fn a_hit_ends_a_knockout_and_fire_prevents_one() {
    let mut run = armed("", "");
    run.act("p", "dose", "amount = 9; seconds = 60").wait(40).act("p", "damage", "amount = 1");
    assert_eq!(run.wait(1).state("p"), "waking");
    assert_eq!(
        armed("", "").act("p", "ignite", "").act("p", "dose", "amount = 9; seconds = 9").wait(5).state("p"),
        "idle"
    );
}

#[test]
fn sleepiness_above_resistance_acts_at_once_and_a_hit_wakes() {
    let mut run = armed("", BEAST);
    assert_eq!(run.act("b", "dose", "amount = 2; seconds = 10").wait(1).state("b"), "asleep");
    assert!(!run.wait(60).act("b", "damage", "amount = 1").wait(1).is("b", "sleeping"));
    run.act("b", "dose", "amount = 0.6; seconds = 10").wait(310).act("b", "dose", "amount = 0.6; seconds = 10");
    assert_eq!(run.wait(60).ticks_of("b", "asleep"), [1]);
}

#[test]
fn a_small_item_is_ash_in_ten_seconds_and_the_fireimmune_never_light() {
    let mut run = armed(
        "",
        "{ id = 'a', kind = 'twigs', at = [20, 0] }, { id = 'b', kind = 'twigs', at = [21, 0], tags = ['fireimmune'] }",
    );
    assert_eq!(run.act("a", "ignite", "").act("b", "ignite", "").until("a", "onburnt", 400), 300);
    assert_eq!((run.count("ash"), run.count("twigs"), run.sequence("b", &["onsmolder", "onignite"]).len()), (1, 1, 0));
}

#[test]
fn fire_spreads_by_smouldering_which_a_hand_can_smother() {
    let pair = "{ id = 'a', kind = 'tree', at = [5, 0] }, { id = 'b', kind = 'twigs', at = [1, 0] }";
    for seed in SEEDS {
        let mut run = Run::seeded(&format!("spawn = [{pair}]"), seed);
        let smouldered = run.act("a", "ignite", "").until("b", "onsmolder", 150);
        assert!([180, 240, 300].contains(&(run.until("b", "onignite", 301) - smouldered)));
    }
    let mut run = armed("", pair);
    run.act("a", "ignite", "").until("b", "onsmolder", 150);
    run.act("p", "smother", "target = 'b'").until("b", "onextinguish", 40);
    assert_eq!(run.health("p"), 147.0);
}

#[test]
fn a_burning_player_is_hurt_after_a_second_through_any_armour() {
    let mut run = armed("stone_armor", "");
    assert_eq!(run.act("p", "ignite", "").to(30).health("p"), 150.0);
    assert_within(150.0 - run.to(60).health("p"), 3.0..=5.0);
    assert_eq!(run.until("p", "onextinguish", 60), 99);
    assert_eq!((run.ticks_of("p", "hit").len(), run.left("p", "stone_armor")), (0, 735.0));
}

#[test]
fn a_burnt_structure_is_a_dark_shell_one_blow_from_gone() {
    let mut run = armed("hammer", "{ id = 'lamp', kind = 'lamp', at = [9, 0] }");
    run.act("lamp", "ignite", "").wait(601).act("lamp", "ignite", "");
    assert_eq!((run.is("lamp", "burnt"), run.is("lamp", "fire"), run.light("lamp")), (true, false, 0.0));
    assert_eq!(run.act("p", "work", "target = 'lamp'").wait(60).count("lamp"), 0);
}

#[test]
fn a_frozen_player_is_free_in_six_seconds_or_at_any_hit() {
    let mut run = armed("", "");
    assert_eq!(run.act("p", "chill", "amount = 3").wait(1).state("p"), "idle");
    let frozen = run.act("p", "chill", "amount = 1").until("p", "frozen", 2);
    assert_eq!([run.until("p", "thawing", 100) - frozen, run.until("p", "idle", 100) - frozen], [90, 180]);
    run.act("p", "chill", "amount = 4").wait(10).act("p", "damage", "amount = 1");
    assert_eq!(run.wait(1).state("p"), "hit");
    run.act("p", "chill", "amount = 3").wait(95).act("p", "chill", "amount = 1");
    assert_eq!(run.wait(1).state("p"), "idle");
}

#[test]
fn electric_damage_grows_with_wetness_and_stuns_once() {
    let mut run = armed("", &format!("{BEAST}, {{ id = 'wet', kind = 'cave_beast', at = [0, 20], tags = ['wet'] }}"));
    run.act("b", "shock", "amount = 10").act("wet", "shock", "amount = 10");
    assert_eq!((run.health("b"), run.health("wet")), (985.0, 975.0));
    assert_eq!(run.until("b", "idle", 40), 35);
    assert_eq!(
        run.to(55)
            .act("b", "shock", "amount = 10")
            .to(125)
            .act("b", "shock", "amount = 10")
            .wait(1)
            .ticks_of("b", "shocked"),
        [1, 126]
    );
}

#[test]
fn a_cloak_insulates_and_a_shock_sets_straw_alight() {
    let mut run = armed("dodge_cloak", "{ id = 'd', kind = 'dummy', at = [20, 0] }");
    run.act("p", "send", "event = 'electrocute'").act("d", "shock", "amount = 1").wait(1);
    assert_eq!((run.state("p").as_str(), run.is("d", "fire"), run.until("d", "idle", 40)), ("idle", true, 23));
}

#[test]
fn a_knockback_throws_the_light_and_shoves_the_heavy() {
    for (gear, from, speed, control, distance) in
        [("", -3.0, 8.4, 47, 2.8), ("stone_armor", -3.0, 5.6, 11, 1.5), ("", -0.001, 12.0, 47, 4.8)]
    {
        let mut run = armed(gear, "");
        run.act("p", "knock", &format!("from = [{from}, 0]; radius = 2; amount = 1")).wait(2);
        assert_near(run.get("p").at[0] * 30.0, speed, 0.01);
        assert_eq!(run.until("p", "idle", 60) - 1, control);
        assert_near(run.get("p").at[0], distance, 0.03);
        assert_eq!(run.health("p"), 150.0);
    }
}

#[test]
fn water_costs_a_player_health_sanity_and_goods_and_the_void_nothing() {
    for (tile, health, sanity, wetness, items) in [('~', 30.0, 175.0, 100.0, 4), ('#', 40.0, 200.0, 0.0, 6)] {
        let player = "id = 'p', kind = 'player', at = [4, 0], health = 40, equip = ['spear'], carry = ['axe', 'axe', 'axe', 'axe', 'axe']";
        let mut run =
            Run::new(&format!("world.map = ['...{tile}{tile}', '...{tile}{tile}']\nspawn = [{{ {player} }}]"));
        assert_eq!((run.state("p").as_str(), run.until("p", "landing", 130)), ("falling", 120));
        let player = run.get("p");
        assert_eq!((player.health, player.sanity, player.wetness), (Some(health), Some(sanity), Some(wetness)));
        assert_eq!(run.items("p").len(), items);
        assert_within(player.at[0], -3.0..=2.0);
    }
}

#[test]
fn the_wet_dry_grow_cold_and_lose_heart() {
    let mut run = armed("", "");
    let player = run.act("p", "soak", "amount = 100").wait(300).get("p");
    assert_near(player.wetness.unwrap(), 95.0, 0.01);
    assert_near(player.temperature.unwrap(), 25.0, 0.01);
    assert_near(player.sanity.unwrap(), 199.458, 0.01);
    assert_eq!(run.ticks_of("p", "temperaturedelta").len(), 10);
}

#[test]
fn cold_below_zero_costs_health() {
    let mut run = Run::tuned("spawn = [{ id = 'p', kind = 'player' }]", "weather.warmth = -5");
    assert_near(run.to(59).health("p"), 147.5, 0.01);
}

#[test]
fn a_scenario_can_start_a_player_as_a_ghost_or_knocked_out() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', tags = ['playerghost'] }, { id = 'q', kind = 'player', at = [5, 0], state = 'knockout' }]",
    );
    assert_eq!(run.act("p", "soak", "amount = 50").until("q", "waking", 400), 301);
    assert_eq!((run.health("p"), run.light("p"), run.get("p").wetness), (0.0, 0.5, Some(50.0)));
}

#[test]
fn a_burnt_wall_can_no_longer_be_fought() {
    assert_eq!(
        armed("", "{ id = 'w', kind = 'wall', at = [9, 0] }").act("w", "ignite", "").wait(601).get("w").health,
        None
    );
}
