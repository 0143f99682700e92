//! How one thing differs from the rest of its kind. A [variant](super::variants) is an overlay with a name.

mod colour;
mod traits;

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::ecs::lifecycle::HookContext;
use bevy::ecs::world::DeferredWorld;
use bevy::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

pub use self::colour::Colour;
pub use self::traits::{TraitChanges, apply_traits, patched};
use super::graph::StateName;
use super::limits::Limit;
use super::registry::Registry;
use super::tuning::{Numbers, Tuning, numbers};
use super::{Access, Id, Lasting, Prefab, RegisterState, Sent, Symbol, Tags};
use crate::names;

pub fn plugin(app: &mut App) {
    app.init_resource::<InUse>().state_component::<Overlaid>(Lasting("overlay"), Sent::to_all());
}

/// Whatever it leaves out is as the kind has it.
#[derive(Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Overlay {
    /// The variant that it began as. The other fields include all of that variant's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<Symbol>,
    /// On screen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tint: Option<Colour>,
    /// Of its drawing and its body.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scale: Option<f32>,
    /// How many times as fast as usual each of these states runs.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub pace: BTreeMap<StateName, f32>,
    /// In place of all that its kind drops.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loot: Option<Vec<Prefab>>,
    #[serde(skip_serializing_if = "Numbers::is_empty", serialize_with = "as_a_save_reads_them")]
    pub numbers: Numbers,
    /// The tags that it starts with beyond its kind's, and those of its kind's that it starts without.
    #[serde(skip_serializing_if = "is_empty")]
    pub tags: Tags,
    #[serde(skip_serializing_if = "is_empty")]
    pub lacks: Tags,
    #[serde(skip_serializing_if = "TraitChanges::is_empty", serialize_with = "as_a_save_reads_them")]
    pub components: TraitChanges,
}

/// Reading a save turns `5.0` into `5`, which must not change the world's hash.
fn as_a_save_reads_them<S: Serializer>(values: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    let mut values = serde_json::to_value(values).map_err(ser::Error::custom)?;
    numbers::make_whole(&mut values);
    values.serialize(serializer)
}

fn is_empty(tags: &Tags) -> bool {
    tags.is_empty()
}

/// How it differs from its kind.
#[derive(Component, Reflect, Debug, Clone, PartialEq)]
#[reflect(opaque, Clone, PartialEq)]
#[component(on_insert = note_use)]
pub struct Overlaid(pub Arc<Overlay>);

/// What any overlay in this world has ever had. The rules ask for numbers and paces all the time, and until then they need
/// not look the thing up. An index, not state.
#[derive(Resource, Default)]
struct InUse {
    numbers: bool,
    pace: bool,
}

fn note_use(mut world: DeferredWorld, context: HookContext) {
    if let Some(Overlaid(overlay)) = world.get(context.entity).cloned() {
        let mut in_use = world.resource_mut::<InUse>();
        in_use.numbers |= !overlay.numbers.is_empty();
        in_use.pace |= !overlay.pace.is_empty();
    }
}

impl Overlay {
    pub const SCALE: Limit = Limit(0.1, 10.0);
    pub const PACE: Limit = Limit(0.1, 10.0);
    /// In letters.
    pub const LONGEST_NAME: usize = 40;
    pub const MOST_LOOT: usize = 100;

    #[inline]
    pub fn of(world: &World, id: Id) -> Option<&Self> {
        world.read::<Overlaid>(id).map(|overlaid| &*overlaid.0)
    }

