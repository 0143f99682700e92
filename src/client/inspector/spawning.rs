//! The tab that spawns kinds and variants.

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

use super::{Click, Inspector, scrolling, theme};
use crate::names::normalise;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::{Kind, Prefab, Variants};

pub const GROUPS: [&str; 4] = ["Variants", "Creatures", "Items", "Scenery and the rest"];

/// The variants, and then the kinds.
pub fn all(world: &World) -> impl Iterator<Item = Prefab> {
    world.resource::<Variants>().prefabs().chain(Kind::VARIANTS.iter().copied().map(Prefab::from))
}

pub fn group_of(Prefab { kind, variant }: Prefab) -> &'static str {
    GROUPS[match Traits::of(kind) {
        _ if variant.is_some() => 0,
        Traits { is_item: true, .. } => 2,
        Traits { has_health, .. } if has_health || kind.blueprint().brain.is_some() => 1,
        _ => 3,
    }]
}

pub fn show(ui: &mut egui::Ui, world: &World, inspector: &mut Inspector) {
    inspector.search_box(ui, "Choose a kind, then click in the cave", |inspector| &mut inspector.spawn_search);
    let wanted = normalise(&inspector.spawn_search);
    let mut found: Vec<Prefab> = all(world).filter(|it| normalise(&it.to_string()).contains(&wanted)).collect();
    found.sort_by_cached_key(Prefab::to_string);
    if let Some(copied) = inspector.clipboard.thing.as_ref().map(|(spawn, _)| spawn.kind) {
        ui.horizontal(|ui| {
            inspector.offer(ui, Click::Paste);
            ui.weak(format!("the {copied} that was copied"));
        });
    }
    scrolling(ui, "spawn", |ui| {
        for group in GROUPS.into_iter().filter(|group| found.iter().any(|prefab| group_of(*prefab) == *group)) {
            theme::heading(ui, group);
            ui.horizontal_wrapped(|ui| {
                for &prefab in found.iter().filter(|prefab| group_of(**prefab) == group) {
                    let is_chosen = inspector.next_click == Some(Click::Spawn(prefab));
                    let button = ui.add(egui::Button::new(prefab.to_string()).selected(is_chosen));
                    let button = inspector.mark(format!("kind {prefab}"), button);
                    if button.on_hover_text(prefab.kind.blueprint().text.description).clicked() {
                        inspector.next_click = (!is_chosen).then_some(Click::Spawn(prefab));
                    }
                }
            });
        }
    });
}
