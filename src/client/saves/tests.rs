//! A window with no screen: the session and the saves, on a stepped clock.

use std::time::Duration;

use bevy::state::app::StatesPlugin;
use bevy::time::{TimePlugin, TimeUpdateStrategy};

use super::*;
use crate::client::settings::Settings;
use crate::client::{Launch, Screen, coop, session};
use crate::save::runs::{self, Run, SaveName};
use crate::save::tests::MemoryStore;
use crate::sim::core::{Access, TICK_SECS, TICKS_PER_SEC, Ticks};
use crate::sim::edit::Edit;

struct Window(App);

impl Window {
    fn open(store: &MemoryStore) -> Self {
        let mut app = App::new();
        app.add_plugins((TaskPoolPlugin::default(), TimePlugin, StatesPlugin))
            .add_plugins((crate::sim::plugin, crate::scenario::plugin, crate::net::plugin))
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(TICK_SECS)))
            .insert_resource(Launch { scenario: None, invitation: None, inspector: false })
            .insert_resource(Shelf::new(store.clone()))
            .init_resource::<Settings>()
            .init_state::<Screen>()
            .init_state::<Menu>()
            .add_message::<Notice>()
            .add_message::<Play>()
            .add_message::<FileDragAndDrop>()
            .configure_sets(Update, (Frame::Input, Frame::Session, Frame::Follow).chain())
            .add_plugins((session::plugin, coop::plugin, plugin));
        app.finish();
        app.world_mut().resource_mut::<NextState<Screen>>().set(Screen::Title);
        let mut window = Self(app);
        window.frames(3);
        window
    }

    fn frames(&mut self, count: u32) -> &mut Self {
        (0..count).for_each(|_| self.0.update());
        self
    }

    fn send(&mut self, message: impl Message) -> &mut Self {
        self.0.world_mut().write_message(message);
        self.frames(2)
    }

    fn play(&mut self, name: &str) -> &mut Self {
        self.send(Start::new_run(Scenario::open(name).ok()))
    }

    fn pause(&mut self) -> &mut Self {
        self.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::Pause);
        self.frames(2)
    }

    fn now(&self) -> Ticks {
        self.0.world().now()
    }

    fn menu(&self) -> Menu {
        **self.0.world().resource::<State<Menu>>()
    }

    fn runs(&self) -> Vec<Run> {
        runs::list(&*self.0.world().resource::<Shelf>().store()).unwrap()
    }

    fn ticks(&self) -> Vec<Ticks> {
        self.runs().into_iter().map(|run| run.summary.unwrap().ticks).collect()
    }
}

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
    window.send(Errand::Reopen(id));
    assert_eq!((window.frames(9).now(), window.menu(), window.runs().len()), (first + 1, Menu::Pause, 3));
}

#[test]
fn an_imported_save_is_stored_at_once_and_an_edit_while_paused_is_kept() {
    let store = MemoryStore::default();
    let mut window = Window::open(&store);
    let imported = Scenario::parse("file", include_str!("../../../tests/fixtures/save-version-1.json"));
    window.send(Start::new_run(imported.ok()));
    assert_eq!(window.ticks(), [400]);

    let kind = crate::sim::kinds::Kind::Centipede;
    crate::history::edit(window.pause().0.world_mut(), Edit::Spawn { kind, at: Vec2::ZERO }, false).unwrap();
    let (id, things) = (window.frames(20).runs()[0].id, window.0.world().ids());
    drop(window);
    assert_eq!(Window::open(&store).send(Errand::Reopen(id)).0.world().ids(), things);
}

#[test]
fn nothing_of_an_unfinished_expedition_goes_without_a_yes() {
    let mut window = Window::open(&MemoryStore::default());
    let saved = window.play("expedition").frames(30).pause().send(Errand::Save).now();
    window.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::None);
    let (played, id) = (window.frames(90).pause().now(), window.runs()[0].id);

    for errand in [Errand::Retreat, Errand::Delete(id), Errand::Load(id, SaveName::from(Slot::Manual))] {
        window.pause().send(errand).frames(30);
        assert_eq!((window.menu(), window.now(), window.ticks()), (Menu::Question, played, vec![played]), "{errand:?}");
    }
    assert_eq!(window.send(Errand::Agree).ticks(), [saved]);
    assert_eq!(window.pause().send(Errand::Retreat).send(Errand::Agree).ticks(), [0]);
    assert_eq!(window.send(Start::TITLE).send(Errand::Delete(id)).send(Errand::Agree).ticks(), [0; 0]);
}

#[test]
fn two_windows_on_one_run_both_keep_their_progress() {
    let store = MemoryStore::default();
    let (mut one, mut other) = (Window::open(&store), Window::open(&store));
    let id = one.play("expedition").frames(10).pause().runs()[0].id;
    let further = other.send(Errand::Continue(id)).frames(200).pause().now();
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
    window.play("lure_grove").frames(10).pause().send(Errand::Save);
    let notices = window.0.world_mut().resource_mut::<Messages<Notice>>().into_inner();
    assert_eq!(notices.drain().last().unwrap().0, "Not saved: the store is full.");
    assert_eq!((window.menu(), window.runs().len()), (Menu::Pause, 0));
}
