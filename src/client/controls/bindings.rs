//! The keys and buttons that ask for each control, and rebinding them.

use std::collections::BTreeMap;

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::key_labels::KeyLabels;
use super::{Control, Device};

/// What can be rebound: one key and one gamepad button each.
#[derive(
    Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "title_case")]
pub enum Binding {
    Up,
    Left,
    Down,
    Right,
    Act,
    Attack,
    Dash,
    Flare,
    Heal,
    Swap,
    Use,
    Examine,
    Drop,
    Map,
    Pause,
    Inspector,
    NextSlot,
    PreviousSlot,
    ZoomIn,
    ZoomOut,
    #[strum(serialize = "Slot 1")]
    Slot1,
    #[strum(serialize = "Slot 2")]
    Slot2,
    #[strum(serialize = "Slot 3")]
    Slot3,
    #[strum(serialize = "Slot 4")]
    Slot4,
    #[strum(serialize = "Slot 5")]
    Slot5,
    #[strum(serialize = "Slot 6")]
    Slot6,
    #[strum(serialize = "Slot 7")]
    Slot7,
    #[strum(serialize = "Slot 8")]
    Slot8,
    #[strum(serialize = "Slot 9")]
    Slot9,
    #[strum(serialize = "Slot 10")]
    Slot10,
}

#[derive(Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Press {
    Key(KeyCode),
    Mouse(MouseButton),
}

/// Only what differs from the usual. A gamepad's `None` is no button at all.
#[derive(Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Bindings {
    keys: BTreeMap<Binding, Press>,
    pad: BTreeMap<Binding, Option<GamepadButton>>,
    #[serde(skip_serializing_if = "KeyLabels::is_empty")]
    pub labels: KeyLabels,
}

/// Second keys, which each hold for as long as nothing is bound to them.
const SPARE_KEYS: [(Control, KeyCode); 3] =
    [(Control::Use, KeyCode::KeyR), (Control::Inspect, KeyCode::Backquote), (Control::Dash, KeyCode::ShiftRight)];

impl Binding {
    /// Its control, and its usual key and gamepad button.
    fn usual(self) -> (Control, Press, Option<GamepadButton>) {
        use GamepadButton as Pad;
        use KeyCode::*;

        const DIGITS: [KeyCode; 10] = [Digit1, Digit2, Digit3, Digit4, Digit5, Digit6, Digit7, Digit8, Digit9, Digit0];
        let (control, key, button) = match self {
            Self::Up => (Control::Move, KeyW, None),
            Self::Left => (Control::Move, KeyA, None),
            Self::Down => (Control::Move, KeyS, None),
            Self::Right => (Control::Move, KeyD, None),
            Self::Act => (Control::Act, Space, Some(Pad::South)),
            Self::Attack => (Control::Attack, KeyF, Some(Pad::West)),
            Self::Dash => (Control::Dash, ShiftLeft, Some(Pad::RightTrigger2)),
            Self::Flare => (Control::Flare, KeyC, Some(Pad::LeftTrigger2)),
            Self::Heal => (Control::Heal, KeyH, Some(Pad::DPadUp)),
            Self::Swap => (Control::Swap, Tab, Some(Pad::DPadRight)),
            Self::Use => return (Control::Use, Press::Mouse(MouseButton::Right), Some(Pad::East)),
            Self::Examine => (Control::Examine, KeyE, Some(Pad::North)),
            Self::Drop => (Control::Drop, KeyQ, Some(Pad::DPadDown)),
            Self::Map => (Control::Map, KeyM, Some(Pad::Select)),
            Self::Pause => (Control::Pause, Escape, Some(Pad::Start)),
            Self::Inspector => (Control::Inspect, F1, None),
            Self::NextSlot => (Control::NextSlot, BracketRight, Some(Pad::RightTrigger)),
            Self::PreviousSlot => (Control::PreviousSlot, BracketLeft, Some(Pad::LeftTrigger)),
            Self::ZoomIn => (Control::ZoomIn, Equal, None),
            Self::ZoomOut => (Control::ZoomOut, Minus, None),
            slot => {
                let index = slot as usize - Self::Slot1 as usize;
                (Control::Slot(index), DIGITS[index], None)
            }
        };
        (control, Press::Key(key), button)
    }

