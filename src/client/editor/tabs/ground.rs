//! The tiles to paint with, and the tools.

use bevy_egui::egui::{self, Color32, RichText};
use strum::VariantArray;

use crate::client::art::thumbnails;
use crate::client::editor::Editor;
use crate::client::editor::cave::Shape;
use crate::client::editor::fields::{mark, row};
use crate::client::inspector::theme::{self, ACCENT, RAISED};
use crate::sim::core::Tile;

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let tools = &mut editor.tools;
    ui.horizontal_wrapped(|ui| {
        for &tile in Tile::VARIANTS {
            let ([red, green, blue], is_chosen) = (thumbnails::colour_of(tile), tools.tile == tile);
            let swatch = egui::Button::new(RichText::new(tile.to_string()).color(Color32::WHITE))
                .fill(Color32::from_rgb(red, green, blue))
                .stroke(if is_chosen { (3.0, ACCENT) } else { (1.0, RAISED) });
            if mark(tile.to_string(), ui.add_sized([68.0, 44.0], swatch)).clicked() {
                tools.tile = tile;
            }
        }
    });
    ui.weak("Nobody can walk on water or void. Void rubs the ground out.");
    theme::heading(ui, "Tool");
    ui.horizontal(|ui| {
        for &shape in Shape::VARIANTS {
            let words: &str = shape.into();
            if mark(words, ui.add(egui::Button::new(words).selected(tools.shape == shape))).clicked() {
                tools.shape = shape;
            }
        }
    });
    if tools.shape == Shape::Brush {
        row(ui, "Size", |ui| ui.add(egui::Slider::new(&mut tools.brush_size, 1..=6)));
    }
    theme::heading(ui, "A fight in five steps");
    ui.label(
        "1. Paint the ground here.\n2. Place some foes.\n3. Arm the player, under Kit.\n\
         4. Say what wins, under Goal.\n5. Play it, and copy its link.",
    );
    ui.weak("For a second wave, select its foes and choose when they come. Every change is kept, under My arenas.");
}
