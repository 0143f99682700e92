//! Spawns and acts that wait for something, and goals that count what is still to come.

use lurelight::Scenario;

use crate::run::Run;

const PLAYER: &str = "{ id = 'p', kind = 'player', at = [-20, 0] }";

fn with(spawns: &str, rest: &str) -> Run {
    Run::new(&format!("spawn = [{PLAYER}, {spawns}]\n{rest}"))
}

fn arrivals(run: &Run, kind: &str) -> Vec<u32> {
    run.of_kind(kind, "spawned").iter().map(|record| record.tick).collect()
}

const WAVES: &str = "
    { id = 'a', kind = 'pot' },
    { id = 'b', kind = 'pot', count = 2, radius = 3, when = { dead = 'pot' }, delay = 10 },
    { id = 'c', kind = 'pot', at = [9, 0], when = { dead = 'Pot' } }";

#[test]
fn waves_come_one_after_another_and_the_goal_waits_for_the_last() {
    let mut run = with(WAVES, "goal.kill = 'pot'");
    run.to(5).act("a", "kill", "").to(40).act("b1", "kill", "").to(50).act("b2", "kill", "").to(90);
    assert_eq!((arrivals(&run, "pot"), run.simulation.is_over()), (vec![0, 16, 16, 51], false));
    assert_eq!(run.act("c", "kill", "").wait(1).simulation.snapshot().outcome.as_deref(), Some("victory"));
}

#[test]
fn a_save_and_a_keyframe_keep_what_is_still_to_come_under_its_id() {
    let mut run = with(WAVES, "goal.kill = ['c']");
    let before = run.to(5).simulation.keyframe();
    let mut loaded = run.act("a", "kill", "").to(10).reloaded();
    assert_eq!(loaded.to(30).simulation.snapshot().hash, run.to(30).simulation.snapshot().hash);
    assert_eq!((loaded.ticks_of("b2", "spawned"), loaded.simulation.is_over()), (vec![16], false));

    run.simulation.restore(&before);
    assert_eq!(run.to(60).count("pot"), 1);
}

#[test]
fn each_condition_holds_when_it_should_and_only_once() {
    let spawns = "{ id = 'd', kind = 'pot', at = [0, 9], health = 100 },
        { kind = 'boulder', at = [9, 9], when = { tick = 12 } },
        { kind = 'lamp', at = [-9, 9], tick = 7 },
        { kind = 'wall', at = [0, 20], when = { near = [4, 0], within = 3 } },
        { kind = 'tent', at = [0, -20], when = { who = 'd', health_below = 0.5 } },
        { kind = 'banner', at = [20, 20], when = { who = 'd', event = 'attacked' }, delay = 3 }";
    let mut run = with(spawns, "act = [{ when = { dead = 'd' }, who = 'p', do = 'damage', amount = 10 }]");
    run.to(20).act("d", "damage", "amount = 50").to(30).act("d", "damage", "amount = 1");
    run.to(40).act("p", "teleport", "to = [0.5, 0]").to(50).act("p", "teleport", "to = [1.5, 0]");
    run.to(60).act("d", "kill", "").to(200);
    let ticks = ["boulder", "lamp", "wall", "tent", "banner"].map(|kind| arrivals(&run, kind));
    assert_eq!(ticks, [[12], [7], [51], [31], [23]]);
    assert_eq!(run.wounds("p"), [(61, 10.0)]);
}

#[test]
fn one_that_repeats_waits_for_its_condition_to_lapse() {
    let spawns = "{ kind = 'boulder', at = [9, 9], radius = 9, when = { tick = 25 }, repeat = true },
        { kind = 'wall', at = [0, 30], radius = 9, when = { near = [0, 0] }, repeat = true }";
    let mut run = with(spawns, "");
    for (tick, x) in [(10, 0), (30, 9), (40, 1)] {
        run.to(tick).act("p", "teleport", &format!("to = [{x}, 0]"));
    }
    run.to(80);
    assert_eq!((arrivals(&run, "boulder"), arrivals(&run, "wall")), (vec![25, 50, 75], vec![11, 41]));
}

#[test]
fn a_trigger_that_sets_itself_off_happens_once_a_tick() {
    let act = "{ when = { who = 'p', event = 'attacked' }, repeat = true, who = 'p', do = 'damage', amount = 1 }";
    let mut run = with("", &format!("act = [{act}]"));
    assert_eq!(run.act("p", "damage", "amount = 1").wait(20).health("p"), 150.0 - 21.0);
}

#[test]
fn a_spawn_that_repeats_stops_at_the_limit_on_things() {
    let mut run = with("{ kind = 'scorch', count = 40000, radius = 0, when = { tick = 1 }, repeat = true }", "");
    (0..4).for_each(|_| run.simulation.step());
    assert_eq!(run.all("scorch").len(), 80_000);
}

#[test]
fn a_bad_trigger_is_refused_with_its_line_and_cause() {
    for (keys, cause) in [
        ("when = { dead = 'wurm' }", "did you mean `worm`"),
        ("when = { dead = [] }", "a `when` is"),
        ("when = {}", "a `when` is"),
        ("when = { tick = 3, near = [0, 0] }", "a `when` is"),
        ("when = { who = 'nobody', event = 'death' }", "unknown id `nobody`"),
        ("when = { who = 'r', event = 'onignit' }", "did you mean `onignite`"),
        ("when = { who = 'r', health_below = 50 }", "`health_below` must be between 0 and 1"),
        ("when = { who = 'r', health_below = 0.5 }", "a boulder has no health"),
        ("when = { tick = 3 }, tick = 3", "not both"),
        ("delay = 3", "go with `when`"),
    ] {
        let text = format!("spawn = [{{ id = 'r', kind = 'boulder' }},\n{{ kind = 'worm', {keys} }}]");
        let error = Scenario::parse("file", &text).err().unwrap().to_string();
        assert!(error.starts_with("file:2: ") && error.contains(cause), "{keys}: {error}");
    }
}

#[test]
fn a_goal_of_posts_is_lost_when_one_is_destroyed_but_not_while_one_is_still_to_come() {
    let mut run = Run::new(
        "goal.light = ['near', 'far']
        spawn = [
            { id = 'p', kind = 'player' },
            { id = 'near', kind = 'lantern_post', at = [3, 0], deployed = true },
            { id = 'far', kind = 'lantern_post', at = [40, 0], tick = 100 },
        ]
        act = [{ tick = 20, who = 'near', do = 'remove' }]",
    );
    assert_eq!(run.wait(30).ticks_of("p", "defeat"), [20]);
}
