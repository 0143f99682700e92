//! What the core needs to know of each kind. Registering a blueprint fills it in.

use std::sync::LazyLock;

use bevy::prelude::*;
use strum::VariantArray;

use super::brain::Tree;
use super::graph::Graph;
use super::{Hook, Id, Kind, Tags};

/// The fields are those of `rules::Blueprint`, which explains them.
#[derive(Clone, Copy)]
pub struct Definition {
    pub tags: Tags,
    pub tune: Hook,
    pub build: Hook,
    pub graph: Option<&'static LazyLock<Graph>>,
    pub brain: Option<&'static LazyLock<Tree>>,
    pub breaks_through: fn(&World, Id, Id) -> bool,
}

/// In the order of [`Kind`].
#[derive(Resource, Clone)]
pub struct Definitions(Vec<Option<Definition>>);

impl Default for Definitions {
    fn default() -> Self {
        Self(vec![None; Kind::VARIANTS.len()])
    }
}

impl Definitions {
    pub fn set(&mut self, kind: Kind, definition: Definition) {
        self.0[kind as usize] = Some(definition);
    }

    #[inline]
    pub fn get(&self, kind: Kind) -> &Definition {
        self.0[kind as usize].as_ref().unwrap_or_else(|| panic!("no plugin registers a blueprint for `{kind}`"))
    }
}

impl Definition {
    #[inline]
    pub fn of(world: &World, kind: Kind) -> &Self {
        world.resource::<Definitions>().get(kind)
    }
}
