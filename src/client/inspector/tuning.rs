//! Live tuning: every number of the rules, with what differs from the preset marked.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText};
use serde_json::{Value, json};

use super::theme::{ACCENT, TEXT};
use super::{Inspector, editor, files, scrolling, search_words};
use crate::client::session::Session;
use crate::files::tuning::{nearest_preset, remarks, write_number, write_overlay};
use crate::sim::core::tuning::{Numbers, Tuning};
use crate::sim::edit::Edit;

static REMARKS: LazyLock<BTreeMap<String, &str>> = LazyLock::new(remarks);

#[derive(Default)]
pub struct View {
    search: String,
    shows_only_changes: bool,
    /// The one that the run began from, with its name.
    preset: Option<(&'static str, Numbers)>,
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let (name, preset) = inspector.tuning.preset.take().unwrap_or_else(|| {
        let first = world
            .resource::<Session>()
            .scenario
            .as_ref()
            .map_or(world.resource::<Tuning>(), |scenario| scenario.tuning());
        let (name, preset) = nearest_preset(first);
        (name, preset.numbers())
    });
    let numbers = world.resource::<Tuning>().numbers();
    let changes: Numbers = numbers.clone().into_iter().filter(|(path, number)| preset[path] != *number).collect();

    inspector.search_box(ui, "Find a number: worm damage", |inspector| &mut inspector.tuning.search);
    ui.horizontal(|ui| {
        ui.checkbox(&mut inspector.tuning.shows_only_changes, format!("{} differ from {name}", changes.len()));
        ui.add_enabled_ui(!changes.is_empty(), |ui| {
            if inspector.button(ui, "Reset all", "Back to the preset") {
                inspector
                    .edits
                    .push(Edit::Tune(changes.keys().map(|path| (path.clone(), preset[path].clone())).collect()));
            }
            if inspector.button(ui, "Export", "As an overlay file, for --tuning") {
                let text = format!("# An overlay on the {name} preset.\n{}", write_overlay(&changes));
                files::export(world, inspector, "tuning", "toml", &text);
            }
        });
    });
    ui.weak("A change acts at once. Distances are in units, times in seconds.");
    ui.separator();

    let words = search_words(&inspector.tuning.search);
    let pool = if inspector.tuning.shows_only_changes { &changes } else { &numbers };
    let is_narrowed = inspector.tuning.shows_only_changes || !words.is_empty();
    let found: Vec<_> = pool.iter().filter(|(path, _)| words.iter().all(|word| path.contains(word))).collect();
    scrolling(ui, "tuning", |ui| {
        for table in found.chunk_by(|(a, _), (b, _)| split(a).0 == split(b).0) {
            let is_changed = table.iter().any(|(path, _)| changes.contains_key(*path));
            let title = RichText::new(split(table[0].0).0).color(if is_changed { ACCENT } else { TEXT });
            egui::CollapsingHeader::new(title)
                .id_salt((split(table[0].0).0, is_narrowed))
                .default_open(is_narrowed)
                .show(ui, |ui| {
                    table.iter().for_each(|(path, number)| show_row(ui, path, number, &preset[*path], inspector));
                });
        }
    });
    inspector.tuning.preset = Some((name, preset));
}

/// Its table, and the rest.
fn split(path: &str) -> (&str, &str) {
    path.split_once('.').unwrap_or((path, ""))
}

fn show_row(ui: &mut egui::Ui, path: &str, number: &Value, usual: &Value, inspector: &mut Inspector) {
    if let Some(edited) = number_row(ui, path, split(path).1, [number, usual], inspector) {
        inspector.edits.push(Edit::Tune([(path.to_owned(), edited)].into()));
    }
}

/// A number with its remark. It is marked, and can be reset, if it is not the usual. Returns what it was changed to.
pub fn number_row(
    ui: &mut egui::Ui,
    path: &str,
    name: &str,
    [number, usual]: [&Value; 2],
    inspector: &mut Inspector,
) -> Option<Value> {
    let mut edited = number.clone();
    ui.push_id(path, |ui| {
        ui.horizontal_wrapped(|ui| {
            editor::label(ui, 170.0, RichText::new(name).color(if number == usual { TEXT } else { ACCENT }));
            let field = ui.horizontal(|ui| edit_number(ui, &mut edited));
            inspector.mark(path.to_owned(), field.response);
            if number != usual && ui.small_button(format!("⟲ {}", write_number(usual))).on_hover_text("Reset").clicked()
            {
                edited = usual.clone();
            }
        });
    });
    let inline_table = path.rsplit_once('.').map_or(path, |(table, _)| table);
    if let Some(remark) = REMARKS.get(path).or(REMARKS.get(inline_table)) {
        ui.add_space(-3.0);
        ui.add(egui::Label::new(RichText::new(*remark).size(11.0).weak()).wrap());
    }
    (edited != *number).then_some(edited)
}

pub fn edit_number(ui: &mut egui::Ui, value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| edit_number(ui, item)),
        Value::Bool(truth) => drop(ui.checkbox(truth, "")),
        _ if value.is_f64() => {
            let mut number = value.as_f64().unwrap_or_default() as f32;
            ui.add(editor::number_field(&mut number));
            *value = json!(number);
        }
        _ => {
            let mut count = value.as_u64().unwrap_or_default() as u32;
            ui.add(egui::DragValue::new(&mut count).speed(0.05).update_while_editing(false));
            *value = json!(count);
        }
    }
}
