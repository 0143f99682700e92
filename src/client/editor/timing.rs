//! The form that says when a spawn or an act happens.

use bevy::prelude::*;
use bevy_egui::egui;
use strum::VariantArray;
use toml_edit::{Array, InlineTable, Value};

use super::cave::Wanted;
use super::fields::{Form, mark, row};
use crate::arena::{self, Table, Text};
use crate::sim::core::limits::Limit;
use crate::sim::core::{EventKind, TICKS_PER_SEC};

const SECOND: f32 = TICKS_PER_SEC as f32;
const SECONDS: Limit = Limit(0.0, 3600.0);

#[derive(strum::IntoStaticStr, strum::VariantArray, Clone, Copy, PartialEq)]
enum When {
    #[strum(serialize = "At the start")]
    Start,
    #[strum(serialize = "After a time")]
    Time,
    #[strum(serialize = "When foes are beaten")]
    Beaten,
    #[strum(serialize = "When a player is near")]
    Near,
    #[strum(serialize = "When one is hurt")]
    Hurt,
    #[strum(serialize = "On an event")]
    Event,
}

impl When {
    fn of(toml: &Text, table: &Table) -> Self {
        let keys = [
            ("tick", Self::Time),
            ("when.tick", Self::Time),
            ("when.dead", Self::Beaten),
            ("when.near", Self::Near),
            ("when.health_below", Self::Hurt),
            ("when.event", Self::Event),
        ];
        keys.into_iter().find(|(key, _)| toml.get(table, key).is_some()).map_or(Self::Start, |(_, when)| when)
    }

    /// Its `when`, before anything is picked.
    fn blank(self, at: Vec2) -> Option<InlineTable> {
        let keys: Vec<(&str, Value)> = match self {
            Self::Start => return None,
            Self::Time => vec![("tick", arena::number(10.0 * SECOND))],
            Self::Beaten => vec![("dead", Array::new().into())],
            Self::Near => vec![("near", arena::point(at)), ("within", 6.into())],
            Self::Hurt => vec![("who", "".into()), ("health_below", 0.5.into())],
            Self::Event => vec![("who", "".into()), ("event", "attacked".into())],
        };
        Some(keys.into_iter().collect())
    }
}

/// `None` for what happens at the start.
pub fn describe(toml: &Text, table: &Table) -> Option<String> {
    let (number, names) = (|key| toml.number(table, key), |key| toml.strings(table, key).join(", "));
    let when = match When::of(toml, table) {
        When::Start => return None,
        When::Time => format!("After {:.1} s", number("tick").or(number("when.tick"))? / SECOND),
        When::Beaten => format!("Once beaten: {}", names("when.dead")),
        When::Near => format!("When a player is near {}", toml.point(table, "when.near")?),
        When::Hurt => format!("When {} is below {:.0}%", names("when.who"), 100.0 * number("when.health_below")?),
        When::Event => format!("When {} has `{}`", names("when.who"), names("when.event")),
    };
    let delay = number("delay").filter(|delay| *delay > 0.0);
    Some(when + &delay.map_or(String::new(), |delay| format!(", {:.1} s later", delay / SECOND)))
}

pub fn show(ui: &mut egui::Ui, form: &mut Form) {
    let present = When::of(form.editor.toml(), &form.tables[0]);
    ui.horizontal_wrapped(|ui| {
        for &when in When::VARIANTS {
            let words: &str = when.into();
            if mark(words, ui.add(egui::Button::new(words).selected(when == present))).clicked() && when != present {
                change(form, when);
            }
        }
    });
    match When::of(form.editor.toml(), &form.tables[0]) {
        When::Start => return,
        When::Time => {
            let key = if form.has("tick") { "tick" } else { "when.tick" };
            return row(ui, "Seconds", |ui| form.bare_number(ui, "Seconds", key, 0.0, SECONDS, SECOND));
        }
        When::Beaten => row(ui, "All of", |ui| form.picker(ui, "when.dead", Wanted::Things)),
        When::Near => {
            row(ui, "The place", |ui| form.picker(ui, "when.near", Wanted::Spot));
            form.number(ui, "Within", "when.within", 2.0, Limit(0.5, 200.0));
        }
        When::Hurt => {
            row(ui, "Who", |ui| form.picker(ui, "when.who", Wanted::Thing));
            row(ui, "Below (%)", |ui| form.bare_number(ui, "Below", "when.health_below", 0.5, Limit(1.0, 100.0), 0.01));
        }
        When::Event => {
            row(ui, "Who", |ui| form.picker(ui, "when.who", Wanted::Thing));
            row(ui, "Event", |ui| form.choice(ui, "when.event", EventKind::VARIANTS.iter().map(ToString::to_string)));
        }
    }
    row(ui, "Delay (s)", |ui| {
        form.bare_number(ui, "Delay", "delay", 0.0, SECONDS, SECOND);
        form.switch(ui, "Every time", "repeat", false);
    });
}

fn change(form: &mut Form, when: When) {
    let blank = when.blank(form.editor.toml().point(&form.tables[0], "at").unwrap_or_default());
    form.editor.edit(|toml| {
        for table in &form.tables {
            ["tick", "when", "delay", "repeat"].into_iter().for_each(|key| toml.unset(table, key));
            blank.iter().for_each(|blank| toml.set(table, "when", blank.clone()));
        }
    });
    match when {
        When::Start | When::Time => form.editor.tools.pick = None,
        When::Beaten => form.start_picking("when.dead", Wanted::Things),
        When::Near => form.start_picking("when.near", Wanted::Spot),
        When::Hurt | When::Event => form.start_picking("when.who", Wanted::Thing),
    }
}
