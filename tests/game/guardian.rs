//! The guardian: its spikes, its lasers, its two forms and its crown.

use crate::run::{Run, apart, armed, assert_near, assert_within};

/// A guardian `g` at the origin, already set on a stout player `p` who is this far east.
fn duel(form: &str, x: f64) -> Run {
    let mut run = Run::new(&format!(
        "spawn = [{{ id = 'g', kind = 'guardian', form = '{form}' }}, {{ id = 'p', kind = 'player', at = [{x}, 0], health = 9000 }}]"
    ));
    run.act("g", "target", "target = 'p'");
    run
}

/// The same, on tick 0 of an attack.
fn attacking(form: &str, x: f64, state: &str) -> Run {
    let mut run = duel(form, x);
    run.act("g", "state", &format!("state = '{state}'"));
    run
}

fn blast_at(others: &str) -> Run {
    Run::new(&format!("spawn = [{others}, {{ kind = 'laser', state = 'fired' }}]"))
}

#[test]
fn a_trail_erupts_once_into_thirteen_spikes() {
    for seed in 0..5 {
        let mut run = Run::seeded("world.dormancy = false\nspawn = [{ id = 't', kind = 'spike_trail' }]", seed);
        run.until("t", "erupt", 31);
        let middle = run.get("t").at;
        assert_within(apart(middle, [0.0; 2]), 7.499..=15.001);
        assert_eq!((run.wait(29).count("spike"), run.wait(1).count("spike")), (11, 13));
        let outermost = run.all("spike")[12].at;
        assert_near(apart(outermost, middle), 8.1_f64.hypot(2.4), 0.01);
        assert!(apart(outermost, [0.0; 2]) < apart(middle, [0.0; 2]).hypot(8.1));
        assert_eq!((run.wait(10).count("spike_trail"), run.ticks_of("t", "erupt").len()), (0, 1));
    }
}

#[test]
fn a_trail_erupts_at_the_water_s_edge_and_no_spike_stands_in_it() {
    let mut run = Run::new(
        "world = { dormancy = false, map = '''\n~~~~\n..~~\n~~~~''' }
        spawn = [{ id = 't', kind = 'spike_trail', at = [-3, 0], facing = 0 }]",
    );
    assert_eq!(run.until("t", "erupt", 10), 5);
    assert_eq!(run.wait(30).count("spike"), 3);
    assert!(run.all("spike").iter().all(|spike| spike.at[0] < 0.0 && spike.at[1].abs() < 2.0));
}

#[test]
fn a_spike_blocks_until_thirty_seconds_or_one_blow_of_a_pickaxe() {
    let spike = "{ id = 's', kind = 'spike', at = [3, 0] }";
    let mut run = armed("pickaxe", spike);
    assert_near(run.act("p", "walk", "to = [1, 0]").wait(899).get("p").at[0], 1.4, 0.05);
    assert!(run.wait(20).get("p").at[0] > 4.0);
    assert_eq!((run.ticks_of("s", "broken"), run.wait(1).count("spike")), (vec![900], 0));

    let mut run = armed("pickaxe", spike);
    let broken = run.act("p", "work", "target = 's'").until("s", "broken", 60);
    assert_eq!(run.until("s", "removed", 30) - broken, 20);
}

#[test]
fn a_volley_at_one_player_is_three_trails_with_the_first_at_them() {
    let mut run = attacking("spire", 8.0, "spikes");
    let [x, y] = run.wait(40).all("spike_trail")[0].at;
    assert_eq!((x, y), (4.0, 0.0));
    let left: Vec<u32> = run.wait(60).of_kind("spike_trail", "spawned").iter().map(|record| record.tick).collect();
    assert_eq!(left, [32, 47, 62]);
}

#[test]
fn the_spire_summons_fifteen_guards_then_sends_spikes_then_chops() {
    let mut run = duel("spire", 8.0);
    run.until("g", "summon", 10);
    assert_eq!(run.wait(109).of_kind("gestalt_projectile", "spawned").len(), 15);
    run.until("g", "chop", 600);
    let attacks = ["summon", "spikes", "chop"].map(|state| run.ticks_of("g", state));
    assert!(attacks.iter().all(|ticks| ticks.len() == 1) && attacks.is_sorted(), "{attacks:?}");
    assert_near(run.wait(23).wounds("p").last().unwrap().1, 100.0, 0.01);
}

