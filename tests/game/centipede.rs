//! The centipede. The checks on its joints and link angles are beside its code.

use lurelight::EntitySnapshot;

use crate::run::{Run, apart, assert_near, assert_within};

/// The centipede `c`, just assembled from the origin westward, among other spawns. Nothing sleeps.
fn rift(others: &str) -> Run {
    let mut run = Run::new(&format!("world.dormancy = false\nspawn = [{{ id = 'c', kind = 'centipede' }}, {others}]"));
    run.wait(1);
    run
}

/// With a player `p` far off, and a centipede that cannot walk.
fn rooted(gear: &str) -> Run {
    let scenario = format!(
        "world.dormancy = false\nspawn = [{{ id = 'c', kind = 'centipede' }}, {{ id = 'p', kind = 'player', at = [-9, 3], carry = [{gear}] }}]"
    );
    let mut run = Run::tuned(&scenario, "centipede.speed = 0\nweapons.pickaxe.damage = 34");
    run.wait(1);
    run
}

impl Run {
    /// From head A to head B.
    fn body(&self) -> Vec<EntitySnapshot> {
        let snapshot = self.simulation.snapshot();
        snapshot.entity("c").unwrap().pieces.iter().map(|piece| snapshot.entity(piece).unwrap().clone()).collect()
    }

    fn lead(&self) -> String {
        self.get("c").lead.unwrap()
    }

    fn grown(&mut self, torsos: u32) -> &mut Self {
        (0..torsos).for_each(|_| _ = self.act("c", "grow", ""));
        self
    }

    fn remains(&self) -> u32 {
        ["centipede", "centipede_head", "centipede_torso"].map(|kind| self.count(kind)).iter().sum()
    }
}

fn worst_spacing(body: &[EntitySnapshot]) -> f64 {
    body.windows(2).map(|pair| (apart(pair[0].at, pair[1].at) - 3.0).abs()).fold(0.0, f64::max)
}

#[test]
fn it_is_assembled_in_a_line_with_a_head_at_each_end_and_a_leads() {
    let run = rift("");
    let body: Vec<_> = run.body().into_iter().map(|piece| (piece.kind == "centipede_head", piece.at)).collect();
    assert_eq!(body, (0..7).map(|place| (place % 6 == 0, [f64::from(place * -3), 0.0])).collect::<Vec<_>>());
    assert_eq!(run.lead(), run.body()[0].id);
}

#[test]
fn neighbours_stay_three_apart_through_a_minute_of_wandering() {
    let mut run = rift("");
    let mut walked = 0.0;
    for _ in 0..600 {
        let before = run.body()[3].at;
        let body = run.wait(3).body();
        walked += apart(before, body[3].at);
        assert!(worst_spacing(&body) <= 0.3, "at tick {}", run.now());
    }
    assert_within(walked, 200.0..=310.0);
    assert!(run.body().iter().all(|piece| piece.target.is_none()));
}

#[test]
fn twenty_pieces_keep_their_spacing_among_obstacles_for_two_minutes_on_ten_seeds() {
    let rows = format!("'{}', ", ".".repeat(36)).repeat(24);
    // It smashes the rocks and is stopped by the dummies.
    let scenario = format!(
        "world = {{ dormancy = false, map = [{rows}] }}
        spawn = [
            {{ id = 'c', kind = 'centipede', at = [28, 0] }},
            {{ kind = 'boulder', count = 12, at = [0, 25], radius = 20 }}, {{ kind = 'boulder', count = 12, at = [0, -25], radius = 20 }},
            {{ kind = 'dummy', count = 8, at = [50, 0], radius = 18, invincible = true }},
        ]"
    );
    let scenario = lurelight::Scenario::parse("test", &scenario).unwrap();
    let scenario = scenario.with_tuning(&crate::run::scratch_file("long.toml", "centipede.torsos = 18")).unwrap();
    for seed in 0..10 {
        let mut simulation = lurelight::Simulation::new(&scenario.clone().with_seed(seed));
        let errors: Vec<f64> = (0..3600)
            .map(|_| {
                simulation.step();
                simulation.take_records();
                let things = simulation.entities();
                worst_spacing(
                    &things.into_iter().filter(|thing| thing.kind.starts_with("centipede_")).collect::<Vec<_>>(),
                )
            })
            .collect();
        let (strained, worst) =
            (errors.iter().filter(|error| **error > 0.3).count(), errors.iter().copied().fold(0.0, f64::max));
        assert!(strained <= 36 && worst < 1.0, "seed {seed}: {strained} ticks off by 0.3, and the worst by {worst}");
    }
}

