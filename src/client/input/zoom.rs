//! Zooming: with keys or a stick, the wheel, a trackpad, or two fingers.

use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::{Captured, InputStage, Pointer, ScreenControls};
use crate::client::controls::Control;
use crate::client::screens::Menu;
use crate::client::view::CameraView;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (zoom, pinch).in_set(InputStage::Interface).run_if(in_state(Menu::None)));
}

/// A browser and a trackpad give the wheel in pixels.
const PIXELS_TO_A_NOTCH: f32 = 100.0;

fn zoom(
    controls: Single<&ActionState<Control>>,
    wheel: Res<AccumulatedMouseScroll>,
    window: Option<Single<&Window>>,
    captured: Res<Captured>,
    time: Res<Time<Real>>,
    mut camera_view: ResMut<CameraView>,
) {
    let held = f32::from(controls.pressed(&Control::ZoomOut)) - f32::from(controls.pressed(&Control::ZoomIn));
    let is_taken = window.and_then(|window| window.cursor_position()).is_some_and(|at| captured.covers(at));
    let notches = match wheel.unit {
        _ if is_taken => 0.0,
        MouseScrollUnit::Line => wheel.delta.y,
        MouseScrollUnit::Pixel => wheel.delta.y / PIXELS_TO_A_NOTCH,
    };
    camera_view.zoom_by((held * time.delta_secs() - 0.08 * notches.clamp(-3.0, 3.0)).exp());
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
