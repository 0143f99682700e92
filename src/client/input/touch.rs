//! The stick and the buttons on the screen. Bevy's own widgets follow one finger, and a player needs two.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::client::controls::Control;

/// A node that a finger works. The one for [`Control::Move`] is the stick.
#[derive(Component)]
#[require(Interaction)]
pub struct OnScreen(pub Control);

/// Within this share of its radius, the stick is at rest.
const DEAD_ZONE: f32 = 0.25;

#[derive(Resource, Default)]
pub struct ScreenControls {
    /// From its middle, as a share of its radius. Up is north.
    pub stick: Vec2,
    /// On this frame, by a finger or a click.
    pub pressed: Vec<Control>,
    /// Each finger that came down on a control, with that control's place in logical pixels.
    fingers: HashMap<u64, (Control, Rect)>,
}

impl ScreenControls {
    pub fn is_held(&self, control: Control) -> bool {
        self.fingers.values().any(|(held, _)| *held == control)
    }

    pub fn has_taken(&self, finger: u64) -> bool {
        self.fingers.contains_key(&finger)
    }

    pub fn direction(&self) -> Option<Vec2> {
        (self.stick.length() > DEAD_ZONE).then(|| self.stick.normalize())
    }
}

pub(super) fn read(
    touches: Res<Touches>,
    window: Single<&Window>,
    clicks: Res<ButtonInput<MouseButton>>,
    nodes: Query<(&OnScreen, &ComputedNode, &UiGlobalTransform, &InheritedVisibility)>,
    mut controls: ResMut<ScreenControls>,
) {
    let under = |point: Vec2| {
        let mut places =
            nodes.iter().filter(|(.., is_shown)| is_shown.get()).map(|(&OnScreen(control), node, centre, _)| {
                (
                    control,
                    Rect::from_center_size(
                        centre.translation / window.scale_factor(),
                        node.size / window.scale_factor(),
                    ),
                )
            });
        places.find(|(_, place)| !place.is_empty() && place.contains(point))
    };
    controls.fingers.retain(|finger, _| touches.get_pressed(*finger).is_some());
    let click = window.cursor_position().filter(|_| clicks.just_pressed(MouseButton::Left));
    controls.pressed = Vec::from_iter(click.and_then(under).map(|(control, _)| control));
    for touch in touches.iter_just_pressed() {
        if let Some((control, place)) = under(touch.position()) {
            controls.fingers.insert(touch.id(), (control, place));
            controls.pressed.push(control);
        }
    }
    let lean = |(finger, (control, place)): (&u64, &(Control, Rect))| {
        let offset = touches.get_pressed(*finger).filter(|_| *control == Control::Move)?.position() - place.center();
        Some((offset * Vec2::new(1.0, -1.0) / place.half_size().x).clamp_length_max(1.0))
    };
    controls.stick = controls.fingers.iter().find_map(lean).unwrap_or_default();
}
