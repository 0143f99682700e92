//! Editing any reflected value. bevy-inspector-egui lays out lists and enums; structs and leaves are drawn here.

use std::any::Any;

use bevy::prelude::*;
use bevy::reflect::{ReflectMut, TypeInfo, TypeRegistry};
use bevy_egui::egui;
use bevy_inspector_egui::reflect_inspector::{Context, InspectorUi};
use bitflags::Flags;

use crate::sim::core::physics::Layers;
use crate::sim::core::{Id, Meter, Secs, Span, Tags, Unit};
use crate::sim::rules::items::food::Diet;

/// Returns whether it was changed.
pub fn edit(ui: &mut egui::Ui, value: &mut dyn PartialReflect, types: &TypeRegistry) -> bool {
    InspectorUi::new(types, &mut Context::default(), Some(own_way), None, None).ui_for_reflect(value, ui)
}

/// A doc comment as one paragraph.
pub fn prose(docs: &str) -> String {
    docs.replace(['`', '[', ']'], "").split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The id that was clicked in an editor on this frame.
pub fn take_followed_link(ui: &egui::Ui) -> Option<Id> {
    ui.data_mut(|data| data.remove_temp::<Option<Id>>(egui::Id::NULL)).flatten()
}

fn link(ui: &mut egui::Ui, id: &mut Id) -> bool {
    if ui.link(id.to_string()).clicked() {
        ui.data_mut(|data| data.insert_temp(egui::Id::NULL, Some(*id)));
    }
    false
}

fn own_way(
    editor: &mut InspectorUi,
    value: &mut dyn PartialReflect,
    ui: &mut egui::Ui,
    id: egui::Id,
    _: &dyn Any,
) -> Option<bool> {
    leaf(value, ui).or_else(|| fields(editor, value, ui, id))
}

/// A row for each field: its name, which tells more when pointed at, its value and its unit.
fn fields(editor: &mut InspectorUi, value: &mut dyn PartialReflect, ui: &mut egui::Ui, id: egui::Id) -> Option<bool> {
    let rows: Vec<(&str, Option<&str>, Option<&Unit>)> = match value.get_represented_type_info()? {
        TypeInfo::Struct(info) => info.iter().map(|it| (it.name(), it.docs(), it.get_attribute())).collect(),
        TypeInfo::TupleStruct(info) => info.iter().map(|it| ("", it.docs(), it.get_attribute())).collect(),
        _ => return None,
    };
    let mut is_changed = false;
    egui::Grid::new(id).min_col_width(0.0).show(ui, |ui| {
        for (index, (name, docs, unit)) in rows.into_iter().enumerate() {
            let field = match value.reflect_mut() {
                ReflectMut::Struct(fields) => fields.field_at_mut(index),
                ReflectMut::TupleStruct(fields) => fields.field_mut(index),
                _ => None,
            };
            let label = ui.label(name.replace('_', " "));
            if let Some(docs) = docs {
                label.on_hover_text(prose(docs));
            }
            ui.horizontal(|ui| {
                is_changed |= field.is_some_and(|it| editor.ui_for_reflect_with_options(it, ui, id.with(index), &()));
                unit.map(|unit| ui.weak(<&str>::from(*unit)));
            });
            ui.end_row();
        }
    });
    Some(is_changed)
}

fn whole<N: egui::emath::Numeric>(ui: &mut egui::Ui, value: &mut N) -> bool {
    ui.add(egui::DragValue::new(value).update_while_editing(false)).changed()
}

fn leaf(value: &mut dyn PartialReflect, ui: &mut egui::Ui) -> Option<bool> {
    let value = value.try_as_reflect_mut()?.as_any_mut();
    (with(value, |value: &mut f32| number(ui, value, "", "")))
        .or_else(|| with(value, |value: &mut u32| whole(ui, value)))
        .or_else(|| with(value, |value: &mut usize| whole(ui, value)))
        .or_else(|| with(value, |value: &mut i32| whole(ui, value)))
        .or_else(|| with(value, |text: &mut String| ui.text_edit_singleline(text).changed()))
        .or_else(|| with(value, |value: &mut bool| ui.checkbox(value, "").changed()))
        .or_else(|| with(value, |Secs(seconds)| number(ui, seconds, "", " s")))
        .or_else(|| with(value, |Vec2 { x, y }| pair(ui, ("x ", x), ("y ", y))))
        .or_else(|| with(value, |Span(low, high)| pair(ui, ("", low), ("to ", high))))
        .or_else(|| with(value, |Meter { value, max }| pair(ui, ("", value), ("of ", max))))
        .or_else(|| with(value, |id: &mut Id| link(ui, id)))
        .or_else(|| with(value, |tags: &mut Tags| choose_tags(ui, tags)))
        .or_else(|| with(value, |layers: &mut Layers| flags(ui, layers)))
        .or_else(|| with(value, |diet: &mut Diet| flags(ui, diet)))
}

fn with<T: 'static>(value: &mut dyn Any, edit: impl FnOnce(&mut T) -> bool) -> Option<bool> {
    value.downcast_mut().map(edit)
}

/// A typed number counts only once it is finished. Text that is no number goes on as NaN, to be refused by name.
pub fn number_field(value: &mut f32) -> egui::DragValue<'_> {
    let speed = (value.abs() * 0.005).clamp(0.01, 2.0);
    let parse = |text: &str| Some(text.trim().replace('−', "-").parse().unwrap_or(f64::NAN));
    let write = |number: f64, _| ((number * 1000.0).round() / 1000.0).to_string();
    egui::DragValue::new(value).speed(speed).custom_parser(parse).custom_formatter(write).update_while_editing(false)
}

fn number(ui: &mut egui::Ui, value: &mut f32, prefix: &str, suffix: &str) -> bool {
    let before = value.to_bits();
    ui.add(number_field(value).prefix(prefix).suffix(suffix));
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::registry::Registry;

    /// The paths of the numbers in a type that have no unit, of their own or from a field around them.
    fn unitless(info: Option<&TypeInfo>, path: String, found: &mut Vec<String>) {
        let Some(info) = info.filter(|info| !info.is::<Id>() && !info.is::<Secs>()) else { return };
        let mut field = |name: &str, inner, unit: Option<&Unit>| match unit {
            Some(_) => {}
            None => unitless(inner, format!("{path}.{name}"), found),
        };
        match info {
            TypeInfo::Struct(info) => info.iter().for_each(|it| field(it.name(), it.type_info(), it.get_attribute())),
            TypeInfo::TupleStruct(info) => info.iter().for_each(|it| field("0", it.type_info(), it.get_attribute())),
            TypeInfo::Tuple(info) => info.iter().for_each(|it| field("0", it.type_info(), None)),
            TypeInfo::List(info) => field("0", info.item_info(), None),
            TypeInfo::Array(info) => field("0", info.item_info(), None),
            _ if info.is::<f32>() || info.is::<u32>() || info.is::<Option<f32>>() || info.is::<Option<u32>>() => {
                found.push(path)
            }
            _ => {}
        }
    }

    #[test]
    fn every_component_has_its_words_and_every_number_its_unit() {
        let world = crate::save::empty_world();
        let (types, mut lacking) = (world.resource::<AppTypeRegistry>().read(), Vec::new());
        for component in &world.resource::<Registry>().components {
            let info = types.get_type_info(component.type_id);
            lacking.extend(info.and_then(TypeInfo::docs).is_none().then(|| component.name.to_owned()));
            unitless(info, component.name.into(), &mut lacking);
        }
        assert_eq!(lacking, [""; 0]);
    }
}
