//! The numbers of the rules, as tables that the features register. `assets/tuning` gives them all, with their units.

pub mod numbers;

use std::any::{Any, TypeId, type_name};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use bevy::prelude::*;
use bevy::reflect::{TypeInfo, erased_serde};
use bevy::utils::TypeIdMap;
use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserializer, Serialize, Serializer};
use serde_json::Value;

pub use self::numbers::Numbers;
use super::definition::Definition;
use super::limits::{self, PLAIN};
use super::{Access, Id, Kind, RegisterState, overlay};
use crate::names;

pub fn plugin(app: &mut App) {
    app.state_resource_saved_apart::<Tuning>();
}

/// `assets/tuning/classic.toml` and the files in `assets/tuning/creatures`, as one text.
pub const CLASSIC: &str = include_str!(concat!(env!("OUT_DIR"), "/classic.toml"));

/// The numbers of one feature.
pub trait TuningTable: Reflect + Serialize + DeserializeOwned + Copy {}
impl<T: Reflect + Serialize + DeserializeOwned + Copy> TuningTable for T {}

/// Every table, each with its key in a tuning file. The default has none: `catalog::classic_tuning` has them all.
#[derive(Resource, Clone, Default)]
pub struct Tuning(TypeIdMap<Vec<(&'static str, Box<dyn Table>)>>);

pub trait RegisterTuning {
    /// Adds a table, which starts with the numbers that the classic preset has under this key.
    fn tuning_table<T: TuningTable>(&mut self, key: &'static str) -> &mut Self;
}

impl RegisterTuning for App {
    fn tuning_table<T: TuningTable>(&mut self, key: &'static str) -> &mut Self {
        let table = T::deserialize(&mut *classic_numbers(key)).unwrap_or_else(|error| panic!("`[{key}]`: {error}"));
        self.world_mut().resource_mut::<Tuning>().0.entry(TypeId::of::<T>()).or_default().push((key, Box::new(table)));
        self
    }
}

fn classic_numbers(key: &str) -> Box<dyn erased_serde::Deserializer<'static>> {
    static TABLES: LazyLock<toml::Table> = LazyLock::new(|| CLASSIC.parse().expect("the classic preset is TOML"));
    let numbers = TABLES.get(key).unwrap_or_else(|| panic!("no file in `assets/tuning` has the table `[{key}]`"));
    Box::new(<dyn erased_serde::Deserializer>::erase(numbers.clone()))
}

impl Tuning {
    /// For a rule that is about no one thing. The others ask [`Access::tuning`].
    #[inline]
    pub fn table<T: TuningTable>(&self) -> &T {
        self.table_for(|| None).1
    }

    /// With its key. Where several tables have this type, each is under the name of a kind.
    #[inline]
    pub(super) fn table_for<T: TuningTable>(&self, kind: impl FnOnce() -> Option<Kind>) -> (&'static str, &T) {
        self.find(TypeId::of::<T>(), kind)
            .and_then(|(key, table)| Some((*key, (&**table as &dyn Any).downcast_ref()?)))
            .unwrap_or_else(|| panic!("no plugin registers the tuning table `{}`", type_name::<T>()))
    }

    fn find(&self, type_id: TypeId, kind: impl FnOnce() -> Option<Kind>) -> Option<&(&'static str, Box<dyn Table>)> {
        match self.0.get(&type_id)?.as_slice() {
            [only] => Some(only),
            several => kind().and_then(|kind| several.iter().find(|(key, _)| *key == <&str>::from(kind))),
        }
    }

    /// Whether these could be laid over it. Unlike [`Self::with`], it reads only the tables that they are in.
    pub fn check_changes(&self, changes: &Numbers) -> Result<(), String> {
        for (path, number) in changes {
            let unknown = || format!("there is no number `{path}`");
            let (key, field) = path.split_once('.').ok_or_else(unknown)?;
            let mut table = self.0.values().flatten().find(|(known, _)| *known == key).ok_or_else(unknown)?.1.clone();
            let slot = numbers::field_mut(table.as_partial_reflect_mut(), field).ok_or_else(unknown)?;
            numbers::write(slot, number).ok_or_else(|| format!("`{path}` is not a number"))?;
            limits::check(table.as_partial_reflect(), PLAIN, key)?;
        }
        Ok(())
    }

    /// Each table, by its key.
    fn tables(&self) -> BTreeMap<&'static str, &dyn Table> {
        self.0.values().flatten().map(|(key, table)| (*key, &**table)).collect()
    }

    /// Each table by its key, to be edited through reflection.
    pub fn tables_mut(&mut self) -> BTreeMap<&'static str, &mut dyn PartialReflect> {
        self.0.values_mut().flatten().map(|(key, table)| (*key, table.as_partial_reflect_mut())).collect()
    }

    /// The type of each table, by its key.
    pub fn layout(&self) -> impl Iterator<Item = (&'static str, &'static TypeInfo)> {
        self.tables().into_iter().filter_map(|(key, table)| Some((key, table.get_represented_type_info()?)))
    }

    /// The error names the number at fault.
    pub fn check_limits(&self) -> Result<(), String> {
        let mut tables = self.tables().into_iter();
        tables.try_for_each(|(key, table)| limits::check(table.as_partial_reflect(), PLAIN, &format!("tuning.{key}")))
    }

    pub fn numbers(&self) -> Numbers {
        let (mut numbers, mut tables) = (Numbers::new(), vec![(String::new(), serde_json::json!(self))]);
        while let Some((path, value)) = tables.pop() {
            match value {
                Value::Object(table) => tables.extend(table.into_iter().map(|(key, it)| (format!("{path}.{key}"), it))),
                number => drop(numbers.insert(path[1..].into(), number)),
            }
        }
        numbers
    }

    /// Those of its numbers that `base` does not share.
    pub fn changes_from(&self, base: &Self) -> Numbers {
        let base = base.numbers();
        self.numbers().into_iter().filter(|(path, number)| base.get(path) != Some(number)).collect()
    }

    /// The error names the number at fault.
    pub fn with(&self, changes: &Numbers) -> Result<Self, String> {
        let mut all = serde_json::json!(self);
        for (path, number) in changes {
            // JSON has no NaN or infinity: they arrive as `null`.
            if number.is_null() || number.as_array().is_some_and(|list| list.contains(&Value::Null)) {
                return Err(format!("`{path}` is not a number"));
            }
            let slot = all.pointer_mut(&format!("/{}", path.replace('.', "/")));
            *slot.ok_or_else(|| format!("there is no number `{path}`"))? = number.clone();
        }
        let mut track = serde_path_to_error::Track::new();
        let changed = self.deserialize(serde_path_to_error::Deserializer::new(all, &mut track));
        let changed = changed.map_err(|error| format!("{}: {error}", track.path()))?;
        changed.check_limits().map(|()| changed)
    }
}