    /// A copy of a thing's own, or an empty one.
    pub fn to_edit(world: &World, id: Id) -> Self {
        Self::of(world, id).cloned().unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// `None` for one that changes nothing.
    pub fn into_component(self) -> Option<Overlaid> {
        (!self.is_empty()).then(|| Overlaid(Arc::new(self)))
    }

    /// Laid over another, which has its way wherever this is silent.
    pub fn over(self, base: &Self) -> Self {
        fn joined<K: Ord + Clone, V: Clone>(base: &BTreeMap<K, V>, own: BTreeMap<K, V>) -> BTreeMap<K, V> {
            base.clone().into_iter().chain(own).collect()
        }
        Self {
            variant: self.variant.or(base.variant),
            name: self.name.or_else(|| base.name.clone()),
            tint: self.tint.or(base.tint),
            scale: self.scale.or(base.scale),
            pace: joined(&base.pace, self.pace),
            loot: self.loot.or_else(|| base.loot.clone()),
            numbers: joined(&base.numbers, self.numbers),
            tags: (base.tags - self.lacks) | self.tags,
            lacks: (base.lacks - self.tags) | self.lacks,
            components: traits::joined(&base.components, self.components),
        }
    }

    /// What must be laid [over](Self::over) `base` to give this.
    pub fn beyond(&self, base: &Self) -> Self {
        fn own<T: PartialEq + Clone>(value: &Option<T>, base: &Option<T>) -> Option<T> {
            value.clone().filter(|_| value != base)
        }
        fn own_entries<K: Ord + Clone, V: PartialEq + Clone>(
            all: &BTreeMap<K, V>,
            base: &BTreeMap<K, V>,
        ) -> BTreeMap<K, V> {
            all.clone().into_iter().filter(|(key, value)| base.get(key) != Some(value)).collect()
        }
        Self {
            variant: None,
            name: own(&self.name, &base.name),
            tint: own(&self.tint, &base.tint),
            scale: own(&self.scale, &base.scale),
            pace: own_entries(&self.pace, &base.pace),
            loot: own(&self.loot, &base.loot),
            numbers: own_entries(&self.numbers, &base.numbers),
            tags: self.tags - base.tags,
            lacks: self.lacks - base.lacks,
            components: own_entries(&self.components, &base.components),
        }
    }

    /// For one that comes from an edit or a save. The error names the field at fault.
    pub fn check(&self, world: &World) -> Result<(), String> {
        let blame = |key: &str, cause: String| format!("`{key}` {cause}");
        if let Some(name) = &self.name {
            names::check_plain(name, Self::LONGEST_NAME).map_err(|cause| blame("name", cause))?;
        }
        self.scale.map(|scale| Self::SCALE.check(scale)).transpose().map_err(|cause| blame("scale", cause))?;
        for (state, pace) in &self.pace {
            Self::PACE.check(*pace).map_err(|cause| blame(&format!("pace.{state}"), cause))?;
        }
        if self.loot.as_ref().is_some_and(|loot| loot.len() > Self::MOST_LOOT) {
            return Err(blame("loot", format!("may hold at most {} things", Self::MOST_LOOT)));
        }
        traits::check(world.resource::<Registry>(), &self.components)?;
        world.resource::<Tuning>().check_changes(&self.numbers)
    }
}

pub fn variant_of(world: &World, id: Id) -> Option<Symbol> {
    Overlay::of(world, id)?.variant
}

pub fn scale_of(world: &World, id: Id) -> f32 {
    Overlay::of(world, id).and_then(|overlay| overlay.scale).unwrap_or(1.0)
}

pub fn pace_of(world: &World, id: Id, state: StateName) -> f32 {
    let own = || Overlay::of(world, id)?.pace.get(&state).copied();
    world.resource::<InUse>().pace.then(own).flatten().unwrap_or(1.0)
}

/// Whether anything in the world may have numbers of its own.
#[inline]
pub fn may_have_numbers(world: &World) -> bool {
    world.resource::<InUse>().numbers
}

#[inline]
pub(super) fn numbers_of(world: &World, id: Id) -> Option<&Numbers> {
    may_have_numbers(world).then(|| Some(&Overlay::of(world, id)?.numbers))?
}

/// For a thing that is to be just like this one.
pub fn copy_of(world: &World, id: Id) -> Option<Overlaid> {
    world.read(id).cloned()
}

/// For a part of this whole. If the whole has loot of its own, the parts drop nothing.
pub fn for_a_part(world: &World, whole: Id) -> Option<Overlaid> {
    let whole = Overlay::of(world, whole)?;
    let loot = whole.loot.as_ref().map(|_| Vec::new());
    Overlay { loot, tags: default(), lacks: default(), components: default(), ..whole.clone() }.into_component()
}

/// For something that this thing fires or summons.
pub fn for_a_shot(world: &World, maker: Id) -> Option<Overlaid> {
    let Overlay { variant, tint, numbers, .. } = Overlay::of(world, maker)?;
    Overlay { variant: *variant, tint: *tint, numbers: numbers.clone(), ..default() }.into_component()
}

/// Its numbers are of many types, which only a self-describing format can read. So a guest is sent JSON.
impl Serialize for Overlaid {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match serializer.is_human_readable() {
            true => self.0.serialize(serializer),
            false => serde_json::to_string(&self.0).map_err(ser::Error::custom)?.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Overlaid {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Deserialize::deserialize(deserializer).map(Self),
            false => serde_json::from_str(&String::deserialize(deserializer)?).map(Self).map_err(de::Error::custom),
        }
    }
}
