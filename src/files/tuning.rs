//! Tuning overlays: files that change some numbers and leave the rest.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use bevy::reflect::{PartialReflect, ReflectMut, TypeInfo};
use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{InputError, Source};
use crate::names;
use crate::sim::catalog;
use crate::sim::core::limits::{self, Limit, PLAIN};
use crate::sim::core::tuning::{CLASSIC, Numbers, Tuning, numbers};
use crate::sim::core::{Secs, Span};

pub const PRESETS: [(&str, &str); 2] =
    [("classic", CLASSIC), ("lamplighter", include_str!("../../assets/tuning/lamplighter.toml"))];

/// The file that [`find`] would read, if it is no preset.
pub fn path_of(name: &str, folder: &Path) -> Option<PathBuf> {
    PRESETS.iter().all(|(preset, _)| *preset != names::normalise(name)).then(|| folder.join(name))
}

/// `what` is what the error calls it.
pub fn preset(what: &str, name: &str) -> Result<Source, String> {
    names::choose(what, name, PRESETS.map(|(name, text)| (name.to_owned(), text))).map(|text| Source::new(name, text))
}

/// Finds a preset by its name, or else a file by its path from `folder`. The outer error is that neither exists.
pub fn find(name: &str, folder: &Path) -> Result<Result<Source, InputError>, String> {
    match preset("tuning preset or file", name) {
        Ok(preset) => Ok(Ok(preset)),
        Err(_) if folder.join(name).exists() => Ok(Source::read(&folder.join(name))),
        Err(unknown) => Err(unknown),
    }
}

/// On an error, `tuning` is as it was.
pub fn overlay(tuning: &mut Tuning, source: &Source) -> Result<(), InputError> {
    let table = DeTable::parse(source.toml()?).map_err(|error| source.explain(&error))?;
    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut changed = tuning.clone();
    apply_tables(source, &mut changed, &root)?;
    *tuning = changed;
    Ok(())
}

/// Every number of each preset, in the order of [`PRESETS`].
#[derive(Clone)]
pub struct Presets([Tuning; PRESETS.len()]);

impl Presets {
    pub fn built_in() -> Self {
        static READ: LazyLock<Presets> = LazyLock::new(|| {
            Presets::read(PRESETS.map(|(name, text)| vec![Source::new(name, text)])).expect("the presets are valid")
        });
        READ.clone()
    }

    /// From their files, in the order of [`PRESETS`].
    pub fn read([classic, lamplighter]: [Vec<Source>; PRESETS.len()]) -> Result<Self, InputError> {
        let mut tuning = catalog::classic_tuning();
        let mut lay =
            |files: Vec<Source>| files.iter().try_for_each(|file| overlay(&mut tuning, file)).map(|()| tuning.clone());
        Ok(Self([lay(classic)?, lay(lamplighter)?]))
    }

    fn nearest(&self, tuning: &Tuning) -> usize {
        (0..PRESETS.len()).min_by_key(|index| tuning.changes_from(&self.0[*index]).len()).unwrap_or_default()
    }

    /// What must change in a tuning made from these presets, for it to follow the `edited` ones. A number that a
    /// scenario, an overlay or the inspector has set apart from its preset stays as it is.
    #[cfg(feature = "client")]
    #[cfg(not(target_arch = "wasm32"))]
    pub fn changes_to_follow(&self, edited: &Self, tuning: &Tuning) -> Numbers {
        let index = self.nearest(tuning);
        let set_apart = tuning.changes_from(&self.0[index]);
        let mut changes = edited.0[index].changes_from(&self.0[index]);
        changes.retain(|path, _| !set_apart.contains_key(path));
        changes
    }
}

/// The preset from which a tuning differs least, with its name.
pub fn nearest_preset(tuning: &Tuning) -> (&'static str, Tuning) {
    let presets = Presets::built_in();
    let index = presets.nearest(tuning);
    (PRESETS[index].0, presets.0[index].clone())
}

/// The lines of an overlay that sets these numbers.
#[cfg(any(feature = "client", test))]
pub fn write_overlay(numbers: &Numbers) -> String {
    numbers.iter().map(|(path, number)| format!("{path} = {}\n", write_number(number))).collect()
}

/// As short as it was typed, and not as a widened `f32` prints.
pub fn write_number(number: &Value) -> String {
    match number {
        Value::Array(list) => format!("[{}]", list.iter().map(write_number).collect::<Vec<_>>().join(", ")),
        _ if number.is_f64() => (number.as_f64().unwrap_or_default() as f32).to_string(),
        _ => number.to_string(),
    }
}

/// What the classic preset says beside each of its keys, by the key's dotted path.
#[cfg(any(feature = "client", test))]
pub fn remarks() -> BTreeMap<String, &'static str> {
    let mut table = "";
    let remark = |line: &'static str| {
        let (code, remark) = line.split_once('#').unwrap_or((line, ""));
        table = code.trim().strip_prefix('[').and_then(|name| name.strip_suffix(']')).unwrap_or(table);
        let (key, _) = code.split_once('=').filter(|_| !remark.is_empty())?;
        Some((format!("{table}.{}", key.trim()), remark.trim()))
    };
    PRESETS[0].1.lines().filter_map(remark).collect()
}

