//! The player, sanity, darkness and dormancy.

use crate::run::{Run, SEEDS, assert_near, assert_within};

const ALONE: &str = "spawn = [{ id = 'p', kind = 'player' }]";

#[test]
fn a_player_runs_six_units_a_second() {
    let mut run = Run::new(&format!("{ALONE}\nact = [{{ who = 'p', do = 'move', to = [20, 0] }}]"));
    assert_near(run.to(30).get("p").at[0], 6.0, 0.001);
}

fn swinging_at_a_worm(equip: &str) -> Run {
    Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', at = [2, 0], equip = [{equip}] }}, {{ id = 'w', kind = 'worm', state = 'hit' }}]
        act = [{{ who = 'p', do = 'attack', target = 'w' }}]"
    ))
}

#[test]
fn a_blow_lands_on_the_eighth_tick_of_a_swing() {
    for (equip, damage, length) in [("'spear'", 34.0, 13), ("", 10.0, 24)] {
        let mut run = swinging_at_a_worm(equip);
        assert_eq!([run.to(7).health("w"), run.to(8).health("w")], [900.0, 900.0 - damage]);
        assert_eq!(run.until("p", "idle", 30), length);
    }
}

#[test]
fn moving_cancels_a_swing() {
    let mut run = swinging_at_a_worm("'spear'");
    run.to(5).act("p", "move", "to = [2.2, 0]").wait(20);
    assert_eq!(run.health("w"), 900.0);
}

#[test]
fn a_hit_stuns_for_six_ticks_and_cancels_the_action() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player' }, { id = 'm', kind = 'mushroom', at = [1, 0] }]");
    run.act("p", "pick", "target = 'm'").wait(20).act("p", "damage", "amount = 1");
    let stunned = run.until("p", "hit", 2);
    assert_eq!(run.until("p", "idle", 10) - stunned, 6);
    assert!(run.wait(60).items("p").is_empty());
}

#[test]
fn a_ground_spike_and_the_dark_stun_for_longer() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player' }, { id = 's', kind = 'dummy', at = [9, 0], tags = ['groundspike'] }]",
    );
    let stunned = run.act("p", "damage", "amount = 1; by = 's'").until("p", "hit", 2);
    assert_eq!(run.until("p", "idle", 30) - stunned, 15);

    let mut run = Run::new(&format!("world.dark = true\n{ALONE}"));
    let stunned = run.until("p", "hit", 400);
    assert_eq!(run.until("p", "idle", 30) - stunned, 24);
}

#[test]
fn an_aura_falls_with_the_square_of_distance() {
    for (distance, rate) in [(1.0, -0.417), (2.0, -0.104), (11.0, 0.0)] {
        let worm = format!("{{ kind = 'worm', at = [{distance}, 0], state = 'hit' }}");
        let mut run = Run::new(&format!("spawn = [{{ id = 'p', kind = 'player' }}, {worm}]"));
        assert_near(run.to(30).sanity("p") - 200.0, rate, 0.002);
    }
}

#[test]
fn a_lure_has_no_aura() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player' }, { kind = 'worm', at = [2.5, 0], state = 'lure' }]");
    assert_eq!(run.to(60).sanity("p"), 200.0);
}

#[test]
fn insanity_begins_at_thirty_and_ends_at_thirty_five() {
    let scenario = "spawn = [{ id = 'p', kind = 'player', sanity = 30, carry = ['mushroom_cap', 'turnip'] }]";
    let mut run = Run::tuned(scenario, "mushroom_cap.food.sanity = 4\nturnip.food.sanity = 1");
    assert!(run.is("p", "insane"));
    run.act("p", "eat", "item = 'mushroom_cap'").wait(30);
    assert_eq!((run.sanity("p"), run.is("p", "insane")), (34.0, true));
    run.act("p", "eat", "item = 'turnip'").wait(30);
    assert_eq!((run.sanity("p"), run.is("p", "insane")), (35.0, false));
}

#[test]
fn a_cave_drains_sanity_and_its_dark_ten_times_as_fast() {
    for (equip, lost) in [("'hand_lantern'", 0.25), ("", 2.5)] {
        let mut run =
            Run::new(&format!("world.dark = true\nspawn = [{{ id = 'p', kind = 'player', equip = [{equip}] }}]"));
        assert_near(run.to(90).sanity("p"), 200.0 - lost, 0.002);
    }
}

#[test]
fn the_dark_strikes_after_five_to_ten_seconds() {
    for seed in SEEDS {
        let mut run = Run::seeded(&format!("world.dark = true\n{ALONE}"), seed);
        assert_within(run.until("p", "attacked", 400), 150..=300);
        assert_near(run.health("p"), 49.95, 0.001);
        assert_within(run.until("p", "death", 400) - run.ticks_of("p", "attacked")[0], 150..=330);
    }
}

#[test]
fn light_in_time_keeps_the_dark_off() {
    for seed in SEEDS {
        let mut run =
            Run::seeded("world.dark = true\nspawn = [{ id = 'p', kind = 'player', carry = ['hand_lantern'] }]", seed);
        run.to(145).act("p", "equip", "item = 'hand_lantern'").to(600);
        assert_eq!(run.health("p"), 150.0);
    }
}

#[test]
fn dormancy_lags_between_its_two_distances() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player' }, { id = 'w', kind = 'worm', state = 'lure' }]");
    for (x, sleeps, wakes) in [(70, 0, 0), (77, 1, 0), (70, 1, 0), (63, 1, 1)] {
        run.act("p", "teleport", &format!("to = [{x}, 0]")).wait(2);
        assert_eq!(
            (run.ticks_of("w", "entitysleep").len(), run.ticks_of("w", "entitywake").len()),
            (sleeps, wakes),
            "at {x}"
        );
    }
}

#[test]
fn a_dormant_worm_stays_where_it_is() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player' }, { id = 'w', kind = 'worm', at = [100, 0] }]");
    assert_eq!(run.to(600).get("w").at, [100.0, 0.0]);
}

#[test]
fn water_and_void_stop_a_walker_who_can_find_the_way_round() {
    for gap in ['~', '#'] {
        let mut run = Run::new(&format!(
            "world.map = ['...', '.{gap}.', '...']\nspawn = [{{ id = 'p', kind = 'player', at = [-4, 0] }}]"
        ));
        assert_near(run.act("p", "walk", "to = [1, 0]").wait(60).get("p").at[0], -2.5, 0.1);
        run.act("p", "walk", "to = [0, 0]").act("p", "move", "to = [4, 0]").wait(120);
        assert_near(run.get("p").at[0], 4.0, 0.05);
    }
}

#[test]
fn death_leaves_the_items_a_skeleton_and_a_ghost() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player', equip = ['spear'], carry = ['salve', 'salve'] }]");
    run.act("p", "damage", "amount = 500").wait(62);
    assert_eq!(["spear", "salve", "skeleton"].map(|kind| run.count(kind)), [1, 2, 1]);
    assert!(run.is("p", "playerghost") && run.items("p").is_empty());
}

#[test]
fn a_walker_gets_round_a_rock_that_stands_on_a_corner_of_its_way() {
    let mut run = Run::new(
        "world.map = ['.....', '.....', '..#..', '..#..', '..#..']
        spawn = [{ id = 'p', kind = 'player', at = [-4, -8] }, { kind = 'great_ribs', at = [-0.3, 4.3] }]",
    );
    assert!(crate::run::apart(run.act("p", "move", "to = [4, -8]").wait(600).get("p").at, [4.0, -8.0]) < 0.1);
}
