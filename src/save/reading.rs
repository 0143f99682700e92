//! From a save's text to a save.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::prelude::*;
use serde_json::Value;

use super::envelope::{self, Body, VERSION};
use super::record::Record;
use super::{Globals, Keyed, Players, Save, Thing, merge, players, version_1};
use crate::files::tuning::nearest_preset;
use crate::files::{explain_at, reword};
use crate::names;
use crate::sim::catalog::{self, KindExt};
use crate::sim::core::limits::{self, COORDINATE, IDS, PLAIN, TICK};
use crate::sim::core::registry::{ComponentType, Registry, StoredComponent, StoredResource};
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Id, Kind, Switches, Tagged, lifecycle};
use crate::sim::script::Script;

/// The JSON of each, by its key.
type Entries = BTreeMap<String, Value>;

impl Save {
    /// Reads a save, and loads it on trial, so that one that is returned is sure to load. The error is its cause.
    pub fn read(text: &str) -> Result<Self, String> {
        Self::read_versioned(text).map(|(save, _)| save)
    }

    /// Also says whether it had to be migrated from an older format.
    pub fn read_versioned(text: &str) -> Result<(Self, bool), String> {
        let (body, mut trial) = (envelope::open(text)?, crate::save::empty_world());
        let is_old = body.version < VERSION;
        let save = if is_old { version_1::migrate(body, &mut trial) } else { read_body(body, trial.resource()) };
        save.and_then(|save| save.load(&mut trial).and_then(|()| players::try_out(&mut trial)).map(|()| (save, is_old)))
            .map_err(|cause| format!("the save is damaged: {cause}"))
    }
}

impl Globals {
    /// From the keys of a body that nothing else has taken.
    pub(super) fn read(body: Body) -> Result<Self, String> {
        let saved = body.rest()?;
        let laid_over = |tuning: Tuning| {
            let mut all = serde_json::json!({ "tuning": tuning, "switches": Switches::default() });
            merge(&mut all, saved.clone());
            serde_path_to_error::deserialize::<_, Self>(all).map_err(|error| explain_at(&error))
        };
        // A number that is newer than the save comes from the preset that the run was played with.
        let globals = laid_over(nearest_preset(&laid_over(catalog::classic_tuning())?.tuning).1)?;
        limits::check(&globals.tick, TICK, "tick")?;
        limits::check(&globals.last_id, IDS, "last_id")?;
        globals.tuning.check_limits()?;
        Ok(globals)
    }
}

fn read_body(mut body: Body, registry: &Registry) -> Result<Save, String> {
    let resources: Option<Entries> = body.take("resources")?;
    let script: Option<Script> = body.take("script")?;
    let company: Option<Players> = body.take("company")?;
    let known_keys: BTreeSet<String> = body.take("component_keys")?;
    let shared: Option<BTreeMap<Kind, Entries>> = body.take("shared")?;
    let (is_edited, records) = (!body.has_a_checksum, body.take_things());
    let globals = Globals::read(body)?;

    let types: BTreeMap<_, _> = registry.components.iter().filter_map(|it| Some((it.persistence.key()?, it))).collect();
    let mut reader = ThingReader {
        added_since: types.keys().copied().filter(|key| !known_keys.contains(*key)).collect(),
        types,
        shared: BTreeMap::new(),
        fresh: FreshThings { globals: &globals, world: None, ids: BTreeMap::new() },
        is_edited,
    };
    for (kind, components) in shared.unwrap_or_default() {
        let components = reader.components(kind, components).map_err(|cause| format!("`shared.{kind}`: {cause}"))?;
        reader.shared.insert(kind, components);
    }
    let read_thing = |record: Result<Record<Value>, String>| {
        let record = record?;
        let id = record.id;
        reader.thing(record).map_err(|cause| format!("{id}: {cause}"))
    };
    let mut things: Vec<Thing> = records.map(read_thing).collect::<Result<_, _>>()?;
    things.sort_by_key(|thing| thing.id);
    Ok(Save {
        resources: resources.into_iter().flatten().map(|it| read_resource(registry, it)).collect::<Result<_, _>>()?,
        script: script.unwrap_or_default().checked()?,
        company: company.unwrap_or_default(),
        component_keys: registry.components.iter().filter_map(|component| component.persistence.key()).collect(),
        things,
        globals,
    })
}

