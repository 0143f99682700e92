//! Every name that a record or a snapshot may hold.

use strum::VariantArray;

use crate::sim::core::graph::StateName;
use crate::sim::core::{EventKind, Kind, Tags};

/// The names that records and snapshots use. Check a name against these before relying on its absence: a misspelt event
/// never happens either.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Vocabulary {
    pub kinds: Vec<String>,
    pub events: Vec<String>,
    pub states: Vec<String>,
    pub tags: Vec<String>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        Self {
            kinds: Kind::VARIANTS.iter().map(Kind::to_string).collect(),
            events: EventKind::VARIANTS.iter().map(EventKind::to_string).collect(),
            states: StateName::VARIANTS.iter().map(StateName::to_string).collect(),
            tags: Tags::all().names(),
        }
    }
}
