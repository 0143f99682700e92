//! The inspector's pages, laid out by egui with no screen.

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

use super::thing::components;
use crate::Simulation;
use crate::sim::core::{Access, Kind, lifecycle};

/// The height of a page in a window of the default size.
const SCREENFUL: f32 = 560.0;

#[test]
fn every_component_of_every_kind_fits_the_panel_and_changes_nothing_by_being_shown() {
    let mut simulation = Simulation::of("spawn = [{ kind = 'player', invincible = true, equip = ['spear'] }]");
    for (x, kind) in (1_u8..).zip(Kind::VARIANTS) {
        lifecycle::spawn(simulation.world_mut(), *kind, Vec2::new(f32::from(x % 12), f32::from(x / 12)) * 3.0);
    }
    let (context, mut faults) = (egui::Context::default(), std::collections::BTreeSet::new());
    context.set_fonts(super::theme::fonts());
    for ticks in [0, 300] {
        (0..ticks).for_each(|_| simulation.step());
        let world = &*simulation.world_mut();
        let types = world.resource::<AppTypeRegistry>().read();
        let _ = context.run_ui(egui::RawInput::default(), |ui| {
            for (id, component) in
                world.ids().into_iter().flat_map(|id| components::listed(world, id).into_iter().map(move |it| (id, it)))
            {
                let page = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(super::WIDTH - 40.0, 2000.0));
                let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt((id, component.name)).max_rect(page));
                let edit = components::show_one(ui, world, id, component, &types);
                if edit.is_some() || ui.min_size().x > page.width() + 1.0 || ui.min_size().y > SCREENFUL {
                    faults.insert(format!("{}: {:.0}, {edit:?}", component.name, ui.min_size()));
                }
            }
        });
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
