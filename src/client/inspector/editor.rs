//! Editing any reflected value. bevy-inspector-egui lays out structs, lists and enums; the leaves are drawn here.

use std::any::Any;

use bevy::prelude::*;
use bevy::reflect::TypeRegistry;
use bevy_egui::egui;
use bevy_inspector_egui::reflect_inspector::{Context, InspectorUi};
use bitflags::Flags;

use crate::sim::core::physics::Layers;
use crate::sim::core::{Id, Meter, Secs, Span, Tags};
use crate::sim::items::food::Diet;

/// Returns whether it was changed.
pub fn edit(ui: &mut egui::Ui, value: &mut dyn PartialReflect, types: &TypeRegistry) -> bool {
    InspectorUi::new(types, &mut Context::default(), Some(leaf), None, None).ui_for_reflect(value, ui)
}

fn leaf(
    _: &mut InspectorUi,
    value: &mut dyn PartialReflect,
    ui: &mut egui::Ui,
    _: egui::Id,
    _: &dyn Any,
) -> Option<bool> {
    let value = value.try_as_reflect_mut()?.as_any_mut();
    (with(value, |value: &mut f32| number(ui, value, "", "")))
        .or_else(|| {
            with(value, |value: &mut u32| ui.add(egui::DragValue::new(value).update_while_editing(false)).changed())
        })
        .or_else(|| with(value, |value: &mut bool| ui.checkbox(value, "").changed()))
        .or_else(|| with(value, |Secs(seconds)| number(ui, seconds, "", " s")))
        .or_else(|| with(value, |Vec2 { x, y }| pair(ui, ("x ", x), ("y ", y))))
        .or_else(|| with(value, |Span(low, high)| pair(ui, ("", low), ("to ", high))))
        .or_else(|| with(value, |Meter { value, max }| pair(ui, ("", value), ("of ", max))))
        .or_else(|| with(value, |id: &mut Id| ui.label(id.to_string()).changed()))
        .or_else(|| with(value, |tags: &mut Tags| choose_tags(ui, tags)))
        .or_else(|| with(value, |layers: &mut Layers| flags(ui, layers)))
        .or_else(|| with(value, |diet: &mut Diet| flags(ui, diet)))
}

fn with<T: 'static>(value: &mut dyn Any, edit: impl FnOnce(&mut T) -> bool) -> Option<bool> {
    value.downcast_mut().map(edit)
}

/// A typed number counts only once it is finished. Text that is no number goes on as NaN, to be refused by name.
fn number(ui: &mut egui::Ui, value: &mut f32, prefix: &str, suffix: &str) -> bool {
    let before = value.to_bits();
    let speed = (value.abs() * 0.005).clamp(0.01, 2.0);
    let parse = |text: &str| Some(text.trim().replace('−', "-").parse().unwrap_or(f64::NAN));
    let field = egui::DragValue::new(value).speed(speed).max_decimals(3).prefix(prefix).suffix(suffix);
    ui.add(field.custom_parser(parse).update_while_editing(false));
    value.to_bits() != before
}

fn pair(ui: &mut egui::Ui, first: (&str, &mut f32), second: (&str, &mut f32)) -> bool {
    ui.horizontal(|ui| number(ui, first.1, first.0, "") | number(ui, second.1, second.0, "")).inner
}

fn flags<F: Flags + Copy>(ui: &mut egui::Ui, set: &mut F) -> bool {
    let choices = F::FLAGS.iter().map(|flag| (flag.name().to_lowercase(), *flag.value(), set.contains(*flag.value())));
    toggled(ui, choices.collect()).map(|(flag, is_on)| set.set(flag, is_on)).is_some()
}

fn choose_tags(ui: &mut egui::Ui, set: &mut Tags) -> bool {
    let choices = Tags::all().named().map(|(name, tag)| (name, tag, set.contains(tag)));
    toggled(ui, choices.collect()).map(|(tag, is_on)| set.set(tag, is_on)).is_some()
}

/// A menu of named switches. Returns the one that was flipped, and which way.
fn toggled<T>(ui: &mut egui::Ui, choices: Vec<(String, T, bool)>) -> Option<(T, bool)> {
    let on: Vec<&str> = choices.iter().filter(|(.., is_on)| *is_on).map(|(name, ..)| name.as_str()).collect();
    let summary = match on.as_slice() {
        [] => "none".into(),
        [first, second, rest @ ..] if !rest.is_empty() => format!("{first}, {second} and {} more", rest.len()),
        few => few.join(", "),
    };
    let mut flipped = None;
    ui.menu_button(summary, |ui| {
        egui::ScrollArea::vertical().max_height(360.0).show(ui, |ui| {
            for (name, value, mut is_on) in choices {
                if ui.checkbox(&mut is_on, name).changed() {
                    flipped = Some((value, is_on));
                }
            }
        });
    });
    flipped
}
