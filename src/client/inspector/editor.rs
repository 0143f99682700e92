//! Editing any reflected value, as a row for each field.

use std::any::Any;

use bevy::prelude::*;
use bevy::reflect::enums::{DynamicEnum, VariantInfo};
use bevy::reflect::{ReflectMut, TypeInfo, TypeRegistry};
use bevy_egui::egui;
use bevy_inspector_egui::reflect_inspector::{Context, InspectorUi};
use bitflags::Flags;

use super::chooser::{Choice, choose};
use crate::sim::core::physics::Layers;
use crate::sim::core::{Id, Meter, Secs, Span, Tags, Unit};
use crate::sim::rules::items::food::Diet;

const LABEL_WIDTH: f32 = 112.0;
/// A longer list starts closed.
const SHORT_LIST: usize = 6;

/// Returns whether it was changed. Unless it `may_be_reshaped`, only its numbers and switches are offered.
pub fn edit(ui: &mut egui::Ui, value: &mut dyn PartialReflect, types: &TypeRegistry, may_be_reshaped: bool) -> bool {
    let editor = Editor { types, may_be_reshaped };
    match value.reflect_mut() {
        ReflectMut::Struct(_) => editor.children(ui, value, None),
        _ => editor.field(ui, Field { name: "value".into(), docs: None, unit: None }, value),
    }
}

/// A name in the first column.
pub fn label(ui: &mut egui::Ui, width: f32, name: impl Into<egui::WidgetText>) -> egui::Response {
    let cell = ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        ui.set_min_width(width);
        ui.add(egui::Label::new(name).truncate())
    });
    cell.inner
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

struct Editor<'a> {
    types: &'a TypeRegistry,
    may_be_reshaped: bool,
}

struct Field {
    name: String,
    docs: Option<&'static str>,
    unit: Option<Unit>,
}

impl Editor<'_> {
    fn field(&self, ui: &mut egui::Ui, field: Field, value: &mut dyn PartialReflect) -> bool {
        let info = value.get_represented_type_info();
        match value.reflect_mut() {
            _ if info.is_some_and(is_a_leaf) => field.row(ui, true, |ui| leaf(value, ui).unwrap_or(false)),
            ReflectMut::TupleStruct(only) if only.field_len() == 1 => {
                let unit =
                    only.get_represented_tuple_struct_info().and_then(|it| it.field_at(0)?.get_attribute().copied());
                only.field_mut(0)
                    .is_some_and(|inner| self.field(ui, Field { unit: unit.or(field.unit), ..field }, inner))
            }
            ReflectMut::Enum(_) => self.variant(ui, field, value),
            ReflectMut::Opaque(other) => field.row(ui, false, |ui| self.by_the_library(ui, other)),
            _ => self.group(ui, field, value),
        }
    }

    fn group(&self, ui: &mut egui::Ui, field: Field, value: &mut dyn PartialReflect) -> bool {
        let count = (value.reflect_ref().as_list().map(|list| list.len()))
            .or(value.reflect_ref().as_array().map(|it| it.len()));
        if count.as_ref().is_ok_and(|count| *count == 0) {
            return field.row(ui, false, |ui| word(ui, "none"));
        }
        let title = count.as_ref().map_or(field.name.clone(), |count| format!("{}: {count}", field.name));
        // The items of a list are named by their numbers, and would fill the page if they began open.
        let starts_open = count.map_or(field.name.parse::<usize>().is_err(), |count| count <= SHORT_LIST);
        let header = egui::CollapsingHeader::new(title).id_salt(&field.name).default_open(starts_open);
        let section = header.show(ui, |ui| self.children(ui, value, field.unit));
        field.docs.map(|docs| section.header_response.on_hover_text(prose(docs)));
        section.body_returned.unwrap_or(false)
    }

    fn children(&self, ui: &mut egui::Ui, value: &mut dyn PartialReflect, unit: Option<Unit>) -> bool {
        let described = |name: String, docs, own: Option<&Unit>| Field { name, docs, unit: own.copied().or(unit) };
        let info = value.get_represented_type_info();
        let mut is_changed = false;
        for index in 0.. {
            let numbered = || described(index.to_string(), None, None);
            let field = match info {
                Some(TypeInfo::Struct(info)) => {
                    info.field_at(index).map(|it| described(it.name().replace('_', " "), it.docs(), it.get_attribute()))
                }
                _ => value
                    .reflect_ref()
                    .as_enum()
                    .ok()
                    .and_then(|it| it.name_at(index))
                    .map(|it| described(it.into(), None, None)),
            };
            let Some(child) = child(value, index) else { break };
            is_changed |= ui.push_id(index, |ui| self.field(ui, field.unwrap_or_else(numbered), child)).inner;
        }
        if let (ReflectMut::List(list), true) = (value.reflect_mut(), self.may_be_reshaped) {
            ui.horizontal(|ui| {
                let last = list.get(list.len().saturating_sub(1)).map(PartialReflect::to_dynamic);
                is_changed |=
                    last.filter(|_| ui.small_button("Repeat the last").clicked()).map(|it| list.push(it)).is_some();
                is_changed |= ui.small_button("Drop the last").clicked() && list.pop().is_some();
            });
        }
        is_changed
    }

    fn variant(&self, ui: &mut egui::Ui, field: Field, value: &mut dyn PartialReflect) -> bool {
        let (Some(TypeInfo::Enum(info)), Ok(present)) =
            (value.get_represented_type_info(), value.reflect_ref().as_enum())
        else {
            return false;
        };
        let (name, has_fields) = (snake_case(present.variant_name()), present.field_len() > 0);
        if info.contains_variant("Some") {
            return self.option(ui, field, value);
        }
        let plain = || info.iter().filter(|variant| matches!(variant, VariantInfo::Unit(_)));
        let chosen = field.row(ui, false, |ui| match self.may_be_reshaped {
            true => choose(&ui.button(name), || plain().map(|it| Choice::new(snake_case(it.name()), it.name()))),
            false => word(ui, &name).then_some(""),
        });
        chosen.inspect(|name| value.apply(&DynamicEnum::new(*name, ()))).is_some()
            || has_fields && ui.indent("fields", |ui| self.children(ui, value, field.unit)).inner
    }

    /// The library knows how to make a value for one that has none.
    fn option(&self, ui: &mut egui::Ui, field: Field, value: &mut dyn PartialReflect) -> bool {
        let Some(inner) = child(value, 0) else {
            return field.row(ui, false, |ui| {
                if self.may_be_reshaped { self.by_the_library(ui, value) } else { word(ui, "none") }
            });
        };
        let name = field.name.clone();
        let is_changed = self.field(ui, field, inner);
        let is_cleared = self.may_be_reshaped && ui.small_button(format!("Clear {name}")).clicked();
        if is_cleared {
            value.apply(&DynamicEnum::new("None", ()));
        }
        is_changed || is_cleared
    }

    fn by_the_library(&self, ui: &mut egui::Ui, value: &mut dyn PartialReflect) -> bool {
        ui.vertical(|ui| {
            InspectorUi::new_no_short_circuit(self.types, &mut Context::default()).ui_for_reflect(value, ui)
        })
        .inner
    }
}

