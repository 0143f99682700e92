//! Finding the way, and sliding along shores.

use crate::run::{Run, apart, assert_near, assert_within};

/// A ring of walls round the origin, with the ids `w0`, `w1` and so on, anticlockwise from the east.
fn pen(radius: f64, kind: &str) -> String {
    let count = (radius * 6.0) as u32;
    let wall = |index: u32| {
        let (y, x) = (std::f64::consts::TAU * f64::from(index) / f64::from(count)).sin_cos();
        format!("{{ id = 'w{index}', kind = '{kind}', at = [{}, {}] }}", x * radius, y * radius)
    };
    (0..count).map(wall).collect::<Vec<_>>().join(", ")
}

fn walking(from: [f64; 2], to: [f64; 2], rest: &str, others: &str) -> Run {
    let mut run = Run::new(&format!("{rest}\nspawn = [{{ id = 'p', kind = 'player', at = {from:?} }}, {others}]"));
    run.act("p", "move", &format!("to = {to:?}"));
    run
}

#[test]
fn a_walk_to_a_place_that_is_walled_in_ends_as_near_as_it_can() {
    let mut run = walking([-12.0, 0.0], [2.0, 0.0], "", &pen(4.0, "wall"));
    assert_eq!(run.wait(200).state("p"), "idle");
    assert_near(apart(run.get("p").at, [2.0, 0.0]), 3.0, 0.3);
}

#[test]
fn a_walk_from_inside_a_pen_ends_at_its_wall_and_one_to_water_ends_on_the_shore() {
    let mut run = walking([0.0, 0.0], [0.0, 90.0], "", &pen(4.0, "wall"));
    assert_eq!(run.wait(60).state("p"), "idle");
    assert_near(run.get("p").at[1], 3.0, 0.3);

    for far in [7.0, 9000.0] {
        let mut run = walking([-6.0, 0.0], [far, 1.0], "world.map = ['...~', '...~']", "");
        assert_eq!(run.wait(90).state("p"), "idle");
        assert_near(run.get("p").at[0], 3.5, 0.3);
    }
}

#[test]
fn a_walker_takes_a_way_that_opens_and_leaves_one_that_closes() {
    let mut run = walking([-30.0, 0.0], [0.0, 0.0], "", &pen(4.0, "wall"));
    run.wait(30).act("w0", "remove", "").act("w1", "remove", "").wait(250);
    assert!(apart(run.get("p").at, [0.0, 0.0]) < 0.1);

    let map = "world.map = ['.....', '..~..', '.....']";
    let mut run = walking(
        [-8.0, 1.0],
        [8.0, 1.0],
        map,
        "{ id = 'b', kind = 'boulder', at = [-8, -5] }, { id = 'c', kind = 'boulder', at = [8, -5] }",
    );
    assert!(run.wait(10).get("p").at[1] > 1.0);
    run.act("b", "teleport", "to = [0, 3]").act("c", "teleport", "to = [0, 5]").wait(200);
    assert!(apart(run.get("p").at, [8.0, 1.0]) < 0.1);
}

#[test]
fn a_chaser_waits_outside_a_pen_until_it_is_opened() {
    let spawns = format!(
        "{{ id = 'p', kind = 'player' }}, {{ id = 'pup', kind = 'glow_pup', at = [-14, 0] }}, {}",
        pen(7.0, "wall")
    );
    let mut run = Run::new(&format!("spawn = [{spawns}]"));
    assert_eq!(run.act("pup", "follow", "target = 'p'").wait(120).state("pup"), "idle");
    run.act("w0", "remove", "").act("w1", "remove", "").wait(400);
    assert_within(apart(run.get("pup").at, [0.0, 0.0]), 1.0..=3.8);
}

#[test]
fn a_walk_crosses_a_whole_winding_cave_past_rocks_that_are_asleep() {
    let open = ".".repeat(60);
    let [west, east] = [format!(".{}", "#".repeat(59)), format!("{}.", "#".repeat(59))];
    let map = format!("world.map = {:?}", [&open, &east, &open, &west, &open]);
    let mut run = walking([-118.0, 8.0], [118.0, -8.0], &map, "{ kind = 'boulder', at = [100, 8.7] }");
    assert!(apart(run.wait(3800).get("p").at, [118.0, -8.0]) < 0.1);
}

#[test]
fn a_walker_steps_round_a_heavy_creature_that_stands_exactly_in_its_way() {
    let mut run = walking([-5.0, 0.0], [6.0, 0.0], "", "{ kind = 'worm', state = 'frozen' }");
    assert!(apart(run.wait(110).get("p").at, [6.0, 0.0]) < 0.1);
}

#[test]
fn an_errand_that_cannot_be_reached_is_given_up() {
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', at = [-9, 0] }}, {{ id = 's', kind = 'spear' }}, {}]",
        pen(4.0, "wall")
    ));
    assert_eq!(run.act("p", "pickup", "target = 's'").wait(200).state("p"), "idle");
    assert_eq!(run.ticks_of("p", "run").len(), 1);
}

#[test]
fn an_invader_breaks_a_wall_and_goes_round_a_rock() {
    for (kind, walls_struck) in [("wall", true), ("boulder", false)] {
        let researcher = "{ id = 'r', kind = 'researcher', state = 'working' }, { kind = 'player', at = [0, 30] }";
        let mut run = Run::new(&format!(
            "spawn = [{researcher}, {{ id = 'i', kind = 'invader', at = [10, 0] }}, {{ id = 'w', kind = '{kind}', at = [6, 0] }}]"
        ));
        assert_eq!(!run.wait(140).ticks_of("w", "attacked").is_empty(), walls_struck);
        assert_eq!(!run.ticks_of("r", "attacked").is_empty(), !walls_struck);
    }
}

#[test]
fn a_held_key_slides_along_a_diagonal_shore_and_not_along_a_straight_one() {
    let rows = |land: fn(usize) -> usize| -> Vec<String> {
        (0..12).map(|row| format!("{}{}", ".".repeat(land(row)), "~".repeat(12 - land(row)))).collect()
    };
    // The shore runs from the south-west to the north-east, with the land on its north-west.
    for (held, along) in
        [([1.0, 0.0], 1.0), ([0.0, -1.0], -1.0), ([1.0, 1.0], 1.0), ([1.0, -0.4], 1.0), ([0.4, -1.0], -1.0)]
    {
        let mut run = Run::new(&format!(
            "world.map = {:?}\nspawn = [{{ id = 'p', kind = 'player', at = [-2, 1] }}]",
            rows(|row| 12 - row)
        ));
        let [x, y] = run.act("p", "walk", &format!("to = {held:?}")).wait(150).get("p").at;
        assert!((x + y) * along > 18.0 && run.ticks_of("p", "falling").is_empty(), "{held:?} ends at {x}, {y}");
    }
    let mut run =
        Run::new(&format!("world.map = {:?}\nspawn = [{{ id = 'p', kind = 'player', at = [-2, 1] }}]", rows(|_| 6)));
    assert!(apart(run.act("p", "walk", "to = [1, 0]").wait(60).get("p").at, [-0.5, 1.0]) < 0.1);
}
