//! Setting one key of a TOML text, and leaving its comments and its order as they are.

use toml_edit::{InlineTable, Item, Table, TableLike, Value};

use crate::names::normalise;

/// As the table already spells it, since tuning keys are read however they are capitalised.
fn spelling(table: &dyn TableLike, key: &str) -> String {
    let alike = || table.iter().map(|(other, _)| other).find(|other| normalise(other) == key);
    if table.contains_key(key) { key } else { alike().unwrap_or(key) }.to_owned()
}

/// `path` leads down from a table, through others that are made if need be. `None` removes the key, and each of those
/// others that this leaves empty.
pub fn set(item: &mut Item, path: &[&str], value: Option<Value>) {
    let is_inline = item.is_inline_table();
    let (Some(table), Some((key, rest))) = (item.as_table_like_mut(), path.split_first()) else { return };
    let (key, count) = (spelling(table, key), table.len());
    match (table.get_mut(&key), value) {
        (None, None) => {}
        (Some(_), None) if rest.is_empty() => _ = table.remove(&key),
        (Some(Item::Value(old)), Some(mut value)) if rest.is_empty() => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        (_, Some(value)) if rest.is_empty() => _ = table.insert(&key, value.into()),
        (Some(inner), value) => {
            set(inner, rest, value);
            if inner.as_table_like().is_some_and(TableLike::is_empty) {
                table.remove(&key);
            }
        }
        (None, value) => {
            let mut inner = if is_inline { Item::from(InlineTable::new()) } else { Table::new().into() };
            inner.as_table_like_mut().into_iter().for_each(|inner| inner.set_dotted(true));
            set(&mut inner, rest, value);
            table.insert(&key, inner);
        }
    }
    // The space before its closing brace belongs to whichever value was last.
    if is_inline && table.len() != count {
        table.fmt();
    }
}
