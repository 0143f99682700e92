//! The searchable list of everything that exists.

use bevy::prelude::*;
use bevy_egui::egui;

use super::Inspector;
use crate::files::names::normalise;
use crate::scenario::Labels;
use crate::sim::core::graph::InState;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::{Access, Id};

const ROWS_SHOWN: f32 = 5.5;

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    let search = egui::TextEdit::singleline(&mut inspector.search).hint_text("Find by id, kind, state or tag");
    let search = ui.add(search.desired_width(f32::INFINITY));
    inspector.mark("Find", search);
    let words: Vec<String> = inspector.search.split_whitespace().map(normalise).collect();
    let mut found: Vec<Id> =
        world.ids().into_iter().filter(|id| words.is_empty() || has_all(world, *id, &words)).collect();

    // What walks, then what stands in the world, then what is held.
    found.sort_by_key(|id| (!world.has::<Walker>(*id), world.position(*id).is_none()));

    let row = ui.spacing().interact_size.y;
    let area = egui::ScrollArea::vertical().id_salt("list").auto_shrink(false);
    area.max_height(ROWS_SHOWN * (row + ui.spacing().item_spacing.y)).show_rows(ui, row, found.len(), |ui, rows| {
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
            for &id in &found[rows] {
                if ui.selectable_label(inspector.selected == Some(id), summary(world, id)).clicked() {
                    inspector.select(id);
                }
            }
        });
    });
}

fn summary(world: &World, id: Id) -> String {
    let kind = world.kind(id).map_or("", Into::into);
    let state = world.read::<InState>(id).map(|state| format!("  ·  {}", state.name));
    let held = world.position(id).map_or("  ·  held", |_| "");
    format!("{}   {kind}{}{held}", world.resource::<Labels>().name(id), state.unwrap_or_default())
}

fn has_all(world: &World, id: Id, words: &[String]) -> bool {
    let text = format!("{id} {} {}", summary(world, id).to_lowercase(), world.tags(id).names().join(" "));
    words.iter().all(|word| text.contains(word))
}
