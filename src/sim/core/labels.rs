//! The names that a scenario gives to things.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::Id;

/// The `id`s that the scenario gave. They never change during a run, and so are no part of a keyframe.
#[derive(Resource, Default)]
pub struct Labels(pub BTreeMap<Id, String>);

impl Labels {
    pub fn id(&self, label: &str) -> Option<Id> {
        Id::parse(label).or_else(|| self.iter().find(|(_, other)| *other == label).map(|(id, _)| id))
    }

    /// Its label, or else its stable number.
    pub fn name(&self, id: Id) -> String {
        self.0.get(&id).cloned().unwrap_or_else(|| id.to_string())
    }

    pub fn iter(&self) -> impl Iterator<Item = (Id, &str)> {
        self.0.iter().map(|(id, label)| (*id, label.as_str()))
    }
}
