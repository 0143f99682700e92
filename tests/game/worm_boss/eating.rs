//! Biting, chewing, digesting and spitting.

use super::*;
use crate::run::{assert_near, assert_within};

#[test]
fn a_player_swallowed_by_a_worm_with_no_tail_is_chewed_three_times_and_spat_from_the_head() {
    let mut run = Run::tuned(
        "spawn = [{ id = 'b', kind = 'worm_boss' }, { id = 'p', kind = 'player', at = [1, 0] }]",
        "worm_boss = { aura = 0, hunting_aura = 0 }",
    );
    assert!(["devoured", "invisible", "noattack", "busy", "nointerrupt"].iter().all(|tag| run.to(140).is("p", tag)));
    assert_eq!(run.act("p", "move", "to = [9, 9]").wait(20).get("p").at, [0.0, 0.0]);
    assert_eq!(run.until("p", "spitout", 200), FIRST_EMERGENCE + 40 + 3 * 24 + 22);
    assert_eq!(
        (run.health("p"), run.sanity("p"), run.count("poop"), run.state("p").as_str()),
        (108.0, 197.0, 0, "knockback")
    );
    assert_within(apart(run.wait(30).get("p").at, [0.0; 2]), 4.0..=6.5);
}

#[test]
fn a_player_swallowed_at_full_length_rides_every_arch_and_leaves_the_tail_with_one_health() {
    let mut run = with_player(300.0, "");
    let at = run.play_to_fourth_warning();
    run.put("p", at).until("b", "digesting", 200);
    let mut ride = vec![at];
    while run.is("p", "devoured") {
        ride.push(run.wait(1).get("p").at);
    }
    ride.dedup();
    let tail = run.get(&run.the("worm_boss_tail"));
    assert!(ride.len() > 20 && apart(run.get("p").at, tail.at) < 1.2, "{ride:?}");
    assert_eq!((run.health("p"), run.count("poop")), (1.0, 3));
    assert_eq!(run.act("p", "damage", "amount = 1").health("p"), 0.0);
    run.until("b", "moving", 30);
}

#[test]
fn two_morsels_give_six_poop_and_no_loot() {
    let mut run = burrow("{ id = 'h', kind = 'cave_hopper', count = 2, at = [300, 0], radius = 3 }");
    let [x, y] = run.play_to_fourth_warning();
    run.put("h1", [x + 0.5, y]).put("h2", [x - 0.5, y]).until("b", "digesting", 200);
    run.until("b", "idle", 200);
    assert_eq!((run.count("poop"), run.count("cave_hopper"), run.of_kind("cave_hopper", "death").len()), (6, 0, 0));
}

#[test]
fn items_are_eaten_a_mouthful_for_each_twenty_hunger_and_the_irreplaceable_are_spat_back() {
    let meal = |items: &str| {
        let mut run = burrow(items);
        run.to(FIRST_EMERGENCE + 170);
        let left = run.simulation.snapshot().entities.iter().filter(|it| !it.kind.starts_with("worm_boss")).count();
        (run.of_kind("worm_boss_head", "eat").len(), run.of_kind("worm_boss_head", "spit").len(), left)
    };
    assert_eq!(meal("{ kind = 'glow_berry', count = 2, radius = 0.5 }"), (3, 0, 0));
    assert_eq!(meal("{ kind = 'glow_berry', count = 9, radius = 0.5 }"), (4, 0, 0));
    assert_eq!(meal("{ kind = 'stone' }"), (1, 0, 0));
    assert_eq!(meal("{ kind = 'stone', tags = ['irreplaceable'] }"), (1, 1, 1));
}

#[test]
fn a_stack_counts_once() {
    let mut run = burrow("{ id = 'p', kind = 'player', carry = ['glow_berry', 'glow_berry', 'glow_berry'] }");
    run.act("p", "drop", "item = 'glow_berry'").wait(1).put("p", [300.0, 0.0]).to(FIRST_EMERGENCE + 150);
    assert_eq!(run.of_kind("worm_boss_head", "eat").len(), 2);
}

#[test]
fn food_taken_at_a_dive_forces_a_halt_at_the_next_mound() {
    let mut run = burrow("{ kind = 'player', at = [30, 0] }, { kind = 'turnip', at = [6, 0] }");
    assert_eq!(run.to(FIRST_EMERGENCE + 32).items("b"), ["turnip"]);
    let head = run.to(FIRST_EMERGENCE + CYCLE).the("worm_boss_head");
    assert_eq!(run.until(&head, "eat", 50), FIRST_EMERGENCE + CYCLE + 24);
}

#[test]
fn a_player_taken_at_a_dive_is_let_go_if_there_is_nowhere_to_surface() {
    let scenario = "world = { dormancy = false, map = '..' }
        spawn = [{ id = 'b', kind = 'worm_boss', at = [-3.5, 0] }, { id = 'p', kind = 'player', at = [3, 0], invincible = true }]";
    let mut run = Run::new(scenario);
    assert!(run.to(FIRST_EMERGENCE + 35).is("p", "devoured"));
    run.until("p", "spitout", 30);
    assert!(!run.is("p", "devoured") && run.mounds().len() == 2);
}

#[test]
fn a_pup_is_swallowed_alive_a_beast_is_too_large_and_a_rider_leaves_the_mount_behind() {
    let mut run = burrow(
        "{ id = 'pup', kind = 'glow_pup', at = [300, 0] }, { id = 'beast', kind = 'cave_beast', at = [300, 9] }",
    );
    run.to(FIRST_EMERGENCE - 1).put("pup", [1.0, 0.0]).put("beast", [-1.0, 0.0]).wait(2);
    assert_eq!([run.is("pup", "devoured"), run.is("beast", "devoured")], [true, false]);
    run.until("pup", "spitout", 200);

    let mut run = burrow("{ id = 'p', kind = 'player' }, { id = 'beast', kind = 'cave_beast', at = [1, 0] }");
    run.act("p", "mount", "target = 'beast'").to(FIRST_EMERGENCE + 1);
    assert!(run.is("p", "devoured") && run.get("p").mount.is_none() && !run.is("beast", "inlimbo"));
}

#[test]
fn what_a_full_stomach_cannot_take_is_flung_aside_and_a_trap_still_works() {
    let mut run = burrow(
        "{ kind = 'spear', count = 15, radius = 0.3 }, { id = 'trap', kind = 'trap', at = [1.9, 0] }, \
         { id = 'p', kind = 'player', at = [300, 0] }, { id = 'd', kind = 'dummy', at = [300, 9] }",
    );
    let landed = run.to(FIRST_EMERGENCE + 45).get("trap").at;
    assert!(run.items("b").len() == 15 && landed[0] > 3.0);
    assert_eq!((run.wait(15).get("trap").at, run.state("trap").as_str()), (landed, "armed"));
    run.put("d", landed).wait(7);
    assert_near(run.health("d"), 940.0, 0.0);
}
