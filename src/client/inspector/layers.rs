//! The table of which collision layers meet. Masks belong to bodies, so it is worked out from those that exist.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32};

use super::theme::FAINT;
use crate::sim::core::Access;
use crate::sim::core::physics::{Body, Layers};

pub fn colour(layer: Layers) -> Color32 {
    egui::ecolor::Hsva::new((layer.bits().trailing_zeros() as f32 * 0.382).fract(), 0.7, 1.0, 1.0).into()
}

pub fn show(ui: &mut egui::Ui, world: &World) {
    let shore = Body { layer: Layers::LAND_EDGE, mask: Layers::all(), ..Body::obstacle(1.0) };
    let mut bodies = vec![shore];
    for body in world.ids().into_iter().filter_map(|id| world.read::<Body>(id)) {
        if !bodies.iter().any(|other| (other.layer, other.mask) == (body.layer, body.mask)) {
            bodies.push(*body);
        }
    }
    let on = |layer: Layers| bodies.iter().filter(move |body| body.layer == layer);
    let layers: Vec<_> = Layers::all().iter_names().filter(|(_, layer)| on(*layer).next().is_some()).collect();
    egui::Grid::new("layers").min_col_width(24.0).striped(true).show(ui, |ui| {
        ui.label("");
        for (name, layer) in &layers {
            ui.colored_label(colour(*layer), name[..3].to_lowercase());
        }
        ui.end_row();
        for (name, row) in &layers {
            ui.colored_label(colour(*row), name.to_lowercase());
            for (_, column) in &layers {
                let meetings: Vec<bool> = on(*row).flat_map(|a| on(*column).map(|b| a.collides_with(*b))).collect();
                match (meetings.contains(&true), meetings.contains(&false)) {
                    (true, false) => ui.label("✔"),
                    (true, true) => ui.label("some"),
                    _ => ui.colored_label(FAINT, "·"),
                };
            }
            ui.end_row();
        }
    });
}
