//! What each charm does, against the same deeds without it.

use crate::run::{Run, assert_near};

const DUMMY: &str = "{ id = 'd', kind = 'dummy', at = [2, 0], tags = ['hostile'] }";
const WORM: &str = "{ id = 'd', kind = 'worm', at = [2.5, 0] }";
const POSTS: &str = "{ kind = 'lantern_post', at = [2, 3] }, { kind = 'lantern_post', at = [2, -3], deployed = true }";

fn wearing(charms: &str, others: &str) -> Run {
    let player = "{ id = 'p', kind = 'player', health = 100, equip = ['spear', 'hand_lantern'] }";
    let mut run = Run::new(&format!("tuning = 'lamplighter'\nspawn = [{player}, {others}]"));
    charms.split_whitespace().for_each(|charm| _ = run.act("p", "charm", &format!("charm = '{charm}'")));
    run.wait(1);
    run
}

fn dealt(run: &mut Run) -> f64 {
    run.wounds("d").iter().map(|(_, damage)| damage).sum()
}

/// In seconds.
fn fuel(run: &mut Run) -> f64 {
    run.left("p", "hand_lantern") / 30.0
}

fn flare(run: &mut Run) -> &mut Run {
    run.act("p", "flare", "").wait(12)
}

fn kill(run: &mut Run) -> &mut Run {
    flare(flare(run).wait(90)).act("d", "damage", "amount = 9000; by = 'p'").wait(1)
}

#[test]
fn each_charm_changes_its_figure_by_what_its_words_say() {
    let chained = format!("{DUMMY}, {POSTS}");
    type Measure = fn(&mut Run) -> f64;
    let cases: [(&str, &str, Measure, f64); 20] = [
        ("ember_heel", DUMMY, |run| dealt(run.act("p", "dash", "to = [0, 1]").wait(5)), 30.0),
        (
            "hare_foot",
            DUMMY,
            |run| {
                (0..95).fold(run, |run, _| run.act("p", "dash", "to = [0, 1]").wait(1)).ticks_of("p", "dashed").len()
                    as f64
            },
            2.0,
        ),
        (
            "duelist_ribbon",
            DUMMY,
            |run| dealt(run.act("p", "dash", "to = [0, 1]").wait(9).strike("p", "d")),
            0.6 * 34.0,
        ),
        ("hare_foot", DUMMY, |run| run.act("p", "dash", "to = [0, 1]").wait(5).health("p"), 3.0),
        ("moth_wing", DUMMY, |run| run.act("p", "walk", "to = [0, 1]").wait(31).get("p").at[1], 0.9),
        (
            "frost_lens",
            WORM,
            |run| {
                f64::from(
                    flare(run)
                        .wait(100)
                        .act("d", "state", "state = 'taunt'")
                        .act("p", "flare", "")
                        .wait(3)
                        .is("d", "frozen"),
                )
            },
            1.0,
        ),
        ("storm_glass", DUMMY, |run| dealt(flare(run)), 30.0),
        ("rain_bell", DUMMY, |run| dealt(flare(run).strike("p", "d")), 0.15 * 34.0),
        ("kind_flame", DUMMY, |run| flare(run).health("p"), 8.0),
        ("miser_wick", DUMMY, |run| fuel(flare(run)), 15.0),
        ("deep_well", DUMMY, |run| fuel(run.wait(599)), 10.0),
        ("tallow_tooth", WORM, |run| fuel(kill(run)), 36.0),
        ("last_ember", DUMMY, |run| dealt(run.wait(4600).strike("p", "d")), 0.35 * 34.0),
        ("whetstone", DUMMY, |run| dealt(run.strike("p", "d")), 0.15 * 34.0),
        ("cruel_hook", DUMMY, |run| dealt(run.act("d", "chill", "amount = 9").wait(2).strike("p", "d")), 0.3 * 34.0),
        ("leech_stone", WORM, |run| run.act("d", "damage", "amount = 9000; by = 'p'").health("p"), 6.0),
        ("stout_heart", DUMMY, |run| run.health("p"), 30.0),
        ("bramble_knot", DUMMY, |run| dealt(run.act("p", "damage", "amount = 1; by = 'd'")), 80.0),
        (
            "second_wind",
            DUMMY,
            |run| run.act("p", "damage", "amount = 60").act("p", "damage", "amount = 1").health("p"),
            60.0,
        ),
        ("live_wire", &chained, |run| dealt(run.wait(60)), 28.0),
    ];
    for (charm, others, measure, gain) in cases {
        let [with, without] = [charm, ""].map(|charm| measure(&mut wearing(charm, others)));
        assert!((with - without - gain).abs() < 0.06, "{charm}: {with} against {without}");
    }
}

#[test]
fn a_bound_spirit_strikes_a_foe_that_is_fighting_and_spares_its_wearer() {
    let mut run = wearing("bound_spirit", "{ id = 'd', kind = 'dummy', at = [4, 0], tags = ['hostile', 'epic'] }");
    assert_near(dealt(run.wait(200)), 42.5, 0.001);
    assert_eq!(run.health("p"), 100.0);
}

#[test]
fn the_rain_bell_doubles_the_storm_glass() {
    assert_near(dealt(flare(&mut wearing("storm_glass rain_bell", DUMMY))), 60.0, 0.001);
}

#[test]
fn charms_last_through_a_save_and_are_not_given_twice() {
    let mut run = wearing("stout_heart whetstone stout_heart", DUMMY).reloaded();
    assert_eq!(run.get("p").max_health, Some(195.0));
    assert_near(dealt(run.strike("p", "d")), 1.15 * 34.0, 0.001);
}

#[test]
fn an_offering_gives_a_copy_of_its_stack_once_and_not_while_it_is_guarded() {
    let pedestal = "{ id = 'o', kind = 'offering', at = [0, 2], carry = ['bomb', 'bomb'] }";
    let mut run = wearing("", &format!("{pedestal}, {{ id = 'd', kind = 'worm', at = [9, 0] }}"));
    let bombs = |run: &mut Run| {
        run.act("p", "activate", "target = 'o'").wait(35).items("p").iter().filter(|it| *it == "bomb").count()
    };
    assert_eq!(bombs(run.act("d", "target", "target = 'p'")), 0);
    run.act("d", "remove", "");
    assert_eq!([bombs(&mut run), bombs(&mut run)], [2, 2]);
}
