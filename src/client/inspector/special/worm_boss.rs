//! The worm boss's chunks and stomach, shown for the worm and for any piece of it.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::client::inspector::theme::ACCENT;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::worm_boss::{self, Arches, Chunk, FULL_EASE, InChunk, Stomach, WormBossTuning};
use crate::sim::rules::parts;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let worm = parts::whole_of(world, id).unwrap_or(id);
    let (Some(arches), Some(stomach)) = (world.read::<Arches>(worm), world.read::<Stomach>(worm)) else { return };
    egui::CollapsingHeader::new("Chunks, newest first").default_open(true).show(ui, |ui| {
        if let Some(next) = arches.next {
            ui.weak(format!("Surfacing next at {}", point(next)));
        }
        for chunk in arches.chunks.iter().rev() {
            let is_own = InChunk::of(world, id).is_some_and(|link| link.number == chunk.number);
            ui.group(|ui| show_chunk(ui, chunk, is_own, inspector));
        }
    });
    egui::CollapsingHeader::new("Stomach").default_open(true).show(ui, |ui| {
        let meal = worm_boss::swallowed(world, worm);
        if meal.is_empty() {
            ui.weak("Empty");
        }
        for (kind, count) in meal {
            ui.label(format!("{count} × {kind}"));
        }
        let mouthfuls = (stomach.unchewed / world.world_tuning::<WormBossTuning>().bite.mouthful).ceil();
        ui.weak(format!("Hunger value to chew: {}, in {mouthfuls} mouthfuls", stomach.unchewed));
    });
}

fn point(at: Vec2) -> String {
    format!("({:.1}, {:.1})", at.x, at.y)
}

fn show_chunk(ui: &mut egui::Ui, chunk: &Chunk, is_own: bool, inspector: &mut Inspector) {
    ui.horizontal_wrapped(|ui| {
        let draining = if chunk.is_draining() { ", draining" } else { "" };
        let title = egui::RichText::new(format!("{}: {}{draining}", chunk.number, chunk.flow)).strong();
        ui.label(if is_own { title.color(ACCENT) } else { title });
        let places = [("S", Some(chunk.start), chunk.start_mound), ("E", chunk.end, chunk.end_mound)];
        let places = places.into_iter().filter_map(|(name, at, mound)| Some((format!("{name} {}", point(at?)), mound)));
        let ends = [("head", chunk.head), ("tail", chunk.tail)].into_iter().filter(|(_, piece)| piece.is_some());
        for (name, piece) in places.chain(ends.map(|(name, piece)| (name.into(), piece))) {
            match piece {
                Some(piece) if ui.link(&name).clicked() => inspector.select(piece),
                Some(_) => {}
                None => drop(ui.weak(name)),
            }
        }
    });
    let thorns = if chunk.has_live_thorns() { "live" } else { "still" };
    let words = format!("ease {}/{FULL_EASE}, {} segments, thorns {thorns}", chunk.ease, chunk.segments.len());
    ui.add(egui::ProgressBar::new(chunk.ease as f32 / FULL_EASE as f32).corner_radius(2).text(words));
}
