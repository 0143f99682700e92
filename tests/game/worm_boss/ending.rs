//! Its death, its removal, and saving it.

use lurelight::Scenario;

use super::*;
use crate::run::{assert_within, scratch_file};

/// Every roll of a segment's gives one poop, so that loot can be counted.
const SURE_LOOT: &str = "worm_boss.loot.odds = { meat = 0, berry = 0, poop = 1, nothing = 0 }";

fn countable(others: &str) -> Run {
    let text = format!("world.dormancy = false\nspawn = [{{ id = 'b', kind = 'worm_boss' }}, {others}]");
    Run::of(&Scenario::parse("test", &text).unwrap().with_tuning(&scratch_file("loot.toml", SURE_LOOT)).unwrap())
}

#[track_caller]
fn assert_paid_out(run: &mut Run, poop: u32) {
    run.wait(450);
    assert_eq!((run.pieces(), run.count("glow_berry"), run.count("poop")), (0, 1, poop));
    assert_within(run.count("monster_meat"), 3..=5);
}

#[test]
fn killed_at_any_point_of_its_cycle_it_leaves_one_corpse_and_one_drop() {
    let second = FIRST_EMERGENCE + CYCLE;
    for (tick, first_state, segments) in [
        (0, "death", 0),
        (second + 10, "death_loop", 10),
        (second + 35, "death_underground", 20),
        (second + 60, "death", 20),
    ] {
        let mut run = countable("");
        run.to(tick).act("b", "kill", "").wait(1);
        assert!(run.mounds().iter().all(|mound| mound.tags.contains(&"notarget".into())));
        assert_paid_out(&mut run, 3 * segments);
        let deaths =
            run.of_kind("worm_boss_head", "newstate").into_iter().filter_map(|it| it.details["state"].as_str());
        let deaths: Vec<&str> = deaths.filter(|state| state.starts_with("death")).collect();
        assert_eq!((deaths[0], deaths[deaths.len() - 1]), (first_state, "death_ended"), "killed at {tick}");
        assert_eq!(run.of_kind("worm_boss_head", "spawned").len(), 1);
    }
}

#[test]
fn killed_with_its_head_standing_it_leaves_one_corpse_one_drop_and_its_stomach() {
    let mut run = countable("{ kind = 'stone' }");
    let head = run.to(FIRST_EMERGENCE + 5).the("worm_boss_head");
    assert_eq!(run.act("b", "kill", "").wait(3).state(&head), "death");
    assert_paid_out(&mut run, 0);
    assert_eq!((run.of_kind("worm_boss_head", "spawned").len(), run.count("stone")), (1, 1));
}

#[test]
fn killed_with_someone_inside_it_frees_them_and_bursts_from_newest_to_oldest() {
    let mut run = digesting();
    let mut segments: Vec<String> = run.wait(40).all("worm_boss_segment").into_iter().map(|it| it.id).collect();
    let (newest, oldest) = (run.mounds()[run.mounds().len() - 2].at, run.get(&run.the("worm_boss_tail")).at);
    let places = run.all("worm_boss_segment");
    assert!(!run.act("b", "kill", "").wait(2).is("p", "devoured"));
    let bursts: Vec<(u32, String)> =
        run.wait(80).of_kind("worm_boss_segment", "burst").iter().map(|it| (it.tick, it.entity.clone())).collect();
    assert!(bursts.windows(2).all(|pair| pair[1].0 == pair[0].0 + 3));
    let place = |burst: &(u32, String)| places.iter().find(|it| it.id == burst.1).unwrap().at;
    assert!(apart(place(&bursts[0]), newest) < 0.5 && apart(place(&bursts[bursts.len() - 1]), oldest) < 6.5);
    segments.retain(|id| bursts.iter().all(|burst| burst.1 != *id));
    assert_eq!((segments.len(), run.of_kind("worm_boss_tail", "death").is_empty()), (0, false));
}

#[test]
fn killed_while_digesting_it_frees_its_victim_at_the_bulge_and_drops_its_loot_at_the_head() {
    let mut run = digesting();
    let (bulge, head) = (run.wait(89).get("p").at, run.get(&run.the("worm_boss_head")).at);
    assert!(apart(bulge, head) > 4.0);
    run.act("b", "kill", "").until("p", "spitout", 5);
    // The bulge may take one more step.
    assert_within(apart(run.get("p").at, bulge), 0.0..=1.5);
    assert_eq!(run.wait(2).get("b").at, head);
}

