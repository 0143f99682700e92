//! What wins the arena.

use std::collections::BTreeSet;

use bevy::prelude::Vec2;
use bevy_egui::egui;
use toml_edit::{Array, Value};

use super::kit;
use crate::arena::{self, Table};
use crate::client::editor::Editor;
use crate::client::editor::cave::Wanted;
use crate::client::editor::fields::{Form, button, mark, row};
use crate::scenario::arena::LONGEST_LINE;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::limits::Limit;
use crate::sim::core::{Kind, Prefab, Tags};

/// Each key, what it is called, the key that goes with it, and the line that is shown for it if there is none yet.
const AIMS: [(&str, &str, Option<&str>, &str); 6] = [
    ("kill", "Beat foes", None, "Beat them all"),
    ("reach", "Reach a place", Some("within"), "Find the way through"),
    ("light", "Join posts with lit chains", None, "Light the road"),
    ("gather", "Gather items", Some("count"), "Gather what is needed"),
    ("cage", "Cage gestalts", None, "Cage the spirits"),
    ("defend", "Defend a researcher", None, "Defend the researcher"),
];

/// The kinds and variants of all that would fight a player.
fn every_foe(editor: &Editor) -> Value {
    let fights = |it: &Prefab| {
        let tags = std::iter::once(&it.kind).chain(it.kind.blueprint().parts).map(|kind| kind.blueprint().tags);
        Traits::of(it.kind).has_health && tags.collect::<Tags>().intersects(Tags::HOSTILE | Tags::MONSTER | Tags::EPIC)
    };
    let foes = editor.document.at_rest().spawns().iter().map(|spawn| spawn.kind).filter(fights);
    foes.map(|foe| foe.kind.listed().to_string()).collect::<BTreeSet<_>>().into_iter().collect()
}

pub fn show(ui: &mut egui::Ui, editor: &mut Editor) {
    let form = &mut Form::of(editor, Table::Goal);
    ui.weak("The player wins once all that is ticked is done.");
    for (key, name, companion, line) in AIMS {
        let mut is_on = form.has(key);
        if mark(name, ui.checkbox(&mut is_on, name)).changed() {
            match is_on {
                true => add(form, key, line),
                false => remove(form.editor, key, companion),
            }
        }
        if form.has(key) {
            ui.indent(key, |ui| ui.horizontal_wrapped(|ui| details(ui, form, key)));
        }
    }
    if form.editor.toml().table(&Table::Goal).is_some() {
        ui.separator();
        form.words(ui, "On screen", "text", LONGEST_LINE, 1);
    }
}

fn add(form: &mut Form, key: &'static str, line: &str) {
    let (value, wanted) = match key {
        "kill" => (every_foe(form.editor), None),
        "reach" => (arena::point(Vec2::ZERO), Some(Wanted::Spot)),
        "light" => (Array::new().into(), Some(Wanted::Things)),
        "gather" => (Kind::LuckyNugget.to_string().into(), None),
        "defend" => ("".into(), Some(Wanted::Thing)),
        _ => (1.into(), None),
    };
    form.editor.edit(|toml| {
        if toml.get(&Table::Goal, "text").is_none() {
            toml.set(&Table::Goal, "text", line);
        }
        toml.set(&Table::Goal, key, value);
    });
    wanted.into_iter().for_each(|wanted| form.start_picking(key, wanted));
}

fn remove(editor: &mut Editor, key: &str, companion: Option<&str>) {
    editor.tools.pick = None;
    editor.edit(|toml| {
        std::iter::once(key).chain(companion).for_each(|key| toml.unset(&Table::Goal, key));
        if AIMS.iter().all(|(key, ..)| toml.get(&Table::Goal, key).is_none()) {
            toml.unset(&Table::Top, "goal");
        }
    });
}

fn details(ui: &mut egui::Ui, form: &mut Form, key: &'static str) {
    let count = |ui: &mut egui::Ui, form: &mut Form, key| {
        form.count(ui, key, key, 1).into_iter().for_each(|count| form.put(key, Some(count.into())));
    };
    match key {
        "kill" => {
            if button(ui, "Every foe") {
                let foes = every_foe(form.editor);
                form.put(key, Some(foes));
            }
            form.picker(ui, key, Wanted::Things);
        }
        "reach" => {
            form.picker(ui, key, Wanted::Spot);
            ui.label("within");
            form.bare_number(ui, "within", "within", 2.0, Limit(0.5, 200.0), 1.0);
        }
        "light" => form.picker(ui, key, Wanted::Things),
        "defend" => form.picker(ui, key, Wanted::Thing),
        "gather" => {
            count(ui, form, "count");
            form.choice(ui, key, kit::items(form.editor).into_iter().map(|item| item.to_string()));
        }
        _ => row(ui, "How many", |ui| count(ui, form, key)),
    }
}
