//! The switch that lets a creature be caged.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::sim::core::{Access, Id, Tags};
use crate::sim::creatures::gestalt::capture::Capturable;
use crate::sim::edit::Edit;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(mut is_on) = world.read::<Capturable>(id).map(|capturable| !capturable.is_switched_off) else { return };
    ui.horizontal(|ui| {
        if inspector.mark("Can be caged", ui.checkbox(&mut is_on, "Can be caged")).changed() {
            inspector.edits.push(Edit::SwitchCapturable { id, is_on });
        }
        if is_on && !world.is(id, Tags::GESTALTCAPTURABLE) {
            ui.weak("but not in this state, or with this much health");
        }
    });
}