#[test]
fn the_spire_drops_its_loot_and_rises_as_the_prism() {
    let mut run = duel("spire", 12.0);
    run.act("g", "kill", "").wait(1);
    assert_eq!(run.wait(43).count("moon_glass"), 0);
    assert_within(run.wait(1).count("moon_glass"), 4..=6);
    assert_eq!((run.count("guardian_crown"), run.wait(255).get("g").form.as_deref()), (1, Some("spire")));
    assert_eq!((run.wait(1).get("g").form.as_deref(), run.health("g")), (Some("prism"), 14000.0));
    assert_eq!((run.state("g").as_str(), run.target("g").as_deref()), ("spawn", Some("p")));
    assert_eq!(run.act("g", "damage", "amount = 50").health("g"), 14000.0);
}

#[test]
fn an_act_on_a_spire_may_name_a_state_of_the_prism_and_its_spawn_may_not() {
    let mut run = Run::new(
        "spawn = [{ id = 'g', kind = 'guardian' }, { kind = 'player', at = [35, 0] }]
        act = [
            { who = 'g', do = 'kill' },
            { tick = 10, who = 'g', do = 'state', state = 'beam' },
            { tick = 450, who = 'g', do = 'state', state = 'beam' },
        ]",
    );
    assert_eq!(run.to(450).ticks_of("g", "beam"), [450]);
    assert!(lurelight::Scenario::parse("test", "spawn = [{ kind = 'guardian', state = 'beam' }]").is_err());
}

#[test]
fn the_prism_wakes_whatever_state_the_spire_died_in() {
    for wait in [0, 1, 200] {
        let mut run = Run::new("spawn = [{ id = 'g', kind = 'guardian' }]\nworld.dormancy = false");
        run.wait(wait).act("g", "kill", "").wait(900);
        assert!(run.is("g", "flying") && run.is("g", "canrotate") && !run.is("g", "invincible"), "{wait}");
    }
}

#[test]
fn a_save_during_the_change_of_form_loses_neither_the_boss_nor_its_loot() {
    for tick in [1, 43, 46, 300, 302, 400] {
        let mut run = duel("spire", 12.0);
        let mut run = run.act("g", "kill", "").wait(tick).reloaded();
        assert_eq!((run.wait(305).get("g").form.as_deref(), run.count("guardian_crown")), (Some("prism"), 1), "{tick}");
        assert_within(run.count("moon_glass"), 4..=6);
    }
}

#[test]
fn the_prism_s_death_wins_the_fight_and_tells_the_spawner() {
    let mut run = Run::new(
        "goal.kill = 'g'\nspawn = [{ id = 'g', kind = 'guardian' }, { id = 'p', kind = 'player', at = [35, 0] }]",
    );
    let glass = run.act("g", "kill", "").wait(440).count("moon_glass");
    assert!(
        !run.simulation.is_over() && run.simulation.save().replace(' ', "").contains("\"guardian_defeated\":false")
    );
    assert_eq!(run.act("g", "kill", "").until("p", "victory", 130), 440 + 121);
    assert_within(run.count("moon_glass") - glass, 9..=19);
    assert!(run.simulation.save().replace(' ', "").contains("\"guardian_defeated\":true"));
}

#[test]
fn a_prism_that_dies_over_the_void_drops_its_glass_on_land() {
    let mut run = Run::new(
        "world = { dormancy = false, map = ['..####', '..####'] }
        spawn = [{ id = 'g', kind = 'prism', at = [4, 1] }]",
    );
    assert_within(run.act("g", "kill", "").wait(130).count("moon_glass"), 9..=19);
    for glass in run.all("moon_glass") {
        assert_within(glass.at[0], -12.0..=-4.0);
        assert_within(glass.at[1], -4.0..=4.0);
    }
}

#[test]
fn a_dormant_guardian_regrows_past_its_health_and_a_save_keeps_that() {
    let mut run = Run::new("spawn = [{ id = 'g', kind = 'guardian' }, { kind = 'player', at = [200, 0] }]");
    assert_near(run.wait(300).health("g"), 13072.9, 0.5);
    assert_eq!(run.reloaded().health("g"), run.health("g"));
}

