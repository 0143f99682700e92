//! Pausing, stepping and changing speed.

use bevy::prelude::*;
use bevy_egui::egui;

use super::Inspector;
use crate::client::session::Playback;
use crate::sim::core::{Access, TICKS_PER_SEC};

pub fn show(ui: &mut egui::Ui, world: &mut World, inspector: &mut Inspector) {
    let tick = world.now();
    let mut playback = world.resource_mut::<Playback>();
    ui.horizontal(|ui| {
        let label = if playback.paused { "Play" } else { "Pause" };
        let button = ui.add_sized([60.0, 20.0], egui::Button::new(label).selected(playback.paused));
        playback.paused ^= inspector.mark(label, button).clicked();
        for (label, ticks) in [("+1 tick", 1), ("+1 s", TICKS_PER_SEC)] {
            if inspector.mark(label, ui.button(label)).clicked() {
                (playback.paused, playback.steps) = (true, playback.steps + ticks);
            }
        }
        ui.monospace(format!("tick {tick}"));
    });
    ui.horizontal(|ui| {
        ui.label("Speed");
        for speed in [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0] {
            ui.selectable_value(&mut playback.speed, speed, format!("{speed}×"));
        }
    });
}
