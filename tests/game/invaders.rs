//! Invaders, spitters and the researcher.

use crate::run::{Run, apart, assert_within};

/// A researcher `r` at work at the origin, watched from the south by a player `p`. No wave comes.
fn siege(others: &str) -> Run {
    let camp = "{ id = 'r', kind = 'researcher', state = 'working' }, { id = 'p', kind = 'player', at = [0, -30], health = 900 }";
    Run::tuned(&format!("world.dormancy = false\nspawn = [{camp}, {others}]"), "researcher.most_alive = 0")
}

fn invader_at(x: f64) -> String {
    format!("{{ id = 'i', kind = 'invader', at = [{x}, 0], facing = 180 }}")
}

#[test]
fn an_invader_walks_up_to_the_researcher_and_swings_every_three_seconds() {
    let mut run = siege(&invader_at(20.0));
    let (swings, wounds) = (run.to(500).ticks_of("i", "swing"), run.wounds("r"));
    assert_within(run.get("i").at[0], 2.0..=3.0);
    assert_eq!(wounds[..3], [0, 1, 2].map(|index| (swings[index] + 30, 20.0)));
    assert!(swings.windows(2).all(|pair| (90..=99).contains(&(pair[1] - pair[0]))));
}

#[test]
fn one_blow_turns_it_on_a_player_for_six_seconds() {
    let mut run = siege(&invader_at(20.0));
    run.wait(1).act("p", "teleport", "to = [23, 0]").act("i", "damage", "amount = 1; by = 'p'");
    assert!(run.wait(180).get("i").at[0] > 19.0 && run.health("p") < 900.0);
    assert!(run.wait(90).get("i").at[0] < 16.0);
}

#[test]
fn it_dies_five_seconds_after_it_is_lost_unless_it_is_found_again() {
    let held = |verb, keys| {
        let scenario = format!(
            "world.dormancy = false\nspawn = [{{ id = 'r', kind = 'researcher', state = 'working' }}, {}]",
            invader_at(20.0)
        );
        let mut run =
            Run::tuned(&scenario, "invader.brute.speed = 0\nresearcher = { most_alive = 0, unattended = 99 }");
        run.wait(10).act("r", verb, keys);
        run
    };
    for mut run in [held("remove", ""), held("teleport", "to = [90, 0]"), held("kill", "")] {
        assert_within(run.until("i", "death", 200) - 10, 150..=168);
    }
    assert_eq!(
        held("teleport", "to = [90, 0]").wait(120).act("r", "teleport", "to = [0, 0]").wait(200).health("i"),
        100.0
    );
}

#[test]
fn when_the_work_ends_each_turns_to_glass() {
    let mut run = siege("{ id = 'i', kind = 'invader', count = 5, at = [15, 0], radius = 4 }");
    let ended = run.wait(20).act("r", "state", "state = 'success'").now();
    let petrified = run.wait(210).of_kind("invader", "petrified");
    assert!(petrified.len() == 5 && petrified.iter().all(|record| (60..=138).contains(&(record.tick - ended))));
    assert_eq!((run.count("invader"), run.count("moon_glass")), (0, 5));
}

#[test]
fn a_spitter_lobs_at_where_its_target_stood_and_waits_when_it_is_near() {
    let mut run = siege("{ id = 's', kind = 'invader_spitter', at = [0, -23] }");
    let start = run.act("s", "target", "target = 'p'").until("s", "spit", 10);
    assert_eq!((run.wait(23).count("glob"), run.wait(1).count("glob")), (0, 1));
    let [x, y] = run.wait(24).get("s").at;
    assert_eq!(run.wounds("p"), [(start + 48, 15.0)]);
    let stood = run.act("p", "teleport", &format!("to = [{x}, {}]", y - 3.0)).wait(15).get("s").at;
    assert_eq!(run.to(start + 113).get("s").at, stood);
    assert_within(run.until("s", "spit", 120) - (start + 24), 90..=190);
}

#[test]
fn it_breaks_skeletons_in_passing_and_walls_that_are_straight_ahead() {
    let mut run = Run::tuned(
        &format!(
            "world.dormancy = false\nspawn = [{}, {{ id = 'bones', kind = 'skeleton', at = [20, 1] }}]",
            invader_at(20.0)
        ),
        "invader.brute.speed = 0",
    );
    assert_eq!((run.wait(20).ticks_of("bones", "worked"), run.count("bone_shard")), (vec![0, 8, 16], 2));

    let mut run = siege(&format!("{}, {{ id = 'w', kind = 'wall', at = [18.5, 0] }}", invader_at(20.0)));
    run.until("w", "removed", 420);
    assert_eq!((run.wounds("w").len(), run.count("log")), (10, 0));
    assert!(
        siege(&format!("{}, {{ id = 'w', kind = 'wall', at = [18.94, 1.06] }}", invader_at(20.0)))
            .wait(90)
            .wounds("w")
            .is_empty()
    );
}

