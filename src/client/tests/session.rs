//! Starting runs, and what stops and steps their time.

use super::*;
use crate::client::session::{self, Playback, SceneTime};
use crate::history;
use crate::scenario::replay::Replay;

#[test]
fn it_opens_on_the_title_and_each_run_starts_from_its_first_tick() {
    let mut window = Window::open(&MemoryStore::default());
    assert_eq!((window.menu(), window.session().player), (Menu::Title, None));
    assert_eq!(window.play("lure_grove").frames(30).now(), 31);
    assert_eq!((window.menu(), window.session().player.is_some()), (Menu::None, true));
    assert_eq!(window.play("sandbox").now(), 1);
    assert_eq!((window.send(Start::TITLE).menu(), window.session().scenario.is_none()), (Menu::Title, true));
}

#[test]
fn a_menu_stops_time_and_a_paused_run_moves_only_by_the_steps_asked_for() {
    let mut window = Window::open(&MemoryStore::default());
    let paused_at = window.play("lure_grove").frames(10).pause().now();
    assert_eq!(window.frames(30).now(), paused_at);

    window.0.world_mut().resource_mut::<NextState<Menu>>().set(Menu::None);
    window.0.insert_resource(Playback { paused: true, steps: 3, ..default() });
    assert_eq!(window.frames(30).now(), paused_at + 3);
}

#[test]
fn going_back_pauses_and_shows_the_earlier_moment() {
    let mut window = Window::open(&MemoryStore::default());
    session::jump(window.play("lure_grove").frames(100).0.world_mut(), |world| history::seek(world, 40));
    assert_eq!((window.frames(10).now(), window.world().resource::<SceneTime>().ticks), (40, 40.0));
}

#[test]
fn a_replay_of_real_keys_stops_at_its_end_and_says_that_it_was_exact() {
    let mut window = Window::open(&MemoryStore::default());
    window.play("lure_grove").key(KeyCode::KeyD, ButtonState::Pressed).frames(20);
    let (end, at) = (window.key(KeyCode::KeyD, ButtonState::Released).frames(10).now(), window.player_at());
    let replay = Replay::of(window.world(), window.session().scenario.as_ref().unwrap()).write();

    window.play_text(&replay).frames(60);
    assert_eq!((window.now(), window.player_at(), window.session().verdict.clone()), (end, at, Some(Ok(()))));
}
