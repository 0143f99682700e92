//! Carrying, picking, eating and the lantern.

use crate::run::{Run, assert_near};

#[test]
fn a_full_berry_glows_for_four_minutes() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player', health = 100, carry = ['glow_berry'] }]");
    let ate = run.act("p", "eat", "item = 'glow_berry'").until("p", "ate", 20);
    assert_eq!((ate, run.health("p"), run.sanity("p"), run.light("p")), (13, 111.0, 190.0, 3.0));
    assert_eq!([run.to(ate + 3600).light("p"), run.to(ate + 7200).light("p")], [1.5, 0.0]);
}

#[test]
fn a_picked_plant_is_dark_until_it_regrows() {
    let mut run =
        Run::new("spawn = [{ id = 'p', kind = 'player', at = [5, 0] }, { id = 'b', kind = 'glow_berry_plant' }]");
    let picked = run.act("p", "pick", "target = 'b'").until("p", "gotitem", 90);
    assert_eq!((run.items("p"), run.light("b")), (vec!["glow_berry".into()], 0.0));
    assert!(!run.to(picked + 1920 * 30 - 1).is("b", "pickable"));
    assert!(run.wait(1).is("b", "pickable"));
    assert_eq!([run.wait(7).light("b"), run.wait(1).light("b")], [0.0, 1.5]);
}

#[test]
fn a_crop_is_harvested_once_and_only_when_grown() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player', at = [1, 0] }, { id = 't', kind = 'cave_turnip' }]");
    assert!(run.act("p", "pick", "target = 't'").wait(60).items("p").is_empty());
    run.to(7200).act("p", "pick", "target = 't'").wait(40);
    assert_eq!((run.items("p"), run.count("cave_turnip")), (vec!["turnip".into()], 0));
}

#[test]
fn stacks_fill_first_and_what_does_not_fit_stays_on_the_ground() {
    let carry = format!("{}'salve'", "'spear', ".repeat(14));
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', carry = [{carry}] }}, {{ id = 's', kind = 'salve' }}, {{ id = 't', kind = 'turnip' }}]"
    ));
    run.act("p", "pickup", "target = 's'").wait(20).act("p", "pickup", "target = 't'").wait(20);
    assert_eq!((run.items("p").len(), run.count("salve"), run.count("turnip")), (16, 0, 1));
}

#[test]
fn the_lantern_shrinks_goes_out_and_is_refilled_by_a_berry() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player', equip = ['hand_lantern'], carry = ['glow_berry'] }]");
    for (second, radius) in [(239, 4.0), (270, 3.0), (299, 2.03), (300, 0.0)] {
        assert_near(run.to(second * 30).light("p"), radius, 0.01);
    }
    let refuelled = run.act("p", "give", "item = 'glow_berry'; target = 'p'").until("p", "refuelled", 20);
    assert_eq!([run.wait(1).light("p"), run.to(refuelled + 150 * 30).light("p")], [4.0, 0.0]);
}

#[test]
fn food_spoils_even_in_a_pocket() {
    let mut run =
        Run::tuned("spawn = [{ id = 'p', kind = 'player', carry = ['turnip', 'turnip'] }]", "turnip.spoils = 2");
    assert_eq!(run.to(59).items("p"), ["turnip", "turnip"]);
    assert_eq!(run.to(60).items("p"), ["rot", "rot"]);
}

#[test]
fn acts_that_need_no_state_all_happen_and_leave_an_errand_alone() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', carry = ['log_armor', 'spear', 'mushroom'] }, { id = 'd', kind = 'dummy', at = [6, 0] }]",
    );
    run.act("p", "equip", "item = 'log_armor'").act("p", "equip", "item = 'spear'").act("p", "attack", "target = 'd'");
    run.wait(5).act("p", "drop", "item = 'mushroom'").wait(40);
    assert_eq!((run.health("d"), run.left("p", "log_armor"), run.count("mushroom")), (966.0, 315.0, 1));
}

#[test]
fn a_second_bite_asked_for_during_the_first_is_taken_after_it() {
    let mut run = Run::new("spawn = [{ id = 'p', kind = 'player', health = 10, carry = ['salve', 'salve'] }]");
    assert_eq!(
        run.act("p", "eat", "item = 'salve'").wait(5).act("p", "eat", "item = 'salve'").wait(40).health("p"),
        90.0
    );
}