fn read_resource(
    registry: &Registry,
    (key, value): (String, Value),
) -> Result<(&'static str, Arc<dyn StoredResource>), String> {
    let known = registry.resources.iter().filter_map(|resource| resource.saved).map(|it| (it.key.to_owned(), it));
    let resource = names::choose("resource", &key, known)?;
    let copy = (resource.parse)(&value).map_err(|error| format!("`{key}`: {}", reword(&error.to_string())))?;
    Ok((resource.key, copy.into()))
}

struct ThingReader<'a> {
    types: BTreeMap<&'static str, &'a ComponentType>,
    /// The keys of the components that the build which wrote the save did not have.
    added_since: Vec<&'static str>,
    shared: BTreeMap<Kind, Vec<Keyed>>,
    fresh: FreshThings<'a>,
    /// Limits are for what people write. The game's own save is never refused for a number that its rules came to.
    is_edited: bool,
}

impl ThingReader<'_> {
    fn thing(&mut self, record: Record<Value>) -> Result<Thing, String> {
        let Record { id, kind, label, at, tags, lacks, state, state_tags, brain, components, without } = record;
        if self.is_edited {
            limits::check(&at, COORDINATE, "at")?;
        }
        let mut components = self.components(kind, components)?;
        let has = |components: &[Keyed], key| components.iter().any(|(other, _)| *other == key);
        for (key, shared) in self.shared.get(&kind).into_iter().flatten() {
            if !has(&components, *key) && !without.iter().any(|other| other == key) {
                components.push((*key, Arc::clone(shared)));
            }
        }
        for key in self.added_since.iter().copied() {
            if !has(&components, key) {
                components.extend(self.fresh.component(kind, self.types[key]).map(|fresh| (key, fresh.into())));
            }
        }
        let (blueprint, now) = (kind.blueprint(), self.fresh.globals.tick);
        Ok(Thing {
            id,
            kind,
            label,
            at,
            tags: Tagged { own: (blueprint.tags | tags) - lacks, state: state_tags },
            state: state.map(|state| state.place(kind.graph(), now)).transpose()?.flatten(),
            brain: brain.zip(blueprint.brain).map(|(brain, tree)| brain.brain(tree)).transpose()?,
            components,
        })
    }

    fn components(&mut self, kind: Kind, entries: Entries) -> Result<Vec<Keyed>, String> {
        entries.into_iter().map(|(key, value)| self.component(kind, &key, value)).collect()
    }

    /// A field that it lacks takes the value that a new thing of its kind has.
    fn component(&mut self, kind: Kind, key: &str, value: Value) -> Result<Keyed, String> {
        let unknown = || names::unknown("component", key, self.types.keys().copied());
        let (&key, &component) = self.types.get_key_value(key).ok_or_else(unknown)?;
        let parsed = (component.parse)(&value).or_else(|_| {
            let mut whole = self.fresh.component(kind, component).and_then(|it| it.to_json().ok()).unwrap_or_default();
            merge(&mut whole, value);
            (component.parse)(&whole)
        });
        let mut copy = parsed.map_err(|error| format!("`{key}`: {}", reword(&error.to_string())))?;
        if self.is_edited {
            limits::check(copy.reflected().as_partial_reflect(), PLAIN, key)?;
        }
        Ok((key, copy.into()))
    }
}

/// A new thing of each kind, for whatever a save is too old to hold. None is made until it is needed.
struct FreshThings<'a> {
    globals: &'a Globals,
    world: Option<World>,
    ids: BTreeMap<Kind, Id>,
}

impl FreshThings<'_> {
    fn component(&mut self, kind: Kind, component: &ComponentType) -> Option<Box<dyn StoredComponent>> {
        let world = self.world.get_or_insert_with(|| {
            let mut world = crate::save::empty_world();
            self.globals.load(&mut world).ok();
            world
        });
        let id = *self.ids.entry(kind).or_insert_with(|| lifecycle::spawn(world, kind, Vec2::ZERO));
        (component.copy)(world.entity(world.entity_of(id)?))
    }
}