    fn all() -> impl Iterator<Item = Self> {
        Self::VARIANTS.iter().copied()
    }
}

impl Press {
    fn boxed(self) -> Box<dyn Buttonlike> {
        match self {
            Self::Key(key) => Box::new(key),
            Self::Mouse(button) => Box::new(button),
        }
    }
}

pub fn button_label(button: GamepadButton) -> String {
    match button {
        GamepadButton::South => "A".into(),
        GamepadButton::East => "B".into(),
        GamepadButton::West => "X".into(),
        GamepadButton::North => "Y".into(),
        GamepadButton::LeftTrigger => "LB".into(),
        GamepadButton::RightTrigger => "RB".into(),
        GamepadButton::LeftTrigger2 => "LT".into(),
        GamepadButton::RightTrigger2 => "RT".into(),
        GamepadButton::LeftThumb => "L3".into(),
        GamepadButton::RightThumb => "R3".into(),
        other => format!("{other:?}").replace("DPad", "Pad "),
    }
}

impl Bindings {
    pub fn key(&self, order: Binding) -> Press {
        self.keys.get(&order).copied().unwrap_or(order.usual().1)
    }

    pub fn key_label(&self, order: Binding) -> String {
        match self.key(order) {
            Press::Key(key) => self.labels.of(key),
            Press::Mouse(button) => format!("{button:?} click"),
        }
    }

    pub fn restore_the_usual(&mut self) {
        (self.keys, self.pad) = default();
    }

    pub fn button(&self, order: Binding) -> Option<GamepadButton> {
        self.pad.get(&order).copied().unwrap_or(order.usual().2)
    }

    /// Whatever had this key gets the order's old one, so that nothing is left without.
    pub fn bind_key(&mut self, order: Binding, key: Press) {
        let rival = Binding::all().find(|other| self.key(*other) == key).map(|rival| (rival, self.key(order)));
        self.keys.extend(rival.into_iter().chain([(order, key)]));
    }

    pub fn bind_button(&mut self, order: Binding, button: GamepadButton) {
        let rival = Binding::all().find(|it| self.button(*it) == Some(button)).map(|rival| (rival, self.button(order)));
        self.pad.extend(rival.into_iter().chain([(order, Some(button))]));
    }

    /// For bindings that were chosen before an order existed. One whose usual key has been given to another takes a free one.
    pub fn give_way(&mut self) {
        use GamepadButton as Pad;
        use KeyCode::*;

        const KEYS: [KeyCode; 16] =
            [KeyV, KeyX, KeyZ, KeyG, KeyB, KeyT, KeyY, KeyN, KeyJ, KeyK, KeyL, KeyU, KeyI, KeyO, KeyP, KeyF];
        const BUTTONS: [Pad; 8] = [
            Pad::RightThumb,
            Pad::LeftThumb,
            Pad::DPadLeft,
            Pad::DPadDown,
            Pad::West,
            Pad::North,
            Pad::East,
            Pad::South,
        ];
        for order in Binding::all() {
            if !self.keys.contains_key(&order) && self.keys.values().any(|key| *key == self.key(order)) {
                let free = KEYS.map(Press::Key).into_iter().find(|key| Binding::all().all(|it| self.key(it) != *key));
                self.keys.extend(free.map(|key| (order, key)));
            }
            let usual = self.button(order).filter(|_| !self.pad.contains_key(&order));
            if usual.is_some() && self.pad.values().any(|button| *button == usual) {
                let free = BUTTONS.into_iter().find(|button| Binding::all().all(|it| self.button(it) != Some(*button)));
                self.pad.insert(order, free);
            }
        }
    }

