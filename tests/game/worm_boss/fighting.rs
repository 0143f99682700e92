//! The harm that it does, and the harm that it takes.

use super::*;
use crate::run::assert_near;

#[test]
fn an_emergence_pounds_the_near_once_and_knocks_back_the_nearest() {
    let outcome = |x| {
        let mut run = with_player(x, "");
        run.to(FIRST_EMERGENCE + 15);
        (
            run.wounds("p"),
            run.count("worm_boss_head"),
            run.ticks_of("p", "knockback").is_empty(),
            run.is("p", "devoured"),
        )
    };
    assert_eq!(outcome(3.0), (vec![(FIRST_EMERGENCE + 7, 22.5)], 1, true, false));
    assert_eq!(outcome(2.2), (vec![(FIRST_EMERGENCE + 1, 22.5)], 1, true, false));
    assert_eq!(outcome(5.0), (vec![], 1, true, false));
    assert!(matches!(outcome(1.8), (_, _, false, false)));
}

#[test]
fn a_pound_takes_thirty_from_a_creature_and_destroys_what_can_be_worked_in_its_inner_ring() {
    let mut run = burrow(
        "{ id = 'd', kind = 'dummy', at = [0, 3.5] }, { kind = 'boulder', at = [-2.4, 0] }, { id = 'far', kind = 'boulder', at = [0, -3] }",
    );
    run.to(FIRST_EMERGENCE + 8);
    assert_eq!((run.health("d"), run.the("boulder").as_str()), (970.0, "far"));
}

#[test]
fn thorns_strike_every_six_ticks_and_the_third_knocks_back() {
    let mut run = with_player(300.0, "");
    run.to(FIRST_EMERGENCE + 40).put("p", [0.0, 2.2]);
    let knocked = run.until("p", "knockback", 30);
    assert_eq!(run.wounds("p"), [12, 6, 0].map(|before| (knocked - before, 14.0)));
}

#[test]
fn a_heavy_player_is_knocked_harder_and_keeps_their_feet() {
    let mut run = with_player(1.8, "equip = ['stone_armor']");
    run.to(FIRST_EMERGENCE);
    let knock = run.records.iter().find(|record| record.event == "knockback").unwrap();
    assert_eq!((knock.details["strength"].as_f64(), run.state("p").as_str()), (Some(1.3), "knockback_landed"));
}

#[test]
fn mounds_pass_each_hit_to_the_worm_and_only_a_flowing_one_replies() {
    let mut run = with_player(300.0, "equip = ['spear']");
    let [x, y] = run.to(FIRST_EMERGENCE + CYCLE - 31).get("b").at;
    run.put("p", [x + 0.5, y + 5.0]).to(FIRST_EMERGENCE + CYCLE + 8);
    let (mounds, mut replies) = (run.mounds(), Vec::new());
    for mound in [&mounds[0], &mounds[2]] {
        let before = run.health("p");
        run.put("p", [mound.at[0] + 2.9, mound.at[1]]).act(&mound.id, "damage", "amount = 34; by = 'p'");
        replies.push(before - run.health("p"));
    }
    assert_eq!((run.health("b"), run.health(&mounds[0].id), replies), (4932.0, 5000.0, vec![14.0, 0.0]));
}

#[test]
fn a_click_on_the_head_or_a_segment_strikes_its_mound() {
    let mut run = with_player(5.0, "equip = ['spear']");
    let head = run.to(FIRST_EMERGENCE + 7).the("worm_boss_head");
    assert_eq!(run.act("p", "activate", &format!("target = '{head}'")).wait(22).health("b"), 4966.0);

    let mut run = with_player(300.0, "equip = ['spear']");
    let segment = run.to(FIRST_EMERGENCE + 40).all("worm_boss_segment")[9].id.clone();
    let end = run.mounds()[1].clone();
    run.put("p", [end.at[0], end.at[1] + 2.9]).act("p", "activate", &format!("target = '{segment}'")).wait(2);
    assert_eq!(run.target("p"), Some(end.id));
}