/// Swaps the tuning, and has everything that exists take its new numbers.
pub fn retune(world: &mut World, tuning: Tuning) {
    world.insert_resource(tuning);
    for id in world.ids() {
        tune(world, id);
    }
}

/// Has one thing take its numbers again, from the tuning and from its overlay.
pub fn tune(world: &mut World, id: Id) {
    if let Some(kind) = world.kind(id) {
        (Definition::of(world, kind).tune)(world, id);
        overlay::apply_traits(world, id);
    }
}

/// A table of any type.
trait Table: Reflect + erased_serde::Serialize {
    fn boxed(&self) -> Box<dyn Table>;
    fn read(&mut self, from: &mut dyn erased_serde::Deserializer) -> erased_serde::Result<()>;
}

impl<T: TuningTable> Table for T {
    fn boxed(&self) -> Box<dyn Table> {
        Box::new(*self)
    }

    fn read(&mut self, from: &mut dyn erased_serde::Deserializer) -> erased_serde::Result<()> {
        T::deserialize(from).map(|table| *self = table)
    }
}

impl Clone for Box<dyn Table> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}

impl Serialize for Tuning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer
            .collect_map(self.tables().into_iter().map(|(key, table)| (key, table as &dyn erased_serde::Serialize)))
    }
}

/// Only a tuning knows which tables there are, so one is read over another, which supplies any table that is left out.
impl<'de> DeserializeSeed<'de> for &Tuning {
    type Value = Tuning;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Tuning, D::Error> {
        deserializer.deserialize_map(self.clone())
    }
}

impl<'de> Visitor<'de> for Tuning {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("the tables of a tuning")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(wanted) = map.next_key::<String>()? {
            match self.0.values_mut().flatten().find(|(key, _)| *key == wanted) {
                Some((_, table)) => map.next_value_seed(table)?,
                None => return Err(de::Error::custom(names::unknown("key", &wanted, self.tables().into_keys()))),
            }
        }
        Ok(self)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Box<dyn Table> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.read(&mut <dyn erased_serde::Deserializer>::erase(deserializer)).map_err(de::Error::custom)
    }
}
