//! The tabs of the editor's side panel, in the order in which an arena is usually made.

mod goal;
mod ground;
mod kit;
mod palette;
mod selected;
mod share;
mod triggers;
mod variants;
mod world;

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;

pub use self::share::copy_link;
use super::Editor;
use super::fields::mark;

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq, Default)]
pub enum Tab {
    #[default]
    Ground,
    Place,
    Selected,
    Kit,
    Goal,
    Variants,
    Triggers,
    World,
    Share,
}

pub fn show(ui: &mut egui::Ui, world: &World, editor: &mut Editor) {
    // The form is drawn once more on the way out, so that what was being typed in it counts.
    let shown = editor.tab;
    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::splat(3.0);
        for &tab in Tab::VARIANTS {
            let words: &str = tab.into();
            let button = egui::Button::new(words).selected(tab == shown).min_size([60.0, 24.0].into());
            if mark(words, ui.add(button)).clicked() {
                (editor.tab, editor.tools.pick, editor.tools.prefab, editor.news) = (tab, None, None, None);
                editor.tools.search.clear();
            }
        }
    });
    ui.separator();
    egui::ScrollArea::vertical().id_salt(<&str>::from(shown)).auto_shrink(false).show(ui, |ui| match shown {
        Tab::Ground => ground::show(ui, editor),
        Tab::Place => palette::show(ui, editor),
        Tab::Selected => selected::show(ui, editor),
        Tab::Kit => kit::show(ui, editor),
        Tab::Goal => goal::show(ui, editor),
        Tab::Variants => variants::show(ui, world, editor),
        Tab::Triggers => triggers::show(ui, editor),
        Tab::World => world::show(ui, editor),
        Tab::Share => share::show(ui, editor),
    });
}
