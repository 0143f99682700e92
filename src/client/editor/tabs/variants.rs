//! The arena's variants: kinds with a name, a look and numbers of their own.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32};

use super::palette::KINDS;
use super::{Tab, kit};
use crate::arena::Table;
use crate::client::editor::fields::{Form, button, mark, menu, row};
use crate::client::editor::{Editor, pictures};
use crate::client::inspector::editor::label;
use crate::client::inspector::theme;
use crate::client::inspector::thing::design::{SWATCHES, numbers};
use crate::client::inspector::tuning::edit_number;
use crate::files::tuning::write_number;
use crate::sim::catalog::KindExt;
use crate::sim::core::overlay::Colour;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Overlay, Prefab};

/// The numbers that are shown without being asked for end in these.
const CHIEF: [&str; 3] = [".health", ".damage", ".speed"];

/// The `spawns` become of the new variant.
pub fn add(editor: &mut Editor, base: Prefab, spawns: &[Table]) {
    let is_free = |name: &String| editor.toml().table(&Table::Variant(name.clone())).is_none();
    let suffixes = std::iter::once(String::new()).chain((2..).map(|number| format!("_{number}")));
    let name = suffixes
        .map(|suffix| format!("my_{}{suffix}", base.to_string().trim_start_matches("my_")))
        .find(is_free)
        .unwrap_or_default();
    editor.edit(|toml| {
        toml.set(&Table::Variant(name.clone()), "base", base.to_string());
        spawns.iter().for_each(|spawn| toml.set(spawn, "kind", &name));
    });
    editor.tools.variant = Some(name);
}

pub fn show(ui: &mut egui::Ui, world: &World, editor: &mut Editor) {
    if let Some(base) = menu(ui, "New variant", "New variant of…", KINDS.iter().map(|kind| (kind.to_string(), *kind)))
    {
        add(editor, base, &[]);
    }
    let variants = editor.document.at_rest().variants();
    let prefabs: Vec<Prefab> = variants.prefabs().collect();
    let open = prefabs.iter().copied().find(|it| Some(it.to_string()) == editor.tools.variant);
    let open = pictures::grid(ui, "variant", &prefabs, variants, open).map(|place| prefabs[place]).or(open);
    let Some(prefab) = open else {
        ui.weak(
            "A variant is a kind with a name, a colour, a size and numbers of its own, such as a small, quick worm.",
        );
        return;
    };
    let (name, overlay) = (prefab.to_string(), variants.overlay(prefab.variant));
    editor.tools.variant = Some(name.clone());
    let (is_placed, is_deleted) = ui.horizontal(|ui| (button(ui, "Place some"), button(ui, "Delete it"))).inner;
    let form = &mut Form::of(editor, Table::Variant(name.clone()));
    ui.push_id(&name, |ui| {
        form.words(ui, "Name", "name", Overlay::LONGEST_NAME, 1);
        row(ui, "Tint", |ui| tint(ui, form, overlay.tint));
        form.number(ui, "Size", "scale", overlay.scale.unwrap_or(1.0), Overlay::SCALE);
        row(ui, "Drops", |ui| {
            form.chips(ui, "loot");
            let items = kit::items(form.editor).into_iter().map(|item| (item.to_string(), item.to_string()));
            if let Some(item) = menu(ui, "Add loot", "Add…", items) {
                form.put_strings("loot", &[form.strings("loot"), vec![item]].concat());
            }
        });
        theme::heading(ui, "Numbers");
        show_numbers(ui, world, form, prefab, &overlay);
        theme::heading(ui, "Pace: above 1 is quicker");
        for (state, pace) in &overlay.pace {
            form.number(ui, &state.to_string(), &format!("pace.{state}"), *pace, Overlay::PACE);
        }
        let states = prefab.kind.paced_states().into_iter().map(|state| (state.to_string(), state));
        if let Some(state) = menu(ui, "Pace a state", "Pace a state…", states) {
            form.put(&format!("pace.{state}"), Some(1.25.into()));
        }
    });
    if is_placed {
        (editor.tab, editor.tools.prefab) = (Tab::Place, Some(prefab));
    } else if is_deleted && editor.edit(|toml| toml.remove_variant(&name)).is_none() {
        editor.news = Some(Err(format!("Refused: `{name}` is still in use. Delete its things first.")));
    }
}

fn tint(ui: &mut egui::Ui, form: &mut Form, present: Option<Colour>) {
    let before = present.map_or([0xff; 3], |Colour(channels)| channels);
    let mut colour = before;
    for (name, swatch @ [red, green, blue]) in SWATCHES {
        let button = egui::Button::new("").fill(Color32::from_rgb(red, green, blue)).min_size([18.0; 2].into());
        if mark(format!("tint {name}"), ui.add(button)).clicked() {
            colour = swatch;
        }
    }
    ui.color_edit_button_srgb(&mut colour);
    if colour != before {
        form.put("tint", Some(String::from(Colour(colour)).into()));
    }
}

fn show_numbers(ui: &mut egui::Ui, world: &World, form: &mut Form, prefab: Prefab, overlay: &Overlay) {
    let all = world.resource::<Tuning>().numbers();
    let is_chief = |path: &str| {
        CHIEF.iter().any(|end| path.ends_with(end)) && numbers::rank(prefab.kind, path) == numbers::Rank::Component
    };
    for (path, usual) in all.iter().filter(|(path, _)| overlay.numbers.contains_key(*path) || is_chief(path)) {
        let (key, before) =
            (format!("numbers.{path}"), numbers::of_the_same_sort(overlay.numbers.get(path).unwrap_or(usual), usual));
        let mut number = before.clone();
        ui.push_id(path, |ui| {
            ui.horizontal_wrapped(|ui| {
                label(ui, 190.0, path.split_once('.').map_or(&**path, |(_, rest)| rest)).on_hover_text(path);
                mark(path, ui.horizontal(|ui| edit_number(ui, &mut number)).response);
                if form.has(&key) && ui.small_button("⟲").on_hover_text("Reset").clicked() {
                    form.put(&key, None);
                }
            });
        });
        if number != before {
            form.put(&key, write_number(&number).parse().ok());
        }
    }
    let own = all.iter().filter(|(path, _)| numbers::rank(prefab.kind, path) != numbers::Rank::Others);
    if let Some((path, usual)) = menu(ui, "Another number", "Another number…", own.map(|it| (it.0.clone(), it))) {
        form.put(&format!("numbers.{path}"), write_number(overlay.numbers.get(path).unwrap_or(usual)).parse().ok());
    }
}
