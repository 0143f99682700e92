//! What each weapon does besides its damage.

use crate::run::{Run, armed, assert_near, assert_within};

const BEAST: &str = "{ id = 'b', kind = 'cave_beast', at = [8, 0], tags = ['domesticated'] }";

#[test]
fn each_melee_weapon_deals_its_damage() {
    let weapons = [
        ("spear", 34.0),
        ("torch", 17.0),
        ("pickaxe", 27.2),
        ("hammer", 17.0),
        ("moon_blade", 68.0),
        ("shadow_scythe", 56.0),
    ];
    for (weapon, damage) in weapons {
        assert_near(
            1000.0 - armed(weapon, "{ id = 'd', kind = 'wet_dummy', at = [2, 0] }").strike("p", "d").health("d"),
            damage,
            0.001,
        );
    }
}

#[test]
fn a_weapon_breaks_on_its_last_use_and_a_crown_makes_it_last() {
    let scenario = |crown| {
        format!(
            "spawn = [{{ id = 'p', kind = 'player', equip = ['spear', {crown}] }}, {{ id = 'd', kind = 'dummy', at = [2, 0] }}]"
        )
    };
    for (crown, blows) in [("", 3), ("'moon_crown'", 4)] {
        let mut run = Run::tuned(&scenario(crown), "weapons.spear.uses = 3");
        for _ in 0..blows {
            assert!(run.ticks_of("p", "broke").is_empty());
            run.strike("p", "d");
        }
        assert!(!run.items("p").contains(&"spear".into()));
    }
}

#[test]
fn a_torch_lights_the_way_ignites_and_burns_out() {
    let mut run =
        armed("torch", "{ id = 'd', kind = 'dummy', at = [2, 0] }, { id = 't', kind = 'tree', at = [-20, 0] }");
    assert!(run.strike("p", "d").is("d", "fire"));
    run.act("p", "activate", "target = 't'").until("t", "onignite", 150);
    assert_eq!(run.act("p", "move", "to = [-20, 30]").light("p"), 2.0);
    assert_within(run.until("p", "broke", 2300), 2248..=2251);
}

#[test]
fn a_hammer_strikes_all_around_its_target_but_spares_allies() {
    let near = "{ id = 'n', kind = 'dummy', at = [3.5, 0] }, { id = 'far', kind = 'dummy', at = [2, -2.5] }";
    let mut run = armed(
        "hammer",
        &format!(
            "{{ id = 'd', kind = 'dummy', at = [2, 0] }}, {near}, {{ id = 'pup', kind = 'glow_pup', at = [2, 1.5] }}"
        ),
    );
    run.act("p", "attack", "target = 'd'").until("d", "attacked", 12);
    assert_eq!(["d", "n", "far", "pup"].map(|who| run.health(who)), [983.0, 991.5, 1000.0, 150.0]);
}

#[test]
fn a_fire_staff_lights_from_afar_and_an_ice_staff_puts_out() {
    let mut run = Run::new(
        "spawn = [{ id = 'p', kind = 'player', equip = ['fire_staff'], carry = ['ice_staff'] }, { id = 't', kind = 'tree', at = [10, 0] }]",
    );
    let fired = run.act("p", "attack", "target = 't'").until("t", "hostileprojectile", 12);
    assert_eq!((fired, run.until("t", "onignite", 12)), (8, 14));
    assert_eq!((run.get("p").at, run.sanity("p"), run.left("p", "fire_staff")), ([0.0, 0.0], 199.0, 19.0));
    assert!(!run.act("p", "equip", "item = 'ice_staff'").wait(1).strike("p", "t").is("t", "fire"));
}

#[test]
fn an_ice_staff_freezes_provokes_and_spares_the_frozen_whom_fire_thaws() {
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'p', kind = 'player', equip = ['ice_staff'], carry = ['fire_staff'] }}, {BEAST}]"
    ));
    assert_eq!(run.strike("p", "b").target("b").as_deref(), Some("p"));
    assert_eq!([(); 3].map(|()| run.strike("p", "b").is("b", "frozen")), [false, true, true]);
    run.act("p", "equip", "item = 'fire_staff'").wait(1).strike("p", "b");
    assert_eq!((run.is("b", "frozen"), run.is("b", "fire"), run.health("b")), (false, false, 1000.0));
}

