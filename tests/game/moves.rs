//! The dash, healing and swapping at a touch, and what each weapon is for.

use crate::run::{Run, apart, assert_near};

/// A player `p` at the origin with these keys, among other spawns, under `lamplighter`.
pub fn lamplighter(keys: &str, others: &str) -> Run {
    Run::new(&format!("tuning = 'lamplighter'\nspawn = [{{ id = 'p', kind = 'player', {keys} }}, {others}]"))
}

#[test]
fn a_dash_goes_four_units_in_eight_ticks_and_is_untouchable_for_six() {
    let mut run = lamplighter("", "");
    let start = run.act("p", "dash", "to = [0, 3]").until("p", "dashed", 1);
    for _ in 0..8 {
        run.act("p", "damage", "amount = 1").wait(1);
    }
    assert_eq!(run.wounds("p").first().map(|(tick, _)| tick - start), Some(6));

    let mut run = lamplighter("", "");
    run.act("p", "dash", "to = [0, 3]").wait(9);
    assert_near(apart(run.get("p").at, [0.0, 4.0]), 0.0, 0.01);
    assert_near(apart(run.wait(9).get("p").at, [0.0, 4.0]), 0.0, 0.01);
}

#[test]
fn a_press_is_kept_for_six_ticks_and_no_longer() {
    for (early, dashes) in [(6, vec![1, 31]), (7, vec![1])] {
        let mut run = lamplighter("", "");
        run.act("p", "dash", "").to(30 - early).act("p", "dash", "").to(60);
        assert_eq!(run.ticks_of("p", "dashed"), dashes);
    }
}

#[test]
fn a_dash_cuts_short_the_recovery_of_a_swing() {
    let mut run = lamplighter("equip = ['spear']", "{ id = 'd', kind = 'dummy', at = [2, 0] }");
    let landed = run.act("p", "attack", "target = 'd'").until("d", "attacked", 20);
    assert_eq!(run.act("p", "dash", "to = [-1, 0]").until("p", "dashed", 6), landed + 1);
}

#[test]
fn no_dash_ends_in_a_rock_over_water_or_off_the_map() {
    let rocks = [[2.5, 0.2], [1.2, 2.0], [-2.5, 0.9], [-2.5, -1.2]];
    let spawns: String = rocks.iter().map(|[x, y]| format!("{{ kind = 'boulder', at = [{x}, {y}] }},")).collect();
    for (distance, turn) in [4, 20].into_iter().flat_map(|distance| (0..24).map(move |turn| (distance, turn))) {
        let mut run = Run::new(&format!(
            "numbers.moves.dash = {{ on = true, distance = {distance} }}
             world.map = ['.~.', '...', '..#']\nspawn = [{{ id = 'p', kind = 'player' }}, {spawns}]"
        ));
        for leg in 0..3 {
            let (y, x) = (f64::from(turn * 15 + leg * 20)).to_radians().sin_cos();
            let at = run.act("p", "dash", &format!("to = [{x}, {y}]")).wait(9).get("p").at;
            assert!(rocks.iter().all(|rock| apart(at, *rock) > 1.35), "{at:?}");
            let is_in_a_gap = at[1] > 1.7 && at[0].abs() < 2.3 || at[1] < -1.7 && at[0] > 1.7;
            assert!(at[0].abs().max(at[1].abs()) < 5.7 && !is_in_a_gap, "{at:?}");
            run.wait(25);
        }
        assert_eq!(run.ticks_of("p", "dashed").len(), 3);
    }
}

#[test]
fn no_move_is_made_while_swallowed_frozen_asleep_or_dead() {
    for (state, keys) in [
        ("devoured", ""),
        ("frozen", "do = 'chill'; amount = 9"),
        ("knockout", "do = 'dose'; amount = 9; seconds = 9"),
        ("death", "do = 'kill'"),
    ] {
        let boss = if keys.is_empty() { "{ kind = 'worm_boss' }" } else { "" };
        let mut run = lamplighter("equip = ['hand_lantern']", boss);
        if !keys.is_empty() {
            run.wait(1).simulation.act(&format!("who = 'p'\n{}", keys.replace(';', "\n"))).unwrap();
        }
        run.until("p", state, 200);
        run.wait(2).act("p", "dash", "").wait(8).act("p", "flare", "").wait(8);
        assert!(run.sequence("p", &["dashed", "flared"]).is_empty(), "{state}");
    }
}

