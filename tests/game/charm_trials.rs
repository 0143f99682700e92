//! What each charm is worth to the bot, in whole fights.

use lurelight::{Scenario, Simulation};

const FOES: &str = include_str!("../../assets/expedition/rooms/foes.toml");
const TUNING: &str = include_str!("../../assets/tuning/classic.toml");
const PACKS: [[(&str, u32); 2]; 4] = [
    [("biter", 4), ("spitter", 3)],
    [("pale_worm", 2), ("runt", 2)],
    [("brute", 2), ("biter", 1)],
    [("evolved_guard", 1), ("biter", 2)],
];

/// The speed of the win, and the health and fuel that are left, summed over four seeds. More is better.
fn trial(charm: Option<&str>, [(east, many), (west, more)]: [(&str, u32); 2]) -> [f64; 3] {
    let act = charm.map(|charm| format!("{{ tick = 1, who = 'p', do = 'charm', charm = '{charm}' }}"));
    let text = format!(
        "tuning = 'lamplighter'
        numbers.hand_lantern.fuel = 90
        world.map = {:?}
        goal.kill = ['{east}', '{west}']
        act = [{}]
        spawn = [
            {{ id = 'p', kind = 'player', health = 70, equip = ['spear', 'hand_lantern', 'log_armor'] }},
            {{ kind = 'lantern_post', at = [1, 3] }},
            {{ kind = 'lantern_post', at = [1, -3], deployed = true }},
            {{ kind = '{east}', count = {many}, at = [7, 0], radius = 3 }},
            {{ kind = '{west}', count = {more}, at = [-6, 0], radius = 3 }},
        ]\n{FOES}",
        ["......."; 7],
        act.unwrap_or_default()
    );
    let scenario = Scenario::parse("trial", &text).unwrap().with_autopilot();
    let (mut ticks, mut health, mut fuel) = (0, 0.0, 0.0);
    for seed in 0..4 {
        let mut simulation = Simulation::new(&scenario.clone().with_seed(seed));
        while !simulation.is_over() && simulation.tick() < 2400 {
            simulation.step();
        }
        let snapshot = simulation.snapshot();
        let player = snapshot.entity("p").unwrap();
        ticks += if snapshot.outcome.as_deref() == Some("victory") { simulation.tick() } else { 2400 };
        health += player.health.unwrap();
        fuel += player.wear_left.get("hand_lantern").unwrap_or(&0.0);
    }
    [1.0 / f64::from(ticks), health, fuel]
}

#[test]
fn every_charm_helps_in_some_fight_and_none_is_the_best_in_all() {
    let table = TUNING.lines().skip_while(|line| *line != "[charms]").skip(1).take_while(|line| !line.is_empty());
    let charms: Vec<&str> = table.map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(charms.len(), 20);
    let bare = PACKS.map(|pack| trial(None, pack));
    let results: Vec<_> = charms.iter().map(|charm| PACKS.map(|pack| trial(Some(charm), pack))).collect();
    for (charm, mine) in charms.iter().zip(&results) {
        let mut figures = mine.as_flattened().iter().zip(bare.as_flattened());
        assert!(figures.any(|(with, without)| *with > 1.05 * without), "{charm}: {mine:?} against {bare:?}");
        for figure in [0, 1] {
            let is_beaten = |pack: usize| results.iter().any(|other| other[pack][figure] > mine[pack][figure]);
            assert!((0..PACKS.len()).any(is_beaten), "{charm} is always the best");
        }
    }
}
