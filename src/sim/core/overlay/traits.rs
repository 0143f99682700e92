//! An overlay's changes to [traits](crate::sim::core::RegisterState::trait_component): whatever no tuning number sets.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde_json::Value;

use super::Overlay;
use crate::names;
use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, Id, physics};

/// By each component's key: `false` to be without it, or else the fields that differ. One that is added has them all.
pub type TraitChanges = BTreeMap<String, Value>;

/// A component's JSON, with these changes.
pub fn patched(old: Option<Value>, change: Value) -> Value {
    match (old, change) {
        (Some(Value::Object(mut fields)), Value::Object(changed)) => {
            fields.extend(changed);
            fields.into()
        }
        (_, whole) => whole,
    }
}

pub(super) fn joined(base: &TraitChanges, own: TraitChanges) -> TraitChanges {
    let own = own.into_iter().map(|(key, change)| (key.clone(), patched(base.get(&key).cloned(), change)));
    base.clone().into_iter().chain(own).collect()
}

pub(super) fn check(registry: &Registry, changes: &TraitChanges) -> Result<(), String> {
    let keys = || registry.traits().map(|(key, _)| key);
    let stray = changes.keys().find(|key| !keys().any(|known| known == *key));
    stray.map_or(Ok(()), |key| Err(names::unknown("component", key, keys())))
}

/// It must follow whatever has just set the thing's components from its kind.
pub fn apply_traits(world: &mut World, id: Id) {
    let Some((changes, entity)) = Overlay::of(world, id).map(|it| it.components.clone()).zip(world.entity_of(id))
    else {
        return;
    };
    for (key, change) in changes {
        let Some((_, component)) = world.resource::<Registry>().traits().find(|(known, _)| *known == key) else {
            continue;
        };
        let (remove, old) = (component.remove, component.json(world.entity(entity)));
        // A change that suits one form of a thing may not suit the next, which then goes without it.
        if change == false {
            remove(&mut world.entity_mut(entity));
        } else if let Ok(new) = component.checked(&patched(old, change), &key) {
            new.insert_into(&mut world.entity_mut(entity));
        }
        physics::rebuild(world, id);
    }
}
