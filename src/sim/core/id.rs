//! Stable ids. Unlike an `Entity`, an `Id` survives a restore and is never used twice.

use std::fmt;

use bevy::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::by_id::ById;
use super::{Kind, RegisterState, SavedApart, Sent, Unit};

pub fn plugin(app: &mut App) {
    app.init_resource::<IdIndex>()
        .state_resource_saved_apart::<LastId>()
        .state_component::<Id>(SavedApart, Sent::never())
        .state_component::<Kind>(SavedApart, Sent::to_all());
}

/// The number by which everything else refers to it.
#[derive(Component, Reflect, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(#[reflect(@Unit::Number)] pub u32);

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "#{}", self.0)
    }
}

impl Id {
    pub fn parse(text: &str) -> Option<Self> {
        text.strip_prefix('#')?.parse().ok().map(Self)
    }
}

impl Serialize for Id {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() { serializer.collect_str(self) } else { self.0.serialize(serializer) }
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return u32::deserialize(deserializer).map(Self);
        }
        Self::parse(&String::deserialize(deserializer)?).ok_or_else(|| de::Error::custom("an id looks like \"#12\""))
    }
}

/// Query order changes on a restore, so whatever has side effects goes through this first.
pub fn in_id_order(ids: impl Iterator<Item = Id>) -> Vec<Id> {
    let mut ids: Vec<Id> = ids.collect();
    ids.sort_unstable();
    ids
}

#[derive(Resource, Serialize, Debug, Clone, Default)]
pub struct LastId(pub u32);

impl LastId {
    pub fn issue(&mut self) -> Id {
        self.0 += 1;
        Id(self.0)
    }
}

/// Which `Entity` each `Id` is now. An index, not state: a restore rebuilds it.
#[derive(Resource, Default)]
pub(super) struct IdIndex(ById<Entity>);

impl IdIndex {
    #[inline]
    pub fn get(&self, id: Id) -> Option<Entity> {
        self.0.get(id)
    }

    pub fn set(&mut self, id: Id, entity: Option<Entity>) {
        self.0.replace(id, entity);
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.0.ids()
    }
}
