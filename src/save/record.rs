//! A thing as it is written in a save.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::brain::SavedBrain;
use crate::sim::core::graph::SavedState;
use crate::sim::core::{Id, Kind, Tags};

/// `C` is the JSON of a component: as text when writing, and parsed when reading.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Record<C> {
    pub id: Id,
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<Vec2>,
    /// The tags that it has beyond its kind's, and those of its kind's that it has lost. A tag that a later release
    /// gives the kind is in neither, and so it gets that.
    #[serde(default, skip_serializing_if = "is_empty")]
    pub tags: Tags,
    #[serde(default, skip_serializing_if = "is_empty")]
    pub lacks: Tags,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<SavedState>,
    #[serde(default, skip_serializing_if = "is_empty")]
    pub state_tags: Tags,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub brain: Option<SavedBrain>,
    /// Those that differ from what its kind shares.
    #[serde(default = "BTreeMap::new", skip_serializing_if = "BTreeMap::is_empty")]
    pub components: BTreeMap<String, C>,
    /// The keys of the shared components that it does not have.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub without: Vec<String>,
}

fn is_empty(tags: &Tags) -> bool {
    tags.is_empty()
}
