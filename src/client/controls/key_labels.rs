//! What is printed on the keys. A binding is to a key's place, which is named as on a US keyboard.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

/// Only those that are known to differ from a US keyboard's.
#[derive(Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
pub struct KeyLabels(BTreeMap<KeyCode, char>);

/// No desktop tells its layout, but the first of these letters to be pressed gives the rest away.
const AZERTY: [(KeyCode, char); 6] = [
    (KeyCode::KeyW, 'Z'),
    (KeyCode::KeyA, 'Q'),
    (KeyCode::KeyQ, 'A'),
    (KeyCode::KeyZ, 'W'),
    (KeyCode::Semicolon, 'M'),
    (KeyCode::KeyM, ','),
];

fn on_a_us_keyboard(key: KeyCode) -> String {
    let name = match key {
        KeyCode::Escape => "Esc",
        KeyCode::ShiftLeft => "Shift",
        KeyCode::BracketLeft => "[",
        KeyCode::BracketRight => "]",
        KeyCode::Equal => "=",
        KeyCode::Minus => "-",
        KeyCode::Semicolon => ";",
        KeyCode::Quote => "'",
        KeyCode::Backquote => "`",
        KeyCode::Backslash => "\\",
        KeyCode::Comma => ",",
        KeyCode::Period => ".",
        KeyCode::Slash => "/",
        key => &format!("{key:?}"),
    };
    ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name).into()
}

impl KeyLabels {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, key: KeyCode) -> String {
        self.0.get(&key).map_or_else(|| on_a_us_keyboard(key), char::to_string)
    }

    /// This key types this sign, with no Shift or other such key held.
    pub fn learn(&mut self, key: KeyCode, sign: char) {
        let (usual, sign) = (on_a_us_keyboard(key), sign.to_ascii_uppercase());
        // A keyboard for another alphabet has the Latin letters on it too, and every keyboard has the digits.
        let is_latin = sign.is_ascii_graphic() || ('¡'..='ɏ').contains(&sign);
        if !is_latin || usual.len() > 1 || usual.starts_with(|it: char| it.is_ascii_digit()) {
            return;
        }
        if AZERTY[..4].contains(&(key, sign)) {
            self.0.extend(AZERTY);
        } else if usual != sign.to_string() {
            self.0.insert(key, sign);
        } else if self.0.contains_key(&key) {
            // Another layout is in use.
            self.0.clear();
        }
    }
}
