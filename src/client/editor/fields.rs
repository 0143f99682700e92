//! The widgets of the editor's forms. Each shows one key of the document, and changes it.

use bevy::prelude::*;
use bevy_egui::egui;

use super::Editor;
use super::cave::{Pick, Wanted};
use crate::arena::{self, Table};
use crate::client::inspector::chooser::{Choice, choose};
use crate::client::inspector::editor::{label, number_field};
use crate::sim::core::limits::Limit;

const LABEL_WIDTH: f32 = 78.0;

type Landmarks = Vec<(String, Vec2)>;

/// Notes where a widget is, for scripts that click it.
pub fn mark(name: impl Into<String>, widget: egui::Response) -> egui::Response {
    let landmark = (name.into(), Vec2::new(widget.rect.center().x, widget.rect.center().y));
    widget.ctx.data_mut(|data| data.get_temp_mut_or_default::<Landmarks>(egui::Id::NULL).push(landmark));
    widget
}

pub fn take_landmarks(context: &egui::Context) -> Landmarks {
    context.data_mut(|data| data.remove_temp(egui::Id::NULL)).unwrap_or_default()
}

pub fn button(ui: &mut egui::Ui, words: &str) -> bool {
    mark(words, ui.button(words)).clicked()
}

pub fn search_box(ui: &mut egui::Ui, words: &mut String) {
    mark("Find", ui.add(egui::TextEdit::singleline(words).hint_text("Find").desired_width(f32::INFINITY)));
}

/// A button that opens a list of names.
pub fn menu<T>(ui: &mut egui::Ui, name: &str, words: &str, choices: impl Iterator<Item = (String, T)>) -> Option<T> {
    choose(&mark(name, ui.button(words)), || choices.map(|(name, value)| Choice::new(name, value)))
}

pub fn row<T>(ui: &mut egui::Ui, name: &str, contents: impl FnOnce(&mut egui::Ui) -> T) -> T {
    let row = ui.horizontal_wrapped(|ui| {
        label(ui, LABEL_WIDTH, name);
        contents(ui)
    });
    row.inner
}

/// The same keys of one or more tables. It shows the first table's, and changes all.
pub struct Form<'a> {
    pub editor: &'a mut Editor,
    pub tables: Vec<Table>,
}

impl<'a> Form<'a> {
    pub fn of(editor: &'a mut Editor, table: Table) -> Self {
        Self { editor, tables: vec![table] }
    }

    pub fn has(&self, key: &str) -> bool {
        self.editor.toml().get(&self.tables[0], key).is_some()
    }

    pub fn strings(&self, key: &str) -> Vec<String> {
        self.editor.toml().strings(&self.tables[0], key)
    }

    pub fn number_of(&self, key: &str) -> Option<f32> {
        self.editor.toml().number(&self.tables[0], key)
    }

    /// `None` removes the key.
    pub fn put(&mut self, key: &str, value: Option<toml_edit::Value>) {
        self.editor.edit(|toml| {
            for table in &self.tables {
                match &value {
                    Some(value) => toml.set(table, key, value.clone()),
                    None => toml.unset(table, key),
                }
            }
        });
    }

    pub fn put_strings(&mut self, key: &str, strings: &[String]) {
        self.put(key, Some(strings.iter().collect()));
    }

    /// Free text, which counts as it is typed. With more than one row, it may have several lines.
    pub fn words(&mut self, ui: &mut egui::Ui, name: &str, key: &str, longest: usize, rows: usize) {
        let mut text = self.strings(key).concat();
        let field = if rows > 1 { egui::TextEdit::multiline(&mut text) } else { egui::TextEdit::singleline(&mut text) };
        let field = field.desired_rows(rows).char_limit(longest).desired_width(f32::INFINITY);
        if mark(name, row(ui, name, |ui| ui.add(field))).changed() {
            self.put(key, (!text.trim().is_empty()).then(|| text.into()));
        }
    }

    pub fn switch(&mut self, ui: &mut egui::Ui, name: &str, key: &str, usual: bool) {
        let mut is_on = self.editor.toml().get(&self.tables[0], key).and_then(|it| it.as_bool()).unwrap_or(usual);
        if mark(name, ui.checkbox(&mut is_on, name)).changed() {
            self.put(key, (is_on != usual).then(|| is_on.into()));
        }
    }

    /// With no name beside it. The file's number is `unit` times the one that is shown.
    pub fn bare_number(
        &mut self,
        ui: &mut egui::Ui,
        name: &str,
        key: &str,
        usual: f32,
        Limit(least, most): Limit,
        unit: f32,
    ) {
        let before = self.number_of(key).unwrap_or(usual) / unit;
        let mut shown = before;
        mark(name, ui.add(number_field(&mut shown).range(least..=most).clamp_existing_to_range(false)));
        if shown != before && shown.is_finite() {
            self.put(key, Some(arena::number(if unit > 1.0 { (shown * unit).round() } else { shown * unit })));
        }
    }

    pub fn number(&mut self, ui: &mut egui::Ui, name: &str, key: &str, usual: f32, limit: Limit) {
        row(ui, name, |ui| self.bare_number(ui, name, key, usual, limit, 1.0));
    }

    /// Returns the new number, which is not yet put.
    pub fn count(&self, ui: &mut egui::Ui, name: &str, key: &str, least: u32) -> Option<i64> {
        let mut count = self.number_of(key).map_or(least, |count| count as u32);
        let field = egui::DragValue::new(&mut count).speed(0.05).range(least..=500).clamp_existing_to_range(false);
        mark(name, ui.add(field.update_while_editing(false))).changed().then_some(count.into())
    }

    pub fn choice(&mut self, ui: &mut egui::Ui, key: &str, names: impl Iterator<Item = String>) {
        let present = self.strings(key).pop().unwrap_or("Choose…".into());
        if let Some(name) = menu(ui, key, &present, names.map(|name| (name.clone(), name))) {
            self.put(key, Some(name.into()));
        }
    }

    pub fn start_picking(&mut self, key: &'static str, wanted: Wanted) {
        self.editor.tools.pick = Some(Pick { tables: self.tables.clone(), key, wanted });
    }

    /// What the key names, and a button after which a click in the cave changes that.
    pub fn picker(&mut self, ui: &mut egui::Ui, key: &'static str, wanted: Wanted) {
        let is_picking = self.editor.tools.pick.as_ref().is_some_and(|it| it.tables == self.tables && it.key == key);
        let words = if is_picking { "Done" } else { "Pick in the cave" };
        if mark(format!("pick {key}"), ui.add(egui::Button::new(words).selected(is_picking))).clicked() {
            self.start_picking(key, wanted);
            self.editor.tools.pick.take_if(|_| is_picking);
        }
        match self.editor.toml().point(&self.tables[0], key) {
            Some(Vec2 { x, y }) => _ = ui.weak(format!("{x}, {y}")),
            None if wanted == Wanted::Things => self.chips(ui, key),
            None => _ = ui.weak(self.strings(key).concat()),
        }
    }

    /// The names in a list. A click takes one out.
    pub fn chips(&mut self, ui: &mut egui::Ui, key: &str) {
        let mut names = self.strings(key);
        let clicks: Vec<bool> = names.iter().map(|name| button(ui, &format!("{name} ×"))).collect();
        if let Some(place) = clicks.iter().position(|is_clicked| *is_clicked) {
            names.remove(place);
            self.put_strings(key, &names);
        }
    }
}
