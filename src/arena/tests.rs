use std::collections::BTreeSet;

use bevy::prelude::{Vec2, default};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use strum::VariantArray;

use super::library::{self, Claim};
use super::*;
use crate::save::tests::MemoryStore;
use crate::sim::core::{Kind, Tile};

fn open(text: &str) -> Document {
    Document::open(text).unwrap()
}

fn edited(text: &str, change: impl FnOnce(&mut Text)) -> String {
    let mut document = open(text);
    document.edit(false, change).unwrap();
    document.text().to_string()
}

#[test]
fn every_built_in_scenario_and_room_is_written_back_as_it_was() {
    for (name, text) in templates::all() {
        let mut document = open(text);
        assert_eq!((&**document.text(), document.playable().err()), (text, None), "{name}");
        document.edit(false, |toml| toml.set(&Table::Top, "expedition", false)).unwrap();
        document.edit(false, |toml| toml.unset(&Table::Top, "expedition")).unwrap();
        assert_eq!(&**document.text(), text, "{name}");
    }
}

#[test]
fn an_edit_changes_only_its_own_line_and_a_heading_outlives_the_first_thing_under_it() {
    let tables = "# Me.\n[[spawn]]\nkind = 'player'\nat = [0, 0] # Here.\n\n# Foes.\n[[spawn]]\nkind = 'worm'\n\n[[spawn]]\nkind = 'pot'\n";
    let list = "spawn = [\n    { kind = 'player', at = [0, 0] },\n    # Foes.\n    { kind = 'worm' },\n    { kind = 'pot' }, # Last.\n]\n";
    for (text, worm) in [(tables, "[[spawn]]\nkind = 'worm'\n\n"), (list, "    { kind = 'worm' },\n")] {
        assert_eq!(edited(text, |toml| toml.shift(0, Vec2::new(1.26, -2.0))), text.replace("[0, 0]", "[1.3, -2]"));
        assert_eq!(edited(text, |toml| toml.delete(&[1].into())), text.replace(worm, ""));
    }
    let longer = list.replace("# Last.\n", "# Last.\n    { kind = \"worm\", at = [1, 1] },\n");
    assert_eq!(edited(list, |toml| _ = toml.place(Kind::Worm.into(), Vec2::ONE)), longer);
}

const TWO_WAVES: &str = "
spawn = [
    { kind = 'player' },
    { id = 'first', kind = 'worm' },
    { id = 'second', kind = 'worm', when = { dead = 'first' } },
]
act = [{ who = 'first', do = 'ignite', when = { who = 'first', health_below = 0.5 } }]
goal = { kill = ['first', 'second'] }
";

#[test]
fn the_goal_and_the_triggers_follow_a_new_name_a_new_count_and_a_deletion() {
    let mut document = open(TWO_WAVES);
    for (key, value) in [("id", toml_edit::Value::from("scout")), ("count", 2.into())] {
        document.edit(false, |toml| toml.relabel(1, |toml| toml.set(&Table::spawn(1), key, value))).unwrap();
        assert_eq!(document.playable().err(), None);
    }
    assert_eq!(document.toml().strings(&Table::spawn(2), "when.dead"), ["scout1", "scout2"]);
    document.edit(false, |toml| toml.delete(&[2].into())).unwrap();
    assert_eq!(document.toml().strings(&Table::Goal, "kill"), ["scout1", "scout2"]);
    document.edit(false, |toml| toml.delete(&[1].into())).unwrap();
    assert!(document.playable().err().unwrap().contains("unknown id or kind to kill `scout1`"));
}

#[test]
fn an_edit_that_cannot_be_shown_is_refused_and_one_that_cannot_be_played_says_why() {
    let mut document = open(TWO_WAVES);
    let refusal = document.edit(false, |toml| toml.set(&Table::spawn(2), "id", "first"));
    assert_eq!((refusal, &**document.text()), (Err("the id `first` is already taken".into()), TWO_WAVES));
    let changes: [(fn(&mut Text), &str); 3] = [
        (|toml| toml.delete(&[0].into()), "there is no player"),
        (|toml| toml.set_strings(&Table::Goal, "kill", &[]), "the goal names nothing"),
        (|toml| toml.set_strings(&Table::spawn(2), "when.dead", &[]), "a trigger names nothing"),
    ];
    for (change, problem) in changes {
        assert!(open(&edited(TWO_WAVES, change)).playable().err().unwrap().starts_with(problem), "{problem}");
    }
}

