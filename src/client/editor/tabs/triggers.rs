//! All that happens later: the waves, and the acts with their forms.

use std::collections::{BTreeMap, BTreeSet};

use bevy_egui::egui;
use strum::VariantArray;
use toml_edit::{InlineTable, Value};

use super::{Tab, kit};
use crate::arena::{List, Table};
use crate::client::editor::cave::Wanted;
use crate::client::editor::fields::{Form, button, mark, menu, row};
use crate::client::editor::{Editor, pictures, timing};
use crate::client::inspector::theme;
use crate::scenario::arena::LONGEST_LINE;
use crate::sim::core::graph::StateName;
use crate::sim::core::limits::PLAIN;
use crate::sim::core::{Event, EventKind, Prefab};
use crate::sim::expedition::charms::Charm;
use crate::sim::script::ActVerb;

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    theme::heading(ui, "Waves");
    waves(ui, editor);
    ui.weak("To make one, select its things in the cave and choose when they come.");
    theme::heading(ui, "Acts");
    for index in 0..editor.toml().len(List::Act) {
        let (toml, table, is_open) = (editor.toml(), Table::Entry(List::Act, index), editor.tools.act == Some(index));
        let [who, verb] =
            ["who", "do"].map(|key| toml.string(&table, key).filter(|it| !it.is_empty()).unwrap_or("nobody yet"));
        let words = format!("{}\n{who}: {verb}", timing::describe(toml, &table).unwrap_or("At the start".into()));
        if mark(format!("act {index}"), ui.add(egui::Button::new(words).selected(is_open).wrap())).clicked() {
            (editor.tools.act, editor.tools.pick) = ((!is_open).then_some(index), None);
        }
        if is_open && ui.indent(index, |ui| act(ui, &mut Form::of(editor, table))).inner {
            editor.edit(|toml| toml.remove(List::Act, index));
            (editor.tools.act, editor.tools.pick) = (None, None);
            return;
        }
    }
    let verbs = ActVerb::VARIANTS.iter().filter(|verb| verb.is_of_the_world()).map(|verb| (verb.to_string(), *verb));
    let new = ui.horizontal_wrapped(|ui| {
        let usual = [("Say a line", ActVerb::Say), ("Become a variant", ActVerb::Become)];
        let clicked = usual.map(|(words, verb)| button(ui, words).then_some(verb));
        menu(ui, "Another act", "Another act…", verbs).or(clicked.into_iter().flatten().next())
    });
    if let Some(verb) = new.inner {
        let keys = [("who", Value::from("")), ("do", verb.to_string().into())];
        editor.tools.act = editor.edit(|toml| toml.push(List::Act, keys.into_iter().collect::<InlineTable>()));
        if let Some(index) = editor.tools.act {
            Form::of(editor, Table::Entry(List::Act, index)).start_picking("who", Wanted::Thing);
        }
    }
    ui.weak("An act happens to one thing, which you then click in the cave.");
}

/// The spawns that come at one moment are one wave.
fn waves(ui: &mut egui::Ui, editor: &mut Editor) {
    let mut waves: Vec<(String, BTreeSet<usize>)> = Vec::new();
    let spawns = editor.document.at_rest().spawns();
    for (spawn, when) in
        (0..spawns.len()).filter_map(|it| Some((it, timing::describe(editor.toml(), &Table::spawn(it))?)))
    {
        match waves.iter_mut().find(|(other, _)| *other == when) {
            Some((_, members)) => _ = members.insert(spawn),
            None => waves.push((when, [spawn].into())),
        }
    }
    for (number, (when, members)) in (1..).zip(waves) {
        let mut counts = BTreeMap::<Prefab, u32>::new();
        members.iter().for_each(|it| *counts.entry(spawns[*it].kind).or_default() += spawns[*it].count);
        let name = |prefab| pictures::name_of(prefab, editor.document.at_rest().variants());
        let things: Vec<String> = counts.into_iter().map(|(it, count)| format!("{count} × {}", name(it))).collect();
        let button = egui::Button::new(format!("{when}\n{}", things.join(", "))).wrap();
        if mark(format!("wave {number}"), ui.add(button)).clicked() {
            (editor.selection, editor.tab) = (members, Tab::Selected);
        }
    }
}

/// Returns whether it is to be deleted.
fn act(ui: &mut egui::Ui, form: &mut Form) -> bool {
    fn names<T: ToString>(all: impl IntoIterator<Item = T>) -> impl Iterator<Item = String> {
        all.into_iter().map(|it| it.to_string())
    }
    let verb = ActVerb::VARIANTS.iter().find(|verb| form.strings("do") == [verb.to_string()]);
    let keys = verb.into_iter().flat_map(|verb| verb.needs().iter().chain(verb.allows()));
    for &key in ["who"].iter().chain(keys) {
        match key {
            "text" => form.words(ui, key, key, LONGEST_LINE, 1),
            "on" => {
                if let Some(is_on) =
                    menu(ui, key, "On or off…", [("on".into(), true), ("off".into(), false)].into_iter())
                {
                    form.put(key, Some(is_on.into()));
                }
            }
            "amount" | "seconds" | "radius" => form.number(ui, key, key, 0.0, PLAIN),
            "who" | "target" | "by" => row(ui, key, |ui| form.picker(ui, key, Wanted::Thing)),
            "to" | "from" => row(ui, key, |ui| form.picker(ui, key, Wanted::Spot)),
            "item" => row(ui, key, |ui| form.choice(ui, key, names(kit::items(form.editor)))),
            "state" => row(ui, key, |ui| form.choice(ui, key, names(StateName::VARIANTS))),
            "charm" => row(ui, key, |ui| form.choice(ui, key, names(Charm::VARIANTS))),
            "event" => row(ui, key, |ui| form.choice(ui, key, names(Event::REQUESTS.map(EventKind::from)))),
            "variant" => {
                let variants: Vec<_> = form.editor.document.at_rest().variants().prefabs().collect();
                row(ui, key, |ui| form.choice(ui, key, names(variants)));
            }
            // The rest are for tests of the rules, and are left as the file has them.
            _ => {}
        }
    }
    timing::show(ui, form);
    button(ui, "Delete the act")
}
