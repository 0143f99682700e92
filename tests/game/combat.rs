//! Blows and targets, with the game's own kinds.

use crate::run::{Run, armed, assert_near, assert_within};

#[test]
fn a_spear_lands_at_the_edge_of_its_reach_and_wears_only_then() {
    for (distance, health, uses) in [(2.5, 966.0, 149.0), (2.75, 1000.0, 150.0)] {
        let mut run = armed("spear", "{ id = 'd', kind = 'dummy', at = [2, 0] }");
        run.act("p", "attack", "target = 'd'").wait(4).act("d", "teleport", &format!("to = [{distance}, 0]")).wait(10);
        assert_eq!((run.health("d"), run.left("p", "spear")), (health, uses));
    }
}

#[test]
fn a_shock_rod_hurts_the_wet_most_and_the_insulated_least() {
    for (target, lost) in [
        ("kind = 'thorny_dummy'", 43.35),
        ("kind = 'wet_dummy'", 72.25),
        ("kind = 'wet_dummy', tags = ['electricdamageimmune']", 28.9),
    ] {
        let mut run = armed("shock_rod", &format!("{{ id = 'd', at = [2, 0], {target} }}"));
        assert_near(1000.0 - run.strike("p", "d").health("d"), lost, 0.001);
    }
}

#[test]
fn a_planar_entity_damps_physical_damage_but_not_planar() {
    for (weapon, lost) in [("spear", 24.569), ("moon_blade", 61.821)] {
        let mut run = armed(weapon, "{ id = 'd', kind = 'planar_dummy', at = [2, 0], tags = ['shadow_aligned'] }");
        assert_near(1000.0 - run.strike("p", "d").health("d"), lost, 0.001);
    }
}

#[test]
fn the_best_armour_absorbs_and_all_pieces_share_the_wear() {
    let mut run = armed("helmet stone_armor", "");
    assert_near(run.act("p", "damage", "amount = 100").health("p"), 145.0, 0.001);
    assert_near(315.0 - run.left("p", "helmet"), 43.429, 0.001);
    assert_near(735.0 - run.left("p", "stone_armor"), 51.571, 0.001);
}

#[test]
fn the_moon_set_resists_the_lunar_stops_planar_and_stings_back() {
    let scenario = "world.pvp = true
        spawn = [
            { id = 'p', kind = 'player', equip = ['moon_crown', 'moon_armor'] },
            { id = 'foe', kind = 'player', at = [2, 0], equip = ['moon_blade'], tags = ['lunar_aligned'] },
        ]";
    let mut run = Run::tuned(scenario, "combat.pvp_factor = 1\nweapons.moon_blade.damage = 100");
    run.strike("foe", "p");
    for (found, expected) in [
        (run.health("p"), 129.5),
        (run.left("p", "moon_crown"), 787.6),
        (run.left("p", "moon_armor"), 787.6),
        (run.health("foe"), 140.0),
    ] {
        assert_near(found, expected, 0.001);
    }
}

#[test]
fn players_hurt_each_other_by_half_and_only_with_pvp() {
    for (pvp, health) in [(false, 150.0), (true, 133.0)] {
        let players = "{ id = 'p', kind = 'player', equip = ['spear'] }, { id = 'q', kind = 'player', at = [2, 0] }";
        assert_eq!(Run::new(&format!("world.pvp = {pvp}\nspawn = [{players}]")).strike("p", "q").health("q"), health);
    }
}

#[test]
fn a_tough_target_throws_a_spear_back_but_not_a_pickaxe() {
    let tough = "{ id = 'd', kind = 'tough_dummy', at = [2, 0] }";
    let mut run = armed("spear", tough);
    let recoiled = run.act("p", "attack", "target = 'd'").until("p", "recoil", 12);
    assert_eq!((run.health("d"), run.left("p", "spear")), (1000.0, 149.0));
    assert_eq!(
        run.sequence("p", &["recoil_off", "weapontooweak", "onattackother"]),
        ["recoil_off", "weapontooweak", "onattackother"]
    );
    assert_eq!([run.to(recoiled + 22).is("p", "busy"), run.wait(1).is("p", "busy")], [true, false]);
    assert_near(run.get("p").at[0], -1.19, 0.01);
    assert_near(armed("pickaxe", tough).strike("p", "d").health("d"), 972.8, 0.001);
}

#[test]
fn thorns_cost_a_biter_but_not_a_dart_thrower() {
    let mut run = armed("thorn_armor", "{ id = 'w', kind = 'worm', at = [2, 0] }");
    run.until("p", "attacked", 200);
    assert_near(run.health("w"), 900.0 - 22.67, 0.001);
    assert_eq!(
        armed("sleep_dart", "{ id = 'd', kind = 'thorny_dummy', at = [6, 0] }").strike("p", "d").health("p"),
        150.0
    );
}

#[test]
fn a_cloak_dodges_one_blow_in_five_seconds() {
    let mut run = armed("dodge_cloak", "");
    for second in [0, 4, 6] {
        run.to(second * 30).act("p", "damage", "amount = 10");
    }
    assert_eq!(run.sequence("p", &["blocked", "attacked"]), ["blocked", "attacked", "blocked"]);
}

#[test]
fn only_the_insane_can_strike_a_shadow() {
    for (sanity, health) in [(200, 1000.0), (20, 966.0)] {
        let player = format!("{{ id = 'p', kind = 'player', equip = ['spear'], sanity = {sanity} }}");
        let mut run = Run::new(&format!("spawn = [{player}, {{ id = 'd', kind = 'shadow_dummy', at = [2, 0] }}]"));
        assert_eq!(run.strike("p", "d").health("d"), health);
    }
}