#[test]
fn handing_over_stops_it_where_it_stands_and_then_it_walks_out_the_other_way() {
    let mut run = rift("");
    let before = run.wait(60).body();
    let (a, b) = (&before[0].id, &before[6].id);
    let after = run.act("c", "hand_over", &format!("target = '{b}'")).wait(5).body();
    assert_eq!(run.lead(), *b);
    assert!(
        before.iter().zip(&after).all(|(was, is)| apart(was.at, is.at) < 0.1 && !is.tags.contains(&"moving".into()))
    );
    run.wait(25).act("c", "hand_over", &format!("target = '{b}'"));
    assert!(run.ticks_of("c", "handover").len() == 2 && run.is(b, "moving"));
    run.wait(30);
    assert!(apart(run.get(b).at, before[5].at) > 6.0 && apart(run.get(a).at, before[2].at) < 4.0);
}

#[test]
fn left_alone_it_changes_ends_now_and_then() {
    let mut run = rift("");
    let turns = run.to(9000).ticks_of("c", "handover");
    assert_within(turns.len(), 8..=25);
    assert!(turns[1..].iter().all(|tick| tick % 90 == 0));
}

#[test]
fn five_meals_grow_a_torso_and_leave_that_head_full_for_a_minute() {
    let scenario = "world.dormancy = false
        spawn = [{ id = 'c', kind = 'centipede' }, { kind = 'monster_meat', count = 7, at = [2, 0], radius = 0.3 }]";
    let mut run = Run::tuned(
        scenario,
        "centipede.speed = 0\ncentipede.feed.range = 3\ncentipede.wander = { stride = 0, switch_odds = [0, 0, 0, 0, 0, 0] }",
    );
    let head = run.wait(1).lead();
    let fifth = [(); 5].map(|()| run.until(&head, "ate", 100))[4];
    assert_eq!((run.body().len(), run.count("monster_meat"), run.health("c")), (8, 2, 2000.0));
    assert_eq!(run.records.iter().filter(|record| record.event == "grow_segment").count(), 1);
    let mut reloaded = run.to(fifth + 900).reloaded();
    assert_within(run.until(&head, "eat", 1000) - fifth, 1800..=1815);
    assert_eq!(reloaded.until(&head, "eat", 1000), run.now());
}

#[test]
fn it_turns_aside_for_bait() {
    let scenario = "world.dormancy = false
        spawn = [{ id = 'c', kind = 'centipede' }, { kind = 'poop', at = [6, 6] }, { kind = 'turnip', at = [5, 0] }]";
    let mut run = Run::tuned(scenario, "centipede.feed.min_age = 0");
    let head = run.wait(1).lead();
    run.until(&head, "ate", 200);
    assert_eq!((run.count("poop"), run.count("turnip")), (0, 1));
}

#[test]
fn it_grows_where_it_is_told_and_to_twenty_pieces_with_the_heads_at_the_ends() {
    let mut run = rift("");
    let old: Vec<String> = run.body().into_iter().map(|piece| piece.id).collect();
    let new = run.act("c", "grow", "slot = 3").body();
    assert!(!old.contains(&new[3].id) && new[3].at == new[2].at && new[4].id == old[3]);
    run.act("c", "grow", "slot = 99").wait(40).act("c", "hand_over", "").grown(30);
    let heads: Vec<usize> = run
        .body()
        .iter()
        .enumerate()
        .filter(|(_, piece)| piece.kind == "centipede_head")
        .map(|(place, _)| place)
        .collect();
    assert_eq!(heads, [0, 19]);
    assert!(worst_spacing(&run.wait(45).body()) < 0.3);
}

