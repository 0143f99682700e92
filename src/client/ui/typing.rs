//! Typing into a row of a menu, with Bevy's own text input.

use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::prelude::*;
use bevy::text::{EditableText, EditableTextFilter, TextCursorStyle, TextEdit};
use bevy_input_focus::{FocusCause, InputDispatchPlugin, InputFocus, InputFocusPlugin};
use bevy_ui_widgets::EditableTextInputPlugin;

use super::menu::Choice;
use super::options::Value;
use super::style::{BONE, GOLD, INK, Kit};
use crate::client::Frame;
use crate::client::clipboard;
use crate::client::controls::Device;
use crate::client::coop::{Field, Form};
use crate::client::input::Shortcuts;
use crate::client::page::{self, IS_WEB};
use crate::client::screens::Menu;
use crate::names::is_plain;

pub fn plugin(app: &mut App) {
    app.add_plugins((InputFocusPlugin, InputDispatchPlugin, EditableTextInputPlugin))
        // The text input listens for picking, which is not otherwise used.
        .add_message::<bevy_picking::events::Pointer<bevy_picking::events::Release>>()
        .add_systems(
            Update,
            (swap_editor.run_if(resource_changed_or_removed::<Typing>), take_shortcuts).in_set(Frame::Present),
        )
        // After Bevy has applied this frame's edits, and so that the key that ends the typing does nothing else.
        .add_systems(Last, take_text);
}

/// The keys go to this field.
#[derive(Resource)]
pub struct Typing(pub Field);

/// Puts an editor in the row that is being typed into, with its text selected.
fn swap_editor(
    mut commands: Commands,
    typing: Option<Res<Typing>>,
    editors: Query<Entity, With<EditableText>>,
    values: Query<(&Value, &TextFont, &ChildOf)>,
    device: Res<Device>,
    kit: Kit,
    mut form: ResMut<Form>,
    mut focus: ResMut<InputFocus>,
) {
    editors.iter().for_each(|editor| commands.entity(editor).despawn());
    focus.clear();
    let Some(&Typing(field)) = typing.as_deref() else { return };
    if IS_WEB && *device == Device::Touch {
        return page::ask_for_text(&field.to_string(), form.text(field), field.longest(), field == Field::Password);
    }
    let Some((_, font, slot)) = values.iter().find(|(value, ..)| value.0 == Choice::Type(field)) else { return };
    let mut editor = EditableText { max_characters: Some(field.longest()), ..EditableText::new(form.text(field)) };
    editor.queue_edit(TextEdit::SelectAll);
    let cursor = TextCursorStyle { color: BONE, selection_color: GOLD.with_alpha(0.1), ..default() };
    // The row goes on showing a password as dots.
    let shown = if field == Field::Password { Visibility::Hidden } else { Visibility::Inherited };
    let node = Node {
        position_type: PositionType::Absolute,
        right: px(0),
        width: px(kit.fit.pick([300, 200, 200])),
        ..default()
    };
    let looks = (node, font.clone(), TextLayout::no_wrap(), TextColor(BONE), BackgroundColor(INK), cursor, shown);
    let editor = commands.spawn((ChildOf(slot.parent()), editor, EditableTextFilter::new(is_plain), looks));
    focus.set(editor.id(), FocusCause::Navigated);
}

/// In place of Bevy's own, which miss a quick press, and need a browser's permission to paste.
fn take_shortcuts(shortcuts: Res<Shortcuts>, typing: If<Res<Typing>>, mut editor: Single<&mut EditableText>) {
    let Typing(field) = **typing;
    if shortcuts.0.is_empty() {
        return;
    }
    editor.pending_edits.retain(|edit| match edit {
        TextEdit::Insert(text) => !shortcuts.typed(text),
        edit => !matches!(edit, TextEdit::Copy | TextEdit::Cut | TextEdit::Paste),
    });
    for shortcut in &shortcuts.0 {
        match &*shortcut.letter {
            "a" => editor.queue_edit(TextEdit::SelectAll),
            "v" => editor.queue_edit(TextEdit::Insert(fitted(&clipboard::pasted().unwrap_or_default(), field).into())),
            letter @ ("c" | "x") if field != Field::Password => {
                let Some(text) = editor.editor().selected_text() else { continue };
                if clipboard::copy(text).is_ok() && letter == "x" {
                    editor.queue_edit(TextEdit::Delete);
                }
            }
            _ => {}
        }
    }
}

/// What a field can hold of some text.
fn fitted(text: &str, field: Field) -> String {
    text.chars().filter(|letter| is_plain(*letter)).take(field.longest()).collect()
}

fn take_text(
    mut commands: Commands,
    mut keys: MessageReader<KeyboardInput>,
    typing: Option<Res<Typing>>,
    editor: Option<Single<&EditableText>>,
    menu: Res<State<Menu>>,
    mut form: ResMut<Form>,
) {
    // The press that began it is not for it.
    let Some(typing) = typing.filter(|typing| !typing.is_changed()) else { return keys.clear() };
    if let Some(editor) = editor {
        *form.text(typing.0) = editor.value().to_string();
    }
    let answer = page::take_text().map(|text| *form.text(typing.0) = fitted(&text, typing.0));
    let ends = |key: &Key| matches!(key, Key::Enter | Key::Escape | Key::Tab | Key::ArrowUp | Key::ArrowDown);
    if keys.read().any(|key| key.state.is_pressed() && ends(&key.logical_key)) || menu.is_changed() || answer.is_some()
    {
        commands.remove_resource::<Typing>();
    }
}
