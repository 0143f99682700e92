//! Edits of spawns. The goal and the triggers name things by their ids, and follow.

use std::collections::BTreeSet;

use bevy::prelude::Vec2;
use toml_edit::{InlineTable, Value};

use super::text::{List, Table, Text, point};
use crate::sim::core::{Kind, Prefab};

impl Text {
    /// The names that a spawn's things go by. One with no `id` has none.
    pub fn labels(&self, spawn: usize) -> Vec<String> {
        let table = Table::spawn(spawn);
        match (self.string(&table, "id"), self.number(&table, "count").unwrap_or(1.0) as u32) {
            (None, _) => Vec::new(),
            (Some(id), 1) => vec![id.into()],
            (Some(id), count) => (1..=count).map(|number| format!("{id}{number}")).collect(),
        }
    }

    /// Gives it an `id` first, if it has none. That ends in letters, since several things with one are numbered.
    pub fn name_and_label(&mut self, spawn: usize) -> Vec<String> {
        let table = Table::spawn(spawn);
        if self.string(&table, "id").is_none() {
            let taken: BTreeSet<&str> = self.entries(List::Spawn).filter_map(|it| self.string(&it, "id")).collect();
            let kind = self.string(&table, "kind").unwrap_or_default();
            let letters = |number: usize| -> String {
                let digits = std::iter::successors(Some(number), |rest| (rest / 26).checked_sub(1));
                digits.map(|digit| char::from(b'a' + (digit % 26) as u8)).collect()
            };
            let free = (0..).map(|number| format!("{kind}_{}", letters(number))).find(|id| !taken.contains(&**id));
            self.set(&table, "id", free.unwrap_or_default());
        }
        self.labels(spawn)
    }

    /// Every key that holds ids.
    fn mentions(&self) -> Vec<(Table, &'static str)> {
        let keys = |list, keys: &'static [&'static str]| {
            self.entries(list).flat_map(move |table| keys.iter().map(move |key| (table.clone(), *key)))
        };
        (["kill", "light", "defend"].map(|key| (Table::Goal, key)).into_iter())
            .chain(keys(List::Spawn, &["when.dead", "when.who"]))
            .chain(keys(List::Act, &["when.dead", "when.who", "who", "target", "by"]))
            .chain(keys(List::Expect, &["who", "target", "leader", "mount"]))
            .filter(|(table, key)| self.get(table, key).is_some())
            .collect()
    }

    /// Changes a spawn's `id` or `count`, and has whatever named its things name them still.
    pub fn relabel(&mut self, spawn: usize, change: impl FnOnce(&mut Self)) {
        let old = self.labels(spawn);
        change(self);
        let new = self.labels(spawn);
        let follow = |name: &String| match old.iter().position(|label| label == name) {
            Some(place) => new.get(place).or(new.last()).unwrap_or(name).clone(),
            None => name.clone(),
        };
        for (table, key) in self.mentions() {
            let named = self.strings(&table, key);
            if !named.iter().any(|name| old.contains(name)) {
                continue;
            }
            let takes_several = matches!(key, "kill" | "light" | "when.dead");
            let added = new.iter().filter(|_| takes_several && old.iter().all(|label| named.contains(label)));
            let mut seen = BTreeSet::new();
            let names: Vec<String> =
                named.iter().map(follow).chain(added.cloned()).filter(|name| seen.insert(name.clone())).collect();
            match &names[..] {
                [only] if self.string(&table, key).is_some() => self.set(&table, key, only),
                _ => self.set_strings(&table, key, &names),
            }
        }
    }

    /// A list that names others too forgets them. One that named only these is left, to be reported.
    pub fn delete(&mut self, spawns: &BTreeSet<usize>) {
        let gone: BTreeSet<String> = spawns.iter().flat_map(|spawn| self.labels(*spawn)).collect();
        spawns.iter().rev().for_each(|spawn| self.remove(List::Spawn, *spawn));
        for (table, key) in self.mentions() {
            let (lost, left): (Vec<_>, Vec<_>) =
                self.strings(&table, key).into_iter().partition(|it| gone.contains(it));
            if !lost.is_empty() && !left.is_empty() {
                self.set_strings(&table, key, &left);
            }
        }
    }

    /// Returns its index. A post is set up, and the first player has the `id` that scripts expect.
    pub fn place(&mut self, prefab: Prefab, at: Vec2) -> usize {
        let is_taken = self.entries(List::Spawn).any(|spawn| self.string(&spawn, "id") == Some("player"));
        let id = (prefab.kind == Kind::Player && !is_taken).then(|| ("id", Value::from("player")));
        let deployed = (prefab.kind == Kind::LanternPost).then(|| ("deployed", true.into()));
        let keys = id.into_iter().chain([("kind", prefab.to_string().into()), ("at", point(at))]).chain(deployed);
        self.push(List::Spawn, keys.collect::<InlineTable>())
    }

    pub fn shift(&mut self, spawn: usize, by: Vec2) {
        let table = Table::spawn(spawn);
        self.set(&table, "at", point(self.point(&table, "at").unwrap_or_default() + by));
    }

    /// Returns the index of the copy, which has no `id`.
    pub fn duplicate(&mut self, spawn: usize, by: Vec2) -> Option<usize> {
        let mut copy = self.copy_of(&Table::spawn(spawn))?;
        copy.remove("id");
        let index = self.push(List::Spawn, copy);
        self.shift(index, by);
        Some(index)
    }
}
