//! The raw devices: no press is lost within a frame, and none that the inspector takes reaches the game.

use std::hash::Hash;

use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::input::touch::Touch;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::window::WindowFocused;
use leafwing_input_manager::buttonlike::ButtonValue;
use leafwing_input_manager::plugin::InputManagerSystem;
use leafwing_input_manager::prelude::*;
use leafwing_input_manager::user_input::updating::CentralInputStore;

use super::{InputStage, OnScreen, ScreenControls, Shortcuts, gamepads, touch};
use crate::client::controls::{Control, Device};
use crate::client::page;
use crate::client::settings::Settings;

pub fn plugin(app: &mut App) {
    app.insert_resource(if page::is_a_touch_screen() { Device::Touch } else { Device::Keyboard })
        .init_resource::<Pointer>()
        .init_resource::<Captured>()
        .init_resource::<ScreenControls>()
        .add_systems(First, let_go_when_left)
        .add_systems(
            PreUpdate,
            (relay_keys, relay_clicks).after(InputManagerSystem::Unify).before(InputManagerSystem::Update),
        )
        .add_systems(
            Update,
            (notice_device, read_key_labels, touch::read, read_pointer).chain().in_set(InputStage::Pointer),
        );
}

/// The cursor or a finger, while it is over the world rather than over the interface.
#[derive(Resource, Default)]
pub struct Pointer {
    /// In logical pixels.
    pub at: Option<Vec2>,
    /// It went down on this frame. Whoever uses the press takes it, with [`Pointer::take_press`].
    pub is_pressed: bool,
    /// It went down on the world, and is still down.
    pub is_held: bool,
}

impl Pointer {
    pub fn take_press(&mut self) {
        (self.is_pressed, self.is_held) = (false, false);
    }
}

/// The input that the inspector has taken for itself.
#[derive(Resource, Default)]
pub struct Captured {
    /// It is being typed into.
    pub keys: bool,
    /// The part of the window that is left to the game: none, while a pop-up is open or a value is dragged.
    pub free: Option<Rect>,
}

impl Captured {
    /// Whether a click at this point of the window is the inspector's.
    pub fn covers(&self, point: Vec2) -> bool {
        self.free.is_some_and(|free| !free.contains(point))
    }

    pub(super) fn has_the_cursor(&self, window: &Window) -> bool {
        window.cursor_position().is_some_and(|at| self.covers(at))
    }
}

/// One button as leafwing is told of it. Left alone, leafwing drops a press that ends on the frame it began.
#[derive(Default)]
struct Relay {
    is_down: bool,
    /// A press came while the one before was still reported, so a release goes first.
    owes_press: bool,
}

impl Relay {
    fn report(&mut self, is_held: bool, is_new: bool) -> bool {
        let is_due = is_new || self.owes_press;
        self.owes_press = is_due && self.is_down;
        self.is_down = !self.owes_press && (is_due || is_held);
        self.is_down
    }
}

fn relay<B: Buttonlike + Copy + Eq + Hash>(
    buttons: &ButtonInput<B>,
    is_ours: impl Fn(B) -> bool,
    relays: &mut HashMap<B, Relay>,
    store: &mut CentralInputStore,
) {
    for button in buttons.get_just_pressed() {
        relays.entry(*button).or_default();
    }
    for (&button, relay) in relays {
        let is_ours = is_ours(button);
        let is_down = relay.report(is_ours && buttons.pressed(button), is_ours && buttons.just_pressed(button));
        store.update_buttonlike(button, ButtonValue::from_pressed(is_down));
    }
}

fn relay_keys(
    keys: Res<ButtonInput<KeyCode>>,
    captured: Res<Captured>,
    shortcuts: Res<Shortcuts>,
    mut store: ResMut<CentralInputStore>,
    mut relays: Local<HashMap<KeyCode, Relay>>,
) {
    let are_taken = captured.keys || captured.free.is_some() && !shortcuts.0.is_empty();
    relay(&keys, |key| key == KeyCode::F1 || !are_taken, &mut relays, &mut store);
}

fn relay_clicks(
    buttons: Res<ButtonInput<MouseButton>>,
    captured: Res<Captured>,
    window: Option<Single<&Window>>,
    mut store: ResMut<CentralInputStore>,
    mut relays: Local<HashMap<MouseButton, Relay>>,
) {
    let is_taken = window.is_some_and(|window| captured.has_the_cursor(&window));
    relay(&buttons, |_| !is_taken, &mut relays, &mut store);
}