#[test]
fn it_halts_while_any_piece_is_dormant() {
    let mut run = Run::new("spawn = [{ id = 'c', kind = 'centipede' }, { id = 'p', kind = 'player', at = [0, 30] }]");
    let stands_with_player_at = |run: &mut Run, x: f64| {
        let before = run.act("p", "teleport", &format!("to = [{x}, 0]")).wait(2).body();
        before.iter().zip(run.wait(40).body()).all(|(was, is)| apart(was.at, is.at) < 0.01)
    };
    // Head B is at -18, and the torso beside it at -15. Things sleep beyond 76.8 and wake within 64.
    run.wait(1);
    assert_eq!([60.0, 63.0, 48.0, 45.0].map(|x| stands_with_player_at(&mut run, x)), [true, true, true, false]);
}

#[test]
fn a_dormant_piece_is_still_solid() {
    let scenario = "spawn = [{ id = 'c', kind = 'centipede' }, { id = 'p', kind = 'player', at = [-7.5, 5] }]";
    let mut run = Run::tuned(scenario, "dormancy = { wake_within = 0, sleep_beyond = 1 }\ncentipede.speed = 0");
    run.wait(2).act("p", "walk", "to = [0, -1]").wait(60);
    assert!(run.body().iter().all(|piece| run.sequence(&piece.id, &["entitysleep", "entitywake"]) == ["entitysleep"]));
    // Wedged between two torsos, 2 from the middle of each.
    assert_near(run.get("p").at[1], 1.32, 0.1);
}

#[test]
fn removing_a_piece_or_the_controller_removes_it_all_without_loot() {
    for who in ["#4", "c"] {
        let mut run = rift("");
        assert_eq!(run.act(who, "remove", "").wait(1).simulation.snapshot().entities, []);
    }
}

#[test]
fn a_piece_cannot_be_teleported_but_the_controller_takes_the_body_along() {
    let mut run = rift("");
    assert_eq!(run.act("#3", "teleport", "to = [50, 50]").get("#3").at, [-3.0, 0.0]);
    let body = run.act("c", "teleport", "to = [50, 50]").wait(10).body();
    assert!(apart(body[3].at, [50.0, 50.0]) < 2.0 && worst_spacing(&body) < 0.3);
}

#[test]
fn an_ordinary_weapon_bounces_off() {
    let mut run = rooted("'spear'");
    let torso = run.body()[3].id.clone();
    run.act("p", "equip", "item = 'spear'").wait(1).strike("p", &torso);
    assert_eq!(
        (run.health("c"), run.sequence("p", &["recoil_off", "weapontooweak"])),
        (2000.0, vec!["recoil_off", "weapontooweak"])
    );
    assert_eq!(run.sequence(&torso, &["blocked", "attacked"]), ["blocked"]);
}

#[test]
fn tough_hits_are_dampened_and_the_seventh_flips_it_open_to_anything_for_200_ticks() {
    let mut run = rooted("'pickaxe', 'spear'");
    let (lead, torso) = (run.lead(), run.body()[3].id.clone());
    assert_near(run.act("p", "equip", "item = 'pickaxe'").wait(1).strike("p", &torso).health("c"), 1975.43, 0.005);
    (0..5).for_each(|_| _ = run.strike("p", &torso));
    assert!(!run.is(&lead, "struggling"));
    let flipped = run.strike("p", &torso).ticks_of(&lead, "struggle_pre")[0];
    assert!(run.body().iter().all(|piece| piece.tags.contains(&"struggling".into())));
    let loss_at =
        |run: &mut Run, tick| run.to(tick).health("c") - run.act(&torso, "damage", "amount = 34; by = 'p'").health("c");
    assert_near(loss_at(&mut run, flipped + 199), 24.57, 0.005);
    assert_eq!(loss_at(&mut run, flipped + 200), 0.0);
    assert!(run.act(&torso, "shock", "amount = 5").wait(2).ticks_of(&torso, "shocked").is_empty());
}

#[test]
fn a_walking_piece_tramples_a_player_two_ticks_after_touching_and_then_spares_them_for_45() {
    let mut run = rift("{ id = 'p', kind = 'player', at = [0, 50], health = 900 }");
    let beside = |run: &mut Run| {
        let [x, y] = run.body()[3].at;
        run.act("p", "teleport", &format!("to = [{x}, {}]", y + 1.2)).wait(1);
    };
    let start = run.wait(20).now();
    (0..60).for_each(|_| beside(&mut run));
    assert_eq!(run.wounds("p"), [(start + 3, 125.0), (start + 50, 125.0)]);
    assert_eq!(run.ticks_of("p", "knockback_landed").len(), 2);

    let mut run = rooted("");
    assert_eq!(run.act("p", "move", "to = [-9, 0]").wait(60).health("p"), 150.0);
}