#[test]
fn painting_beyond_the_edge_grows_the_map_and_moves_nothing() {
    let document = open(templates::BLANK);
    let (map, far) = (document.at_rest().map(), Vec2::new(50.0, -22.0));
    let grown = ground::painted(map, &ground::stroke(map, far, far, 1).collect(), Tile::Moss);
    assert_eq!(grown.tile_at(far), Tile::Moss);
    assert!(map.land_cells().all(|cell| grown.tile_at(map.centre_of(cell)) == Tile::Mud));
    assert_eq!(grown.land_cells().count(), map.land_cells().count() + 1);
    assert_eq!(ground::flood(&grown, Vec2::ZERO).len(), map.land_cells().count());
    let widest = ground::painted(map, &ground::rectangle(map, Vec2::ZERO, Vec2::X * 9000.0), Tile::Ash);
    assert_eq!(widest.size().x, 500);
}

#[test]
fn a_foe_of_the_cave_is_taken_in_whole() {
    for foe in templates::cave_foes().prefabs() {
        let document = open(&edited(templates::BLANK, |toml| toml.take_in(foe)));
        assert_eq!(document.at_rest().variants().overlay(foe.variant), templates::cave_foes().overlay(foe.variant));
    }
}

#[test]
fn two_windows_on_one_arena_keep_both_versions() {
    let (store, mut first) = (MemoryStore::default(), Claim { id: None, seen: default() });
    assert_eq!(first.keep(&store, &"name = 'A'".into(), 5), Ok(false));
    let mut second = Claim { id: first.id, seen: first.seen.clone() };
    assert_eq!(first.keep(&store, &"name = 'B'".into(), 5), Ok(false));
    assert_eq!(second.keep(&store, &"name = 'C'".into(), 5), Ok(true));
    assert_eq!(library::list(&store).unwrap().iter().map(|id| id.name(&store)).collect::<Vec<_>>(), ["C", "B"]);
}

fn change_at_random(document: &mut Document, (sort, choice, x, y, continues): (u8, usize, f32, f32, bool)) {
    let (at, map) = (Vec2::new(x, y), document.at_rest().map().clone());
    let spawn = choice % document.toml().len(List::Spawn).max(1);
    let table = Table::spawn(spawn);
    let change = |toml: &mut Text| match sort {
        0 => _ = toml.place(Kind::VARIANTS[choice % Kind::VARIANTS.len()].into(), at),
        1 => toml.shift(spawn, at),
        2 => _ = toml.duplicate(spawn, at),
        3 => toml.delete(&BTreeSet::from([spawn])),
        4 => toml.relabel(spawn, |toml| toml.set(&table, "id", ["é", "è", "player"][choice % 3])),
        5 => toml.set_map(&ground::painted(&map, &ground::stroke(&map, at, -at, 2).collect(), Tile::Water)),
        6 => toml.set(&Table::Top, "briefing", format!("\"{x}\"\n'''é")),
        7 => toml.set(&table, "when.tick", choice as i64),
        8 => templates::cave_foes().prefabs().skip(choice % 8).take(1).for_each(|foe| toml.take_in(foe)),
        _ => toml.unset(&Table::Top, "goal"),
    };
    document.edit(continues, change).ok();
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn undoing_every_edit_gives_the_first_text_back_and_redoing_them_the_last(
        template in 0..templates::all().count(),
        changes in prop::collection::vec((0..10_u8, 0..1000_usize, -60.0..60_f32, -60.0..60_f32, any::<bool>()), 1..12),
    ) {
        let (_, first) = templates::all().nth(template).unwrap();
        let mut document = open(first);
        changes.into_iter().for_each(|change| change_at_random(&mut document, change));
        let last = document.text().clone();
        while document.can_undo() {
            document.undo();
        }
        prop_assert_eq!(&**document.text(), first);
        while document.can_redo() {
            document.redo();
        }
        prop_assert_eq!(document.text(), &last);
    }
}