    pub fn input_map(&self) -> InputMap<Control> {
        let is_spare = |key| Binding::all().all(|order| self.key(order) != Press::Key(key));
        let mut map = InputMap::new(SPARE_KEYS.into_iter().filter(|(_, key)| is_spare(*key)))
            .with(Control::Point, MouseButton::Left)
            .with(Control::ZoomIn, GamepadControlDirection::RIGHT_UP.threshold(0.5))
            .with(Control::ZoomOut, GamepadControlDirection::RIGHT_DOWN.threshold(0.5))
            .with_dual_axis(Control::Move, GamepadStick::LEFT.with_circle_deadzone(0.25));

        let ways = [Binding::Up, Binding::Down, Binding::Left, Binding::Right];
        let [up, down, left, right] = ways.map(|way| self.key(way).boxed());
        map.insert_dual_axis(Control::Move, VirtualDPad { up, down, left, right, processors: Vec::new() });
        if let [Some(up), Some(down), Some(left), Some(right)] = ways.map(|way| self.button(way)) {
            map.insert_dual_axis(Control::Move, VirtualDPad::new(up, down, left, right));
        }
        if [KeyCode::ArrowUp, KeyCode::ArrowDown, KeyCode::ArrowLeft, KeyCode::ArrowRight].into_iter().all(is_spare) {
            map.insert_dual_axis(Control::Move, VirtualDPad::arrow_keys());
        }
        for order in Binding::all().filter(|order| !ways.contains(order)) {
            let control = order.usual().0;
            map.insert_boxed(control, self.key(order).boxed());
            map.insert_multiple(self.button(order).map(|button| (control, button)));
        }
        map
    }

    /// What to press, in a word or two.
    pub fn label(&self, control: Control, device: Device) -> String {
        let order = Binding::all().find(|order| order.usual().0 == control);
        let fixed = match (control, device) {
            (Control::Move, Device::Touch) => "the stick or a tap",
            (Control::NextSlot, Device::Touch) => "a tap",
            (Control::Examine, Device::Touch) => "the ? button",
            (Control::Point | Control::Act | Control::Attack, Device::Touch) => "Tap",
            (Control::Use, Device::Touch) => "Tap again",
            (_, Device::Touch) => "its button",
            (Control::Move, Device::Gamepad) => "the left stick",
            (Control::Point, Device::Gamepad) => return self.label(Control::Act, device),
            (_, Device::Gamepad) if let Some(button) = order.and_then(|it| self.button(it)) => {
                return button_label(button);
            }
            (Control::Move, _) => {
                let keys = Binding::all().take(4).map(|way| self.key_label(way)).collect::<Vec<_>>();
                return format!("{} or a click", keys.join(" "));
            }
            (Control::NextSlot, _) => "a click or its key",
            (Control::Slot(_), _) if order.is_none() => "",
            _ if let Some(order) = order => return self.key_label(order),
            _ => "Click",
        };
        fixed.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_that_is_taken_is_swapped_and_a_spare_one_gives_way() {
        let mut bindings = Bindings::default();
        let presses = |bindings: &Bindings, control| bindings.input_map().get_buttonlike(&control).unwrap().len();
        assert_eq!(presses(&bindings, Control::Use), 3);
        bindings.bind_key(Binding::Attack, Press::Key(KeyCode::KeyQ));
        bindings.bind_key(Binding::Map, Press::Key(KeyCode::KeyR));
        bindings.bind_button(Binding::Act, GamepadButton::West);

        let labels = |device| [Control::Attack, Control::Drop, Control::Act].map(|it| bindings.label(it, device));
        assert_eq!([labels(Device::Keyboard), labels(Device::Gamepad)], [["Q", "F", "Space"], ["A", "Pad Down", "X"]]);
        assert_eq!(presses(&bindings, Control::Use), 2);
    }

    #[test]
    fn a_new_order_never_takes_a_key_that_a_player_chose() {
        let chosen = r#"{ "keys": { "attack": { "key": "ShiftLeft" }, "map": { "key": "Tab" }, "drop": { "key": "KeyV" } },
                          "pad": { "attack": "RightTrigger2", "zoom_in": "West" } }"#;
        let mut bindings: Bindings = serde_json::from_str(chosen).unwrap();
        bindings.give_way();
        let controls = [Control::Attack, Control::Map, Control::Dash, Control::Flare, Control::Swap];
        assert_eq!(controls.map(|it| bindings.label(it, Device::Keyboard)), ["Shift", "Tab", "X", "C", "Z"]);
        assert_eq!(controls.map(|it| bindings.label(it, Device::Gamepad)), ["RT", "Select", "R3", "LT", "Pad Right"]);
    }
}
