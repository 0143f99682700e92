//! The cave beast and the glow pup.

use crate::run::{Run, armed, assert_near};

fn riding(gear: &str, saddle: &str) -> Run {
    let beast = format!("{{ id = 'b', kind = 'cave_beast', at = [0, 1.2], equip = [{saddle}] }}");
    let mut run = armed(gear, &format!("{beast}, {{ id = 'd', kind = 'dummy', at = [2, 0] }}"));
    run.act("p", "mount", "target = 'b'").wait(15);
    run
}

#[test]
fn a_rider_fights_with_the_mount_and_the_mount_takes_the_blows() {
    let mut run = riding("spear", "'war_saddle'");
    assert_eq!((run.strike("p", "d").health("d"), run.left("p", "spear")), (950.0, 150.0));
    run.act("p", "damage", "amount = 100");
    assert_eq!((run.health("b"), run.health("p")), (940.0, 150.0));
    run.act("p", "shock", "amount = 10");
    assert_eq!((run.health("b"), run.health("p")), (940.0, 135.0));
}

#[test]
fn a_bare_mount_is_peaceful_but_for_ranged_weapons() {
    assert_eq!(riding("spear", "").strike("p", "d").health("d"), 1000.0);
    assert_eq!(riding("bounce_staff", "").strike("p", "d").health("d"), 990.0);
}

#[test]
fn a_rider_goes_at_the_mounts_speed() {
    for (saddle, speed) in [("", 7.0), ("'war_saddle'", 8.75)] {
        assert_near(riding("", saddle).act("p", "move", "to = [-20, 0]").wait(31).get("b").at[0], -speed, 0.001);
    }
}

#[test]
fn a_beast_is_saddled_by_giving_and_throws_its_rider_when_it_dies() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', carry = ['war_saddle'] }, { id = 'b', kind = 'cave_beast', at = [3, 0] }]",
    );
    assert!(!run.act("p", "give", "item = 'war_saddle'; target = 'b'").wait(30).is("b", "peacefulmount"));
    run.act("p", "mount", "target = 'b'").wait(20).act("p", "damage", "amount = 5000").wait(70);
    assert_eq!(
        (run.get("p").mount, run.health("p"), run.count("war_saddle"), run.count("cave_beast")),
        (None, 150.0, 1, 0)
    );
}

#[test]
fn a_rider_who_dies_leaves_the_mount_behind() {
    let mut run = riding("", "");
    run.act("p", "kill", "").wait(2);
    assert!(run.get("p").mount.is_none() && !run.is("b", "inlimbo"));
}

#[test]
fn a_struck_beast_fights_back_through_a_wall() {
    let mut run = armed(
        "",
        "{ id = 'b', kind = 'cave_beast', at = [8, 0], facing = 180 }, { id = 'wall', kind = 'wall', at = [6.5, 0] }",
    );
    run.act("b", "damage", "amount = 1; by = 'p'").until("wall", "attacked", 60);
    run.act("wall", "remove", "").until("p", "attacked", 300);
    assert_eq!(run.health("p"), 116.0);
}

#[test]
fn a_beast_sleeps_in_a_dark_world_until_it_is_struck() {
    let mut run = Run::new("world = { dark = true, dormancy = false }\nspawn = [{ id = 'b', kind = 'cave_beast' }]");
    assert_eq!(run.to(600).state("b"), "asleep");
    assert_eq!(run.act("b", "damage", "amount = 1").wait(1).state("b"), "hit");
}

const PUP: &str = "{ id = 'pup', kind = 'glow_pup', at = [0, 2] }";

#[test]
fn a_pup_adopts_a_player_and_follows() {
    let mut run = armed("", PUP);
    run.act("p", "move", "to = [30, 0]").wait(200);
    assert_eq!(run.get("pup").leader.as_deref(), Some("p"));
    assert_near(run.get("pup").at[0], 30.0, 3.9);
}

#[test]
fn a_pup_fights_its_leaders_foes_and_harder_beside_them() {
    for (gear, distance, bite) in [("spear", 2, 30.0), ("bounce_staff", 10, 25.0)] {
        let mut run = armed(gear, &format!("{PUP}, {{ id = 'd', kind = 'dummy', at = [{distance}, 0] }}"));
        run.act("p", "attack", "target = 'd'").until("pup", "onhitother", 120);
        let hit = run.records.iter().rfind(|record| record.event == "onhitother" && record.entity == "pup").unwrap();
        assert_eq!(hit.details["damage"], bite);
    }
}

#[test]
fn a_pup_takes_less_beside_its_leader_and_from_an_epic() {
    let mut run = armed("", &format!("{PUP}, {{ id = 'boss', kind = 'dummy', at = [30, 0], tags = ['epic'] }}"));
    assert_eq!(run.act("pup", "damage", "amount = 40").health("pup"), 120.0);
    assert_eq!(run.act("pup", "damage", "amount = 40; by = 'boss'").health("pup"), 105.0);
    assert_eq!(run.act("p", "remove", "").act("pup", "damage", "amount = 40").health("pup"), 65.0);
}

#[test]
fn a_badly_hurt_pup_runs_instead_of_fighting() {
    let mut run = Run::new(
        "world.dormancy = false
        spawn = [{ id = 'pup', kind = 'glow_pup', health = 45 }, { id = 'w', kind = 'worm', at = [3, 0], state = 'asleep' }]",
    );
    run.act("pup", "damage", "amount = 1; by = 'w'").wait(90);
    assert!(run.get("pup").at[0] < -7.0 && run.target("pup").is_none());
}

#[test]
fn a_pup_that_turns_on_its_leader_stops_following_and_a_new_ally_is_dropped() {
    let mut run = armed("", PUP);
    assert_eq!(run.act("pup", "target", "target = 'p'").get("pup").leader, None);
    assert_eq!(run.act("p", "target", "target = 'pup'").target("p").as_deref(), Some("pup"));
    assert_eq!(run.act("pup", "follow", "target = 'p'").target("p"), None);
}
