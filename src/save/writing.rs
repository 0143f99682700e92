//! From a save to its text.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::value::RawValue;

use super::gradual::{self, give_way};
use super::record::Record;
use super::{Globals, Players, Save, Thing, envelope};
use crate::sim::catalog::KindExt;
use crate::sim::core::brain::SavedBrain;
use crate::sim::core::graph::SavedState;
use crate::sim::script::Script;

const INFALLIBLE: &str = "a save is plain data with string keys";

/// The JSON of each, by its key.
type Components = BTreeMap<String, Box<RawValue>>;

/// All of the body but its things.
#[derive(Serialize)]
struct Preamble<'a> {
    #[serde(flatten)]
    globals: &'a Globals,
    resources: BTreeMap<&'static str, Box<RawValue>>,
    script: &'a Script,
    #[serde(skip_serializing_if = "Players::is_empty")]
    company: &'a Players,
    component_keys: &'a [&'static str],
    shared: &'a BTreeMap<String, Components>,
}

impl Save {
    pub fn write(&self) -> String {
        gradual::finish(self.write_gradually())
    }

    pub async fn write_gradually(&self) -> String {
        let shared = self.shared_components().await;
        let preamble = Preamble {
            globals: &self.globals,
            resources: self.resources.iter().map(|(key, it)| (*key, raw(|bytes| it.write_json(bytes)))).collect(),
            script: &self.script,
            company: &self.company,
            component_keys: &self.component_keys,
            shared: &shared,
        };
        let mut body = serde_json::to_string(&preamble).expect(INFALLIBLE);
        // The things go inside its last brace, a line to each.
        body.pop();
        body += ",\n\"things\":[";
        for (index, thing) in self.things.iter().enumerate() {
            body += if index == 0 { "\n" } else { ",\n" };
            body += &serde_json::to_string(&thing.record(shared.get(&thing.kind.to_string()))).expect(INFALLIBLE);
            give_way().await;
        }
        envelope::seal(body + "]}").await
    }

    /// By kind, the components on which its first two things agree. Most of the rest will too, and need not repeat them.
    async fn shared_components(&self) -> BTreeMap<String, Components> {
        let mut by_kind: BTreeMap<_, Vec<&Thing>> = BTreeMap::new();
        self.things.iter().for_each(|thing| by_kind.entry(thing.kind).or_default().push(thing));
        let mut shared = BTreeMap::new();
        for (kind, things) in by_kind {
            let [first, second, ..] = things[..] else { continue };
            let (mut components, others) = (first.components_as_json(), second.components_as_json());
            components.retain(|key, json| holds(&others, key, json));
            shared.insert(kind.to_string(), components);
            give_way().await;
        }
        shared
    }
}

impl Thing {
    fn components_as_json(&self) -> Components {
        self.components.iter().map(|(key, it)| ((*key).to_owned(), raw(|bytes| it.write_json(bytes)))).collect()
    }

    fn record(&self, shared: Option<&Components>) -> Record<Box<RawValue>> {
        let (mut components, blueprint) = (self.components_as_json(), self.kind.blueprint());
        let shared_keys = shared.into_iter().flat_map(Components::keys);
        let without = shared_keys.filter(|key| !components.contains_key(*key)).cloned().collect();
        components.retain(|key, json| !shared.is_some_and(|shared| holds(shared, key, json)));
        Record {
            id: self.id,
            kind: self.kind,
            label: self.label.clone(),
            at: self.at,
            tags: self.tags.own - blueprint.tags,
            lacks: blueprint.tags - self.tags.own,
            state: self.state.as_ref().map(SavedState::of),
            state_tags: self.tags.state,
            brain: self.brain.as_ref().zip(blueprint.brain).map(|(brain, tree)| SavedBrain::of(brain, tree)),
            components,
            without,
        }
    }
}

fn holds(components: &Components, key: &str, json: &RawValue) -> bool {
    components.get(key).is_some_and(|other| other.get() == json.get())
}

fn raw(write: impl FnOnce(&mut Vec<u8>) -> serde_json::Result<()>) -> Box<RawValue> {
    let mut bytes = Vec::new();
    write(&mut bytes).and_then(|()| serde_json::from_slice(&bytes)).expect(INFALLIBLE)
}
