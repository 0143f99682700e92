//! The flare, and each creature's answer to it.

use crate::moves::lamplighter;
use crate::run::{Run, assert_within};

fn with_a_lantern(others: &str) -> Run {
    lamplighter("equip = ['hand_lantern', 'spear'], invincible = true", others)
}

impl Run {
    fn flare(&mut self) -> &mut Self {
        self.act("p", "flare", "").wait(2)
    }
}

#[test]
fn a_flare_burns_a_tenth_lights_nine_units_and_needs_three_seconds() {
    let mut run = with_a_lantern("");
    assert_eq!((run.flare().light("p"), run.wait(30).light("p")), (9.0, 4.0));
    while run.now() < 1200 {
        run.flare();
    }
    // A tenth would need the little that the lantern has burnt by itself.
    let flares = run.ticks_of("p", "flared");
    assert_eq!((flares.len(), flares[1] - flares[0]), (9, 90));
}

#[test]
fn it_forces_up_a_lure_a_mound_and_a_false_lantern_within_its_light() {
    let mut run = with_a_lantern(
        "{ id = 'lure', kind = 'worm', at = [2.4, 0], state = 'lure' }, { id = 'mound', kind = 'worm', at = [0, 8] },
         { id = 'far', kind = 'worm', at = [0, -10], state = 'lure' }, { kind = 'worm_lantern', at = [-5, 0] }",
    );
    run.flare().wait(1);
    assert_eq!(["lure", "mound", "far"].map(|worm| run.ticks_of(worm, "dazed").len()), [1, 1, 0]);
    assert_eq!((run.of_kind("lantern_worm", "dazed").len(), run.count("worm_lantern")), (1, 0));
    run.strike("p", "lure").strike("p", "lure");
    assert_eq!(run.health("lure"), 300.0 - 2.0 * 34.0);
}

#[test]
fn it_stops_a_bite_that_is_being_wound_up() {
    let mut run = lamplighter("equip = ['hand_lantern']", "{ id = 'w', kind = 'worm', at = [2, 0] }");
    run.until("w", "attack", 300);
    assert_eq!(run.wait(15).flare().wait(60).health("p"), 150.0);
}

#[test]
fn the_worm_bosss_head_stands_longer_after_a_flare_by_its_swelling_mound() {
    let [usual, dazzled] = [false, true].map(|flares| {
        let mut run = with_a_lantern("{ kind = 'worm_boss', at = [5.5, 0] }");
        if flares {
            run.to(100).flare();
        }
        run.to(400).of_kind("worm_boss_head", "move")[0].tick
    });
    assert_within(dazzled - usual, 119..=122);
}

#[test]
fn the_centipede_bolts_from_it_and_a_rock_then_tips_it_over() {
    for (rock, flips) in [("{ kind = 'boulder', at = [13, 0] }", true), ("", false)] {
        let mut run = with_a_lantern(&format!("{{ id = 'c', kind = 'centipede', at = [6, 0], facing = 90 }}, {rock}"));
        let lead = run.wait(2).get("c").lead.unwrap();
        let [x, y] = run.get(&lead).at;
        run.act("p", "teleport", &format!("to = [{}, {y}]", x - 5.0));
        if flips {
            let rock = run.all("boulder").remove(0).id;
            run.act(&rock, "teleport", &format!("to = [{}, {y}]", x + 7.0));
        }
        assert!(run.flare().wait(55).get(&lead).at[0] > x + 3.0);
        assert_eq!(run.is(&lead, "struggling"), flips);
    }
}

#[test]
fn it_holds_a_spirit_for_the_cage_and_draws_others() {
    for (kind, keys) in [("gestalt", ""), ("gestalt_guard", ""), ("evolved_guard", "health = 100")] {
        let mut run = with_a_lantern(&format!("{{ id = 'g', kind = '{kind}', at = [4, 0], {keys} }}"));
        let at = run.flare().wait(2).get("g").at;
        assert_eq!((run.wait(80).get("g").at, run.is("g", "gestaltcapturable")), (at, true), "{kind}");
    }
    let [unlit, lit] = [false, true].map(|flares| {
        let mut run = Run::new(
            "tuning = 'lamplighter'\nworld.lunar = true\nnumbers.gestalt_spawner.chances = [1, 1, 1]
             spawn = [{ id = 'p', kind = 'player', equip = ['hand_lantern'] }, { kind = 'gestalt_guard', at = [7, 0] }]",
        );
        if flares {
            run.to(20).flare();
        }
        run.to(30).count("gestalt")
    });
    assert_eq!(lit, unlit + 1);
}

#[test]
fn it_scatters_the_guardians_guards_and_shatters_its_spikes() {
    for flares in [false, true] {
        let others = "{ kind = 'large_guard', at = [5, 0], facing = 180 }, { kind = 'spike', at = [0, 5] }";
        let mut run = lamplighter("equip = ['hand_lantern']", others);
        if flares {
            run.to(10).flare();
        }
        run.to(60);
        assert_eq!((run.health("p") == 150.0, run.count("spike") == 0), (flares, flares));
    }
}
