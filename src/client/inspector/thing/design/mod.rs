//! The page on which one thing is made different from its kind, and on which it becomes a variant.

mod draft;
pub mod numbers;

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText};

pub use self::draft::Draft;
use crate::client::inspector::chooser::{Choice, choose};
use crate::client::inspector::theme::{self, ACCENT, TEXT};
use crate::client::inspector::{Inspector, editor, spawning};
use crate::names::normalise;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::overlay::Colour;
use crate::sim::core::{Access, Id, Overlay, Prefab, Symbol, Variant, Variants};
use crate::sim::edit::Edit;
use crate::sim::rules::items::loot::Loot;

const LABEL_WIDTH: f32 = 64.0;
pub const SWATCHES: [(&str, [u8; 3]); 6] = [
    ("red", [0xff, 0x6a, 0x5a]),
    ("amber", [0xff, 0xc1, 0x4d]),
    ("green", [0x8a, 0xe8, 0x74]),
    ("blue", [0x6c, 0xb4, 0xff]),
    ("violet", [0xd0, 0x8b, 0xff]),
    ("ash", [0x9a, 0x9a, 0x9a]),
];

#[derive(Default)]
pub struct View {
    /// For the next variant.
    name: String,
    search: String,
}

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    let Some(mut draft) = Draft::of(world, id) else { return };
    show_variant(ui, world, &mut draft, inspector);
    ui.separator();
    show_looks(ui, &mut draft, inspector);
    show_loot(ui, world, &mut draft, inspector);
    show_pace(ui, &mut draft, inspector);
    show_the_rest(ui, world, &mut draft);
    theme::heading(ui, "Numbers");
    numbers::show(ui, world, &mut draft, inspector);
    draft.submit(world, inspector);
}

fn show_variant(ui: &mut egui::Ui, world: &World, draft: &mut Draft, inspector: &mut Inspector) {
    let (is_edited, prefab) =
        (draft.overlay != draft.base, Prefab { kind: draft.kind, variant: draft.overlay.variant });
    let variant = |draft: &Draft| Box::new(Variant { base: draft.kind, overlay: draft.overlay.clone() });
    ui.horizontal_wrapped(|ui| {
        if !is_edited {
            ui.weak(format!("It is like any {prefab}. A change here is for this one alone."));
            return;
        }
        ui.colored_label(ACCENT, format!("Unlike other {prefab}s."));
        if inspector.button(ui, "Reset it", "Takes back every change on this one") {
            draft.overlay = draft.base.clone();
        }
        if let Some(name) =
            prefab.variant.filter(|_| inspector.button(ui, "Update the variant", "Its other things follow"))
        {
            inspector.edits.push(Edit::DefineVariant { name: name.to_string(), variant: variant(draft) });
        }
    });
    ui.horizontal(|ui| {
        let usual = normalise(draft.overlay.name.as_deref().unwrap_or(&format!("new_{}", draft.kind)));
        let field =
            ui.add(egui::TextEdit::singleline(&mut inspector.design.name).hint_text(&usual).desired_width(150.0));
        inspector.mark("Variant's name", field);
        if !inspector.button(ui, "Make a variant", "Gives this design a name, and puts it under Spawn") {
            return;
        }
        let name = Some(normalise(&inspector.design.name)).filter(|typed| !typed.is_empty()).unwrap_or(usual);
        let symbol = Symbol::new(&name).ok();
        if symbol.is_some_and(|name| world.resource::<Variants>().0.contains_key(&name)) {
            inspector.news = Some(Err(format!("Refused: there is a variant called `{name}` already.")));
        } else {
            inspector.if_done = Some(format!("`{name}` is now under Spawn."));
            inspector.edits.push(Edit::DefineVariant { name, variant: variant(draft) });
            draft.overlay.variant = symbol;
            inspector.design.name.clear();
        }
    });
}

/// A row that is marked, and can be reset, if its value is not the usual.
fn row<T: PartialEq + Clone>(
    ui: &mut egui::Ui,
    name: &str,
    value: &mut T,
    usual: &T,
    edit: impl FnOnce(&mut egui::Ui, &mut T),
) {
    ui.push_id(name, |ui| {
        ui.horizontal_wrapped(|ui| {
            editor::label(ui, LABEL_WIDTH, RichText::new(name).color(if value == usual { TEXT } else { ACCENT }));
            edit(ui, value);
            if value != usual && ui.small_button("⟲").on_hover_text("Reset").clicked() {
                *value = usual.clone();
            }
        });
    });
}

/// `None` stands for 1.
fn factor(ui: &mut egui::Ui, value: &mut Option<f32>) -> egui::Response {
    let mut number = value.unwrap_or(1.0);
    let field = ui.add(editor::number_field(&mut number).suffix(" ×"));
    if number != value.unwrap_or(1.0) {
        *value = Some(number);
    }
    field
}

