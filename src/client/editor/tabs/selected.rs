//! The form of the things that are selected.

use bevy_egui::egui;

use super::{Tab, variants};
use crate::arena::Table;
use crate::client::editor::fields::{Form, button, mark, menu, row};
use crate::client::editor::{Editor, cave, pictures, timing};
use crate::client::inspector::editor::text_field;
use crate::client::inspector::theme;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::limits::Limit;
use crate::sim::core::{Kind, Overlay, Prefab};
use crate::sim::spawn::Spawn;

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let spawns = editor.document.at_rest().spawns();
    let prefabs: Vec<Prefab> = editor.selection.iter().filter_map(|spawn| Some(spawns.get(*spawn)?.kind)).collect();
    let (Some(&first), Some(&prefab)) = (editor.selection.first(), prefabs.first()) else {
        ui.label("Nothing is selected. Click a thing in the cave, or drag a box round several. Shift adds to them.");
        return;
    };
    let (is_duplicated, is_deleted) = ui
        .horizontal(|ui| {
            pictures::tile(ui, "selected", prefab, editor.document.at_rest().variants(), false);
            let column = ui.vertical(|ui| {
                match prefabs.len() {
                    1 => ui.add(egui::Label::new(pictures::describe(prefab)).wrap()),
                    count => ui.strong(format!("{count} are selected")),
                };
                ui.horizontal(|ui| (button(ui, "Duplicate"), button(ui, "Delete"))).inner
            });
            column.inner
        })
        .inner;
    let form = &mut Form { tables: editor.selected_tables(), editor };
    if prefabs.iter().all(|it| it.kind != Kind::Player) {
        theme::heading(ui, "When it comes");
        timing::show(ui, form);
    }
    theme::heading(ui, "What it is");
    if prefabs.len() == 1 {
        identity(ui, form, first);
    }
    if prefabs.iter().all(|it| it.kind == prefab.kind) {
        particulars(ui, form, prefab);
    }
    form.number(ui, "Size", "scale", 1.0, Overlay::SCALE);
    if is_duplicated {
        cave::duplicate(editor);
    } else if is_deleted {
        cave::delete(editor);
    }
}

fn identity(ui: &mut egui::Ui, form: &mut Form, spawn: usize) {
    const USUAL_SPREAD: i64 = 3;
    let table = &Table::spawn(spawn);
    let (field, id) = row(ui, "Id", |ui| text_field(ui, &form.strings("id").concat(), "none", 180.0));
    mark("Id", field).on_hover_text("What the goal and the triggers call it");
    if let Some(id) = id.as_deref().map(str::trim) {
        form.editor.edit(|toml| {
            toml.relabel(spawn, |toml| if id.is_empty() { toml.unset(table, "id") } else { toml.set(table, "id", id) });
        });
    }
    if let Some(count) = row(ui, "How many", |ui| form.count(ui, "How many", "count", 1)) {
        form.editor.edit(|toml| {
            toml.relabel(spawn, |toml| toml.set(table, "count", count));
            if count > 1 && toml.get(table, "radius").is_none() {
                toml.set(table, "radius", USUAL_SPREAD);
            }
        });
    }
    form.number(ui, "Spread", "radius", 0.0, Spawn::RADIUS);
}

/// For things that are all of one kind.
fn particulars(ui: &mut egui::Ui, form: &mut Form, prefab: Prefab) {
    row(ui, "Variant", |ui| {
        let own = form.editor.document.at_rest().variants().prefabs().filter(|it| it.kind == prefab.kind);
        let choices = own.chain([prefab.kind.into()]).map(|it| (it.to_string(), it));
        if let Some(other) = menu(ui, "Variant", &prefab.to_string(), choices) {
            form.put("kind", Some(other.to_string().into()));
        }
        if button(ui, "Make a variant") {
            variants::add(form.editor, prefab, &form.tables);
            form.editor.tab = Tab::Variants;
        }
    });
    if let Some(graph) = prefab.kind.graph() {
        row(ui, "Starts in", |ui| {
            let states = graph.names().map(|state| (state.to_string(), Some(state.to_string())));
            let present = form.strings("state").pop().unwrap_or("its usual state".into());
            if let Some(state) = menu(ui, "Starts in", &present, [("(usual)".into(), None)].into_iter().chain(states)) {
                form.put("state", state.map(Into::into));
            }
        });
    }
    form.number(ui, "Facing (°)", "facing", 0.0, Limit(-360.0, 360.0));
    if Traits::of(prefab.kind).has_health {
        form.switch(ui, "Cannot be hurt", "invincible", false);
    }
    if prefab.kind == Kind::LanternPost {
        form.switch(ui, "Lit, and strung to its neighbours", "deployed", false);
    }
}
