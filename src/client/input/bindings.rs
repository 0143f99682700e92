//! What can be asked for, and the keys and buttons that ask for it.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::Device;

pub fn plugin(app: &mut App) {
    app.add_plugins((InputManagerPlugin::<Control>::default(), InputManagerPlugin::<MenuControl>::default()));
    app.world_mut().spawn((game_bindings(), menu_bindings()));
}

#[derive(Actionlike, Reflect, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Control {
    #[actionlike(DualAxis)]
    Move,
    /// Act on, or walk to, whatever is under the cursor.
    Point,
    Act,
    Attack,
    Use,
    Examine,
    Drop,
    Slot(usize),
    NextSlot,
    PreviousSlot,
    #[actionlike(Axis)]
    Wheel,
    ZoomIn,
    ZoomOut,
    Map,
    Pause,
    Inspect,
}

/// Apart from [`Control`], since the two share keys.
#[derive(Actionlike, Reflect, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum MenuControl {
    Up,
    Down,
    Confirm,
    Back,
}

fn game_bindings() -> InputMap<Control> {
    use Control::*;
    use GamepadButton as Pad;
    use KeyCode::*;

    let digits = [Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0];
    let shifted =
        (10..15).zip(digits).map(|(slot, key)| (Slot(slot), ButtonlikeChord::modified(ModifierKey::Shift, key)));
    InputMap::new([(Act, Space), (Attack, KeyF), (Use, KeyR), (Examine, KeyE), (Drop, KeyQ), (Map, KeyM)])
        .with_multiple([
            (Control::Pause, Escape),
            (Inspect, F1),
            (Inspect, Backquote),
            (ZoomIn, Equal),
            (ZoomOut, Minus),
        ])
        .with_multiple((0..).map(Slot).zip(digits))
        .with_multiple(shifted)
        .with_multiple([(Point, MouseButton::Left), (Use, MouseButton::Right)])
        .with_multiple([(Act, Pad::South), (Attack, Pad::West), (Use, Pad::East), (Examine, Pad::North)])
        .with_multiple([(Drop, Pad::DPadDown), (Map, Pad::Select), (Control::Pause, Pad::Start)])
        .with_multiple([(PreviousSlot, Pad::LeftTrigger), (NextSlot, Pad::RightTrigger)])
        .with_multiple([(ZoomOut, Pad::LeftTrigger2), (ZoomIn, Pad::RightTrigger2)])
        .with_axis(Wheel, MouseScrollAxis::Y)
        .with_dual_axis(Move, VirtualDPad::wasd())
        .with_dual_axis(Move, VirtualDPad::arrow_keys())
        .with_dual_axis(Move, GamepadStick::LEFT.with_circle_deadzone(0.25))
}

fn menu_bindings() -> InputMap<MenuControl> {
    use GamepadButton as Pad;
    use KeyCode::{ArrowDown, ArrowUp, Enter, Escape, KeyS, KeyW, NumpadEnter, Space};
    use MenuControl::*;

    InputMap::new([(Up, ArrowUp), (Up, KeyW), (Down, ArrowDown), (Down, KeyS), (Back, Escape)])
        .with_one_to_many(Confirm, [Enter, NumpadEnter, Space])
        .with_multiple([(Up, Pad::DPadUp), (Down, Pad::DPadDown), (Confirm, Pad::South)])
        .with_one_to_many(Back, [Pad::East, Pad::Start])
        .with(Up, GamepadControlDirection::LEFT_UP.threshold(0.6))
        .with(Down, GamepadControlDirection::LEFT_DOWN.threshold(0.6))
}

impl Control {
    /// What to press, in a word or two.
    pub fn label(self, device: Device) -> &'static str {
        let (keys, pad, touch) = match self {
            Self::Move => ("WASD or a click", "the left stick", "a tap"),
            Self::Point => ("Click", "A", "Tap"),
            Self::Act => ("Space", "A", "Tap"),
            Self::Attack => ("F", "X", "Tap"),
            Self::Use => ("Right click", "B", "Tap again"),
            Self::Examine => ("E", "Y", "E"),
            Self::Drop => ("Q", "D-pad down", "Q"),
            Self::Slot(_) | Self::NextSlot | Self::PreviousSlot => ("its number", "the bumpers", "a tap"),
            Self::Wheel | Self::ZoomIn | Self::ZoomOut => ("Wheel", "Triggers", "Wheel"),
            Self::Map => ("M", "Select", "M"),
            Self::Pause => ("Esc", "Start", "Esc"),
            Self::Inspect => ("F1", "F1", "F1"),
        };
        match device {
            Device::Keyboard | Device::Mouse => keys,
            Device::Gamepad => pad,
            Device::Touch => touch,
        }
    }
}
