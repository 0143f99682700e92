//! Letters pressed with Ctrl or ⌘. Bevy's text input and egui see only what is held at the end of a frame, and so take
//! a quick Ctrl+V for a "v".

use bevy::input::InputSystems;
use bevy::input::keyboard::{Key, KeyboardFocusLost, KeyboardInput};
use bevy::platform::collections::HashSet;
use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.init_resource::<Shortcuts>().add_systems(PreUpdate, read.in_set(InputSystems));
}

/// Those of this frame.
#[derive(Resource, Default)]
pub struct Shortcuts(pub Vec<Shortcut>);

#[derive(Debug, PartialEq)]
pub struct Shortcut {
    /// In lower case.
    pub letter: String,
    pub has_shift: bool,
}

impl Shortcuts {
    /// Whether this text is only a shortcut's letter, typed by mistake.
    pub fn typed(&self, text: &str) -> bool {
        self.0.iter().any(|shortcut| shortcut.letter.eq_ignore_ascii_case(text))
    }
}

fn read(
    mut keys: MessageReader<KeyboardInput>,
    mut losses: MessageReader<KeyboardFocusLost>,
    mut shortcuts: ResMut<Shortcuts>,
    mut held: Local<HashSet<Key>>,
) {
    shortcuts.0.clear();
    for KeyboardInput { logical_key, state, .. } in keys.read() {
        // Ctrl with Alt is how Windows types the third sign on a key.
        let is_a_command = (held.contains(&Key::Control) || held.contains(&Key::Super)) && !held.contains(&Key::Alt);
        match logical_key {
            Key::Character(letter) if state.is_pressed() && is_a_command => {
                shortcuts.0.push(Shortcut { letter: letter.to_lowercase(), has_shift: held.contains(&Key::Shift) });
            }
            Key::Character(_) => {}
            key if state.is_pressed() => _ = held.insert(key.clone()),
            key => _ = held.remove(key),
        }
    }
    if losses.read().count() > 0 {
        held.clear();
    }
}
