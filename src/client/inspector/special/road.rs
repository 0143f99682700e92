//! An expedition's tasks, and a way to each of them.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::client::session::Session;
use crate::sim::core::{Access, Id};
use crate::sim::edit::Edit;
use crate::sim::expedition::Expedition;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(expedition) = world.read::<Expedition>(id) else { return };
    egui::CollapsingHeader::new("Tasks").default_open(true).show(ui, |ui| {
        for (number, task) in (0..).zip(&expedition.tasks) {
            ui.horizontal(|ui| {
                if let Some(player) = world.resource::<Session>().player
                    && ui.small_button("Go").on_hover_text("Move the player there").clicked()
                {
                    let value = serde_json::json!(task.at - Vec2::Y * 3.0);
                    inspector.edits.push(Edit::SetComponent { id: player, name: "Position".into(), value });
                }
                let line = egui::RichText::new(format!("{number}. {}", task.line));
                let line = match number.cmp(&expedition.done) {
                    std::cmp::Ordering::Less => line.weak().strikethrough(),
                    std::cmp::Ordering::Equal => line.strong(),
                    std::cmp::Ordering::Greater => line,
                };
                ui.add(egui::Label::new(line).truncate());
            });
        }
        ui.weak("To skip ahead, set `done` and `lit` under Data.");
    });
}