#[test]
fn the_third_hit_within_three_seconds_lets_the_head_leave_at_once() {
    let busy_after_each = |gap: u32| {
        let mut run = digesting();
        let (head, mound) = (run.the("worm_boss_head"), run.mounds().pop().unwrap().id);
        [(); 3].map(|()| {
            let is_busy = run.act(&mound, "damage", "amount = 1").wait(1).is(&head, "busy");
            assert_eq!(run.state(&head), "hit");
            run.wait(gap - 1);
            is_busy
        })
    };
    assert_eq!([busy_after_each(13), busy_after_each(45)], [[true, true, false], [true; 3]]);
}

#[test]
fn an_empty_head_leaves_however_near_its_target_is_and_a_hit_holds_it_back() {
    let mut run = with_player(5.0, "");
    let head = run.to(FIRST_EMERGENCE).the("worm_boss_head");
    assert_eq!(
        (run.until(&head, "move", 30), run.until(&head, "removed", 30)),
        (FIRST_EMERGENCE + 20, FIRST_EMERGENCE + 27)
    );
    assert_eq!((run.state("b").as_str(), run.count("worm_boss_segment")), ("moving", 4));

    let mut run = with_player(5.0, "");
    let mound = run.to(FIRST_EMERGENCE + 25).the("worm_boss_dirt");
    assert_eq!(run.act(&mound, "damage", "amount = 1").wait(8).state(&head), "hit");
}

#[test]
fn one_electric_hit_shocks_head_and_tail_together_and_a_second_only_damages() {
    let mut run = digesting();
    let (ends, mound) = (["worm_boss_head", "worm_boss_tail"].map(|kind| run.the(kind)), run.mounds()[2].id.clone());
    let first = run.act(&mound, "shock", "amount = 10").now() + 1;
    run.wait(30).act(&mound, "shock", "amount = 10").wait(10);
    for end in &ends {
        assert_eq!(
            (
                run.of_kind(&run.get(end).kind, "newstate")
                    .iter()
                    .filter(|it| it.details["state"] == "sync_electrocute")
                    .count(),
                run.ticks_of(end, "sync_electrocute").last()
            ),
            (1, Some(&first))
        );
    }
    // A mound is wet.
    assert_eq!(run.health("b"), 4950.0);
    assert_eq!(run.act(&mound, "send", "event = 'electrocute'").wait(1).state(&ends[0]), "sync_electrocute");
}

#[test]
fn a_shock_during_a_meal_draws_it_out_once_and_loses_no_chew() {
    let mut run = with_player(1.0, "");
    let (head, mound) = (run.to(FIRST_EMERGENCE + 44).the("worm_boss_head"), run.the("worm_boss_dirt"));
    run.act(&mound, "send", "event = 'electrocute'").wait(25).act(&mound, "send", "event = 'electrocute'").wait(120);
    let meals = run.ticks_of(&head, "eat");
    assert_eq!((meals[1] - meals[0], meals[2] - meals[1], run.health("p")), (5 + 34, 24, 108.0));
}

#[test]
fn it_tires_of_a_target_after_twenty_seconds_and_turns_on_a_player_who_hits_it() {
    let scenario = "world = { dormancy = false, map = ['.....#...', '.....#...', '.....#...', '.....#...', '.....#...'] }
        spawn = [{ id = 'b', kind = 'worm_boss', at = [-8, 0] }, { id = 'p', kind = 'player', at = [16, 0] }, { id = 'q', kind = 'player', at = [17, 5] }]";
    let mut run = Run::new(scenario);
    let found = run.until("b", "newcombattarget", 31);
    assert_eq!(run.target("b").as_deref(), Some("p"));
    assert_eq!(run.act("b", "damage", "amount = 1; by = 'q'").target("b").as_deref(), Some("q"));
    crate::run::assert_within(run.until("b", "losttarget", 700) - found, 601..=631);
}

#[test]
fn the_head_s_mound_drains_sanity_faster_when_it_has_a_target() {
    for (tags, rate) in [("[]", 6.6667), ("['notarget']", 1.6667)] {
        let mut run = with_player(5.0, &format!("tags = {tags}"));
        let before = run.to(60).sanity("p");
        assert_near(before - run.to(90).sanity("p"), rate / 25.0, 0.002);
    }
}
