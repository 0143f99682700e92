//! The tuning numbers that one thing goes by.

use bevy::prelude::*;
use bevy_egui::egui;
use serde_json::Value;
use strum::VariantArray;

use super::Draft;
use crate::client::inspector::tuning::number_row;
use crate::client::inspector::{Inspector, search_words};
use crate::sim::catalog::{KindExt, Specimen};
use crate::sim::core::Kind;
use crate::sim::core::tuning::Tuning;

pub fn show(ui: &mut egui::Ui, world: &World, draft: &mut Draft, inspector: &mut Inspector) {
    let field = egui::TextEdit::singleline(&mut inspector.design.search).hint_text("Find any number: speed");
    let field = ui.add(field.desired_width(ui.available_width()));
    inspector.mark("Find a number", field);
    let (words, all) = (search_words(&inspector.design.search), world.resource::<Tuning>().numbers());
    let is_wanted = |path: &String, rank| match words.is_empty() {
        true => rank != Rank::Others || draft.overlay.numbers.contains_key(path),
        false => words.iter().all(|word| path.contains(word)),
    };
    let ranked = all.iter().map(|(path, number)| (rank(draft.kind, path), path, number));
    let mut found: Vec<_> = ranked.filter(|(rank, path, _)| is_wanted(path, *rank)).collect();
    found.sort_by_key(|(rank, ..)| *rank);
    for (_, path, of_the_world) in found {
        let usual = of_the_same_sort(draft.base.numbers.get(path).unwrap_or(of_the_world), of_the_world);
        let number = &of_the_same_sort(draft.overlay.numbers.get(path).unwrap_or(&usual), of_the_world);
        let name = path.strip_prefix(&format!("{}.", draft.kind.listed())).unwrap_or(path);
        match number_row(ui, path, name, [number, &usual], inspector) {
            Some(edited) if edited == usual => draft.reset_number(path),
            Some(edited) => drop(draft.overlay.numbers.insert(path.clone(), edited)),
            None => {}
        }
    }
}

/// An overlay holds `9.0` as `9`, which would be edited as a count.
pub fn of_the_same_sort(number: &Value, model: &Value) -> Value {
    match (number, model) {
        (Value::Array(items), Value::Array(models)) => {
            items.iter().zip(models).map(|(item, model)| of_the_same_sort(item, model)).collect()
        }
        _ if model.is_f64() => number.as_f64().into(),
        _ => number.clone(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// One of its components is set from it.
    Component,
    /// It is in a table that one of those is in, and is not about some other kind.
    Table,
    Others,
}

pub fn rank(kind: Kind, path: &str) -> Rank {
    let kinds = || std::iter::once(&kind).chain(kind.blueprint().parts);
    let sources = || kinds().flat_map(|kind| Specimen::of(*kind).sources.values());
    let mut steps = path.split('.');
    let (table, entry) = (steps.next(), steps.next());
    let is_its_table = table == Some(kind.listed().into()) || sources().any(|source| source.split('.').next() == table);
    let is_anothers =
        || Kind::VARIANTS.iter().any(|other| entry == Some(other.into()) && !kinds().any(|own| own == other));
    match is_its_table {
        true if sources().any(|source| source == path) => Rank::Component,
        true if !is_anothers() => Rank::Table,
        _ => Rank::Others,
    }
}