#[test]
fn a_killing_blow_raises_its_events_in_order() {
    let mut run = armed("spear", "{ id = 'pot', kind = 'pot', at = [2, 0] }");
    let of_the_blow = ["onattackother", "death", "killed", "attacked", "onhitother"];
    let events: Vec<&str> = run
        .strike("p", "pot")
        .records
        .iter()
        .map(|record| record.event.as_str())
        .filter(|event| of_the_blow.contains(event))
        .collect();
    assert_eq!(events, of_the_blow);
    assert_eq!((run.count("pot"), run.count("lucky_nugget")), (0, 1));
}

#[test]
fn sharing_stops_at_its_cap_with_the_nearest() {
    let herd: String =
        [8, 20, 12, 16].map(|x| format!(", {{ id = 'at{x}', kind = 'cave_beast', at = [{x}, 0] }}")).concat();
    let scenario =
        format!("spawn = [{{ id = 'p', kind = 'player' }}, {{ id = 'b', kind = 'cave_beast', at = [2, 0] }}{herd}]");
    let mut run = Run::tuned(&scenario, "cave_beast.help.count = 2");
    run.act("b", "damage", "amount = 1; by = 'p'");
    assert_eq!(["at8", "at12", "at16", "at20"].map(|beast| run.target(beast).is_some()), [true, true, false, false]);
}

const BEAST_AND_PREY: &str =
    "{ id = 'b', kind = 'cave_beast', at = [25, 0] }, { id = 'prey', kind = 'cave_beast', at = [1, 0] }";

#[test]
fn a_target_that_cannot_be_attacked_is_lost_within_a_second() {
    let mut run = armed("", "{ id = 'b', kind = 'cave_beast', at = [25, 0] }");
    run.act("b", "target", "target = 'p'").wait(5).act("p", "state", "state = 'falling'");
    assert_within(run.until("b", "losttarget", 40) - 5, 1..=31);
    assert_eq!(run.sequence("b", &["losttarget", "droppedtarget"]), ["losttarget", "droppedtarget"]);
}

#[test]
fn a_target_that_enters_limbo_is_dropped_at_once() {
    let mut run =
        armed("", "{ id = 'w', kind = 'worm', at = [18, 0] }, { id = 'b', kind = 'cave_beast', at = [1, 0] }");
    let mounted = run.act("w", "target", "target = 'b'").act("p", "mount", "target = 'b'").until("p", "mounted", 20);
    assert_eq!((run.ticks_of("w", "droppedtarget"), run.ticks_of("w", "losttarget")), (vec![mounted], vec![]));
}

#[test]
fn a_target_that_has_burnt_out_is_dropped_when_it_is_removed() {
    let mut run = armed("fire_staff", "{ id = 'lamp', kind = 'lamp', at = [9, 0] }");
    assert!(run.strike("p", "lamp").wait(610).is("lamp", "burnt"));
    assert_eq!(run.act("lamp", "remove", "").ticks_of("p", "droppedtarget").len(), 1);
}

#[test]
fn a_quarrel_passes_to_an_heir_or_ends() {
    for (heir, target) in [("prey", Some("prey".to_owned())), ("w", None)] {
        let mut run = armed("", &format!("{BEAST_AND_PREY}, {{ id = 'w', kind = 'worm', at = [9, 0] }}"));
        run.act("w", "target", "target = 'p'").act("p", "transfer", &format!("target = '{heir}'"));
        assert_eq!(run.target("w"), target);
    }
}

#[test]
fn stealth_hiding_and_protection_refuse_aggro() {
    for tag in ["stealth", "hiding", "spawnprotection"] {
        let mut run = Run::new(&format!(
            "spawn = [{{ id = 'p', kind = 'player', tags = ['{tag}'] }}, {{ id = 'w', kind = 'worm', at = [5, 0] }}]"
        ));
        assert_eq!(run.wait(120).target("w"), None, "{tag}");
    }
}

#[test]
fn a_creature_flinches_at_most_every_three_quarters_of_a_second() {
    let mut run = armed("", "{ id = 'b', kind = 'cave_beast', at = [50, 0] }");
    for tick in [0, 15, 24] {
        run.to(tick).act("b", "damage", "amount = 1");
    }
    assert_eq!(run.wait(2).ticks_of("b", "hit"), [1, 25]);
}

#[test]
fn a_player_cries_out_on_a_swing_and_then_rests() {
    let mut run = armed("spear", "{ id = 'd', kind = 'dummy', at = [2, 0] }");
    for _ in 0..10 {
        run.strike("p", "d");
    }
    let cries = run.ticks_of("p", "said");
    assert_eq!(cries[0], 1);
    assert_within(cries[1] - cries[0], 150..=270);
}

#[test]
fn whatever_vanishes_in_mid_swing_or_mid_flight_is_no_crash() {
    for weapon in ["spear", "fire_staff", "sleep_dart", "bounce_staff", "bomb"] {
        for vanishing in ["p", "#2", "d"] {
            for tick in [3, 8, 9, 15, 16] {
                let mut run = armed(
                    weapon,
                    &format!("{{ id = 'd', kind = 'dummy', at = [{}, 0] }}", if weapon == "spear" { 2 } else { 9 }),
                );
                run.act("p", "attack", "target = 'd'").to(tick).act(vanishing, "remove", "").wait(90);
                assert_eq!(
                    ["fire_shot", "bounce_shot"].map(|shot| run.count(shot)),
                    [0, 0],
                    "{weapon}, {vanishing} at {tick}"
                );
            }
        }
    }
}
