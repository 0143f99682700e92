//! The tab that is about the whole world: triggers, overlays and switches.

use bevy::prelude::*;
use bevy_egui::egui;

use super::special::gestalt_spawner;
use super::{Inspector, editor, layers, theme};
use crate::client::session::{Mode, Session};
use crate::sim::core::Switches;
use crate::sim::edit::Edit;

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    super::triggers::show(ui, world, inspector);
    theme::heading(ui, "Overlays");
    let mut overlays = inspector.overlays;
    for (label, is_on) in overlays.switches() {
        inspector.mark(label, ui.checkbox(is_on, label));
    }
    inspector.overlays = overlays;
    theme::heading(ui, "Which layers collide");
    layers::show(ui, world);
    theme::heading(ui, "Switches");
    let mut switches = *world.resource::<Switches>();
    if editor::edit(ui, &mut switches, &world.resource::<AppTypeRegistry>().read(), true) {
        inspector.edits.push(Edit::SetSwitches(switches));
    }
    if world.resource::<Session>().mode != Mode::Guest {
        theme::heading(ui, "Gestalt spawner");
        gestalt_spawner::show_spawner(ui, world, inspector);
    }
    theme::heading(ui, "This panel");
    ui.weak("Drag a tab onto a square to dock it, or elsewhere in the panel to float it. Drag the panel's edge to widen it.");
    inspector.panes.is_to_be_reset |= inspector.button(ui, "Put the tabs back", "In one row, as they began");
}
