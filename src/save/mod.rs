//! Saves: a world as versioned JSON that every later release opens. The format is in `docs/saves.md`.

mod empty;
mod envelope;
#[cfg(not(target_arch = "wasm32"))]
pub mod folder;
pub mod gradual;
mod loading;
mod outline;
mod packing;
pub mod players;
mod reading;
mod record;
#[cfg(any(feature = "client", test))]
pub mod runs;
pub mod store;
#[cfg(test)]
pub mod tests;
mod version_1;
mod writing;

use std::sync::Arc;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::empty::{clear, empty_world, plugin};
pub use self::players::Players;
use crate::sim::catalog;
use crate::sim::core::brain::Brain;
use crate::sim::core::graph::InState;
use crate::sim::core::registry::{ComponentFinder, Registry, StoredComponent, StoredResource};
use crate::sim::core::tuning::{Numbers, Tuning};
use crate::sim::core::{Access, Dice, Id, Kind, Labels, LastId, Switches, Tagged, Ticks, TileMap};
#[cfg(any(feature = "client", test))]
use crate::sim::expedition::Expedition;
use crate::sim::goal::Progress;
use crate::sim::script::Script;

/// All the registered state that a keyframe holds, less Rapier's caches. Taking one only copies; the slow work is in
/// writing it, which needs no world.
#[derive(Clone)]
pub struct Save {
    pub globals: Globals,
    resources: Vec<(&'static str, Arc<dyn StoredResource>)>,
    script: Script,
    /// The players of a co-op game, under the key that saves have for them.
    company: Players,
    /// The key of every component that this build has.
    component_keys: Vec<&'static str>,
    /// In the order of their ids.
    things: Vec<Thing>,
}

/// The part of a save that is the same in every version of the format.
#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Globals {
    pub heading: Heading,
    pub tick: Ticks,
    last_id: u32,
    dice: Dice,
    switches: Switches,
    progress: Progress,
    /// Rows of tile letters, or none for the default map.
    map: Vec<String>,
    #[serde(deserialize_with = "catalog::read_tuning")]
    pub tuning: Tuning,
}

/// What a save says of the run that it is from.
#[derive(Reflect, Serialize, Deserialize, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Heading {
    pub name: String,
    pub goal_text: Option<String>,
    pub briefing: String,
    /// The built-in scenario that the run began as.
    pub origin: Option<String>,
    /// The text of the arena that it began as.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[reflect(ignore)]
    pub arena: Option<Arc<str>>,
    /// The seed and the numbers that were asked for beyond the scenario's own, which trying again keeps.
    pub seed: Option<u64>,
    #[reflect(ignore)]
    pub overlay: Numbers,
}

/// A component with its key. Things that have the same value may share it.
type Keyed = (&'static str, Arc<dyn StoredComponent>);

#[derive(Clone)]
struct Thing {
    id: Id,
    kind: Kind,
    label: Option<String>,
    /// None for what is held or ridden.
    at: Option<Vec2>,
    tags: Tagged,
    state: Option<InState>,
    brain: Option<Brain>,
    components: Vec<Keyed>,
}

impl Save {
    pub fn of(world: &World, heading: Heading) -> Self {
        let (registry, company, mut finder) =
            (world.resource::<Registry>(), world.resource::<Players>(), ComponentFinder::new(world));
        let resources = registry.resources.iter().filter_map(|it| Some((it.saved?.key, (it.copy)(world).into())));
        Self {
            globals: Globals {
                heading,
                tick: world.now(),
                last_id: world.resource::<LastId>().0,
                dice: world.resource::<Dice>().clone(),
                switches: company.own_switches(*world.resource()),
                progress: world.resource::<Progress>().clone(),
                map: world.resource::<TileMap>().to_rows(),
                tuning: world.resource::<Tuning>().clone(),
            },
            resources: resources.collect(),
            script: world.resource::<Script>().after(world.now()),
            company: company.clone(),
            component_keys: registry.components.iter().filter_map(|component| component.persistence.key()).collect(),
            things: world.ids().into_iter().filter_map(|id| Thing::of(world, id, &mut finder)).collect(),
        }
    }

    /// A scenario is TOML, which cannot begin as JSON does.
    pub fn is_one(text: &str) -> bool {
        text.trim_start().starts_with('{')
    }

    #[cfg(any(feature = "client", test))]
    fn expedition(&self) -> Option<&Expedition> {
        let road = self.things.iter().find(|thing| Some(thing.id) == self.globals.progress.expedition)?;
        road.components.iter().find_map(|(_, component)| component.as_any().downcast_ref())
    }

    #[cfg(feature = "client")]
    pub fn with_position(mut self, id: Id, at: Vec2) -> Self {
        self.things.iter_mut().filter(|thing| thing.id == id).for_each(|thing| thing.at = Some(at));
        self
    }

    #[cfg(feature = "client")]
    pub fn with_changed<C: StoredComponent + 'static>(mut self, id: Id, change: impl Fn(&C) -> C) -> Self {
        for (_, component) in self.things.iter_mut().filter(|thing| thing.id == id).flat_map(|it| &mut it.components) {
            if let Some(changed) = component.as_any().downcast_ref().map(&change) {
                *component = Arc::new(changed);
            }
        }
        self
    }

    pub fn with_seed(mut self, seed: u64) -> Self {
        self.globals.dice = Dice::seeded(seed);
        self
    }
}

impl Thing {
    fn of(world: &World, id: Id, finder: &mut ComponentFinder) -> Option<Self> {
        let (entity, types) = finder.find(id)?;
        Some(Self {
            id,
            kind: *entity.get()?,
            label: world.resource::<Labels>().0.get(&id).cloned(),
            at: world.position(id),
            tags: *entity.get()?,
            state: entity.get().copied(),
            brain: entity.get().cloned(),
            components: types
                .iter()
                .filter_map(|it| Some((it.persistence.key()?, (it.copy)(entity)?.into())))
                .collect(),
        })
    }
}

/// Lays saved values over today's defaults, which stand wherever the save is older than a field.
fn merge(defaults: &mut Value, saved: Value) {
    match (defaults, saved) {
        (Value::Object(defaults), Value::Object(saved)) => {
            for (key, value) in saved {
                merge(defaults.entry(key).or_insert(Value::Null), value);
            }
        }
        (default, saved) => *default = saved,
    }
}
