//! Shortcuts and the system's clipboard, for egui's fields here and in the editor.

use bevy::input::InputSystems;
use bevy::prelude::*;
use bevy_egui::egui::{Event, Key, Modifiers, OutputCommand};
use bevy_egui::{EguiContext, EguiInput, EguiOutput, EguiPostUpdateSet, EguiPreUpdateSet};

use crate::client::clipboard;
use crate::client::input::Shortcuts;

pub fn plugin(app: &mut App) {
    app.add_systems(
        PreUpdate,
        tell_egui.after(InputSystems).after(EguiPreUpdateSet::ProcessInput).before(EguiPreUpdateSet::BeginPass),
    )
    .add_systems(PostUpdate, copy.after(EguiPostUpdateSet::ProcessOutput));
}

fn tell_egui(shortcuts: Res<Shortcuts>, context: Single<(&mut EguiContext, &mut EguiInput)>) {
    let (mut context, mut input) = context.into_inner();
    input.events.retain(|event| match event {
        Event::Text(text) => !shortcuts.typed(text),
        Event::Key { key, pressed: true, .. } => !shortcuts.typed(key.name()),
        _ => true,
    });
    for shortcut in &shortcuts.0 {
        let Some(key) = Key::from_name(&shortcut.letter).filter(|key| shortcuts.typed(key.name())) else { continue };
        let modifiers = Modifiers { shift: shortcut.has_shift, ..Modifiers::COMMAND };
        let [down, up] =
            [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers });
        input.events.extend([down, up]);
        input.events.extend(match key {
            _ if !context.get_mut().egui_wants_keyboard_input() => None,
            Key::C => Some(Event::Copy),
            Key::X => Some(Event::Cut),
            Key::V => clipboard::pasted().map(Event::Paste),
            _ => None,
        });
    }
}

fn copy(output: Single<&EguiOutput>) {
    for command in &output.platform_output.commands {
        if let OutputCommand::CopyText(text) = command {
            clipboard::copy(text).unwrap_or_else(|cause| warn!("not copied: {cause}"));
        }
    }
}
