//! Kinds with overlays of their own.

use lurelight::Scenario;

use crate::run::Run;

const VARIANTS: &str = "
    [variants.red_worm]
    base = 'worm'
    name = 'Red Worm'
    tint = '#ff6a5a'
    scale = 0.7
    pace = { attack = 1.25 }
    loot = ['bone_shard', 'pike']
    numbers.worm = { health = 80, fighter.damage = 10 }

    [variants.redder_worm]
    base = 'Red Worm'
    numbers.worm.health = 20

    [variants.pike]
    base = 'spear'
    numbers.weapons.spear.damage = 80";

fn with(keys: &str) -> Run {
    Run::new(&format!("world.dormancy = false\n{keys}\n{VARIANTS}"))
}

fn refusal(text: &str) -> String {
    Scenario::parse("test", text).err().expect("it should be refused").to_string()
}

/// How long after the start of its attack it bites.
fn bite_delay(keys: &str) -> u32 {
    let mut run = with(&format!("spawn = [{{ id = 'p', kind = 'player' }}, {{ id = 'w', at = [2, 0], {keys} }}]"));
    run.act("w", "target", "target = 'p'").act("w", "state", "state = 'attack'");
    run.until("p", "attacked", 300)
}

#[test]
fn a_variant_has_its_own_numbers_and_leaves_its_kind_alone() {
    let spawns = "spawn = [{ id = 'a', kind = 'worm' }, { id = 'b', kind = 'red_worm', at = [9, 0] }, \
        { id = 'c', kind = 'redder_worm', at = [0, 9] }, { id = 'd', kind = 'red_worm', at = [9, 9], numbers.worm.health = 5 }]";
    let first = with(spawns);
    for run in [&first, &first.reloaded()] {
        assert_eq!(["a", "b", "c", "d"].map(|id| run.health(id)), [900.0, 80.0, 20.0, 5.0]);
        assert_eq!((run.get("b").kind, run.get("b").variant), ("worm".into(), Some("red_worm".into())));
        assert_eq!(["worm", "red_worm"].map(|kind| run.simulation.snapshot().count(kind)), [4, 2]);
    }
}

#[test]
fn a_state_and_all_its_steps_run_at_their_pace() {
    assert_eq!(bite_delay("kind = 'worm'"), 25);
    assert_eq!(bite_delay("kind = 'red_worm'"), 20);
    assert_eq!(bite_delay("kind = 'redder_worm'"), 20);
    assert_eq!(bite_delay("kind = 'worm', pace.attack = 0.1"), 250);
    assert_eq!(bite_delay("kind = 'worm', pace.attack = 10"), 3);
}

#[test]
fn a_save_in_the_middle_of_a_paced_state_bites_on_time() {
    let mut run = with("spawn = [{ id = 'p', kind = 'player' }, { id = 'w', kind = 'red_worm', at = [2, 0] }]");
    let mut run = run.act("w", "target", "target = 'p'").act("w", "state", "state = 'attack'").to(11).reloaded();
    assert_eq!((run.until("p", "attacked", 30), run.health("p")), (20, 140.0));
}

#[test]
fn its_loot_replaces_all_that_its_kind_and_its_parts_drop() {
    for kind in ["worm", "worm_boss", "centipede", "guardian", "evolved_guard", "pot"] {
        let mut run = with(&format!("spawn = [{{ id = 'it', kind = '{kind}', loot = ['pike', 'salve'] }}]"));
        // The guardian has a second life.
        for tick in [400, 900] {
            if run.to(tick).simulation.entities().iter().any(|thing| thing.id == "it") {
                run.act("it", "kill", "");
            }
        }
        run.to(1400);
        let left = run.simulation.entities().into_iter().filter(|thing| thing.health.is_none());
        let left: Vec<_> = left.map(|thing| thing.variant.unwrap_or(thing.kind)).collect();
        assert_eq!(left, ["pike", "salve"], "of a {kind}");
    }
}

#[test]
fn a_weapon_is_named_by_its_variant_and_does_not_stack_with_its_kind() {
    let mut run = with(
        "variants.big_dart = { base = 'sleep_dart', numbers.weapons.sleep_dart.damage = 7 }
        spawn = [
            { id = 'p', kind = 'player', carry = ['spear', 'pike', 'sleep_dart', 'big_dart', 'big_dart'] },
            { id = 'd', kind = 'dummy', at = [1.5, 0] },
        ]",
    );
    let whole = run.health("d");
    run.act("p", "equip", "item = 'pike'").wait(2).strike("p", "d");
    assert_eq!(whole - run.health("d"), 80.0);
    run.act("p", "equip", "item = 'big_dart'").wait(2).strike("p", "d").wait(15);
    assert_eq!(whole - run.health("d"), 87.0);
    assert_eq!(run.get("p").item_variants, ["big_dart", "pike"]);
}

