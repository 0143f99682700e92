//! Having the bot try the arena, and sending it as a link or a file.

use bevy_egui::egui;

use crate::client::clipboard;
use crate::client::editor::fields::button;
use crate::client::editor::{Editor, trials};
use crate::client::inspector::theme;
use crate::client::saves;
use crate::names::normalise;
use crate::scenario::link;

/// Some chat programs cut a longer link.
const USUAL_LENGTH: usize = 2000;

pub fn copy_link(editor: &mut Editor) {
    let link = link::write(&clipboard::page(), editor.document.text());
    let warning = if link.len() > USUAL_LENGTH { " Some chats cut one so long: export a file for those." } else { "" };
    let copied = clipboard::copy(&link).map(|()| format!("The link is copied: {} letters.{warning}", link.len()));
    editor.news = Some(copied.map_err(|cause| format!("Not copied: {cause}.")));
}

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    theme::heading(ui, "How hard is it?");
    trials::show(ui, editor);
    theme::heading(ui, "As a link");
    ui.label("Copy link, above, holds the whole arena. Whoever opens it can play it, and edit a copy.");
    if !cfg!(target_arch = "wasm32") {
        ui.weak("A friend copies it, and chooses My arenas and then Play a link.");
    }
    theme::heading(ui, "As a file");
    if button(ui, "Export a file") {
        let stem: String = normalise(editor.document.name()).matches(char::is_alphanumeric).take(40).collect();
        let written = saves::export(&format!("lurelight-{stem}"), "toml", editor.document.text());
        editor.news = Some(written.map_err(|cause| format!("Not exported: {cause}")));
    }
    if !cfg!(target_arch = "wasm32") {
        ui.weak("To edit a copy of a scenario file, drop it on the window.");
    } else if button(ui, "Open a file…") {
        saves::import();
    }
}
