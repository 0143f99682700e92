//! All that the plugins register, for whoever has no world at hand: a file's reader, a menu, a guest.
//!
//! The rules cannot use it, since it is made by adding them to an app.

mod specimen;

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::Deserializer;
use serde::de::DeserializeSeed;
use strum::VariantArray;

pub use self::specimen::Specimen;
use super::core::definition::Definitions;
use super::core::graph::{Graph, StateName};
use super::core::registry::{ComponentType, Registry};
use super::core::replication::{Replicated, ReplicatedComponent};
use super::core::tuning::Tuning;
use super::core::{Access, Controls, Kind, lifecycle};
use super::rules::blueprint::{Blueprint, Blueprints};
use super::rules::items::inventory::Inventory;
use super::rules::items::{Equippable, Item};
use super::rules::vitals::health::Health;
use super::rules::vitals::sanity::Sanity;

struct Catalog {
    definitions: Definitions,
    blueprints: Blueprints,
    classic: Tuning,
    replicated: Replicated,
    traits: Vec<(&'static str, ComponentType)>,
}

static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
    let world = bare_world();
    Catalog {
        definitions: world.resource::<Definitions>().clone(),
        blueprints: world.resource::<Blueprints>().clone(),
        classic: world.resource::<Tuning>().clone(),
        replicated: world.resource::<Replicated>().clone(),
        traits: world.resource::<Registry>().traits().map(|(key, component)| (key, *component)).collect(),
    }
});

fn bare_world() -> World {
    std::mem::take(App::new().add_plugins(super::plugin).world_mut())
}

pub fn classic_tuning() -> Tuning {
    CATALOG.classic.clone()
}

/// For `#[serde(deserialize_with)]`. A table that is left out has its classic numbers.
pub fn read_tuning<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Tuning, D::Error> {
    CATALOG.classic.deserialize(deserializer)
}

/// The components that guests are sent, by their numbers.
pub fn replicated() -> &'static [ReplicatedComponent] {
    &CATALOG.replicated.0
}

/// The components that an overlay may change, add or remove, each with its key.
pub fn traits() -> &'static [(&'static str, ComponentType)] {
    &CATALOG.traits
}

pub trait KindExt {
    fn blueprint(self) -> &'static Blueprint;
    /// Its blueprint's, with the states that other features have added.
    fn graph(self) -> Option<&'static Graph>;
    /// The states that an overlay may set the pace of: its own, and those of its parts.
    fn paced_states(self) -> Vec<StateName>;
}

impl KindExt for Kind {
    fn blueprint(self) -> &'static Blueprint {
        CATALOG.blueprints.get(self)
    }

    fn graph(self) -> Option<&'static Graph> {
        CATALOG.definitions.get(self).graph.map(|graph| &**graph)
    }

    fn paced_states(self) -> Vec<StateName> {
        let graphs = std::iter::once(&self).chain(self.blueprint().parts).filter_map(|kind| kind.graph());
        let mut states: Vec<StateName> = graphs.flat_map(Graph::names).collect();
        states.sort_unstable_by_key(|state| <&str>::from(*state));
        states.dedup();
        states
    }
}

/// What a kind is made of. Found by spawning one, so it cannot go stale.
#[derive(Clone, Copy)]
pub struct Traits {
    pub is_item: bool,
    pub is_equippable: bool,
    #[cfg(feature = "client")]
    pub is_armour: bool,
    pub has_health: bool,
    pub has_sanity: bool,
    pub has_inventory: bool,
    pub has_controls: bool,
}

impl Traits {
    pub fn of(kind: Kind) -> Self {
        static ALL: LazyLock<Vec<Traits>> = LazyLock::new(|| {
            let world = &mut bare_world();
            let traits = |kind: &Kind| {
                let id = lifecycle::spawn(world, *kind, Vec2::ZERO);
                Traits {
                    is_item: world.has::<Item>(id),
                    is_equippable: world.has::<Equippable>(id),
                    #[cfg(feature = "client")]
                    is_armour: world.has::<crate::sim::rules::combat::modifiers::Armour>(id),
                    has_health: world.has::<Health>(id),
                    has_sanity: world.has::<Sanity>(id),
                    has_inventory: world.has::<Inventory>(id),
                    has_controls: world.has::<Controls>(id),
                }
            };
            Kind::VARIANTS.iter().map(traits).collect()
        });
        ALL[kind as usize]
    }
}
