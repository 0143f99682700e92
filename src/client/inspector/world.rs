//! The tabs that are about the whole world: spawning, overlays and switches.

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

use super::special::gestalt_spawner;
use super::{Click, Inspector, editor, layers, scrolling, theme};
use crate::client::session::{Mode, Session};
use crate::names::normalise;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::{Kind, Switches};
use crate::sim::edit::Edit;

pub fn show_spawning(ui: &mut egui::Ui, inspector: &mut Inspector) {
    inspector.search_box(ui, "Choose a kind, then click in the cave", |inspector| &mut inspector.spawn_search);
    let wanted = normalise(&inspector.spawn_search);
    let group_of = |kind: Kind| match kind.blueprint() {
        _ if Traits::of(kind).is_item => "Items",
        blueprint if blueprint.brain.is_some() || Traits::of(kind).has_health => "Creatures",
        _ => "Scenery and the rest",
    };
    scrolling(ui, "spawn", |ui| {
        for group in ["Creatures", "Items", "Scenery and the rest"] {
            theme::heading(ui, group);
            ui.horizontal_wrapped(|ui| {
                for &kind in
                    Kind::VARIANTS.iter().filter(|it| group_of(**it) == group && it.to_string().contains(&wanted))
                {
                    let is_chosen = inspector.next_click == Some(Click::Spawn(kind));
                    let button = ui.add(egui::Button::new(kind.to_string()).selected(is_chosen));
                    let button = inspector.mark(format!("kind {kind}"), button);
                    if button.on_hover_text(kind.blueprint().text.description).clicked() {
                        inspector.next_click = (!is_chosen).then_some(Click::Spawn(kind));
                    }
                }
            });
        }
    });
}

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
    if editor::edit(ui, &mut switches, &world.resource::<AppTypeRegistry>().read()) {
        inspector.edits.push(Edit::SetSwitches(switches));
    }
    if world.resource::<Session>().mode != Mode::Guest {
        theme::heading(ui, "Gestalt spawner");
        gestalt_spawner::show_spawner(ui, world, inspector);
    }
}
