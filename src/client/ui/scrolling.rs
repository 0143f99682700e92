//! Scrolling a page that is taller than a phone.

use bevy::input::mouse::AccumulatedMouseScroll;
use bevy::prelude::*;

use super::layout::Page;
use super::menu::{Button, Cursor};
use crate::client::Frame;
use crate::client::controls::Device;
use crate::client::input::wheel_pixels;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, scroll.in_set(Frame::Present));
}

/// A finger that moves further than this many pixels is dragging, and chooses nothing.
pub const TAP_SLACK: f32 = 12.0;

fn scroll(
    page: Single<(&mut ScrollPosition, &ComputedNode), With<Page>>,
    buttons: Query<(&Button, &ComputedNode, &UiGlobalTransform)>,
    touches: Res<Touches>,
    wheel: Res<AccumulatedMouseScroll>,
    cursor: Res<Cursor>,
    device: Res<Device>,
    scale: Res<UiScale>,
    mut dragged: Local<f32>,
) {
    let (mut position, page) = page.into_inner();
    let drag = touches.iter().chain(touches.iter_just_released()).next().map(|finger| finger.distance().y);
    let before = std::mem::replace(&mut *dragged, drag.unwrap_or(0.0));
    let by_finger = drag.map_or(0.0, |drag| if touches.any_just_pressed() { -drag } else { before - drag });

    let follows_the_cursor = matches!(*device, Device::Keyboard | Device::Gamepad);
    let lit = buttons.iter().find(|(button, ..)| follows_the_cursor && button.index == cursor.0);
    let by_keys = lit.map_or(0.0, |(_, node, place)| {
        let (middle, half) = (place.translation.y, node.size.y / 2.0);
        (middle - half).min(0.0) + (middle + half - page.size.y).max(0.0)
    });

    let step = (by_finger - wheel_pixels(&wheel)) / scale.0 + by_keys * page.inverse_scale_factor;
    let most = (page.content_size.y - page.size.y).max(0.0) * page.inverse_scale_factor;
    if step != 0.0 {
        position.y = (position.y + step).clamp(0.0, most);
    }
}