#[test]
fn a_dart_is_one_of_its_stack_and_puts_a_beast_to_sleep_for_fifteen_seconds() {
    let mut run = armed("sleep_dart sleep_dart", BEAST);
    assert_eq!(run.act("p", "attack", "target = 'b'").until("b", "hostileprojectile", 20), 15);
    let struck = run.until("b", "attacked", 10);
    assert_eq!(run.sequence("b", &["blocked", "attacked"]), ["blocked", "attacked"]);
    assert_eq!([run.until("b", "asleep", 40) - struck, run.until("b", "onwakeup", 500) - struck], [30, 480]);
    assert_eq!((run.items("p").len(), run.count("sleep_dart")), (1, 0));
}

#[test]
fn a_dart_whose_target_dives_falls_to_the_ground() {
    let mut run = armed("sleep_dart", "{ id = 'w', kind = 'worm', at = [10, 0], state = 'hit' }");
    run.act("p", "attack", "target = 'w'").until("w", "hostileprojectile", 20);
    run.act("w", "state", "state = 'idle'").wait(5);
    assert_eq!((run.ticks_of("w", "attacked").len(), run.count("sleep_dart")), (0, 1));
}

#[test]
fn a_bounce_staff_hits_five_times_for_one_use() {
    let foes = "{ id = 'a', kind = 'dummy', at = [6, 0] }, { id = 'b', kind = 'dummy', at = [6, 4] }, { id = 'pot', kind = 'pot', at = [7.5, 0] }";
    let mut run = armed("bounce_staff", foes);
    run.strike("p", "a").wait(70);
    assert_eq!(
        (["a", "b", "pot"].map(|who| run.health(who)), run.left("p", "bounce_staff")),
        ([970.0, 980.0, 10.0], 49.0)
    );
}

#[test]
fn a_bounce_staff_s_last_shot_bounces_like_any_other() {
    let scenario = "spawn = [
        { id = 'p', kind = 'player', equip = ['bounce_staff'] },
        { id = 'a', kind = 'dummy', at = [6, 0] },
        { id = 'b', kind = 'dummy', at = [6, 4] },
    ]";
    let mut run = Run::tuned(scenario, "weapons.bounce_staff.uses = 1");
    run.strike("p", "a").wait(70);
    assert_eq!(["a", "b"].map(|who| run.health(who)), [970.0, 980.0]);
    assert!(run.items("p").is_empty());
}

#[test]
fn a_bomb_lands_where_its_target_stood_and_falls_short_of_a_far_one() {
    for (distance, health) in [(7.0, 800.0), (10.3, 1000.0)] {
        let mut run = armed("bomb", &format!("{{ id = 'e', kind = 'dummy', at = [{distance}, 0] }}"));
        assert_eq!((run.strike("p", "e").wait(20).health("e"), run.health("p"), run.count("bomb")), (health, 150.0, 0));
    }
}

#[test]
fn a_bomb_hurts_its_thrower_and_never_another_player() {
    let mut run =
        armed("bomb", "{ id = 'q', kind = 'player', at = [2, 1] }, { id = 'b', kind = 'cave_beast', at = [3, -1] }");
    run.act("p", "throw", "item = 'bomb'; to = [2, 0]").until("b", "attacked", 60);
    assert_eq!(["p", "q", "b"].map(|who| run.health(who)), [0.0, 150.0, 800.0]);
}

#[test]
fn stone_armour_slows_its_wearer() {
    assert_near(armed("stone_armor", "").act("p", "move", "to = [20, 0]").wait(31).get("p").at[0], 4.2, 0.001);
}

#[test]
fn a_weapon_can_be_given_its_own_electric_multipliers_and_projectile_offset() {
    let mut run = armed("spear", "{ id = 'd', kind = 'wet_dummy', at = [2, 0] }");
    assert_eq!(run.act("p", "set_weapon", "electric = [2, 0.5]").strike("p", "d").wounds("d")[0].1, 34.0 * 2.5);

    let flight = |offset: f64| {
        let mut run = armed("bounce_staff", "{ id = 'd', kind = 'dummy', at = [9, 0] }");
        run.act("p", "set_weapon", &format!("offset = {offset}")).strike("p", "d").wounds("d")[0].0
    };
    assert_eq!(flight(0.0) - flight(4.0), 8);
}
