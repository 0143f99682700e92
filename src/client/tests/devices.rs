//! Gamepads, wheels, fingers and other keyboards than the usual.

use bevy::input::gamepad::{
    GamepadConnection, GamepadConnectionEvent, RawGamepadAxisChangedEvent, RawGamepadButtonChangedEvent,
    RawGamepadEvent,
};
use bevy::input::mouse::{MouseScrollUnit, MouseWheel};
use bevy::input::touch::TouchPhase;
use bevy::window::WindowFocused;
use leafwing_input_manager::prelude::*;

use super::orders::among;
use super::*;
use crate::client::controls::Control;
use crate::client::input::{self, Shortcuts};
use crate::sim::core::Kind;
use crate::sim::rules::items::inventory;

impl Window {
    fn plug_in(&mut self) -> Entity {
        let connection = GamepadConnection::Connected { name: "Pad".into(), vendor_id: None, product_id: None };
        let pad = self.0.world_mut().spawn_empty().id();
        self.send(GamepadConnectionEvent::new(pad, connection));
        pad
    }

    fn lean(&mut self, pad: Entity, way: Vec2) -> &mut Self {
        let axes = [(GamepadAxis::LeftStickX, way.x), (GamepadAxis::LeftStickY, way.y)];
        let changes =
            axes.map(|(axis, value)| RawGamepadEvent::Axis(RawGamepadAxisChangedEvent::new(pad, axis, value)));
        self.0.world_mut().write_message_batch(changes);
        self
    }

    fn strike(&mut self, key: KeyCode, sign: &str) -> &mut Self {
        let sign = || Key::Character(sign.into());
        self.key_with(key, sign(), ButtonState::Pressed).key_with(key, sign(), ButtonState::Released)
    }

    fn zoom(&self) -> f32 {
        self.world().resource::<CameraView>().zoom
    }
}

#[test]
fn whichever_gamepad_was_last_used_walks() {
    for mut window in among("") {
        let [first, second] = [window.plug_in(), window.plug_in()];
        assert!(window.lean(second, Vec2::X).wait(15).player_at().x > 2.0);
        assert!(window.lean(second, Vec2::ZERO).lean(first, Vec2::Y).wait(15).player_at().y > 2.0);
    }
}

#[test]
fn a_trigger_that_is_pulled_slowly_presses_once() {
    let [mut window, ..] = among("");
    let (pad, mut controls) = (window.plug_in(), window.0.world_mut().query::<&ActionState<Control>>());
    let presses = (1..=20).filter(|step| {
        let pull = RawGamepadButtonChangedEvent::new(pad, GamepadButton::RightTrigger2, *step as f32 / 20.0);
        window.0.world_mut().write_message(RawGamepadEvent::Button(pull));
        controls.single(window.frames(1).world()).unwrap().just_pressed(&Control::Dash)
    });
    assert_eq!(presses.count(), 1);
}

#[test]
fn a_stick_that_turns_slowly_steers_out_of_a_walk_to_a_thing_and_one_that_wavers_does_not() {
    for (turn, salves) in [(1.6, 0), (0.2, 1)] {
        for (mut window, rate) in among("{ kind = 'salve', at = [0, 5] }").into_iter().zip(FRAME_RATES) {
            let (pad, player) = (window.plug_in(), window.session().player.unwrap());
            window.lean(pad, Vec2::Y).wait(2).tap(KeyCode::Space).wait(1);
            for frame in 1..=rate / 4 {
                window.lean(pad, Vec2::Y.rotate(Vec2::from_angle(turn * 4.0 * frame as f32 / rate as f32))).frames(1);
            }
            assert_eq!(inventory::count_of(window.wait(40).world(), player, Kind::Salve), salves, "{turn} at {rate}");
        }
    }
}

#[test]
fn a_trackpad_zooms_as_far_as_a_wheel_that_scrolls_as_much() {
    let scrolled = |unit, y, times| {
        let [mut window, ..] = among("");
        for _ in 0..times {
            window.send(MouseWheel { unit, x: 0.0, y, window: Entity::PLACEHOLDER, phase: TouchPhase::Moved });
        }
        window.zoom()
    };
    let (wheel, trackpad) = (scrolled(MouseScrollUnit::Line, 1.0, 1), scrolled(MouseScrollUnit::Pixel, 4.0, 25));
    assert!((0.9..0.95).contains(&wheel) && (wheel - trackpad).abs() < 1e-4, "{wheel} and {trackpad}");
}

#[test]
fn two_fingers_that_spread_zoom_in() {
    let [mut window, ..] = among("");
    for (id, phase, x) in
        [(1, TouchPhase::Started, 100.0), (2, TouchPhase::Started, 200.0), (2, TouchPhase::Moved, 225.0)]
    {
        window.send(TouchInput { phase, position: Vec2::new(x, 100.0), window: Entity::PLACEHOLDER, force: None, id });
    }
    assert_eq!(window.zoom(), 0.8);
}

#[test]
fn a_key_that_was_held_as_the_tab_was_hidden_is_let_go() {
    for mut window in among("") {
        window.key(KeyCode::KeyD, ButtonState::Pressed).wait(5);
        let there_and_back = [false, true].map(|focused| WindowFocused { window: Entity::PLACEHOLDER, focused });
        window.0.world_mut().write_message_batch(there_and_back);
        let stopped = window.wait(5).player_at();
        assert_eq!(window.wait(10).player_at(), stopped);
    }
}

#[test]
fn prompts_name_what_is_printed_on_the_keys() {
    let [mut window, ..] = among("");
    let mut labels_after = |key, sign| {
        window.strike(key, sign).frames(2);
        [Control::Move, Control::Drop, Control::Slot(0)].map(|control| input::label(window.world(), control))
    };
    let (usual, french) = (["W A S D or a click", "Q", "1"], ["Z Q S D or a click", "A", "1"]);
    assert_eq!(labels_after(KeyCode::KeyW, "ц"), usual);
    assert_eq!(labels_after(KeyCode::KeyW, "z"), french);
    assert_eq!(labels_after(KeyCode::Digit1, "&"), french);
    assert_eq!(labels_after(KeyCode::KeyA, "a"), usual);
}

#[test]
fn a_shortcut_that_begins_and_ends_within_a_frame_is_seen() {
    let [mut window, ..] = among("");
    window.key_with(KeyCode::ControlLeft, Key::Control, ButtonState::Pressed).strike(KeyCode::KeyV, "v");
    window.key_with(KeyCode::ControlLeft, Key::Control, ButtonState::Released).strike(KeyCode::KeyB, "b");
    let shortcuts = window.frames(1).world().resource::<Shortcuts>();
    assert_eq!(["v", "b"].map(|letter| shortcuts.typed(letter)), [true, false]);
}
