//! The run as files: exporting it, and opening another.

use bevy::prelude::*;
use bevy_egui::egui;

use super::{Inspector, theme};
use crate::client::saves::{self, SaveStore};
use crate::client::session::{Mode, Session};
use crate::history::History;
use crate::scenario::export;
use crate::scenario::replay::Replay;
use crate::sim::core::{Access, TICKS_PER_SEC};

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let Some(scenario) = &world.resource::<Session>().scenario else {
        ui.weak("Start an encounter first.");
        return;
    };
    theme::heading(ui, "Replay");
    if world.resource::<Session>().mode == Mode::Alone {
        ui.label("The whole run, with every order and edit. `play` and `sim` reproduce it.");
        if inspector.button(ui, "Export the replay", "Exact on this build and platform") {
            export(world, inspector, "replay", "json", &Replay::of(world, scenario).write());
        }
    } else {
        ui.weak("A co-op game is not recorded.");
    }
    theme::heading(ui, "Scenario");
    ui.label("What stands where at this tick, as a file to edit and to write tests with.");
    if inspector.button(ui, "Export a scenario", "With the tuning as it is now") {
        let text = export::write(world, scenario);
        export(world, inspector, "scenario", "toml", &text);
    }
    theme::heading(ui, "History");
    let history = world.resource::<History>();
    let seconds = world.now().saturating_sub(history.first_tick()) / TICKS_PER_SEC;
    ui.label(format!(
        "It reaches back {seconds} s, and its keyframes take about {} MB.",
        history.bytes().div_ceil(1 << 20)
    ));
    theme::heading(ui, "Open");
    if !cfg!(target_arch = "wasm32") {
        ui.label("Drop a replay, a scenario or a save on the window.");
    } else if inspector.button(ui, "Open a file…", "A replay, a scenario or a save") {
        inspector.wants_a_file = true;
    }
}

pub fn export(world: &World, inspector: &mut Inspector, sort: &str, ending: &str, text: &str) {
    let written = world.get_resource::<SaveStore>().map(|_| saves::export(&format!("lurelight-{sort}"), ending, text));
    inspector.news = written.map(|written| written.map_err(|cause| format!("Not exported: {cause}")));
}
