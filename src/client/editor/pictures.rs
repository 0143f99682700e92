//! The pictures of kinds, for the palette and the forms. Each is drawn when it is first in sight.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, TextureHandle};

use super::fields::mark;
use crate::client::art::thumbnails;
use crate::client::inspector::theme::{self, CHOSEN, RAISED, TEXT};
use crate::sim::catalog::KindExt;
use crate::sim::core::overlay::Colour;
use crate::sim::core::{Kind, Prefab, Variants};

const SIDE: f32 = 46.0;
const TILE: egui::Vec2 = egui::vec2(72.0, 76.0);
const DRAWN_A_FRAME: u32 = 4;

fn texture(context: &egui::Context, kind: Kind) -> Option<TextureHandle> {
    let (key, tally) = (egui::Id::new(("picture", kind as usize)), egui::Id::new("pictures drawn"));
    if let Some(texture) = context.data(|data| data.get_temp(key)) {
        return texture;
    }
    let frame = context.cumulative_pass_nr();
    let drawn = context.data(|data| data.get_temp::<(u64, u32)>(tally)).filter(|it| it.0 == frame).map_or(0, |it| it.1);
    if drawn >= DRAWN_A_FRAME {
        return None;
    }
    let texture = thumbnails::of(kind, 2.0 * SIDE).map(|picture| {
        let size = [picture.width() as usize, picture.height() as usize];
        context.load_texture(
            kind.to_string(),
            egui::ColorImage::from_rgba_premultiplied(size, picture.data()),
            default(),
        )
    });
    context.data_mut(|data| {
        data.insert_temp(tally, (frame, drawn + 1));
        data.insert_temp(key, texture.clone());
    });
    texture
}

/// As a player would call it.
pub fn name_of(prefab: Prefab, variants: &Variants) -> String {
    match prefab.variant {
        Some(_) => variants.overlay(prefab.variant).name.unwrap_or(prefab.to_string()),
        None => prefab.kind.to_string().replace('_', " "),
    }
}

pub fn describe(prefab: Prefab) -> String {
    match prefab.variant {
        Some(name) => format!("A variant of {}. The file calls it `{name}`.", prefab.kind),
        None => prefab.kind.blueprint().text.description.into(),
    }
}

/// A button with its picture and its name. Scripts know it as `ROLE NAME`.
pub fn tile(ui: &mut egui::Ui, role: &str, prefab: Prefab, variants: &Variants, is_chosen: bool) -> egui::Response {
    let (area, response) = ui.allocate_exact_size(TILE, egui::Sense::click());
    if !ui.is_rect_visible(area) {
        return response;
    }
    let fill = if is_chosen { CHOSEN } else { RAISED.gamma_multiply(if response.hovered() { 1.5 } else { 1.0 }) };
    ui.painter().rect_filled(area, 4.0, fill);
    if let Some(texture) = texture(ui.ctx(), prefab.kind) {
        let tint = variants
            .overlay(prefab.variant)
            .tint
            .map_or(Color32::WHITE, |Colour([r, g, b])| Color32::from_rgb(r, g, b));
        let place =
            egui::Rect::from_center_size(area.center_top() + egui::Vec2::Y * (SIDE / 2.0 + 3.0), [SIDE; 2].into());
        egui::Image::new(&texture).tint(tint).paint_at(ui, place);
    }
    let mut words = egui::text::LayoutJob::simple(name_of(prefab, variants), theme::small(), TEXT, TILE.x - 4.0);
    (words.halign, words.wrap.max_rows) = (egui::Align::Center, 2);
    let words = ui.painter().layout_job(words);
    ui.painter().galley(area.center_bottom() - egui::Vec2::Y * (14.0 + words.size().y / 2.0), words, TEXT);
    mark(format!("{role} {prefab}"), response).on_hover_text(describe(prefab))
}

/// Returns the place of the one that is clicked.
pub fn grid(
    ui: &mut egui::Ui,
    role: &str,
    prefabs: &[Prefab],
    variants: &Variants,
    chosen: Option<Prefab>,
) -> Option<usize> {
    let tiles = ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(4.0);
        let clicks = prefabs.iter().map(|prefab| tile(ui, role, *prefab, variants, chosen == Some(*prefab)).clicked());
        clicks.collect::<Vec<_>>().iter().position(|is_clicked| *is_clicked)
    });
    tiles.inner
}
