//! Reading a scenario's variants, and the overlay of a single spawn.

use std::collections::BTreeMap;

use serde_json::Value;
use toml::Spanned;
use toml::de::DeValue;

use super::format::{Name, OverlayKeys, VariantTable};
use super::parse::Reader;
use crate::files::{InputError, make_whole, reword, tuning};
use crate::names;
use crate::sim::catalog::{self, KindExt, Specimen};
use crate::sim::core::overlay::patched;
use crate::sim::core::{Kind, Overlay, Variant, Variants};

type Tables = BTreeMap<Name, VariantTable>;

impl Reader<'_> {
    /// It must come first, since all else may name a variant. `raw` is the same table, as it was parsed.
    pub fn read_variants(&mut self, tables: &Tables, raw: Option<&Spanned<DeValue>>) -> Result<(), InputError> {
        if let Some(name) = tables.keys().nth(Variants::MOST) {
            return Err(self
                .source
                .error(name.span(), format!("a scenario may have at most {} variants", Variants::MOST)));
        }
        let mut bases = BTreeMap::new();
        for (name, table) in tables {
            let others = tables.keys().map(|other| (other.get_ref().clone(), Err(other)));
            let kinds = Self::kinds().map(|(name, kind)| (name, Ok(kind)));
            let symbol = Variants::check_name(name.get_ref()).map_err(|cause| self.source.error(name.span(), cause))?;
            bases.insert(name, (symbol, self.source.choose("base", &table.base, others.chain(kinds))?));
        }
        let mut depths = Vec::new();
        for (name, (symbol, _)) in &bases {
            let line = std::iter::successors(Some(*name), |name| bases[name].1.err()).take(tables.len() + 1);
            let (depth, root) = line.enumerate().last().unwrap_or((0, name));
            let base = bases[root].1.map_err(|_| {
                let cause = format!("`{symbol}` never comes to a kind, since its bases go round in a circle");
                self.source.error(tables[*name].base.span(), cause)
            })?;
            // Loot may name a variant that has yet to be read.
            self.variants.0.insert(*symbol, Variant { base, overlay: Overlay::default() });
            depths.push((depth, *name, base));
        }
        depths.sort();
        for (_, name, base) in depths {
            let ((symbol, parent), table) = (bases[name], &tables[name]);
            let raw = raw.and_then(|all| all.get_ref().get(name.get_ref().as_str()));
            let own = Overlay { tags: self.tags(&table.tags)?, ..self.overlay(base, &table.overlay(), raw)? };
            let inherited = self.variants.overlay(parent.err().map(|parent| bases[parent].0));
            self.variants
                .0
                .insert(symbol, Variant { base, overlay: Overlay { variant: None, ..own.over(&inherited) } });
        }
        Ok(())
    }

    /// `raw` is the table that the keys are from, as it was parsed.
    pub fn overlay(
        &self,
        kind: Kind,
        keys: &OverlayKeys,
        raw: Option<&Spanned<DeValue>>,
    ) -> Result<Overlay, InputError> {
        let mut overlay = Overlay {
            tint: keys.tint,
            scale: self.number("scale", keys.scale, Overlay::SCALE)?,
            lacks: self.tags(keys.lacks)?,
            ..Overlay::default()
        };
        if let Some(name) = keys.name {
            let checked = names::check_plain(name.get_ref(), Overlay::LONGEST_NAME);
            checked.map_err(|cause| self.source.error(name.span(), format!("`name` {cause}")))?;
            overlay.name = Some(name.get_ref().clone());
        }
        for (name, pace) in keys.pace {
            let state = self.source.choose(
                "state",
                name,
                names::named(kind.listed().paced_states()).chain(names::named(kind.paced_states())),
            )?;
            overlay
                .pace
                .extend(self.number(&format!("pace.{state}"), Some(pace), Overlay::PACE)?.map(|it| (state, it)));
        }
        if let Some(loot) = keys.loot {
            if loot.get_ref().len() > Overlay::MOST_LOOT {
                return Err(self
                    .source
                    .error(loot.span(), format!("`loot` may hold at most {} things", Overlay::MOST_LOOT)));
            }
            overlay.loot = Some(loot.get_ref().iter().map(|name| self.item(name)).collect::<Result<_, _>>()?);
        }
        overlay.components =
            keys.components.iter().map(|(key, it)| self.trait_change(kind, key, it)).collect::<Result<_, _>>()?;
        if let Some(numbers) = raw.and_then(|table| table.get_ref().get("numbers")) {
            overlay.numbers = tuning::apply_tables(self.source, &mut catalog::classic_tuning(), numbers)?;
            overlay.numbers.values_mut().for_each(make_whole);
        }
        Ok(overlay)
    }

    fn trait_change(
        &self,
        kind: Kind,
        key: &Name,
        written: &Spanned<toml::Value>,
    ) -> Result<(String, Value), InputError> {
        let choices = catalog::traits().iter().map(|entry| (entry.0.to_owned(), entry));
        let (key, component) = self.source.choose("component", key, choices)?;
        let fault = |cause: String| self.source.error(written.span(), reword(&cause));
        let (example, mut change) = (Specimen::example(kind, key).cloned(), from_toml(written.get_ref()));
        make_whole(&mut change);
        let whole = match &change {
            Value::Bool(false) => return Ok((key.to_string(), change)),
            Value::Bool(true) => example.unwrap_or_default(),
            _ => patched(example, change.clone()),
        };
        let read = component.checked(&whole, key).map_err(fault)?.to_json().unwrap_or_default();
        let (Some(fields), Some(known)) = (change.as_object(), read.as_object()) else {
            return Ok((key.to_string(), read));
        };
        if let Some(stray) = fields.keys().find(|field| !known.contains_key(*field)) {
            return Err(fault(names::unknown("key", stray, known.keys().map(String::as_str))));
        }
        let is_added = !Specimen::of(kind).components.contains_key(key);
        Ok((
            key.to_string(),
            known.clone().into_iter().filter(|(field, _)| is_added || fields.contains_key(field)).collect(),
        ))
    }
}

/// TOML has no null, so an empty table stands for a field that is not set.
fn from_toml(value: &toml::Value) -> Value {
    match value {
        toml::Value::Table(fields) if fields.is_empty() => Value::Null,
        toml::Value::Table(fields) => fields.iter().map(|(key, it)| (key.clone(), from_toml(it))).collect(),
        toml::Value::Array(items) => items.iter().map(from_toml).collect(),
        other => serde_json::json!(other),
    }
}
