//! From keys to what the player does.

use bevy::input::touch::TouchPhase;

use super::*;
use crate::client::controls::{Binding, Control, Press};
use crate::client::input::{Captured, OnScreen};
use crate::client::settings::Settings;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Id, Kind};
use crate::sim::rules::items::{WornSlot, inventory};
use crate::sim::rules::vitals::health::Health;

/// The same scene at each frame rate.
pub fn playing(scenario: &str) -> [Window; 3] {
    FRAME_RATES.map(|rate| {
        let mut window = Window::open(&MemoryStore::default());
        window.play_text(scenario);
        window.at_rate(rate)
    })
}

pub fn among(others: &str) -> [Window; 3] {
    playing(&format!("spawn = [{{ kind = 'player' }}, {others}]"))
}

#[test]
fn a_held_key_walks_until_it_is_let_go() {
    for mut window in among("") {
        let walked = window.key(KeyCode::KeyD, ButtonState::Pressed).wait(30).player_at();
        assert!(walked.x > 5.0 && walked.y == 0.0, "{walked}");
        let stopped = window.key(KeyCode::KeyD, ButtonState::Released).wait(4).player_at();
        assert_eq!(window.wait(30).player_at(), stopped);
    }
}

#[test]
fn a_press_that_ends_within_a_frame_still_takes_and_drops_an_item() {
    for mut window in among("{ kind = 'salve', at = [2, 0] }") {
        assert_eq!(inventory::count_of(window.tap(KeyCode::Space).wait(30).world(), Id(1), Kind::Salve), 1);
        assert_eq!(inventory::count_of(window.tap(KeyCode::KeyQ).wait(5).world(), Id(1), Kind::Salve), 0);
    }
}

#[test]
fn the_attack_key_strikes_a_foe_and_the_act_key_does_not() {
    for mut window in among("{ kind = 'dummy', at = [1.5, 0], tags = ['hostile'] }") {
        let is_hurt = |window: &Window| window.world().read::<Health>(Id(2)).unwrap().meter.fraction() < 1.0;
        assert!(!is_hurt(window.tap(KeyCode::Space).wait(20)));
        assert!(is_hurt(window.tap(KeyCode::KeyF).wait(20)));
    }
}

#[test]
fn a_new_binding_replaces_the_old() {
    for mut window in among("") {
        window.0.world_mut().resource_mut::<Settings>().bindings.bind_key(Binding::Right, Press::Key(KeyCode::KeyL));
        assert_eq!(window.wait(2).key(KeyCode::KeyD, ButtonState::Pressed).wait(10).player_at(), Vec2::ZERO);
        assert!(window.key(KeyCode::KeyL, ButtonState::Pressed).wait(10).player_at().x > 1.0);
    }
}

#[test]
fn keys_that_the_inspector_takes_do_not_reach_the_game() {
    for mut window in among("") {
        window.0.insert_resource(Captured { keys: true, free: None });
        assert_eq!(window.key(KeyCode::KeyD, ButtonState::Pressed).wait(10).player_at(), Vec2::ZERO);
    }
}

#[test]
fn each_move_has_its_key_and_begins_within_two_ticks_of_the_press() {
    for mut window in playing(
        "tuning = 'lamplighter'
         spawn = [{ kind = 'player', health = 50, equip = ['hand_lantern'], carry = ['salve', 'axe'] }]",
    ) {
        for (key, state) in
            [(KeyCode::ShiftLeft, StateName::Dash), (KeyCode::KeyC, StateName::Flare), (KeyCode::KeyH, StateName::Eat)]
        {
            assert_eq!(
                graph::state_of(
                    window.wait(30).key(key, ButtonState::Pressed).key(key, ButtonState::Released).wait(2).world(),
                    Id(1)
                ),
                Some(state)
            );
        }
        assert!(inventory::worn(window.wait(30).tap(KeyCode::Tab).wait(2).world(), Id(1), WornSlot::Hand).is_some());
    }
}

#[test]
fn time_waits_for_the_briefing_and_the_key_that_ends_it_counts() {
    let mut window = Window::open(&MemoryStore::default());
    let start = window.send(Start::new_run(Scenario::open("worm_boss").ok())).frames(30).player_at();
    assert_eq!(window.now(), 0);
    assert!(window.key(KeyCode::KeyD, ButtonState::Pressed).frames(10).player_at().x > start.x + 1.0);
}

#[test]
fn one_thumb_holds_the_stick_while_another_dashes() {
    for mut window in playing("tuning = 'lamplighter'\nspawn = [{ kind = 'player' }]") {
        for (finger, control, centre, at) in [(1, Control::Move, 100.0, 140.0), (2, Control::Dash, 600.0, 600.0)] {
            let node = ComputedNode { size: Vec2::splat(100.0), ..default() };
            let place = UiGlobalTransform::from_translation(Vec2::new(centre, 100.0));
            window.0.world_mut().spawn((OnScreen(control), node, place, InheritedVisibility::VISIBLE));
            let (position, phase) = (Vec2::new(at, 100.0), TouchPhase::Started);
            window.0.world_mut().write_message(TouchInput {
                phase,
                position,
                window: Entity::PLACEHOLDER,
                force: None,
                id: finger,
            });
            window.wait(2);
        }
        assert_eq!(graph::state_of(window.world(), Id(1)), Some(StateName::Dash));
        let at = window.wait(20).player_at();
        assert!(at.x > 6.0 && at.y == 0.0, "{at}");
    }
}
