//! The bot plays the document on ten seeds, a little in each frame, since a page has one thread.

use std::sync::Arc;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy_egui::egui;

use super::Editor;
use super::fields::{button, mark};
use crate::Scenario;
use crate::client::wording::clock_time;
use crate::sim::core::{TICKS_PER_SEC, Ticks};
use crate::sim::goal::Outcome;
use crate::simulation::trial::{Score, Trial};

const SEEDS: usize = 10;
/// A run that has been neither won nor lost by then is given up.
const PATIENCE: Ticks = 5 * 60 * TICKS_PER_SEC;

pub struct Trials {
    scenario: Scenario,
    under_way: Option<Trial>,
    scores: Vec<Score>,
}

/// Those of an older text are dropped.
pub fn advance(editor: &mut Editor, frame: Duration) {
    let text = editor.document.text();
    editor.trials.take_if(|trials| trials.scenario.arena.as_ref().is_none_or(|tried| !Arc::ptr_eq(tried, text)));
    let Some(Trials { scenario, under_way, scores }) = &mut editor.trials else { return };
    let (start, budget) = (Instant::now(), (frame / 2).clamp(Duration::from_millis(10), Duration::from_millis(100)));
    while scores.len() < SEEDS && start.elapsed() < budget {
        let next = || Trial::new(&scenario.clone().with_seed(scores.len() as u64).with_autopilot(), |_| PATIENCE);
        if let Some(score) = under_way.get_or_insert_with(next).advance() {
            scores.push(score);
            *under_way = None;
        }
    }
}

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let scenario = editor.document.playable().ok().filter(|scenario| scenario.goal.is_some());
    match &editor.trials {
        Some(Trials { scores, .. }) if scores.len() < SEEDS => {
            let words = format!("{} of {SEEDS} runs", scores.len());
            ui.add(egui::ProgressBar::new(scores.len() as f32 / SEEDS as f32).text(words));
            if button(ui, "Cancel") {
                editor.trials = None;
            }
        }
        Some(Trials { scores, .. }) => {
            let [wins, defeats] = [Outcome::Victory, Outcome::Defeat].map(|outcome| Score::count(scores, outcome));
            mark(format!("{wins} wins"), ui.strong(format!("The bot won {wins} of {SEEDS}, and lost {defeats}.")));
            if wins + defeats < SEEDS {
                ui.label(format!("It gave up on {} after {}.", SEEDS - wins - defeats, clock_time(PATIENCE)));
            }
            ui.label(format!("Median time: {}", clock_time(Score::median_ticks(scores) as Ticks)));
            ui.label(format!("Mean damage taken: {:.0}", Score::mean_damage_taken(scores)));
        }
        None if let Some(scenario) = scenario => {
            if button(ui, "Let the bot try") {
                editor.trials = Some(Trials { scenario: scenario.clone(), under_way: None, scores: Vec::new() });
            }
            ui.weak("It plays ten seeds. It dodges well, so a fight that it only just wins is a hard one. It sets posts only straight toward the next.");
        }
        None => _ = ui.weak("The bot can try it once it can be played and has a goal."),
    }
}
