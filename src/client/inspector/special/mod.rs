//! The sections that only some things have.

mod capturable;
mod centipede;
pub mod gestalt_spawner;
mod guardian;
pub mod overlays;
mod post;
mod road;
mod weapon;
mod worm_boss;

use bevy::prelude::*;
use bevy_egui::egui;

pub use self::guardian::LaserOptions;
pub use self::post::partners;
use super::Inspector;
use crate::sim::core::{Id, graph};
use crate::sim::rules::parts;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    for section in [guardian::show, capturable::show, weapon::show, post::show, road::show] {
        section(ui, world, id, inspector);
    }
}

/// The tree of a whole's parts. `id` may be the whole, or any of them.
pub fn show_parts(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let whole = parts::whole_or_self(world, id);
    part_row(ui, world, "the whole", whole, inspector);
    ui.indent("parts", |ui| {
        worm_boss::show(ui, world, id, inspector);
        centipede::show(ui, world, id, inspector);
    });
}

/// A part by its role, with its number and its state.
fn part_row(ui: &mut egui::Ui, world: &World, role: &str, id: Id, inspector: &mut Inspector) {
    let state = graph::state_of(world, id).map(|state| format!("  ·  {state}")).unwrap_or_default();
    let row = ui.selectable_label(inspector.selected == Some(id), format!("{role}   {id}{state}"));
    if inspector.mark(format!("part {role}"), row).clicked() {
        inspector.select(id);
    }
}