#[test]
fn parts_take_the_overlay_of_their_whole() {
    let mut run = Run::new(
        "variants.small = { base = 'centipede', scale = 0.5, numbers.centipede.torsos = 1 }
        spawn = [{ id = 'c', kind = 'small' }]",
    );
    let pieces: Vec<_> = run.wait(2).get("c").pieces.iter().map(|piece| run.get(piece)).collect();
    assert_eq!(pieces.iter().map(|piece| piece.variant.as_deref()).collect::<Vec<_>>(), [Some("small"); 3]);
    assert!(((pieces[0].at[0] - pieces[1].at[0]).abs() - 1.5).abs() < 0.05, "{pieces:?}");
    assert_eq!(run.simulation.snapshot().count("small"), 1);
}

#[test]
fn goals_triggers_and_events_know_a_variant_by_its_name() {
    let mut run = with(
        "goal.kill = 'red_worm'
        spawn = [
            { id = 'p', kind = 'player', at = [-40, 0] },
            { id = 'plain', kind = 'worm' },
            { id = 'a', kind = 'red_worm', at = [9, 0] },
            { id = 'b', kind = 'red_worm', at = [9, 9], when.dead = 'red_worm' },
        ]
        act = [{ when = { who = 'b', event = 'spawned' }, who = 'p', do = 'say', text = '#1' }]",
    );
    run.to(5).act("a", "kill", "").to(9);
    assert!(!run.simulation.is_over());
    assert_eq!(run.of_kind("player", "said")[0].details["line"], "#1");
    assert!(run.act("b", "kill", "").wait(100).simulation.is_over());
    let removed = run.of_kind("worm", "removed");
    assert_eq!(removed.iter().map(|it| it.variant.as_deref()).collect::<Vec<_>>(), [Some("red_worm"); 2]);
}

#[test]
fn a_bad_variant_is_refused_with_its_line_and_its_cause() {
    for (keys, cause) in [
        ("base = 'wurm'", "unknown base `wurm`; did you mean `worm`?"),
        ("base = 'a'", "`a` never comes to a kind, since its bases go round in a circle"),
        ("pace.atack = 2\nbase = 'worm'", "unknown state `atack`; did you mean `attack`?"),
        ("pace.attack = 0\nbase = 'worm'", "`pace.attack` must be between 0.1 and 10, not 0"),
        ("scale = nan\nbase = 'worm'", "`scale` is not a number"),
        ("tint = 'red'\nbase = 'worm'", "a colour looks like \"#ff6a5a\", not \"red\""),
        ("name = \"a\\nb\"\nbase = 'worm'", "`name` must be plain text on one line"),
        ("loot = ['slave']\nbase = 'worm'", "unknown item `slave`; did you mean `salve`?"),
        ("numbers.worm.speed = 101\nbase = 'worm'", "`worm.speed` must be between 0 and 100, not 101"),
        ("components.walker.sped = 1\nbase = 'worm'", "unknown key `sped`; did you mean `speed`?"),
        ("components.walker.speed = -1\nbase = 'worm'", "`walker.speed` must be between 0 and 100, not -1"),
    ] {
        assert_eq!(refusal(&format!("[variants.a]\n{keys}")), format!("test:2: {cause}"));
    }
    assert!(refusal("variants.a.base = 'b'\nvariants.b.base = 'a'").ends_with("go round in a circle"));
    assert!(refusal("variants.Worm.base = 'pot'").ends_with("`Worm` is a kind, so a variant needs another name"));
}

#[test]
fn a_thing_becomes_another_variant_of_its_kind_and_keeps_its_wounds_and_its_own_edits() {
    let text = "
        variants.calm = { base = 'worm', numbers.worm.health = 100 }
        variants.cross = { base = 'worm', numbers.worm = { health = 200, lure.light = 1 } }
        variants.pike = { base = 'spear' }
        spawn = [{ id = 'w', kind = 'calm', state = 'lure', numbers.worm.lure.light = 3 }]
        act = [{ who = 'w', do = 'become', variant = 'cross', text = 'Enough.', when = { who = 'w', health_below = 0.6 } }]";
    let mut run = Run::new(text);
    run.act("w", "damage", "amount = 50").until("w", "became", 2);
    let worm = run.wait(25).reloaded().get("w");
    assert_eq!((worm.variant.as_deref(), worm.health, worm.light), (Some("cross"), Some(100.0), Some(3.0)));
    assert_eq!(run.sequence("w", &["became", "said"]), ["became", "said"]);

    let error =
        lurelight::Scenario::parse("test", &text.replace("variant = 'cross'", "variant = 'pike'")).err().unwrap();
    assert!(error.to_string().contains("variant of its kind `pike`"), "{error}");
}