#[test]
fn the_prism_goes_home_and_backs_off_but_not_just_after_an_attack() {
    let mut run = Run::new("world.dormancy = false\nspawn = [{ id = 'g', kind = 'guardian', form = 'prism' }]");
    assert_within(apart(run.act("g", "teleport", "to = [13, 0]").wait(90).get("g").at, [0.0; 2]), 0.0..=1.0);

    let mut run = attacking("prism", 2.0, "stab");
    let stood = run.to(1).get("g").at;
    assert_eq!((run.to(65 + 29).get("g").at, run.wounds("p")), (stood, vec![(29, 112.5), (45, 112.5)]));
    assert!(apart(run.to(145).get("g").at, run.get("p").at) > 5.0);
}

#[test]
fn a_beam_strikes_a_still_player_twice() {
    assert_eq!(attacking("prism", 8.0, "beam").wait(100).wounds("p"), [(37, 112.5), (59, 112.5)]);
}

#[test]
fn a_sweep_is_three_arcs_and_knocks_back_only_if_the_tuning_says() {
    let mut run = attacking("prism", 8.0, "sweep");
    let lasers = run.wait(37).all("laser");
    let on_arc = |radius: f64| lasers.iter().filter(|laser| (apart(laser.at, [0.0; 2]) - radius).abs() < 0.01).count();
    // Two waves, and two echoes of the last point.
    assert_eq!([8.0, 12.5, 3.5].map(on_arc), [11, 13, 9].map(|points| 2 * points + 2));
    assert_eq!((run.wait(40).wounds("p").len(), run.ticks_of("p", "knockback").len()), (2, 0));

    let spawns = "{ id = 'g', kind = 'prism' }, { id = 'p', kind = 'player', at = [8, 0], health = 9000 }";
    let mut run = Run::new(&format!("tuning = 'lamplighter'\nspawn = [{spawns}]"));
    run.act("g", "target", "target = 'p'").act("g", "state", "state = 'sweep'");
    assert_eq!(run.wait(77).ticks_of("p", "knockback_landed").len(), 1);
}

#[test]
fn a_flinching_guardian_starts_no_attack_unless_the_tuning_says() {
    for (kind, tuning, state) in [
        ("guardian", "classic", "hit"),
        ("prism", "classic", "hit"),
        ("guardian", "lamplighter", "summon"),
        ("prism", "lamplighter", "stab"),
    ] {
        let spawns = format!("{{ id = 'g', kind = '{kind}' }}, {{ id = 'p', kind = 'player', at = [3, 0] }}");
        let mut run = Run::new(&format!("tuning = '{tuning}'\nspawn = [{spawns}]"));
        run.act("g", "target", "target = 'p'").act("g", "state", "state = 'hit'").act(
            "g",
            "send",
            "event = 'doattack'",
        );
        assert_eq!(run.wait(10).state("g"), state);
    }
}

#[test]
fn the_five_guards_of_a_wedge_sway_as_one() {
    let mut run = attacking("spire", 14.0, "summon");
    let sides: Vec<f64> = run.wait(41).all("gestalt_projectile").iter().map(|guard| guard.at[1]).collect();
    assert!(sides.len() == 5 && sides[0].abs() > 0.01, "{sides:?}");
    for (side, rank) in sides.iter().zip([0.0, 3.5, -3.5, 7.0, -7.0]) {
        assert_near(side - sides[0], rank, 0.001);
    }
}

#[test]
fn a_scenario_fires_a_laser_with_its_own_damage_share_and_radius() {
    for (keys, lost) in
        [("", 0.0), ("scales = [1, 1, 3]", 112.5), ("scales = [1, 1, 3]; amount = 40; player_share = 0.5", 20.0)]
    {
        let mut run = duel("prism", 20.0);
        assert_eq!(9000.0 - run.act("g", "laser", &format!("to = [22, 0]; {keys}")).health("p"), lost, "{keys}");
    }
}