#[test]
fn saved_while_halted_it_loads_with_the_same_points_a_head_and_a_tail_and_goes_on_digesting() {
    let mut run = digesting();
    run.act("b", "damage", "amount = 100").wait(20);
    let standing = |run: &Run| {
        run.mounds().into_iter().filter(|it| it.state.as_deref() == Some("idle")).map(|it| it.at).collect::<Vec<_>>()
    };
    let mut loaded = run.reloaded();
    assert_eq!((standing(&loaded), loaded.health("b")), (standing(&run), 4900.0));
    assert_eq!(["worm_boss_head", "worm_boss_tail", "worm_boss_segment"].map(|kind| loaded.count(kind)), [1, 1, 20]);
    assert!(loaded.is("p", "devoured") && run.is("p", "devoured"));
    assert_eq!(loaded.until("p", "knockback", 900), run.until("p", "knockback", 900));
    assert_eq!(loaded.get("p"), run.get("p"));
}

#[test]
fn saved_at_any_tick_of_its_cycle_it_goes_on_and_keeps_its_stomach() {
    let mut run = burrow("{ id = 'gem', kind = 'lucky_nugget', at = [300, 0], tags = ['irreplaceable'] }");
    // The gem is taken at a dive, rides underground, halts the worm, and is spat back.
    let dive = FIRST_EMERGENCE + 2 * CYCLE + 31;
    let end = run.foresee_mound(dive);
    run.to(dive - 1).put("gem", end);
    for tick in (dive..dive + 300).step_by(5) {
        let mut loaded = run.to(tick).reloaded();
        let gems = |run: &Run| run.count("lucky_nugget") as usize + run.items("b").len();
        assert_eq!((gems(&loaded), loaded.health("b")), (1, 5000.0), "saved at {tick}");
        loaded.until("b", "bodycomplete", 500);
        assert_eq!(gems(&loaded), 1, "saved at {tick}");
    }
    assert!(!run.of_kind("worm_boss_head", "spit").is_empty());
    for tick in [0, 100, FIRST_EMERGENCE + 35] {
        let mut run = burrow("");
        let mut loaded = run.to(tick).reloaded();
        assert_eq!(loaded.wait(60).mounds(), run.wait(60).mounds());
    }
}

impl Run {
    /// Where its newest mound will be at a later tick.
    fn foresee_mound(&mut self, tick: u32) -> [f64; 2] {
        let keyframe = self.simulation.keyframe();
        let at = self.to(tick).mounds().pop().unwrap().at;
        self.simulation.restore(&keyframe);
        at
    }
}

#[test]
fn saved_at_any_tick_of_its_death_it_pays_its_loot_exactly_once() {
    let mut run = countable("");
    run.to(FIRST_EMERGENCE + CYCLE + 60).act("b", "kill", "");
    for _ in 0..30 {
        assert_paid_out(&mut run.reloaded(), 60);
        run.wait(4);
    }
    assert_eq!(run.count("worm_boss"), 0);
}

#[test]
fn removing_any_piece_leaves_no_orphan_and_nobody_inside() {
    for kind in ["worm_boss", "worm_boss_dirt", "worm_boss_head", "worm_boss_tail"] {
        let mut run = digesting();
        let piece = run.wait(30).all(kind).pop().unwrap().id;
        run.act(&piece, "remove", "").wait(1);
        assert_eq!((run.pieces(), run.state("p").as_str(), run.count("monster_meat")), (0, "idle", 0), "{kind}");
    }
    let mut run = digesting();
    for segment in run.wait(30).all("worm_boss_segment").iter().step_by(2) {
        run.act(&segment.id, "remove", "");
    }
    run.until("p", "spitout", 200);

    let mut run = digesting();
    run.wait(30).act("p", "remove", "").until("b", "bodycomplete", 100);
}

#[test]
fn no_forced_state_or_event_strands_a_victim_or_a_piece() {
    let head =
        ["idle", "emerge", "eat", "swallow", "spit", "taunt", "move", "death_loop", "death_underground", "death_ended"];
    let cases = [
        ("worm_boss", &["moving", "idle", "digesting", "dead"][..]),
        ("worm_boss_head", &head),
        ("worm_boss_tail", &["spit", "death"]),
        ("worm_boss_dirt", &["rumble", "open", "sink"]),
        ("worm_boss_segment", &["burst"]),
    ];
    let mut run = digesting();
    let keyframe = run.wait(30).simulation.keyframe();
    for (kind, state) in cases.into_iter().flat_map(|(kind, states)| states.iter().map(move |state| (kind, state))) {
        run.simulation.restore(&keyframe);
        run.records.clear();
        let piece = run.all(kind).pop().unwrap().id;
        run.act(&piece, "state", &format!("state = '{state}'")).wait(700);
        let has_gone_on = !run.ticks_of("b", "bodycomplete").is_empty() || run.pieces() == 0;
        assert!(has_gone_on && !run.ticks_of("p", "idle").is_empty(), "a {kind} forced to {state}");
    }
}