impl Field {
    /// Its name, which tells more when pointed at, its value and its unit.
    fn row<T>(&self, ui: &mut egui::Ui, has_a_unit: bool, value: impl FnOnce(&mut egui::Ui) -> T) -> T {
        let row = ui.horizontal(|ui| {
            let name = label(ui, LABEL_WIDTH, &self.name);
            self.docs.map(|docs| name.on_hover_text(prose(docs)));
            let outcome = value(ui);
            self.unit.filter(|_| has_a_unit).map(|unit| ui.weak(<&str>::from(unit)));
            outcome
        });
        row.inner
    }
}

fn child(value: &mut dyn PartialReflect, index: usize) -> Option<&mut dyn PartialReflect> {
    match value.reflect_mut() {
        ReflectMut::Struct(fields) => fields.field_at_mut(index),
        ReflectMut::TupleStruct(fields) => fields.field_mut(index),
        ReflectMut::Tuple(fields) => fields.field_mut(index),
        ReflectMut::List(items) => items.get_mut(index),
        ReflectMut::Array(items) => items.get_mut(index),
        ReflectMut::Enum(fields) => fields.field_at_mut(index),
        _ => None,
    }
}

fn word(ui: &mut egui::Ui, word: &str) -> bool {
    ui.weak(word);
    false
}

/// As files spell it.
fn snake_case(name: &str) -> String {
    let marked =
        name.chars().flat_map(|letter| [letter.is_uppercase().then_some('_'), Some(letter.to_ascii_lowercase())]);
    marked.flatten().skip(1).collect()
}

/// One of those that [`leaf`] draws.
fn is_a_leaf(info: &TypeInfo) -> bool {
    let numbers = [info.is::<f32>(), info.is::<u32>(), info.is::<usize>(), info.is::<i32>(), info.is::<bool>()];
    let pairs = [info.is::<Secs>(), info.is::<Vec2>(), info.is::<Span>(), info.is::<Meter>()];
    let names = [info.is::<String>(), info.is::<Id>(), info.is::<Tags>(), info.is::<Layers>(), info.is::<Diet>()];
    numbers.into_iter().chain(pairs).chain(names).any(|is| is)
}

/// A field whose text counts only once it is finished. Returns the new text then.
pub fn text_field(ui: &mut egui::Ui, text: &str, hint: &str, width: f32) -> (egui::Response, Option<String>) {
    let key = ui.next_auto_id().with("draft");
    let mut draft = ui.data_mut(|data| data.remove_temp(key)).unwrap_or_else(|| text.to_owned());
    let field = ui.add(egui::TextEdit::singleline(&mut draft).hint_text(hint).desired_width(width));
    let finished = (field.lost_focus() && draft != text).then(|| draft.clone());
    if field.has_focus() {
        ui.data_mut(|data| data.insert_temp(key, draft));
    }
    (field, finished)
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
        .or_else(|| with(value, |it: &mut Meter| meter(ui, it)))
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

/// Lowering the maximum takes the value down with it.
fn meter(ui: &mut egui::Ui, Meter { value, max }: &mut Meter) -> bool {
    let before = *max;
    let is_changed = pair(ui, ("", value), ("of ", max));
    if *max < before {
        *value = value.min(*max);
    }
    is_changed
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
    let switch = |(name, value, is_on): (String, T, bool)| Choice { name, value: (value, !is_on), is_on: Some(is_on) };
    choose(&ui.add(egui::Button::new(summary).truncate()), || choices.into_iter().map(switch))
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
