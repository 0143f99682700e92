//! One scenario and one seed give one run, however it is stored and restored.

use lurelight::{Scenario, Simulation};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::run::Run;

const BRAWL: &str = "
    world = { dark = true, map = ['mmmmmm', 'mm~mmm', 'mmmm#m', 'mmmmmm'] }
    spawn = [
        { id = 'p', kind = 'player', equip = ['spear', 'hand_lantern'], health = 900, carry = [
            'glow_berry', 'salve', 'fire_staff', 'ice_staff', 'bounce_staff', 'bomb', 'sleep_dart', 'hammer', 'thorn_armor',
        ] },
        { id = 'w', kind = 'worm', count = 3, radius = 7 },
        { id = 'b', kind = 'glow_berry_plant', count = 4, radius = 7 },
        { kind = 'boulder', count = 3, radius = 7 },
        { id = 'beast', kind = 'cave_beast', at = [3, 3], equip = ['war_saddle'] },
        { id = 'pup', kind = 'glow_pup', at = [-3, -3] },
        { id = 'd', kind = 'dummy', at = [-3, 0] },
    ]";

fn hashes(simulation: &mut Simulation, ticks: u32) -> Vec<String> {
    let mut hash_later = |_| {
        (0..10).for_each(|_| simulation.step());
        simulation.snapshot().hash
    };
    (0..ticks / 10).map(&mut hash_later).collect()
}

#[track_caller]
pub fn assert_restores_in_reverse(simulation: &mut Simulation, ticks: u32) {
    let (keyframe, hash) = (simulation.keyframe().reversed(), simulation.snapshot().hash);
    let first = hashes(simulation, ticks);
    simulation.restore(&keyframe);
    assert_eq!(simulation.snapshot().hash, hash);
    assert_eq!(hashes(simulation, ticks), first);
}

#[test]
fn one_seed_gives_one_hash_and_another_seed_another() {
    let run = |seed| hashes(&mut Run::seeded(BRAWL, seed).simulation, 400);
    assert_eq!(run(1), run(1));
    assert_ne!(run(1).last(), run(2).last());
}

#[test]
fn every_built_in_scenario_replays_from_a_keyframe_restored_in_reverse() {
    for name in Scenario::built_in() {
        let mut run = Run::of(&Scenario::open(name).unwrap());
        run.act("player", "move", "to = [7, 1]").wait(200);
        assert_restores_in_reverse(&mut run.simulation, 1500);
    }
}

fn any_act() -> impl Strategy<Value = (&'static str, &'static str, String)> {
    let who = || prop::sample::select(vec!["p", "w1", "w2", "b1", "beast", "pup", "d"]);
    let point = (-14..14, -10..10).prop_map(|(x, y)| format!("to = [{x}, {y}]"));
    let item = prop::sample::select(vec![
        "spear",
        "hand_lantern",
        "glow_berry",
        "fire_staff",
        "ice_staff",
        "bounce_staff",
        "bomb",
        "sleep_dart",
        "hammer",
        "thorn_armor",
    ]);
    let status = prop::sample::select(vec![
        ("ignite", ""),
        ("chill", "amount = 2"),
        ("shock", "amount = 5"),
        ("dose", "amount = 2\nseconds = 1"),
        ("knock", "amount = 2\nfrom = [0, 0]\nradius = 3"),
        ("kill", ""),
    ]);
    let state = prop::sample::select(vec!["lure", "attack", "grab", "eat", "walk", "death"]);
    prop_oneof![
        (who(), prop::sample::select(vec!["teleport", "move"]), point).prop_map(|(who, verb, to)| (
            if verb == "move" { "p" } else { who },
            verb,
            to
        )),
        (prop::sample::select(vec!["attack", "attack", "pick", "activate"]), who()).prop_map(|(verb, who)| (
            "p",
            verb,
            format!("target = '{who}'")
        )),
        (prop::sample::select(vec!["eat", "drop", "equip", "equip", "unequip"]), item).prop_map(|(verb, item)| (
            "p",
            verb,
            format!("item = '{item}'")
        )),
        (who(), status).prop_map(|(who, (verb, keys))| (who, verb, keys.to_owned())),
        (who(), 0..400).prop_map(|(who, amount)| (who, "damage", format!("amount = {amount}"))),
        state.prop_map(|state| ("w3", "state", format!("state = '{state}'"))),
        who().prop_map(|who| (who, "remove", String::new())),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_play_keeps_meters_in_bounds_and_replays(seed in 0..1000_u64, acts in prop::collection::vec((any_act(), 0..40_u32), 1..25)) {
        let mut run = Run::seeded(BRAWL, seed);
        for ((who, verb, keys), wait) in acts {
            // A removed thing's id is refused, which is part of what is being tried.
            run.simulation.act(&format!("who = '{who}'\ndo = '{verb}'\n{keys}")).ok();
            for thing in run.wait(wait).simulation.snapshot().entities {
                prop_assert!(thing.health.is_none_or(|health| (0.0..=thing.max_health.unwrap()).contains(&health)));
                prop_assert!(thing.sanity.is_none_or(|sanity| (0.0..=200.0).contains(&sanity)));
                prop_assert!(thing.at.iter().all(|coordinate| coordinate.is_finite()));
            }
        }
        assert_restores_in_reverse(&mut run.simulation, 100);
    }
}
