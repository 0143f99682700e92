//! What can be asked for, in play and in menus, and with which keys. `input` reads them.

mod bindings;
mod key_labels;

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

pub use self::bindings::{Binding, Bindings, Press, button_label};

/// The one last used. Prompts name its buttons.
#[derive(Resource, Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Device {
    #[default]
    Keyboard,
    Mouse,
    Gamepad,
    Touch,
}

#[derive(Actionlike, Reflect, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Control {
    #[actionlike(DualAxis)]
    Move,
    /// Act on, or walk to, whatever is under the cursor.
    Point,
    Act,
    Attack,
    Dash,
    Flare,
    Heal,
    Swap,
    Use,
    Examine,
    Drop,
    Slot(usize),
    NextSlot,
    PreviousSlot,
    ZoomIn,
    ZoomOut,
    Map,
    Pause,
    Inspect,
}

/// Apart from [`Control`], since the two share keys. These cannot be rebound, so no binding can lock a player out.
#[derive(Actionlike, Reflect, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MenuControl {
    Up,
    Down,
    Left,
    Right,
    Confirm,
    Back,
}