/// Bevy does this itself, but not when the leaving and the return are read together, as they are for a hidden tab.
fn let_go_when_left(
    mut focus: MessageReader<WindowFocused>,
    mut losses: MessageWriter<KeyboardFocusLost>,
    mut buttons: ResMut<ButtonInput<MouseButton>>,
) {
    if focus.read().filter(|window| !window.focused).count() > 0 {
        losses.write(KeyboardFocusLost);
        buttons.release_all();
    }
}

fn read_key_labels(
    mut presses: MessageReader<KeyboardInput>,
    keys: Res<ButtonInput<Key>>,
    mut settings: ResMut<Settings>,
) {
    let modifiers = || [Key::Shift, Key::Alt, Key::AltGraph, Key::Control, Key::Super];
    let is_plain = !keys.any_pressed(modifiers()) && !keys.any_just_released(modifiers());
    let typed = presses.read().filter(|press| is_plain && press.state.is_pressed()).filter_map(|press| {
        match &press.logical_key {
            Key::Character(text) => text.chars().next(),
            Key::Dead(accent) => *accent,
            _ => None,
        }
        .map(|sign| (press.key_code, sign))
    });
    let told: Vec<(String, char)> =
        page::take_key_labels().and_then(|it| serde_json::from_str(&it).ok()).unwrap_or_default();
    let told = told.into_iter().filter_map(|(key, sign)| Some((serde_json::from_value(key.into()).ok()?, sign)));
    let mut labels = settings.bindings.labels.clone();
    told.chain(typed).for_each(|(key, sign)| labels.learn(key, sign));
    settings.reborrow().map_unchanged(|settings| &mut settings.bindings.labels).set_if_neq(labels);
}

fn notice_device(
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
    touches: Res<Touches>,
    pads: Query<&Gamepad>,
    mut moves: MessageReader<CursorMoved>,
    mut device: ResMut<Device>,
) {
    let used = [
        (Device::Touch, touches.any_just_pressed()),
        (Device::Gamepad, pads.iter().any(gamepads::is_used)),
        (Device::Keyboard, keys.get_just_pressed().count() > 0),
        (Device::Mouse, moves.read().count() + buttons.get_just_pressed().count() > 0),
    ];
    if let Some((latest, _)) = used.into_iter().find(|(_, is_used)| *is_used) {
        device.set_if_neq(latest);
    }
}

/// Where it is, even if it was lifted on the frame on which it came down.
pub fn first_finger(touches: &Touches) -> Option<Vec2> {
    touches.iter_just_pressed().chain(touches.iter()).next().map(|touch| touch.position())
}

/// How far the wheel has turned on this frame. A browser and a trackpad give pixels, and a mouse gives notches.
pub fn wheel_pixels(wheel: &AccumulatedMouseScroll) -> f32 {
    match wheel.unit {
        MouseScrollUnit::Line => wheel.delta.y * MouseScrollUnit::SCROLL_UNIT_CONVERSION_FACTOR,
        MouseScrollUnit::Pixel => wheel.delta.y,
    }
}

fn read_pointer(
    window: Single<&Window>,
    touches: Res<Touches>,
    controls: Single<&ActionState<Control>>,
    widgets: Query<(&Interaction, Has<OnScreen>)>,
    captured: Res<Captured>,
    device: Res<Device>,
    on_screen: Res<ScreenControls>,
    mut pointer: ResMut<Pointer>,
) {
    let is_free = |touch: &&Touch| !on_screen.has_taken(touch.id());
    let tap = touches.iter_just_pressed().find(is_free);
    let finger = tap.or(touches.iter().find(is_free)).map(Touch::position);
    let at = finger.or(window.cursor_position().filter(|_| *device != Device::Touch));
    let is_over_widget = widgets
        .iter()
        .any(|(widget, is_a_control)| *widget != Interaction::None && !(is_a_control && finger.is_some()));
    pointer.at = at.filter(|at| !is_over_widget && !captured.covers(*at));
    pointer.is_pressed = pointer.at.is_some() && (controls.just_pressed(&Control::Point) || tap.is_some());
    pointer.is_held = pointer.is_pressed || pointer.is_held && (controls.pressed(&Control::Point) || finger.is_some());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taps_that_begin_and_end_within_a_frame_are_each_reported() {
        let mut relay = Relay::default();
        let reports = [true, true, false, false].map(|is_new| relay.report(false, is_new));
        assert_eq!(reports, [true, false, true, false]);
    }
}
