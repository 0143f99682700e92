//! The bottom panel: pausing, stepping and speed, and the history to scrub through.

mod lanes;

use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers};

use super::theme::{ACCENT, CALM};
use super::{Inspector, Travel};
use crate::client::session::{Mode, Playback, Session};
use crate::history::{self, History};
use crate::sim::core::{Access, TICKS_PER_SEC};

const CONTROLS: f32 = 34.0;
/// A lower window has no room for the plots.
const ROOM_FOR_PLOTS: f32 = 600.0;

pub fn height(inspector: &Inspector, window_height: f32) -> f32 {
    CONTROLS + lanes::height(inspector.pinned.len() + 1, window_height >= ROOM_FOR_PLOTS)
}

pub fn show(ui: &mut egui::Ui, world: &mut World, inspector: &mut Inspector) {
    ui.add_space(3.0);
    egui::ScrollArea::horizontal().show(ui, |ui| ui.horizontal(|ui| show_controls(ui, world, inspector)));
    let has_plots = ui.ctx().viewport_rect().height() >= ROOM_FOR_PLOTS;
    lanes::show(ui, world, inspector, has_plots);
}

fn show_controls(ui: &mut egui::Ui, world: &mut World, inspector: &mut Inspector) {
    let (tick, mode, is_replaying) = (world.now(), world.resource::<Session>().mode, history::is_replaying(world));
    let clock = egui::RichText::new(format!("tick {tick}")).monospace().color(ACCENT);
    if mode == Mode::Guest {
        ui.label(clock);
        ui.colored_label(CALM, "Read-only: this is what the server has told you");
        return;
    }
    let can_undo = mode == Mode::Alone && world.resource::<History>().can_undo();
    let is_typing = ui.ctx().egui_wants_keyboard_input();
    let pressed = |ui: &egui::Ui, modifiers, key| !is_typing && ui.input_mut(|input| input.consume_key(modifiers, key));
    let mut playback = world.resource_mut::<Playback>();

    for (label, ticks, hover) in [("-1 s", TICKS_PER_SEC, "Rewind a second"), ("-1 tick", 1, "Step back (comma)")] {
        if mode == Mode::Alone
            && (inspector.button(ui, label, hover) || ticks == 1 && pressed(ui, Modifiers::NONE, Key::Comma))
        {
            inspector.travel = Some(Travel::To(tick.saturating_sub(ticks)));
        }
    }
    let label = if playback.paused { "Play" } else { "Pause" };
    let button = ui.add_sized([52.0, 18.0], egui::Button::new(label).selected(playback.paused)).on_hover_text("P");
    playback.paused ^= inspector.mark(label, button).clicked() || pressed(ui, Modifiers::NONE, Key::P);
    for (label, ticks, hover) in [("+1 tick", 1, "Step on (full stop)"), ("+1 s", TICKS_PER_SEC, "Run a second")] {
        if inspector.button(ui, label, hover) || ticks == 1 && pressed(ui, Modifiers::NONE, Key::Period) {
            (playback.paused, playback.steps) = (true, playback.steps + ticks);
        }
    }
    egui::ComboBox::from_id_salt("speed").width(52.0).selected_text(format!("{}×", playback.speed)).show_ui(ui, |ui| {
        for speed in [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0] {
            ui.selectable_value(&mut playback.speed, speed, format!("{speed}×"));
        }
    });
    ui.add_enabled_ui(can_undo, |ui| {
        let is_asked = inspector.button(ui, "Undo", "Goes back to just before the last edit (Ctrl+Z)");
        if is_asked || can_undo && pressed(ui, Modifiers::COMMAND, Key::Z) {
            inspector.travel = Some(Travel::Undo);
        }
    });
    ui.label(clock);
    if is_replaying {
        ui.add(
            egui::Label::new(egui::RichText::new("In the past: the recording plays until you act").color(CALM))
                .truncate(),
        );
    }
}
