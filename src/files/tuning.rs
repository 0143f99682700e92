//! Tuning overlays: files that change some numbers and leave the rest.

use std::path::Path;

use bevy::reflect::{PartialReflect, ReflectMut};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{InputError, Source, names};
use crate::sim::core::limits::{self, Limit, PLAIN};
use crate::sim::core::{Secs, Span};
use crate::sim::tuning::Tuning;

pub const PRESETS: [(&str, &str); 2] = [
    ("classic", include_str!("../../assets/tuning/classic.toml")),
    ("lamplighter", include_str!("../../assets/tuning/lamplighter.toml")),
];

/// Finds a preset by its name, or else a file by its path from `folder`. The outer error is that neither exists.
pub fn find(name: &str, folder: &Path) -> Result<Result<Source, InputError>, String> {
    match names::choose("tuning preset or file", name, PRESETS.map(|(name, text)| (name.to_owned(), text))) {
        Ok(text) => Ok(Ok(Source::new(name, text))),
        Err(_) if folder.join(name).exists() => Ok(Source::read(&folder.join(name))),
        Err(unknown) => Err(unknown),
    }
}

/// On an error, `tuning` is as it was.
pub fn overlay(tuning: &mut Tuning, source: &Source) -> Result<(), InputError> {
    let table = DeTable::parse(&source.text).map_err(|error| source.explain(&error))?;
    let root = Spanned::new(table.span(), DeValue::Table(table.into_inner()));
    let mut changed = tuning.clone();
    apply(source, &mut changed, &root, PLAIN, "")?;
    *tuning = changed;
    Ok(())
}

fn apply(
    source: &Source,
    target: &mut dyn PartialReflect,
    value: &Spanned<DeValue>,
    limit: Limit,
    path: &str,
) -> Result<(), InputError> {
    let fault = |cause: String| source.error(value.span(), cause);
    let ReflectMut::Struct(fields) = target.reflect_mut() else {
        set_number(target, value.get_ref()).map_err(|wanted| fault(format!("`{path}` must be {wanted}")))?;
        return limits::check(target, limit, path).map_err(fault);
    };
    let (Some(table), Some(info)) = (value.get_ref().as_table(), fields.get_represented_struct_info()) else {
        return Err(fault(format!("`{path}` must be a table")));
    };
    for (key, value) in table {
        let field = names::choose("key", key.get_ref(), info.iter().map(|field| (field.name().to_owned(), field)))
            .map_err(|cause| source.error(key.span(), cause))?;
        let limit = field.get_attribute::<Limit>().copied().unwrap_or(limit);
        let path = format!("{path}.{}", field.name());
        if let Some(target) = fields.field_mut(field.name()) {
            apply(source, target, value, limit, path.trim_start_matches('.'))?;
        }
    }
    Ok(())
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
