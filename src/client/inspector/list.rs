//! The searchable list of everything that exists, grouped by kind.

use std::collections::BTreeMap;

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText};

use super::theme::{ACCENT, TEXT};
use super::{Inspector, search_words};
use crate::sim::core::graph::InState;
use crate::sim::core::locomotion::Walker;
use crate::sim::core::{Access, Id, Labels, Overlay, Prefab, Variants};
use crate::sim::rules::parts::{self, Parts};
use crate::sim::rules::player::PlayerName;

pub const USUAL_HEIGHT: f32 = 132.0;
pub const LEAST_HEIGHT: f32 = 48.0;
/// A group of more starts closed, unless it is one of creatures.
const FEW: usize = 3;

#[derive(Default)]
pub struct View {
    search: String,
    /// The groups that have been opened or closed by hand.
    open: BTreeMap<Prefab, bool>,
}

enum Row {
    Group { prefab: Prefab, count: usize, is_open: bool },
    Thing { id: Id, is_in_a_group: bool },
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    inspector.search_box(ui, "Find by id, kind, state or tag", |inspector| &mut inspector.list.search);
    let rows = rows(world, inspector);
    let area = egui::ScrollArea::vertical().id_salt("list").auto_shrink(false).min_scrolled_height(0.0);
    area.show_rows(ui, ui.spacing().interact_size.y, rows.len(), |ui, shown| {
        ui.with_layout(egui::Layout::top_down_justified(egui::Align::LEFT), |ui| {
            rows[shown].iter().for_each(|row| show_row(ui, world, row, inspector));
        });
    });
}

/// A part is listed on its whole's Parts page, and here only when it is searched for.
fn rows(world: &World, inspector: &Inspector) -> Vec<Row> {
    let words = search_words(&inspector.list.search);
    let is_listed =
        |id: &Id| if words.is_empty() { parts::whole_of(world, *id).is_none() } else { has_all(world, *id, &words) };
    let (pinned, rest): (Vec<Id>, Vec<Id>) =
        world.ids().into_iter().filter(is_listed).partition(|id| inspector.pinned.contains(id));
    let mut groups: BTreeMap<Prefab, Vec<Id>> = BTreeMap::new();
    for (prefab, id) in rest.into_iter().filter_map(|id| Some((Prefab::of(world, id)?, id))) {
        groups.entry(prefab).or_default().push(id);
    }
    let is_a_creature = |id| world.has::<Walker>(id) || world.has::<Parts>(id);
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_cached_key(|(prefab, ids)| {
        (!is_a_creature(ids[0]), world.position(ids[0]).is_none(), prefab.to_string())
    });
    let mut rows: Vec<Row> = pinned.into_iter().map(|id| Row::Thing { id, is_in_a_group: false }).collect();
    for (prefab, ids) in groups {
        let starts_open = !words.is_empty() || ids.len() <= FEW && is_a_creature(ids[0]);
        let (is_in_a_group, is_open) =
            (ids.len() > 1, inspector.list.open.get(&prefab).copied().unwrap_or(starts_open));
        rows.extend(is_in_a_group.then_some(Row::Group { prefab, count: ids.len(), is_open }));
        rows.extend(ids.into_iter().filter(|_| is_open || !is_in_a_group).map(|id| Row::Thing { id, is_in_a_group }));
    }
    rows
}

fn show_row(ui: &mut egui::Ui, world: &World, row: &Row, inspector: &mut Inspector) {
    match *row {
        Row::Group { prefab, count, is_open } => {
            let row = ui.selectable_label(false, format!("{} {prefab} × {count}", if is_open { "⏷" } else { "▶" }));
            if inspector.mark(format!("group {prefab}"), row).clicked() {
                inspector.list.open.insert(prefab, !is_open);
            }
        }
        Row::Thing { id, is_in_a_group } => {
            let lead = if inspector.pinned.contains(&id) {
                "📌 "
            } else if is_in_a_group {
                "      "
            } else {
                ""
            };
            let is_edited =
                Overlay::of(world, id).is_some_and(|it| *it != world.resource::<Variants>().overlay(it.variant));
            let words = format!("{lead}{}{}", summary(world, id), if is_edited { "  ·  edited" } else { "" });
            let words = RichText::new(words).color(if is_edited { ACCENT } else { TEXT });
            let row = ui.add(egui::Button::selectable(inspector.selected == Some(id), words).truncate());
            if inspector.mark(format!("row {}", world.resource::<Labels>().name(id)), row).clicked() {
                inspector.select(id);
            }
        }
    }
}

fn summary(world: &World, id: Id) -> String {
    let kind = Prefab::of(world, id).map(|prefab| prefab.to_string()).unwrap_or_default();
    let state = world.read::<InState>(id).map(|state| format!("  ·  {}", state.name));
    let held = world.position(id).map_or("  ·  held", |_| "");
    let name =
        world.read::<PlayerName>(id).map_or_else(|| world.resource::<Labels>().name(id), |badge| badge.name.clone());
    format!("{name}   {kind}{}{held}", state.unwrap_or_default())
}

fn has_all(world: &World, id: Id, words: &[String]) -> bool {
    let (kind, tags) = (world.kind(id).map_or("", Into::into), world.tags(id).names().join(" "));
    let text = format!("{id} {kind} {} {tags}", summary(world, id).to_lowercase());
    words.iter().all(|word| text.contains(word))
}
