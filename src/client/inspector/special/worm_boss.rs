//! The worm boss's chunks and stomach, shown for the worm and for any piece of it.

use bevy::prelude::*;
use bevy_egui::egui;

use super::part_row;
use crate::client::inspector::Inspector;
use crate::client::inspector::theme::ACCENT;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::worm_boss::{self, Arches, Chunk, FULL_EASE, InChunk, Stomach, WormBossTuning};
use crate::sim::rules::parts;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let worm = parts::whole_or_self(world, id);
    let (Some(arches), Some(stomach)) = (world.read::<Arches>(worm), world.read::<Stomach>(worm)) else { return };
    if let Some(next) = arches.next {
        ui.weak(format!("Surfacing next at {}", point(next)));
    }
    for (age, chunk) in arches.chunks.iter().rev().enumerate() {
        let is_own = InChunk::of(world, id).is_some_and(|link| link.number == chunk.number);
        let draining = if chunk.is_draining() { ", draining" } else { "" };
        let title = egui::RichText::new(format!("chunk {}  ·  {}{draining}", chunk.number, chunk.flow));
        let header = egui::CollapsingHeader::new(if is_own { title.color(ACCENT) } else { title });
        header.id_salt(age).default_open(true).show(ui, |ui| show_chunk(ui, world, chunk, inspector));
    }
    egui::CollapsingHeader::new("Stomach").default_open(true).show(ui, |ui| {
        let meal = worm_boss::swallowed(world, worm);
        if meal.is_empty() {
            ui.weak("Empty");
        }
        for (kind, count) in meal {
            ui.label(format!("{count} × {kind}"));
        }
        let mouthfuls = (stomach.unchewed / world.tuning::<WormBossTuning>(worm).bite.mouthful).ceil();
        ui.weak(format!("Hunger value to chew: {}, in {mouthfuls} mouthfuls", stomach.unchewed));
    });
}

fn point(at: Vec2) -> String {
    format!("({:.1}, {:.1})", at.x, at.y)
}

fn show_chunk(ui: &mut egui::Ui, world: &World, chunk: &Chunk, inspector: &mut Inspector) {
    let roles = ["start mound", "end mound", "head", "tail"].into_iter();
    for (role, piece) in roles.zip([chunk.start_mound, chunk.end_mound, chunk.head, chunk.tail]) {
        piece.into_iter().for_each(|piece| part_row(ui, world, role, piece, inspector));
    }
    egui::CollapsingHeader::new(format!("{} segments", chunk.segments.len())).id_salt("segments").show(ui, |ui| {
        chunk.segments.iter().for_each(|segment| part_row(ui, world, "segment", *segment, inspector));
    });
    let thorns = if chunk.has_live_thorns() { "live" } else { "still" };
    let words = format!("ease {}/{FULL_EASE}, thorns {thorns}", chunk.ease);
    ui.add(egui::ProgressBar::new(chunk.ease as f32 / FULL_EASE as f32).corner_radius(2).text(words));
}
