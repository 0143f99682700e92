//! The expedition from outside: the stall, and the bot's whole run.

use lurelight::{Scenario, Simulation};

use crate::run::Run;

const AN_HOUR: u32 = 60 * 60 * 30;

/// The tick of its victory, and how often it died on the way.
fn finish(seed: u64, reloads: bool) -> Option<(u32, usize)> {
    let mut simulation = Simulation::new(&Scenario::open("expedition").unwrap().with_seed(seed).with_autopilot());
    let (mut wayposts, mut deaths) = (0, 0);
    while !simulation.is_over() && simulation.tick() < AN_HOUR {
        simulation.step();
        let records = simulation.take_records();
        deaths += records.iter().filter(|record| record.entity == "player" && record.event == "death").count();
        if records.iter().any(|record| record.event == "waypost_lit") {
            wayposts += 1;
            if reloads {
                simulation = Simulation::new(&Scenario::parse("save", &simulation.save()).unwrap().with_autopilot());
            }
        }
    }
    (simulation.is_over() && wayposts == 6).then_some((simulation.tick(), deaths))
}

fn assert_finishes_eight_caves_in_ten(reloads: bool) {
    let outcomes: Vec<_> = (0..10).map(|seed| finish(seed, reloads)).collect();
    println!("{outcomes:?}");
    assert!(outcomes.iter().flatten().count() >= 8);
}

#[test]
fn the_bot_finishes_eight_caves_in_ten() {
    assert_finishes_eight_caves_in_ten(false);
}

#[test]
fn the_bot_finishes_eight_caves_in_ten_when_saved_and_loaded_at_every_waypost() {
    assert_finishes_eight_caves_in_ten(true);
}

#[test]
fn a_ware_costs_its_price_and_is_refused_for_less() {
    let purse = ["'lucky_nugget'"; 11].join(", ");
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', carry = [{purse}] }}, {{ id = 'kits', kind = 'ware', at = [3, 0] }}]"
    ));
    for _ in 0..2 {
        run.act("p", "activate", "target = 'kits'").wait(40);
    }
    let count = |kind: &str| run.items("p").iter().filter(|item| *item == kind).count();
    assert_eq!([count("lucky_nugget"), count("lantern_post_kit")], [5, 1]);
}

#[test]
fn the_stall_buys_brilliance_glass_and_bones_one_at_a_time_and_nothing_else() {
    for (kind, nuggets, kept) in [("brilliance", 10, 1), ("moon_glass", 2, 1), ("bone_shard", 1, 1), ("stone", 0, 2)] {
        let player = format!("{{ id = 'p', kind = 'player', carry = ['{kind}', '{kind}'] }}");
        let mut run = Run::new(&format!("spawn = [{player}, {{ id = 's', kind = 'stall', at = [5, 0] }}]"));
        let items = run.act("p", "give", &format!("item = '{kind}'; target = 's'")).wait(90).items("p");
        let count = |wanted: &str| items.iter().filter(|item| *item == wanted).count();
        assert_eq!([count("lucky_nugget"), count(kind)], [nuggets, kept], "{kind}");
    }
}

#[test]
fn an_expedition_with_a_map_of_its_own_is_refused() {
    let error = Scenario::parse("test", "expedition = true\nworld.map = '..'").err().unwrap();
    assert_eq!(error.to_string(), "test:1: an expedition makes its own `map` and `goal`");
}

#[test]
fn the_rift_s_rocks_can_be_broken_so_that_the_centipede_is_never_wedged_in_them() {
    for kind in ["ember_vent", "basalt"] {
        let mut run = Run::new(&format!("spawn = [{{ id = 'it', kind = '{kind}' }}]"));
        run.act("it", "destroy", "");
        assert_eq!([kind, "stone"].map(|kind| run.count(kind)), [0, 3]);
    }
}
