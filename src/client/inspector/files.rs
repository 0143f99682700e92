//! The run as files: exports, and tuning files that reload when they are saved.

use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy_egui::egui;

use super::{Inspector, theme};
use crate::client::Frame;
use crate::client::messages::Notice;
use crate::client::saves::{self, SaveRequest, SaveStore};
use crate::client::session::{Mode, Session};
use crate::history::{self, History};
use crate::scenario::export;
use crate::scenario::replay::Replay;
use crate::sim::core::{Access, TICKS_PER_SEC};
use crate::sim::edit::Edit;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, reload_tuning.run_if(on_real_timer(Duration::from_millis(400))).in_set(Frame::Follow));
}

pub fn show(ui: &mut egui::Ui, world: &mut World, inspector: &mut Inspector) {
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
        world.write_message(SaveRequest::Import);
    }
}

pub fn export(world: &World, inspector: &mut Inspector, sort: &str, ending: &str, text: &str) {
    let written = world.get_resource::<SaveStore>().map(|_| saves::export(&format!("lurelight-{sort}"), ending, text));
    inspector.news = written.map(|written| written.map_err(|cause| format!("Not exported: {cause}")));
}

fn reload_tuning(world: &mut World, mut seen: Local<Vec<SystemTime>>) {
    let Some(scenario) = world.resource::<Session>().latest() else { return };
    let stamps: Vec<_> = scenario.tuning_files().filter_map(|path| path.metadata().ok()?.modified().ok()).collect();
    // An editor may save by removing the file and writing another.
    if stamps.is_empty() || *seen == stamps || std::mem::replace(&mut *seen, stamps).is_empty() {
        return;
    }
    let reloaded = scenario.with_fresh_tuning().map(|fresh| (fresh.tuning().changes_from(scenario.tuning()), fresh));
    let words = match reloaded {
        Ok((changes, _)) if changes.is_empty() => return,
        Ok((changes, fresh)) => {
            let count = changes.len();
            world.resource_mut::<Session>().retuned = Some(fresh);
            history::edit(world, Edit::Tune(changes), false)
                .map_or_else(|it| it.to_string(), |()| format!("Tuning reloaded: {count} changed."))
        }
        Err(error) => format!("Tuning not reloaded: {error}"),
    };
    world.write_message(Notice(words));
}
