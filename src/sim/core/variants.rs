//! Variants: kinds with overlays of their own, which a scenario or the inspector has named.

use std::collections::BTreeMap;
use std::fmt;

use bevy::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use strum::VariantArray;

use super::overlay::{self, Overlay};
use super::{Access, Id, Kind, RegisterState, Symbol, lifecycle};
use crate::names;

pub fn plugin(app: &mut App) {
    app.state_resource::<Variants>("variants");
}

#[derive(Serialize, Deserialize, Debug, Clone, PartialEq)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    /// For one that was based on another variant, that one's kind. Its overlay then includes that one's.
    pub base: Kind,
    pub overlay: Overlay,
}

#[derive(Resource, Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
pub struct Variants(pub BTreeMap<Symbol, Variant>);

impl Variants {
    pub const MOST: usize = 1000;

    /// The error says why no variant can be called this.
    pub fn check_name(name: &str) -> Result<Symbol, String> {
        names::check_plain(name, Overlay::LONGEST_NAME).map_err(|cause| format!("a variant's name {cause}"))?;
        let normal = names::normalise(name);
        match Kind::VARIANTS.iter().any(|kind| <&str>::from(kind) == normal) {
            true => Err(format!("`{name}` is a kind, so a variant needs another name")),
            false => Symbol::new(name),
        }
    }

    pub fn prefabs(&self) -> impl Iterator<Item = Prefab> {
        self.0.iter().map(|(name, variant)| Prefab { kind: variant.base, variant: Some(*name) })
    }

    /// What a thing of this variant starts with. It is empty for no variant, and for one that is not defined here.
    pub fn overlay(&self, variant: Option<Symbol>) -> Overlay {
        let defined = variant.and_then(|name| self.0.get(&name));
        defined.map_or_else(Overlay::default, |defined| Overlay { variant, ..defined.overlay.clone() })
    }

    /// For those that come from a save.
    pub fn check(&self, world: &World) -> Result<(), String> {
        self.0.iter().try_for_each(|(name, it)| it.overlay.check(world).map_err(|cause| format!("`{name}`: {cause}")))
    }
}

/// A kind, or a variant of one: what a name in a scenario stands for.
#[derive(Reflect, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[reflect(opaque, Clone, PartialEq)]
pub struct Prefab {
    pub kind: Kind,
    pub variant: Option<Symbol>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a kind, or a `kind` with a `variant`")]
enum Written {
    Kind(Kind),
    Variant { kind: Kind, variant: Symbol },
}

impl Prefab {
    pub fn of(world: &World, id: Id) -> Option<Self> {
        Some(Self { kind: world.kind(id)?, variant: overlay::variant_of(world, id) })
    }

    /// Whether a scenario that asks for `wanted` means this. A kind's name takes in its variants.
    pub fn answers_to(self, wanted: Self) -> bool {
        self.kind.answers_to(wanted.kind) && wanted.variant.is_none_or(|name| self.variant == Some(name))
    }

    pub fn spawn(self, world: &mut World, at: Vec2) -> Id {
        let overlay = world.resource::<Variants>().overlay(self.variant);
        lifecycle::spawn_with(world, self.kind, overlay.into_component(), at)
    }
}

impl fmt::Display for Prefab {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.variant.map_or(self.kind.into(), Symbol::as_str).fmt(formatter)
    }
}

impl From<Kind> for Prefab {
    fn from(kind: Kind) -> Self {
        Self { kind, variant: None }
    }
}

/// The network's format cannot tell one shape from another, so there it is always a pair.
impl Serialize for Prefab {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self { kind, variant } if !serializer.is_human_readable() => (kind, variant).serialize(serializer),
            Self { kind, variant: None } => Written::Kind(kind).serialize(serializer),
            Self { kind, variant: Some(variant) } => Written::Variant { kind, variant }.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Prefab {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return Deserialize::deserialize(deserializer).map(|(kind, variant)| Self { kind, variant });
        }
        Ok(match Written::deserialize(deserializer)? {
            Written::Kind(kind) => kind.into(),
            Written::Variant { kind, variant } => Self { kind, variant: Some(variant) },
        })
    }
}
