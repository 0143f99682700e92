//! The expedition from outside: the stall, and the bot's whole run.

use std::collections::{BTreeMap, BTreeSet};

use lurelight::{Scenario, Simulation};

use crate::run::Run;
use crate::sweep::lines;

const AN_HOUR: u32 = 60 * 60 * 30;

#[derive(Debug, Default)]
struct Account {
    is_won: bool,
    kills: usize,
    refuels: usize,
    /// The most ticks between one fight, find or choice and the next.
    longest_lull: u32,
    blows: BTreeMap<String, usize>,
}

fn play(seed: u64, reloads: bool) -> Account {
    let mut simulation = Simulation::new(&Scenario::open("expedition").unwrap().with_seed(seed).with_autopilot());
    let (mut account, mut wayposts, mut last_busy) = (Account::default(), 0, 0);
    while !simulation.is_over() && simulation.tick() < AN_HOUR {
        simulation.step();
        let records = simulation.take_records();
        for record in records.iter().filter(|record| record.entity == "player") {
            let event = record.event.as_str();
            account.kills += usize::from(event == "killed");
            account.refuels += usize::from(event == "refuelled");
            if let Some(weapon) = record.details.get("weapon").filter(|_| event == "onattackother") {
                *account.blows.entry(weapon.to_string()).or_default() += 1;
            }
            if ["onattackother", "attacked", "dashed", "flared", "gestaltcaptured", "gotitem", "chose", "victory"]
                .contains(&event)
            {
                account.longest_lull = account.longest_lull.max(record.tick - last_busy);
                last_busy = record.tick;
            }
        }
        if records.iter().any(|record| record.event == "waypost_lit") {
            wayposts += 1;
            if reloads {
                simulation = Simulation::new(&Scenario::parse("save", &simulation.save()).unwrap().with_autopilot());
            }
        }
    }
    Account { is_won: simulation.is_over() && wayposts == 6, ..account }
}

#[test]
fn the_bot_finishes_eight_caves_in_ten_with_many_fights_scarce_fuel_several_weapons_and_no_long_lull() {
    let accounts: Vec<Account> = (0..20).map(|seed| play(seed, false)).collect();
    println!("{accounts:#?}");
    assert!(accounts.iter().filter(|it| it.is_won).count() >= 16);
    assert!(accounts.iter().filter(|it| it.kills >= 50 && it.refuels >= 5).count() > 10);
    assert!(accounts.iter().all(|it| it.longest_lull <= 40 * 30));
    let mainstays = accounts[..5].iter().flat_map(|Account { blows, .. }| {
        blows.iter().filter(|(_, count)| 5 * **count >= blows.values().sum()).map(|(weapon, _)| weapon)
    });
    assert!(mainstays.collect::<BTreeSet<_>>().len() >= 4);
}

#[test]
fn the_bot_finishes_eight_caves_in_ten_when_saved_and_loaded_at_every_waypost() {
    assert!((0..10).filter(|seed| play(*seed, true).is_won).count() >= 8);
}

#[test]
fn the_masher_finishes_no_more_than_one_cave_in_ten() {
    let row = lines("sweep expedition --seeds 0..10 --style masher --json").remove(0);
    assert!(row["wins"].as_u64() <= Some(1), "{row}");
}

#[test]
fn an_expedition_that_was_saved_by_version_1_can_be_finished_in_its_own_cave() {
    let save = Scenario::parse("save", include_str!("../fixtures/released-data-folder/waypost.json")).unwrap();
    let mut simulation = Simulation::new(&save.with_autopilot());
    while !simulation.is_over() && simulation.tick() < AN_HOUR {
        simulation.step();
        simulation.take_records();
    }
    assert_eq!(simulation.snapshot().outcome.as_deref(), Some("victory"));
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