#[test]
fn it_smashes_pots_and_destroys_rocks_in_its_way() {
    let ring = |kind: &str| {
        (0..24)
            .map(|step| f64::from(step - 12) / 6.0)
            .map(|turn| format!("{{ kind = '{kind}', at = [{}, {}] }},", 5.0 * turn.cos(), 5.0 * turn.sin()))
            .collect::<String>()
    };
    for (kind, event) in [("pot", "death"), ("stalagmite", "workfinished")] {
        let mut run = rift(&ring(kind));
        assert!(!run.wait(40).of_kind(kind, event).is_empty(), "{kind}");
    }
}

#[test]
fn each_piece_drops_its_own_loot_once_however_the_death_is_saved() {
    let mut run = rift("");
    run.wait(30).act("c", "kill", "");
    for _ in 0..7 {
        let mut loaded = run.reloaded();
        assert_eq!((loaded.wait(91).count("monster_meat"), loaded.count("glow_berry"), loaded.remains()), (7, 2, 0));
        run.wait(2);
    }
    assert_eq!((run.wait(70).remains(), run.wait(7).remains()), (8, 0));
    assert_eq!((run.count("monster_meat"), run.count("glow_berry")), (7, 2));
}

#[test]
fn a_bent_body_loads_in_the_same_order_and_places_with_the_same_head_leading() {
    let mut run = rift("");
    run.grown(2).wait(200).act("c", "damage", "amount = 34");
    let shape =
        |run: &Run| (run.body().into_iter().map(|piece| (piece.kind, piece.at)).collect::<Vec<_>>(), run.health("c"));
    for _ in 0..12 {
        let mut loaded = run.wait(95).reloaded();
        assert_eq!(shape(&loaded), shape(&run));
        assert_eq!(loaded.lead(), run.lead());
        assert!(loaded.wait(60).body().len() == 9 && worst_spacing(&loaded.body()) < 0.3);
    }
}

#[test]
fn grown_to_full_length_in_a_tight_room_it_neither_bursts_nor_leaves() {
    for seed in 0..4 {
        let scenario = "world = { dormancy = false, map = ['......', '......', '......', '......', '......'] }
            spawn = [{ id = 'c', kind = 'centipede', at = [-9, -7] }]";
        let mut run = Run::seeded(scenario, seed);
        for step in 0..200 {
            for piece in run.grown(u32::from(step % 4 == 0)).wait(6).body() {
                assert!(
                    piece.at[0].abs() < 12.0 && piece.at[1].abs() < 10.0,
                    "seed {seed}: {piece:?} at tick {}",
                    run.now()
                );
            }
        }
        assert_eq!(run.body().len(), 20);
    }
}

#[test]
fn a_torso_and_a_head_can_be_added_at_the_end_and_only_a_head_takes_the_lead() {
    let mut run = Run::new("world.dormancy = false\nspawn = [{ id = 'c', kind = 'centipede' }]");
    run.wait(2).act("c", "hand_over", "").act("c", "add_torso", "").act("c", "hand_over", "").wait(60);
    let with_a_torso = run.get("c");
    assert_eq!((with_a_torso.pieces.len(), with_a_torso.lead.as_ref()), (8, with_a_torso.pieces.first()));

    let mut run = run.reloaded();
    let with_a_head = run.act("c", "add_head", "").act("c", "hand_over", "").get("c");
    assert_eq!((with_a_head.pieces.len(), with_a_head.lead.as_ref()), (9, with_a_head.pieces.last()));
    let pieces = run.wait(200).get("c").pieces;
    for pair in pieces.windows(2) {
        assert_near(apart(run.get(&pair[0]).at, run.get(&pair[1]).at), 3.0, 0.3);
    }
}

#[test]
fn a_random_hand_over_goes_to_either_head() {
    let mut run = Run::new("world.dormancy = false\nspawn = [{ id = 'c', kind = 'centipede' }]");
    let before = run.wait(2).ticks_of("c", "handover").len();
    (0..40).for_each(|_| _ = run.act("c", "random_hand_over", ""));
    assert_within(run.ticks_of("c", "handover").len() - before, 10..=30);
}
