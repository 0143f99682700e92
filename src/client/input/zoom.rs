//! Zooming: with keys or a stick, the wheel, a trackpad, or two fingers.

use bevy::input::mouse::AccumulatedMouseScroll;
use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::{Captured, InputStage, Pointer, ScreenControls, wheel_pixels};
use crate::client::controls::Control;
use crate::client::screens::Menu;
use crate::client::view::CameraView;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (zoom, pinch).in_set(InputStage::Interface).run_if(in_state(Menu::None)));
}

/// A notch of the wheel is a hundred pixels.
const ZOOM_A_PIXEL: f32 = 0.0008;
const MOST_PIXELS_A_FRAME: f32 = 300.0;

fn zoom(
    controls: Single<&ActionState<Control>>,
    wheel: Res<AccumulatedMouseScroll>,
    window: Option<Single<&Window>>,
    captured: Res<Captured>,
    time: Res<Time<Real>>,
    mut camera_view: ResMut<CameraView>,
) {
    let held = f32::from(controls.pressed(&Control::ZoomOut)) - f32::from(controls.pressed(&Control::ZoomIn));
    let is_taken = window.is_some_and(|window| captured.has_the_cursor(&window));
    let turned = if is_taken { 0.0 } else { wheel_pixels(&wheel).clamp(-MOST_PIXELS_A_FRAME, MOST_PIXELS_A_FRAME) };
    camera_view.zoom_by((held * time.delta_secs() - ZOOM_A_PIXEL * turned).exp());
}

fn pinch(
    touches: Res<Touches>,
    on_screen: Res<ScreenControls>,
    mut pointer: ResMut<Pointer>,
    mut camera_view: ResMut<CameraView>,
    mut span: Local<Option<f32>>,
) {
    let mut fingers = touches.iter().filter(|finger| !on_screen.has_taken(finger.id()));
    let now = fingers.next().zip(fingers.next()).map(|(one, other)| one.position().distance(other.position()).max(1.0));
    if let Some((before, now)) = std::mem::replace(&mut *span, now).zip(now) {
        camera_view.zoom_by(before / now);
    }
    if now.is_some() {
        pointer.take_press();
    }
}
