//! From devices to intents. Actions are read once a frame, and their intents wait in a queue for the next tick.

mod devices;
mod gamepads;
mod input_maps;
mod orders;
mod shortcuts;
mod targeting;
mod touch;
mod zoom;

use bevy::prelude::*;

pub use self::devices::{Captured, Pointer, first_finger, wheel_pixels};
pub use self::orders::{Examined, Hotbar};
pub use self::shortcuts::Shortcuts;
pub use self::touch::{OnScreen, ScreenControls};
use super::Frame;
use super::settings::Settings;
use crate::client::controls::{Control, Device};

pub fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        (InputStage::Pointer, InputStage::Interface, InputStage::Focus, InputStage::Orders)
            .chain()
            .in_set(Frame::Input),
    )
    .add_plugins((input_maps::plugin, devices::plugin, targeting::plugin, orders::plugin))
    .add_plugins((gamepads::plugin, shortcuts::plugin, zoom::plugin));
}

/// The order within [`Frame::Input`].
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum InputStage {
    Pointer,
    /// Menus, the tray and the inspector take their presses before the game does.
    Interface,
    Focus,
    Orders,
}

/// What to press for a control, on the device last used.
pub fn label(world: &World, control: Control) -> String {
    world.resource::<Settings>().bindings.label(control, *world.resource::<Device>())
}
