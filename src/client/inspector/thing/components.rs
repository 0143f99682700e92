//! Every component of a thing, with its words and its editor.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::{Inspector, editor};
use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, Id};
use crate::sim::edit::Edit;

/// The heading shows these.
const IDENTITY: [&str; 2] = ["Id", "Kind"];

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(entity) = world.entity_of(id).map(|entity| world.entity(entity)) else { return };
    let types = world.resource::<AppTypeRegistry>().read();
    let registered = world.resource::<Registry>().components.iter();
    let mut components: Vec<_> = registered.filter(|component| !IDENTITY.contains(&component.name)).collect();
    components.sort_by_key(|component| (component.name != "Health", component.name));
    for component in components {
        let Some(mut copy) = (component.copy)(entity) else { continue };
        let section =
            egui::CollapsingHeader::new(component.name).default_open(component.name == "Health").show(ui, |ui| {
                if let Some(docs) = types.get_type_info(component.type_id).and_then(|info| info.docs()) {
                    ui.add(egui::Label::new(egui::RichText::new(editor::prose(docs)).weak().italics()).wrap());
                }
                editor::edit(ui, copy.reflected().as_partial_reflect_mut(), &types)
            });
        inspector.mark(component.name, section.header_response);
        if let (Some(true), Ok(value)) = (section.body_returned, copy.to_json()) {
            inspector.edits.push(Edit::SetComponent { id, name: component.name.into(), value });
        }
    }
    if let Some(other) = editor::take_followed_link(ui) {
        inspector.select(other);
    }
}