#[test]
fn blasts_outlive_their_caster_and_a_lost_target_leaves_no_aim() {
    let mut run = attacking("prism", 8.0, "beam");
    assert_eq!(run.wait(40).act("g", "remove", "").wait(40).wounds("p"), [(37, 112.5), (59, 120.0)]);

    let mut run = attacking("prism", 8.0, "sweep");
    run.wait(10).act("p", "remove", "");
    assert_eq!(run.wait(27).count("laser"), 2 * 11 + 2);
}

#[test]
fn a_call_goes_on_until_it_finds_nobody() {
    let mut run = attacking("prism", 10.0, "summon_start");
    assert_eq!(run.to(25 + 36).of_kind("gestalt_projectile", "spawned").len(), 4);
    assert!(run.all("gestalt_projectile").iter().all(|spirit| spirit.at[0] >= 10.0));
    assert_eq!(run.act("p", "teleport", "to = [30, 0]").until("g", "summon_end", 20), 25 + 54);
}

#[test]
fn a_casterless_laser_reaches_a_player_within_one_and_a_fifth() {
    let run =
        blast_at("{ id = 'near', kind = 'player', at = [1.1, 0] }, { id = 'far', kind = 'player', at = [-1.3, 0] }");
    assert_eq!((run.health("near"), run.sanity("near"), run.health("far")), (30.0, 190.0, 150.0));
}

#[test]
fn a_laser_fells_picks_and_disarms_and_its_scorch_fades() {
    let mut run = blast_at(
        "{ kind = 'tree', at = [0.5, 0] }, { id = 'b', kind = 'glow_berry_plant', at = [-0.8, 0] },
        { id = 't', kind = 'trap', at = [0, 0.8], state = 'armed' }, { kind = 'player', at = [9, 0] }",
    );
    assert_eq!(["tree", "stump", "glow_berry"].map(|kind| run.count(kind)), [0, 0, 1]);
    assert_eq!([run.state("b"), run.state("t")], ["picked", "idle"]);
    assert_eq!((run.wait(24).count("scorch"), run.wait(1).count("scorch")), (1, 0));
    assert!(run.all("glow_berry")[0].at[0] < -0.9);
}

#[test]
fn the_crown_sends_a_guard_after_each_blow_while_the_mind_is_clear() {
    for (sanity, guards) in [(200.0, 1), (160.0, 0)] {
        let mut run = Run::new(&format!(
            "spawn = [{{ id = 'p', kind = 'player', sanity = {sanity}, equip = ['spear', 'guardian_crown'] }},
            {{ id = 'd', kind = 'dummy', at = [2, 0] }}]"
        ));
        let wounds = run.strike("p", "d").wait(60).wounds("d");
        assert_eq!(wounds.iter().filter(|wound| wound.1 == 42.5).count(), guards);
        assert_eq!(run.sanity("p"), sanity - guards as f64);
    }
}

#[test]
fn the_crown_raises_an_ally_from_each_three_pieces_of_glass_and_three_at_most() {
    for (glass, allies, left) in [(2, 0, 2), (4, 1, 1), (14, 3, 5)] {
        let mut run =
            armed("guardian_crown", &format!("{{ kind = 'moon_glass', count = {glass}, at = [5, 0], radius = 1.5 }}"));
        assert_eq!((run.wait(600).count("evolved_guard"), run.count("moon_glass")), (allies, left));
        assert_eq!(run.health("p"), 150.0);
    }
}

#[test]
fn blasts_are_still_the_prism_s_while_it_dies() {
    let mut run = attacking("prism", 8.0, "beam");
    assert_eq!(run.wait(40).act("g", "kill", "").wait(40).wounds("p"), [(37, 112.5), (59, 112.5)]);
}

#[test]
fn a_save_during_the_prism_s_death_ends_in_one_lot_of_loot() {
    for tick in [1, 64, 68, 110] {
        let mut run = duel("prism", 12.0);
        let mut run = run.act("g", "kill", "").wait(tick).reloaded();
        let dropped = run.count("moon_glass");
        assert_eq!(run.wait(125).count("guardian"), 0, "{tick}");
        assert_within(run.count("moon_glass"), 9..=19);
        assert!(dropped == 0 || dropped == run.count("moon_glass"), "{tick}");
    }
}
