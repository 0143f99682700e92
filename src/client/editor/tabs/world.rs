//! The arena's name and briefing, its world's switches, and its rules.

use bevy_egui::egui;

use crate::arena::Table;
use crate::client::editor::Editor;
use crate::client::editor::fields::{Form, row};
use crate::client::inspector::theme;
use crate::files::tuning::PRESETS;
use crate::scenario::arena::{LONGEST_BRIEFING, LONGEST_LINE};
use crate::sim::core::Switches;

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let form = &mut Form::of(editor, Table::Top);
    form.words(ui, "Name", "name", LONGEST_LINE, 1);
    form.words(ui, "Briefing", "briefing", LONGEST_BRIEFING, 4);
    row(ui, "Rules", |ui| form.choice(ui, "tuning", PRESETS.iter().map(|(name, _)| (*name).to_owned())));
    ui.weak("`lamplighter` has the dash and the flare. `classic` is the original game's.");
    if let Some(seed) = row(ui, "Seed", |ui| form.count(ui, "Seed", "seed", 0)) {
        form.put("seed", Some(seed.into()));
    }
    theme::heading(ui, "The world");
    let (form, usual) = (&mut Form::of(editor, Table::World), Switches::default());
    form.switch(ui, "Dark: one who has no light is hurt", "dark", usual.dark);
    form.switch(ui, "Lunar: gestalts heed players everywhere", "lunar", usual.lunar);
    form.switch(ui, "Acid rain", "acid_rain", usual.acid_rain);
    form.switch(ui, "Players can hurt each other", "pvp", usual.pvp);
    form.switch(ui, "The guardian has been beaten", "guardian_defeated", usual.guardian_defeated);
    form.switch(ui, "Far things lie dormant", "dormancy", usual.dormancy);
}