/// Takes an overlay from one table of a file, and returns the numbers that it gives.
pub fn apply_tables(source: &Source, tuning: &mut Tuning, value: &Spanned<DeValue>) -> Result<Numbers, InputError> {
    let (mut tables, mut given) = (tuning.tables_mut(), Numbers::new());
    for (key, value) in entries(source, value, "tuning", &tables.keys().copied().collect::<Vec<_>>())? {
        tables.get_mut(key).map_or(Ok(()), |table| apply(source, *table, value, PLAIN, key, &mut given))?;
    }
    Ok(given)
}

fn apply(
    source: &Source,
    target: &mut dyn PartialReflect,
    value: &Spanned<DeValue>,
    limit: Limit,
    path: &str,
    given: &mut Numbers,
) -> Result<(), InputError> {
    let Some(TypeInfo::Struct(info)) = target.get_represented_type_info() else {
        let fault = |cause: String| source.error(value.span(), cause);
        set_number(target, value.get_ref()).map_err(|wanted| fault(format!("`{path}` must be {wanted}")))?;
        given.insert(path.into(), numbers::read(target));
        return limits::check(target, limit, path).map_err(fault);
    };
    for (key, value) in entries(source, value, path, info.field_names())? {
        let limit = info.field(key).and_then(|field| field.get_attribute::<Limit>()).copied().unwrap_or(limit);
        if let Some(field) = target.reflect_mut().as_struct().ok().and_then(|fields| fields.field_mut(key)) {
            apply(source, field, value, limit, &format!("{path}.{key}"), given)?;
        }
    }
    Ok(())
}

/// The entries of a table, each under the one of the `known` keys that it means.
fn entries<'v, 'i>(
    source: &Source,
    table: &'v Spanned<DeValue<'i>>,
    path: &str,
    known: &[&'static str],
) -> Result<Vec<(&'static str, &'v Spanned<DeValue<'i>>)>, InputError> {
    let not_a_table = || source.error(table.span(), format!("`{path}` must be a table"));
    let (mut entries, mut spellings) = (Vec::new(), BTreeMap::new());
    for (written, value) in table.get_ref().as_table().ok_or_else(not_a_table)? {
        let key = names::choose("key", written.get_ref(), names::named(known.iter().copied()))
            .map_err(|cause| source.error(written.span(), cause))?;
        // TOML takes `health` and `Health` for two keys, and neither should win unseen.
        if let Some(other) = spellings.insert(key, written.get_ref()) {
            return Err(source.error(written.span(), format!("`{}` and `{other}` are the same key", written.get_ref())));
        }
        entries.push((key, value));
    }
    Ok(entries)
}

/// The error is what the value should have been.
fn set_number(target: &mut dyn PartialReflect, value: &DeValue) -> Result<(), &'static str> {
    if let Some(span) = target.try_downcast_mut::<Span>() {
        let ends = match value.as_array().map(|ends| &ends[..]) {
            Some([low, high]) => number(low.get_ref()).zip(number(high.get_ref())),
            _ => number(value).map(|only| (only, only)),
        };
        *span = ends.map(|(low, high)| Span(low, high)).ok_or("[low, high], or one number")?;
    } else if let Some(count) = target.try_downcast_mut::<u32>() {
        *count = number(value).filter(|n| n.fract() == 0.0 && *n >= 0.0).ok_or("a whole number from 0")? as u32;
    } else if let Some(Secs(seconds)) = target.try_downcast_mut() {
        *seconds = number(value).ok_or("a number of seconds")?;
    } else if let Some(switch) = target.try_downcast_mut::<bool>() {
        *switch = value.as_bool().ok_or("true or false")?;
    } else if let Some(plain) = target.try_downcast_mut::<f32>() {
        *plain = number(value).ok_or("a number")?;
    } else if let ReflectMut::Array(items) = target.reflect_mut() {
        let values = value.as_array().filter(|values| values.len() == items.len()).ok_or("a list as long as it was")?;
        for (index, value) in values.iter().enumerate() {
            items.get_mut(index).map_or(Ok(()), |item| set_number(item, value.get_ref()))?;
        }
    } else {
        return Err("left as it is");
    }
    Ok(())
}

fn number(value: &DeValue) -> Option<f32> {
    match value {
        DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|whole| whole as f32),
        DeValue::Float(float) => float.as_str().parse().ok(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::catalog;

    #[test]
    fn an_overlay_of_every_number_reads_back_exactly() {
        let mut wanted = catalog::classic_tuning();
        overlay(&mut wanted, &Source::new("lamplighter", PRESETS[1].1)).unwrap();
        let wanted = wanted.with(&[("worm.speed".into(), (1.0_f32 / 3.0).into())].into()).unwrap();
        let mut read = catalog::classic_tuning();
        overlay(&mut read, &Source::new("export", &write_overlay(&wanted.numbers()))).unwrap();
        assert_eq!(read.numbers(), wanted.numbers());

        let (name, preset) = nearest_preset(&wanted);
        assert_eq!(
            (name, write_overlay(&wanted.changes_from(&preset))),
            ("lamplighter", "worm.speed = 0.33333334\n".into())
        );
    }

    #[test]
    fn remarks_are_found_by_their_paths() {
        assert_eq!(remarks()["worm.lure.rest"], "between lures");
    }
}
