//! An arena's TOML, changed a key or an entry at a time so that all else stays as it was written.

use bevy::prelude::Vec2;
use toml_edit::{Array, DocumentMut, InlineTable, Item, RawString, Value};

use crate::scenario::keys;

#[derive(Clone)]
pub struct Text(pub(super) DocumentMut);

/// Each may be written as `[[spawn]]` tables or as one list, and stays so.
#[derive(strum::IntoStaticStr, Debug, Clone, Copy, PartialEq, Hash)]
#[strum(serialize_all = "snake_case")]
pub enum List {
    Spawn,
    Act,
    Expect,
}

/// One of a scenario's tables.
#[derive(Debug, Clone, PartialEq, Hash)]
pub enum Table {
    Top,
    World,
    Goal,
    Variant(String),
    Entry(List, usize),
}

impl Table {
    pub fn spawn(index: usize) -> Self {
        Self::Entry(List::Spawn, index)
    }
}

/// To a thousandth, and with no point if it is whole.
pub fn number(number: f32) -> Value {
    let rounded = (f64::from(number) * 1000.0).round() / 1000.0;
    if rounded.fract() == 0.0 { (rounded as i64).into() } else { rounded.into() }
}

/// To a tenth, which keeps links short.
pub fn point(at: Vec2) -> Value {
    ((at * 10.0).round() / 10.0).to_array().into_iter().map(number).collect()
}

fn as_number(value: &Value) -> Option<f32> {
    value.as_float().or(value.as_integer().map(|whole| whole as f64)).map(|number| number as f32)
}

fn raw(text: Option<&RawString>) -> &str {
    text.and_then(RawString::as_str).unwrap_or_default()
}

impl Text {
    pub fn table(&self, table: &Table) -> Option<&Item> {
        match table {
            Table::Top => Some(self.0.as_item()),
            Table::World => self.0.get("world"),
            Table::Goal => self.0.get("goal"),
            Table::Variant(name) => self.0.get("variants")?.get(name),
            Table::Entry(list, index) => self.0.get(list.into())?.get(index),
        }
    }

    /// It is made if it is not there, unless it is an entry of a list.
    fn table_mut(&mut self, table: &Table) -> Option<&mut Item> {
        fn inner<'a>(outer: &'a mut Item, key: &str) -> Option<&'a mut Item> {
            let mut new = toml_edit::Table::new();
            new.set_implicit(true);
            let new = if outer.is_inline_table() { InlineTable::new().into() } else { Item::Table(new) };
            Some(outer.as_table_like_mut()?.entry(key).or_insert(new))
        }
        match table {
            Table::Top => Some(self.0.as_item_mut()),
            Table::World => inner(self.0.as_item_mut(), "world"),
            Table::Goal => inner(self.0.as_item_mut(), "goal"),
            Table::Variant(name) => inner(inner(self.0.as_item_mut(), "variants")?, name),
            Table::Entry(list, index) => self.0.as_table_mut().get_mut(list.into())?.get_mut(index),
        }
    }

    /// `key` may be dotted, as in `when.dead`.
    pub fn get(&self, table: &Table, key: &str) -> Option<&Item> {
        key.split('.').try_fold(self.table(table)?, |item, key| item.get(key))
    }

    pub fn string(&self, table: &Table, key: &str) -> Option<&str> {
        self.get(table, key)?.as_str()
    }

    /// Whether it is written as one string or as a list.
    pub fn strings(&self, table: &Table, key: &str) -> Vec<String> {
        let listed = self.get(table, key).and_then(Item::as_array).into_iter().flatten().filter_map(Value::as_str);
        self.string(table, key).into_iter().chain(listed).map(str::to_owned).collect()
    }

    pub fn number(&self, table: &Table, key: &str) -> Option<f32> {
        as_number(self.get(table, key)?.as_value()?)
    }

    pub fn point(&self, table: &Table, key: &str) -> Option<Vec2> {
        let pair = self.get(table, key)?.as_array()?;
        Some(Vec2::new(as_number(pair.get(0)?)?, as_number(pair.get(1)?)?))
    }

    pub fn set(&mut self, table: &Table, key: &str, value: impl Into<Value>) {
        if let Some(item) = self.table_mut(table) {
            keys::set(item, &key.split('.').collect::<Vec<_>>(), Some(value.into()));
        }
    }

    pub fn set_strings(&mut self, table: &Table, key: &str, strings: &[String]) {
        self.set(table, key, strings.iter().collect::<Array>());
    }

    pub fn unset(&mut self, table: &Table, key: &str) {
        if self.get(table, key).is_some()
            && let Some(item) = self.table_mut(table)
        {
            keys::set(item, &key.split('.').collect::<Vec<_>>(), None);
        }
    }

    pub fn len(&self, list: List) -> usize {
        let item = self.0.get(list.into());
        let inline = item.and_then(Item::as_array).map(Array::len);
        inline.or(item.and_then(Item::as_array_of_tables).map(|tables| tables.len())).unwrap_or(0)
    }

    pub fn entries(&self, list: List) -> impl Iterator<Item = Table> + use<> {
        (0..self.len(list)).map(move |index| Table::Entry(list, index))
    }

    /// Returns its index.
    pub fn push(&mut self, list: List, mut entry: InlineTable) -> usize {
        let index = self.len(list);
        entry.fmt();
        match self.0.entry(list.into()).or_insert(Array::new().into()) {
            Item::ArrayOfTables(tables) => tables.push(entry.into_table()),
            Item::Value(Value::Array(entries)) => {
                // A remark at the end of the last line stays on that line.
                let remark = raw(Some(entries.trailing())).trim_end().to_owned();
                entries.push_formatted(Value::from(entry).decorated(format!("{remark}\n    "), ""));
                entries.set_trailing("\n");
                entries.set_trailing_comma(true);
            }
            _ => {}
        }
        index
    }

    /// A comment above it may be the heading of those that follow, and is handed on to the next.
    pub fn remove(&mut self, list: List, index: usize) {
        if index >= self.len(list) {
            return;
        }
        let handed_on =
            |comment: &str, next: &str| format!("{}\n{}", comment.trim_end(), next.trim_start_matches('\n'));
        match self.0.as_table_mut().get_mut(list.into()) {
            Some(Item::ArrayOfTables(tables)) => {
                let gone = tables.remove(index);
                let comment = raw(gone.decor().prefix());
                if let Some(next) = tables.get_mut(index).filter(|_| comment.contains('#')) {
                    let prefix = handed_on(comment, raw(next.decor().prefix()));
                    next.decor_mut().set_prefix(prefix);
                }
            }
            Some(Item::Value(Value::Array(entries))) => {
                let gone = entries.remove(index);
                let comment = raw(gone.decor().prefix());
                match entries.get_mut(index) {
                    _ if !comment.contains('#') => {}
                    Some(next) => {
                        let prefix = handed_on(comment, raw(next.decor().prefix()));
                        next.decor_mut().set_prefix(prefix);
                    }
                    None => entries.set_trailing(handed_on(comment, raw(Some(entries.trailing())))),
                }
            }
            _ => {}
        }
    }

    /// A table's keys, without its comments.
    pub fn copy_of(&self, table: &Table) -> Option<InlineTable> {
        self.table(table)?.clone().into_value().ok()?.as_inline_table().cloned()
    }

    pub fn remove_variant(&mut self, name: &str) {
        keys::set(self.0.as_item_mut(), &["variants", name], None);
    }
}
