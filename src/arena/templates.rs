//! What an arena can start from, and the ready-made foes that it can take in.

use std::sync::LazyLock;

use super::Document;
use super::text::{Table, Text};
use crate::scenario::built_in_rooms;
use crate::sim::core::{Prefab, Variants};

pub const BLANK: &str = include_str!("../../assets/scenarios/blank.toml");
const FOES: &str = "foes";

static CAVE_FOES: LazyLock<Document> = LazyLock::new(|| {
    let text = built_in_rooms().find_map(|(name, text)| (name == FOES).then_some(text));
    Document::open(text.unwrap_or_default()).expect("the cave's foes are valid")
});

/// The expedition's rooms and the encounters, by name.
pub fn all() -> impl Iterator<Item = (String, &'static str)> {
    built_in_rooms().filter(|(name, _)| name != FOES && name != "expedition")
}

/// The variants that roam the expedition.
pub fn cave_foes() -> &'static Variants {
    CAVE_FOES.at_rest().variants()
}

impl Text {
    /// Writes one of the [`cave_foes`] into this arena, unless that has a variant of its name.
    pub fn take_in(&mut self, foe: Prefab) {
        let table = Table::Variant(foe.to_string());
        let keys = CAVE_FOES.toml().table(&table).and_then(|it| it.as_table_like());
        for (path, value) in keys.filter(|_| self.table(&table).is_none()).map_or(Vec::new(), |it| it.get_values()) {
            let path: Vec<&str> = path.iter().map(|key| key.get()).collect();
            self.set(&table, &path.join("."), value.clone());
        }
    }
}
