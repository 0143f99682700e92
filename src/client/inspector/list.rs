//! The searchable list of everything that exists.

use bevy::prelude::*;
use bevy_egui::egui;

use super::{Inspector, search_words};
use crate::sim::core::graph::InState;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::{Access, Id, Labels};
use crate::sim::rules::player::PlayerName;

const ROWS_SHOWN: f32 = 4.5;

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    inspector.search_box(ui, "Find by id, kind, state or tag", |inspector| &mut inspector.search);
    let words = search_words(&inspector.search);
    let mut found: Vec<Id> =
        world.ids().into_iter().filter(|id| words.is_empty() || has_all(world, *id, &words)).collect();

    // What is pinned, then what walks, then what stands in the world, then what is held.
    found.sort_by_cached_key(|id| {
        (!inspector.pinned.contains(id), !world.has::<Walker>(*id), world.position(*id).is_none())
    });

    let row = ui.spacing().interact_size.y;
    let area = egui::ScrollArea::vertical().id_salt("list").auto_shrink(false);
    area.max_height(ROWS_SHOWN * (row + ui.spacing().item_spacing.y)).show_rows(ui, row, found.len(), |ui, rows| {
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
            for &id in &found[rows] {
                let pin = if inspector.pinned.contains(&id) { "📌 " } else { "" };
                let row = ui.selectable_label(inspector.selected == Some(id), format!("{pin}{}", summary(world, id)));
                if inspector.mark(format!("row {}", world.resource::<Labels>().name(id)), row).clicked() {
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
    let name =
        world.read::<PlayerName>(id).map_or_else(|| world.resource::<Labels>().name(id), |badge| badge.name.clone());
    format!("{name}   {kind}{}{held}", state.unwrap_or_default())
}

fn has_all(world: &World, id: Id, words: &[String]) -> bool {
    let text = format!("{id} {} {}", summary(world, id).to_lowercase(), world.tags(id).names().join(" "));
    words.iter().all(|word| text.contains(word))
}
