//! From devices to intents. Actions are read once a frame, and their intents wait in a queue for the next tick.

mod bindings;
mod controls;
mod devices;
mod focus;
mod orders;

use bevy::prelude::*;

pub use self::bindings::{Bindings, Order, Press, button_label};
pub use self::controls::{Control, MenuControl};
pub use self::devices::{Device, Pointer, first_finger};
pub use self::focus::Focus;
pub use self::orders::{Examined, Hotbar};
use super::Frame;
use super::settings::Settings;

pub fn plugin(app: &mut App) {
    app.configure_sets(
        Update,
        (Reading::Pointer, Reading::Interface, Reading::Focus, Reading::Orders).chain().in_set(Frame::Input),
    )
    .add_plugins((controls::plugin, devices::plugin, focus::plugin, orders::plugin));
}

/// The order within [`Frame::Input`].
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Reading {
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
