//! Typing into a row of the co-op pages.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;

use super::Menu;
use crate::client::Frame;
use crate::client::coop::{Field, Form};

pub fn plugin(app: &mut App) {
    // After the menus have been read, so that the key that ends the typing does nothing else.
    app.add_systems(Update, take_keys.in_set(Frame::Session));
}

/// The keys go to this field.
#[derive(Resource)]
pub struct Typing {
    pub field: Field,
    /// The first letter replaces what was there, as it would a selection.
    is_untouched: bool,
}

impl Typing {
    pub fn of(field: Field) -> Self {
        Self { field, is_untouched: true }
    }
}

fn take_keys(
    mut commands: Commands,
    mut keys: MessageReader<KeyboardInput>,
    typing: Option<ResMut<Typing>>,
    menu: Res<State<Menu>>,
    mut form: ResMut<Form>,
) {
    // The press that began it is not for it.
    let Some(mut typing) = typing.filter(|typing| !typing.is_added()) else { return keys.clear() };
    let mut is_done = menu.is_changed();
    for key in keys.read().filter(|key| key.state.is_pressed()) {
        let typed = match &key.logical_key {
            _ if is_done => continue,
            Key::Character(letters) => letters.as_str(),
            Key::Space => " ",
            Key::Backspace => {
                (_, typing.is_untouched) = (form.text(typing.field).pop(), false);
                continue;
            }
            other => {
                is_done = matches!(other, Key::Enter | Key::Escape | Key::Tab | Key::ArrowUp | Key::ArrowDown);
                continue;
            }
        };
        if std::mem::take(&mut typing.is_untouched) {
            form.text(typing.field).clear();
        }
        form.append(typing.field, typed);
    }
    if is_done {
        commands.remove_resource::<Typing>();
    }
}
