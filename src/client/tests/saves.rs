//! Runs, their save slots, and the questions before any is lost.

use super::*;
use crate::client::saves::SaveRequest;
use crate::save::runs::{SaveName, Slot};
use crate::save::store::Store;
use crate::sim::core::TICKS_PER_SEC;
use crate::sim::edit::Edit;

#[test]
fn an_expedition_outlives_an_encounter_another_expedition_and_a_sudden_end() {
    let store = MemoryStore::default();
    let mut window = Window::open(&store);
    let first = window.play("expedition").frames(50).now();
    let id = window.runs()[0].id;
    let grove = window.play("lure_grove").frames(700).now();
    let last = window.play("expedition").frames(100).now();
    // As when the system ends the game: there is no further frame.
    drop(window);

    let mut window = Window::open(&store);
    let ticks = window.ticks();
    assert!(last - ticks[0] <= TICKS_PER_SEC, "{ticks:?}, played to {last}");
    assert_eq!(ticks[1..], [first + 1, grove + 1], "each was left a frame later");
    window.send(SaveRequest::Reopen(id));
    assert_eq!((window.frames(9).now(), window.menu(), window.runs().len()), (first + 1, Menu::Pause, 3));
}

#[test]
fn an_imported_save_is_stored_at_once_and_an_edit_while_paused_is_kept() {
    let store = MemoryStore::default();
    let mut window = Window::open(&store);
    let imported = Scenario::parse("file", include_str!("../../../tests/fixtures/save-version-1.json"));
    window.send(Start::new_run(imported.ok()));
    assert_eq!(window.ticks(), [400]);

    let kind = crate::sim::core::Kind::Centipede;
    crate::history::edit(window.pause().0.world_mut(), Edit::Spawn { kind: kind.into(), at: Vec2::ZERO }, false)
        .unwrap();
    let (id, things) = (window.frames(20).runs()[0].id, window.0.world().ids());
    drop(window);
    assert_eq!(Window::open(&store).send(SaveRequest::Reopen(id)).0.world().ids(), things);
}

#[test]
fn nothing_of_an_unfinished_expedition_goes_without_a_yes() {
    let mut window = Window::open(&MemoryStore::default());
    let saved = window.play("expedition").frames(30).pause().send(SaveRequest::Save).now();
    window.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::None);
    let (played, id) = (window.frames(90).pause().now(), window.runs()[0].id);

    for request in [SaveRequest::Retreat, SaveRequest::Delete(id), SaveRequest::Load(id, SaveName::from(Slot::Manual))]
    {
        window.pause().send(request).frames(30);
        assert_eq!(
            (window.menu(), window.now(), window.ticks()),
            (Menu::Question, played, vec![played]),
            "{request:?}"
        );
    }
    assert_eq!(window.send(SaveRequest::Agree).ticks(), [saved]);
    assert_eq!(window.pause().send(SaveRequest::Retreat).send(SaveRequest::Agree).ticks(), [0]);
    assert_eq!(window.send(Start::TITLE).send(SaveRequest::Delete(id)).send(SaveRequest::Agree).ticks(), [0; 0]);
}

#[test]
fn two_windows_on_one_run_both_keep_their_progress() {
    let store = MemoryStore::default();
    let (mut one, mut other) = (Window::open(&store), Window::open(&store));
    let id = one.play("expedition").frames(10).pause().runs()[0].id;
    let further = other.send(SaveRequest::Continue(id)).frames(200).pause().now();
    other.runs();
    one.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::None);
    let nearer = one.frames(20).pause().now();
    let mut ticks = one.ticks();
    ticks.sort_unstable();
    assert_eq!(ticks, [nearer, further]);
}

#[test]
fn full_storage_is_reported_and_the_game_goes_on() {
    let mut window = Window::open(&MemoryStore { room: 100, ..default() });
    window.play("lure_grove").frames(10).pause().send(SaveRequest::Save);
    let notices = window.0.world_mut().resource_mut::<Messages<Notice>>().into_inner();
    assert_eq!(notices.drain().last(), Some(Notice::Fault("Not saved: the store is full.".into())));
    assert_eq!((window.menu(), window.runs().len()), (Menu::Pause, 0));
}

#[test]
fn an_autosave_that_failed_is_written_once_there_is_room() {
    let store = MemoryStore { room: 400_000, ..default() };
    store.put("clutter", &"x".repeat(199_950)).unwrap();
    let mut window = Window::open(&store);
    let played = window.play("lure_grove").frames(10).pause().frames(5).now();
    assert_eq!(window.ticks(), [0; 0]);
    store.remove("clutter").unwrap();
    drop(window);
    assert_eq!(Window::open(&store).ticks(), [played]);
}