fn show_looks(ui: &mut egui::Ui, Draft { kind, overlay, base, .. }: &mut Draft, inspector: &mut Inspector) {
    row(ui, "name", &mut overlay.name, &base.name, |ui, name| {
        let (field, typed) = editor::text_field(ui, name.as_deref().unwrap_or(""), kind.blueprint().text.name, 170.0);
        inspector.mark("Name", field);
        if let Some(typed) = typed {
            *name = Some(typed.trim().to_owned()).filter(|typed| !typed.is_empty()).or(base.name.clone());
        }
    });
    row(ui, "tint", &mut overlay.tint, &base.tint, |ui, tint| {
        for (name, channels @ [red, green, blue]) in SWATCHES {
            let swatch = egui::Button::new("").fill(Color32::from_rgb(red, green, blue)).min_size([17.0; 2].into());
            if inspector.mark(format!("tint {name}"), ui.add(swatch)).on_hover_text(name).clicked() {
                *tint = Some(Colour(channels));
            }
        }
        match editor::text_field(ui, &tint.map(String::from).unwrap_or_default(), "#ffffff", 60.0)
            .1
            .map(Colour::try_from)
        {
            Some(Ok(typed)) => *tint = Some(typed),
            Some(Err(cause)) => inspector.news = Some(Err(format!("Refused: {cause}."))),
            None => {}
        }
    });
    row(ui, "scale", &mut overlay.scale, &base.scale, |ui, scale| drop(inspector.mark("Scale", factor(ui, scale))));
}

fn show_loot(ui: &mut egui::Ui, world: &World, draft: &mut Draft, inspector: &mut Inspector) {
    let prizes =
        world.read::<Loot>(draft.owner).into_iter().flat_map(|loot| &loot.0).filter(|prize| prize.chance >= 1.0);
    let usual: Vec<Prefab> = prizes.flat_map(|prize| vec![prize.kind.into(); prize.count as usize]).collect();
    row(ui, "loot", &mut draft.overlay.loot, &draft.base.loot, |ui, loot| {
        let before = loot.clone().unwrap_or(usual);
        let mut after = before.clone();
        for alike in before.chunk_by(PartialEq::eq) {
            let button = ui.button(format!("{} × {}", alike.len(), alike[0])).on_hover_text("Takes these away");
            if inspector.mark(format!("loot {}", alike[0]), button).clicked() {
                after.retain(|other| *other != alike[0]);
            }
        }
        let items = || spawning::all(world).filter(|it| Traits::of(it.kind).is_item).map(|it| Choice::new(it, it));
        if let Some(item) = choose(&inspector.mark("Add loot…", ui.button("Add…")), items) {
            after.insert(after.iter().position(|other| *other == item).unwrap_or(after.len()), item);
        }
        if after != before {
            *loot = Some(after);
        }
    });
}

fn show_pace(ui: &mut egui::Ui, Draft { kind, overlay, base, .. }: &mut Draft, inspector: &mut Inspector) {
    let states = kind.paced_states();
    if states.is_empty() {
        return;
    }
    ui.horizontal(|ui| {
        editor::label(ui, LABEL_WIDTH, RichText::new("pace").color(TEXT))
            .on_hover_text("How fast a state and its clip run");
        let button = inspector.mark("Pace a state…", ui.button("Of a state…"));
        if let Some(state) = choose(&button, || states.into_iter().map(|state| Choice::new(state, state))) {
            overlay.pace.entry(state).or_insert(1.0);
        }
    });
    overlay.pace.retain(|state, pace| {
        let mut edited = Some(*pace);
        ui.indent(*state as u8, |ui| {
            row(ui, state.into(), &mut edited, &base.pace.get(state).copied(), |ui, pace| {
                inspector.mark(format!("pace {state}"), factor(ui, pace));
            });
        });
        edited.inspect(|edited| *pace = *edited).is_some()
    });
}

/// What was changed on the Data page.
fn show_the_rest(ui: &mut egui::Ui, world: &World, draft: &mut Draft) {
    let Overlay { tags, lacks, components, .. } = draft.overlay.clone();
    let (mut both, usual) = ((tags, lacks), (draft.base.tags, draft.base.lacks));
    if !(tags | lacks).is_empty() {
        let lacked = lacks.names().into_iter().map(|tag| format!("not {tag}"));
        let words = tags.names().into_iter().chain(lacked).collect::<Vec<_>>().join(", ");
        row(ui, "tags", &mut both, &usual, |ui, _| drop(ui.label(words)));
        (draft.overlay.tags, draft.overlay.lacks) = both;
    }
    for (key, change) in components {
        let words = match change.as_object() {
            Some(fields) => fields.keys().cloned().collect::<Vec<_>>().join(", "),
            None => if change == false { "removed" } else { "its own" }.into(),
        };
        let (mut kept, usual) = (Some(change), draft.base.components.get(&key).cloned());
        let was_own = kept != usual;
        row(ui, &key, &mut kept, &usual, |ui, _| drop(ui.label(words)));
        if was_own && kept == usual {
            draft.reset_component(world, draft.owner, &key);
        }
    }
}
