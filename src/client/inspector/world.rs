//! The tabs that are about the whole world: spawning, switches and tuning.

use bevy::prelude::*;
use bevy::reflect::structs::Struct;
use bevy_egui::egui;
use strum::VariantArray;

use super::{Inspector, editor, spirits};
use crate::sim::core::Access;
use crate::sim::edit::Edit;
use crate::sim::kinds::Kind;
use crate::sim::world::Switches;

pub fn show_spawning(ui: &mut egui::Ui, inspector: &mut Inspector) {
    ui.weak("Choose a kind, then click in the cave.");
    ui.horizontal_wrapped(|ui| {
        for &kind in Kind::VARIANTS {
            let is_chosen = inspector.placing == Some(kind);
            let button = ui.add(egui::Button::new(kind.to_string()).selected(is_chosen));
            if button.on_hover_text(kind.blueprint().guise.description).clicked() {
                inspector.placing = (!is_chosen).then_some(kind);
            }
        }
    });
}

pub fn show_switches(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    ui.strong("Show");
    inspector.overlays.choose(ui);
    ui.separator();
    ui.strong("Switches");
    let mut switches = *world.resource::<Switches>();
    if editor::edit(ui, &mut switches, &world.resource::<AppTypeRegistry>().read()) {
        inspector.edits.push(Edit::SetSwitches(switches));
    }
    ui.separator();
    spirits::show_spawner(ui, world, inspector);
}

pub fn show_tuning(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    ui.weak("A change acts at once, on everything that exists.");
    let (types, mut tuning) = (world.resource::<AppTypeRegistry>().read(), world.tuning().clone());
    let mut is_changed = false;
    for index in 0..tuning.field_len() {
        let name = tuning.name_at(index).unwrap_or_default().to_owned();
        if let Some(table) = tuning.field_at_mut(index) {
            ui.collapsing(name, |ui| is_changed |= editor::edit(ui, table, &types));
        }
    }
    if is_changed {
        inspector.edits.push(Edit::SetTuning(Box::new(tuning)));
    }
}
