//! A lantern post's slots and partners.

use bevy::prelude::*;
use bevy_egui::egui;

use crate::client::inspector::Inspector;
use crate::sim::core::{Access, Id, Labels, grid};
use crate::sim::edit::Edit;
use crate::sim::lanterns::chain::{self, Chain};
use crate::sim::lanterns::post::Post;
use crate::sim::lanterns::shackles;

/// How far away the posts that are offered as partners may be.
const OFFERED_WITHIN: f32 = 24.0;

pub fn partners(world: &World, id: Id) -> Vec<Id> {
    chain::of(world, id).into_iter().filter_map(|chain| Some(world.read::<Chain>(chain)?.far_end(id))).collect()
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let (Some(post), Some(at)) = (world.read::<Post>(id), world.position(id)) else { return };
    let name = |other| format!("{} at {:.1}", world.resource::<Labels>().name(other), world.distance(id, other));
    egui::CollapsingHeader::new("Shackles").default_open(true).show(ui, |ui| {
        let number = shackles::number_of(world, id).map(|number| format!("; its own shackle number is {number}"));
        let sort = if post.slot_count == 0 { "Single-shackle" } else { "Multi-shackle" };
        ui.label(format!("{sort}, of type {}{}", post.post_type, number.unwrap_or_default()));
        ui.horizontal_wrapped(|ui| {
            ui.weak("Chained to");
            for partner in partners(world, id) {
                if ui.link(name(partner)).clicked() {
                    inspector.select(partner);
                }
            }
        });
        for (slot, partner) in shackles::slots(world, id) {
            ui.horizontal(|ui| {
                ui.label(format!("Slot {slot}: {}", partner.map_or("empty".into(), name)));
                let menu = ui.menu_button("Shackle…", |ui| {
                    for partner in
                        grid::within(world, at, OFFERED_WITHIN, |other| other != id && world.has::<Post>(other))
                    {
                        if inspector.mark("Partner", ui.button(name(partner))).clicked() {
                            inspector.edits.push(Edit::Shackle { id, partner, slot: Some(slot) });
                        }
                    }
                });
                inspector.mark("Shackle", menu.response);
            });
        }
        if post.slot_count > 0 && inspector.mark("Unshackle all", ui.button("Unshackle all")).clicked() {
            inspector.edits.push(Edit::UnshackleAll(id));
        }
    });
}