#[test]
fn hurt_by_nobody_it_walks_back_from_afar_and_panics_nearby() {
    let hurt_at = |x| {
        let mut run = siege(&invader_at(x));
        let path: Vec<f64> =
            (0..17).map(|_| apart(run.act("i", "damage", "amount = 0.1").wait(10).get("i").at, [0.0; 2])).collect();
        (path.windows(2).take(10).all(|pair| pair[1] < pair[0]), path.into_iter().fold(f64::MAX, f64::min) <= 6.0)
    };
    assert_eq!((hurt_at(16.0), hurt_at(10.0).0), ((true, true), false));
}

/// Work that has just been begun, and the tick on which it was.
fn begun(carry: &str) -> (Run, u32) {
    let scenario = format!(
        "spawn = [{{ id = 'r', kind = 'researcher' }}, {{ id = 'p', kind = 'player', at = [2.9, 0], carry = [{carry}] }}, {{ id = 'w', kind = 'wall', at = [0, 6] }}]"
    );
    let mut run = Run::new(&scenario);
    let start = run.wait(2).act("w", "kill", "").wait(5).act("p", "activate", "target = 'r'").until("r", "working", 10);
    (run, start)
}

impl Run {
    fn repel_until(&mut self, tick: u32) -> &mut Self {
        while self.now() < tick {
            for invader in self.wait(10).simulation.entities().iter().filter(|it| it.kind.starts_with("invader")) {
                self.act(&invader.id, "kill", "");
            }
        }
        self
    }
}

#[test]
fn four_waves_come_in_ninety_seconds_of_work_and_then_the_researcher_pays_and_rests() {
    let (mut run, start) = begun("");
    assert_eq!(run.count("wall"), 1);
    run.repel_until(start + 2720);
    assert_eq!(["invader", "invader_spitter"].map(|kind| run.of_kind(kind, "spawned").len()), [10, 4]);
    assert_eq!(
        (run.ticks_of("r", "success"), run.count("brilliance"), run.count("gestalt_cage")),
        (vec![start + 2700], 2, 1)
    );
    let mut loaded = run.wait(500).reloaded();
    assert_eq!((loaded.until("r", "ready", 1800) - start, loaded.count("brilliance")), (2700 + 60 + 1800, 2));
}

#[test]
fn a_filled_cage_hurries_the_work_and_comes_back_empty() {
    let (mut run, start) = begun("'filled_cage2'");
    run.repel_until(start + 900).act("p", "give", "item = 'filled_cage'; target = 'r'").repel_until(start + 2110);
    assert_eq!((run.ticks_of("r", "success"), run.items("p")), (vec![start + 2100], vec!["gestalt_cage".into()]));
}

#[test]
fn work_stops_unattended_goes_on_after_a_load_and_only_invaders_can_hurt_it() {
    let (mut run, start) = begun("");
    assert_eq!(run.act("r", "damage", "amount = 50; by = 'p'").health("r"), 400.0);
    let loaded = run.wait(200).reloaded();
    assert_eq!((loaded.state("r").as_str(), loaded.count("invader"), run.count("invader")), ("working", 2, 2));
    run.act("p", "teleport", "to = [50, 0]");
    assert_within(run.until("r", "resting", 400) - start, 480..=520);
    assert_eq!(run.wait(70).count("brilliance"), 0);
}

#[test]
fn a_blow_from_nobody_does_not_hurt_a_working_researcher_and_an_invader_s_does() {
    let mut run = siege(&invader_at(20.0));
    assert_eq!(run.wait(1).act("r", "damage", "amount = 50").health("r"), 400.0);
    assert_eq!(run.act("r", "damage", "amount = 50; by = 'i'").health("r"), 350.0);
}

#[test]
fn a_downed_researcher_is_a_defeat_and_another_comes_in_two_minutes() {
    let mut run = Run::new(
        "goal.defend = 'r'\nspawn = [{ id = 'r', kind = 'researcher', state = 'working' }, { id = 'p', kind = 'player', at = [3, 0] }]",
    );
    let downed = run.act("r", "kill", "").until("p", "defeat", 2);
    let mut loaded = run.wait(100).reloaded();
    assert_eq!((loaded.light("r"), loaded.until("r", "ready", 3600) - downed, loaded.health("r")), (0.0, 3600, 400.0));
}

#[test]
fn a_researcher_who_is_not_at_work_refuses_a_filled_cage() {
    let mut run = Run::new(
        "spawn = [{ id = 'r', kind = 'researcher' }, { id = 'p', kind = 'player', at = [2.9, 0], carry = ['filled_cage2'] }]",
    );
    let carried = run.items("p");
    assert_eq!(run.act("p", "give", "item = 'filled_cage'; target = 'r'").wait(60).items("p"), carried);
    assert_eq!(run.state("r"), "ready");
}
