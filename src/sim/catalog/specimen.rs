//! The components of a new thing of each kind, and the tuning number behind each of their fields.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bevy::prelude::*;
use serde_json::Value;
use strum::VariantArray;

use super::bare_world;
use crate::sim::core::registry::Registry;
use crate::sim::core::tuning::{self, Numbers, Tuning, numbers};
use crate::sim::core::{Access, Id, Kind, lifecycle};

/// Found by spawning one, so it cannot go stale.
pub struct Specimen {
    /// The JSON of each, by its key, with the classic numbers.
    pub components: BTreeMap<&'static str, Value>,
    /// The path of the number that a field is set from, by the field's JSON pointer: `/walker/speed` is `worm.speed`.
    pub sources: BTreeMap<String, String>,
}

static ALL: LazyLock<Vec<Specimen>> = LazyLock::new(|| {
    let world = &mut bare_world();
    let ids: Vec<Id> = Kind::VARIANTS.iter().map(|kind| lifecycle::spawn(world, *kind, Vec2::ZERO)).collect();
    let classic: Vec<_> = ids.iter().map(|id| components_of(world, *id)).collect();
    let paths = number_every_number(world.resource_mut::<Tuning>().into_inner());
    let specimen = |(id, components)| {
        tuning::tune(world, id);
        let fields = Specimen::fields(&serde_json::json!(components_of(world, id)));
        // A meter's value follows its maximum, but is no part of what the thing is like.
        let fields = fields.into_iter().filter(|(pointer, _)| !pointer.ends_with("/value"));
        let sources = fields.filter_map(|(pointer, value)| Some((pointer, paths.get(&value.to_string())?.clone())));
        Specimen { components, sources: sources.collect() }
    };
    ids.into_iter().zip(classic).map(specimen).collect()
});

impl Specimen {
    pub fn of(kind: Kind) -> &'static Self {
        &ALL[kind as usize]
    }

    /// A component as this kind has it, or else as the first kind that has it does.
    pub fn example(kind: Kind, key: &str) -> Option<&'static Value> {
        std::iter::once(Self::of(kind)).chain(&*ALL).find_map(|specimen| specimen.components.get(key))
    }

    /// The innermost values of some JSON, by their pointers.
    pub fn fields(json: &Value) -> BTreeMap<String, Value> {
        let (mut fields, mut open) = (BTreeMap::new(), vec![(String::new(), json)]);
        while let Some((pointer, value)) = open.pop() {
            match value {
                Value::Object(inner) => open.extend(inner.iter().map(|(key, it)| (format!("{pointer}/{key}"), it))),
                Value::Array(inner) => open.extend((0..).zip(inner).map(|(n, it)| (format!("{pointer}/{n}"), it))),
                leaf => drop(fields.insert(pointer, leaf.clone())),
            }
        }
        fields
    }
}

fn components_of(world: &World, id: Id) -> BTreeMap<&'static str, Value> {
    let components = world.resource::<Registry>().components.iter();
    components.filter_map(|it| Some((it.persistence.key()?, it.json(world.entity(world.entity_of(id)?))?))).collect()
}

/// Gives each number a value that nothing else has, so that it can be told wherever it ends up. Returns the paths, by
/// those values.
fn number_every_number(tuning: &mut Tuning) -> BTreeMap<String, String> {
    let single = tuning.numbers().into_iter().filter(|(_, number)| number.is_number());
    let mark = |(index, (path, number)): (u16, (String, Value))| match number.is_f64() {
        true => (path, (1.0 + (f32::from(index) + 0.5) / 4096.0).into()),
        false => (path, (1000 + index).into()),
    };
    let marks: Numbers = (0..).zip(single).map(mark).collect();
    tuning.tables_mut().into_iter().for_each(|(key, table)| numbers::lay_over(table, key, &marks));
    marks.into_iter().map(|(path, mark)| (mark.to_string(), path)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_is_traced_to_its_number() {
        for (kind, field, number) in [
            (Kind::Worm, "/walker/speed", "worm.speed"),
            (Kind::Worm, "/loot/0/count", "worm.meat"),
            (Kind::LanternWorm, "/health/meter/max", "lantern_worm.health"),
            (Kind::Prism, "/fighter/period", "guardian.prism.fighter.period"),
            (Kind::Spear, "/weapon/damage", "weapons.spear.damage"),
            (Kind::Helmet, "/durability/max", "armour.helmet.condition"),
        ] {
            assert_eq!(Specimen::of(kind).sources.get(field).map(String::as_str), Some(number));
        }
        assert!(!Specimen::of(Kind::Worm).sources.contains_key("/health/meter/value"));
    }
}