#[test]
fn classic_has_none_of_the_moves() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', health = 50, equip = ['hand_lantern', 'sleep_dart'], carry = ['salve', 'spear'] },
                  { id = 'd', kind = 'dummy', at = [5, 0] }]",
    );
    for verb in ["dash", "flare", "heal", "swap"] {
        run.act("p", verb, "").wait(30);
    }
    run.strike("p", "d").wait(30);
    assert!(run.sequence("p", &["dashed", "flared", "ate"]).is_empty() && taken_in_hand(&run).is_empty());
    assert_eq!(run.items("p").len(), 3);
}

#[test]
fn healing_takes_the_best_remedy_and_never_the_lanterns_fuel() {
    let mut run = lamplighter("health = 50, carry = ['turnip', 'salve', 'glow_berry', 'monster_meat']", "");
    let after: Vec<f64> = (0..3).map(|_| run.act("p", "heal", "").wait(30).health("p")).collect();
    assert_eq!(after, [90.0, 91.0, 91.0]);

    let mut whole = lamplighter("carry = ['salve']", "");
    assert_eq!(whole.act("p", "heal", "").wait(30).items("p"), ["salve"]);
}

fn taken_in_hand(run: &Run) -> Vec<&str> {
    let equipped = run.records.iter().filter(|it| it.event == "equipped" && it.tick > 0);
    equipped.map(|it| it.details["item"].as_str().unwrap()).collect()
}

#[test]
fn swapping_comes_round_to_every_weapon() {
    let mut run = lamplighter("equip = ['spear'], carry = ['axe', 'salve', 'helmet', 'pickaxe']", "");
    (0..4).for_each(|_| _ = run.act("p", "swap", "").wait(2));
    assert_eq!(taken_in_hand(&run), ["axe", "pickaxe", "spear", "axe"]);
}

#[test]
fn the_next_weapon_or_cage_comes_to_hand_when_one_is_spent_but_not_when_it_is_put_away() {
    let mut run = lamplighter(
        "equip = ['sleep_dart'], carry = ['bomb', 'axe', 'spear']",
        "{ id = 'd', kind = 'dummy', at = [5, 0] }",
    );
    run.strike("p", "d").act("p", "unequip", "item = 'spear'").wait(30);
    assert_eq!(taken_in_hand(&run), ["spear"]);

    let mut run = lamplighter(
        "equip = ['gestalt_cage'], carry = ['spear', 'gestalt_cage']",
        "{ id = 'g', kind = 'gestalt_guard', at = [4, 0] }",
    );
    run.act("p", "capture", "target = 'g'").until("p", "gestaltcaptured", 60);
    assert_eq!(taken_in_hand(run.wait(2)), ["gestalt_cage"]);
}

#[test]
fn each_hand_weapon_has_a_foe_against_which_nothing_is_better() {
    let weapons = ["spear", "pickaxe", "hammer", "axe", "shovel", "shock_rod", "moon_blade", "shadow_scythe"];
    let dummy = |tags: &str| format!("{{ id = 'd', kind = 'dummy', at = [2, 0], tags = [{tags}] }}");
    let pack = format!(
        "{}, {{ kind = 'dummy', at = [3, 1], tags = ['hostile'] }}, {{ kind = 'dummy', at = [3, -1], tags = ['hostile'] }}",
        dummy("")
    );
    for (best, foes) in [
        ("spear", dummy("")),
        ("pickaxe", "{ id = 'd', kind = 'tough_dummy', at = [2, 0] }".into()),
        ("hammer", pack),
        ("axe", dummy("'wooden', 'wet'")),
        ("shovel", dummy("'worm_boss_piece', 'wet'")),
        ("shock_rod", dummy("'wet'")),
        ("moon_blade", dummy("'shadow_aligned'")),
        ("shadow_scythe", dummy("'lunar_aligned'")),
    ] {
        let dealt = weapons.map(|weapon| {
            let mut run = lamplighter(&format!("equip = ['{weapon}']"), &foes);
            let hits = run.strike("p", "d").records.iter().filter(|it| it.event == "attacked" && it.entity != "p");
            (hits.map(|hit| hit.details["damage"].as_f64().unwrap()).sum::<f64>(), weapon)
        });
        assert_eq!(dealt.iter().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1, best, "{dealt:?}");
    }
}

#[test]
fn a_dash_crosses_the_place_of_a_rock_that_has_gone() {
    let mut run = lamplighter("", "{ id = 'rock', kind = 'boulder', at = [6, 0] }");
    run.act("p", "dash", "to = [1, 0]").wait(20).act("rock", "remove", "").wait(20);
    assert_near(run.act("p", "dash", "to = [1, 0]").wait(20).get("p").at[0], 8.0, 0.01);
}
