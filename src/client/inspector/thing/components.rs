//! Every component of a thing, with its words and its editor.

use bevy::prelude::*;
use bevy::reflect::TypeRegistry;
use bevy_egui::egui::{self, RichText};
use serde_json::Value;

use super::design::Draft;
use crate::client::inspector::chooser::{Choice, choose};
use crate::client::inspector::theme::{ACCENT, TEXT};
use crate::client::inspector::{Inspector, editor};
use crate::sim::catalog::{self, Specimen};
use crate::sim::core::registry::{ComponentType, Editing, Registry};
use crate::sim::core::{Access, Id};
use crate::sim::edit::Edit;
use crate::sim::rules::items::loot;

/// The heading and the Design page show these.
const SHOWN_ELSEWHERE: [&str; 3] = ["Id", "Kind", "Overlaid"];

pub fn listed(world: &World, id: Id) -> Vec<&ComponentType> {
    let Some(entity) = world.entity_of(id).map(|entity| world.entity(entity)) else { return Vec::new() };
    let all = world.resource::<Registry>().components.iter();
    let mut listed: Vec<_> =
        all.filter(|it| entity.contains_type_id(it.type_id) && !SHOWN_ELSEWHERE.contains(&it.name)).collect();
    listed.sort_by_key(|component| (component.name != "Health", component.name));
    listed
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(mut draft) = Draft::of(world, id) else { return };
    let (types, listed) = (world.resource::<AppTypeRegistry>().read(), listed(world, id));
    if draft.owner == id {
        let button = inspector.mark("Add a component…", ui.button("Add a component…"));
        let missing = catalog::traits().iter().filter(|(_, it)| listed.iter().all(|own| own.name != it.name));
        if let Some(key) = choose(&button, || missing.map(|(key, it)| Choice::new(it.name.to_lowercase(), *key))) {
            let example = Specimen::example(draft.kind, key).cloned().unwrap_or_default();
            draft.set_component(key, example);
        }
    }
    for component in listed {
        let is_edited = component.persistence.key().is_some_and(|key| draft.has_changed(world, id, key));
        let title = RichText::new(component.name).color(if is_edited { ACCENT } else { TEXT });
        let header = egui::CollapsingHeader::new(title).default_open(component.name == "Health");
        let section = header.show(ui, |ui| {
            let edited = show_one(ui, world, id, component, &types);
            let pasted = ui.horizontal(|ui| show_buttons(ui, world, id, component, &mut draft, inspector)).inner;
            edited.or(pasted)
        });
        inspector.mark(component.name, section.header_response);
        if let Some(value) = section.body_returned.flatten() {
            inspector.edits.push(Edit::SetComponent { id, name: component.name.into(), value });
        }
    }
    draft.submit(world, inspector);
    if let Some(other) = editor::take_followed_link(ui) {
        inspector.select(other);
    }
}

/// Returns its new JSON, if it was edited.
pub fn show_one(
    ui: &mut egui::Ui,
    world: &World,
    id: Id,
    component: &ComponentType,
    types: &TypeRegistry,
) -> Option<Value> {
    let mut copy = (component.copy)(world.entity(world.entity_of(id)?))?;
    if let Some(docs) = types.get_type_info(component.type_id).and_then(|info| info.docs()) {
        ui.add(egui::Label::new(RichText::new(editor::prose(docs)).weak().italics()).wrap());
    }
    if copy.reflected().is::<loot::Loot>() && loot::is_replaced(world, id) {
        ui.colored_label(ACCENT, "It drops the loot on its Design page in place of this.");
    }
    let may_be_reshaped = component.editing != Editing::NumbersOnly;
    editor::edit(ui, copy.reflected().as_partial_reflect_mut(), types, may_be_reshaped).then(|| copy.to_json().ok())?
}

/// Returns the JSON that was pasted, if any.
fn show_buttons(
    ui: &mut egui::Ui,
    world: &World,
    id: Id,
    component: &ComponentType,
    draft: &mut Draft,
    inspector: &mut Inspector,
) -> Option<Value> {
    let key = component.persistence.key().filter(|_| component.editing != Editing::NumbersOnly)?;
    if ui.small_button("Copy").clicked() {
        inspector.clipboard.component = Some((component.name, component.json(world.entity(world.entity_of(id)?))?));
    }
    if component.editing == Editing::Trait && draft.owner == id && ui.small_button("Remove").clicked() {
        draft.set_component(key, false.into());
    }
    if draft.has_changed(world, id, key) && ui.small_button("⟲ Reset").clicked() {
        draft.reset_component(world, id, key);
    }
    let (_, copied) = inspector.clipboard.component.as_ref().filter(|(name, _)| *name == component.name)?;
    ui.small_button("Paste").clicked().then(|| copied.clone())
}
