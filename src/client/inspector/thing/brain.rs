//! A brain's tree, live: how each node last answered, and the values that it goes by.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Stroke};

use crate::client::inspector::theme::{ACCENT, ALARM, CALM, FAINT, GOOD, RAISED, TEXT};
use crate::sim::core::brain::{self, Brain, Status};
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::{Access, Id};

const INDENT: f32 = 14.0;

pub fn show_winner(ui: &mut egui::Ui, world: &World, id: Id) {
    let (Some(tree), Some(brain)) = (brain::tree_of(world, id), world.read::<Brain>(id)) else { return };
    ui.horizontal(|ui| {
        ui.weak("Brain");
        match tree.winner(&brain.memory) {
            _ if world.has::<Dormant>(id) => ui.label("dormant"),
            Some((_, behaviour)) => ui.colored_label(CALM, behaviour),
            None => ui.label("resting"),
        };
    });
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id) {
    let (Some(tree), Some(brain)) = (brain::tree_of(world, id), world.read::<Brain>(id)) else { return };
    ui.weak("▶ running   ✔ done   ✖ did not apply   · not asked");
    ui.add_space(4.0);
    ui.spacing_mut().item_spacing = egui::vec2(4.0, 1.0);
    for ((depth, node), memory) in tree.outline().zip(&brain.memory) {
        let (mark, mark_colour, colour) = match memory.status {
            Status::Running => ("▶", ACCENT, ACCENT),
            Status::Succeeded => ("✔", GOOD, TEXT),
            Status::Failed => ("✖", ALARM.gamma_multiply(0.7), TEXT),
            Status::Ready => ("·", FAINT, FAINT),
        };
        let row = ui.horizontal_top(|ui| {
            ui.add_space(depth as f32 * INDENT);
            ui.add_sized([12.0, 15.0], egui::Label::new(RichText::new(mark).color(mark_colour).size(11.0)));
            ui.vertical(|ui| {
                let label = RichText::new(node.label()).color(colour);
                ui.label(if node.is_leaf() { label } else { label.italics() });
                if let Some(reason) = node.reason(world, id).filter(|reason| reason != "always applies") {
                    let colour = if memory.status == Status::Ready { FAINT } else { CALM };
                    ui.add(egui::Label::new(RichText::new(reason).size(11.0).color(colour)).wrap());
                }
            });
        });
        let area = row.response.rect;
        for level in 0..depth {
            ui.painter().vline(area.left() + 6.0 + level as f32 * INDENT, area.y_range(), Stroke::new(1.0, RAISED));
        }
    }
}
