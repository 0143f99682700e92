//! Writing a component from outside the rules.

use std::any::TypeId;

use bevy::prelude::*;
use serde_json::Value;

use super::{Refused, overlays};
use crate::sim::core::registry::{Editing, Registry};
use crate::sim::core::{Access, Id, Overlaid, Position, Tagged, graph, lifecycle, physics};
use crate::sim::creatures::gestalt::capture;
use crate::sim::rules::vitals::health::{self, Health};

pub fn set(world: &mut World, id: Id, name: String, value: Value) -> Result<(), Refused> {
    let entity = world.entity_of(id).ok_or(Refused::Gone(id))?;
    let (registered, old) = (world.resource::<Registry>().components.iter())
        .find(|component| component.answers_to(&name) && component.type_id != TypeId::of::<Overlaid>())
        .and_then(|component| Some((*component, component.json(world.entity(entity))?)))
        .ok_or_else(|| Refused::NotEditable(id, name.clone()))?;
    let mut component = registered.checked(&value, &name).map_err(Refused::OutOfRange)?;
    let new = component.to_json().unwrap_or_default();
    if registered.editing == Editing::NumbersOnly && !has_same_shape(&old, &new) {
        return Err(Refused::Reshaped(name));
    }
    let reflected = component.reflected();
    if reflected.downcast_ref::<Health>().is_some_and(|new| new.meter.is_empty() != health::is_dead(world, id)) {
        return Err(Refused::LifeOrDeath);
    }
    if let Some(&Position(to)) = reflected.downcast_ref() {
        return super::teleport(world, id, to);
    }
    let is_a_state = reflected.is::<graph::InState>();
    let lasting = match reflected.downcast_ref::<Tagged>() {
        Some(tags) => overlays::with_tags(world, id, tags.own),
        None => overlays::with_component(world, id, &registered, &old, &new),
    };
    lasting.iter().try_for_each(|(_, overlay)| overlay.check(world)).map_err(Refused::OutOfRange)?;
    component.insert_into(&mut world.entity_mut(entity));
    lasting.into_iter().for_each(|(owner, overlay)| overlays::replace(world, owner, overlay));
    if is_a_state {
        graph::reschedule(world, id);
    }
    capture::refresh(world, id);
    lifecycle::index(world, id);
    physics::rebuild(world, id);
    Ok(())
}

/// Whether they differ in nothing but numbers and switches. Ids and names are text.
fn has_same_shape(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Number(_), Value::Number(_)) | (Value::Bool(_), Value::Bool(_)) => true,
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && std::iter::zip(old, new).all(|(old, new)| has_same_shape(old, new))
        }
        (Value::Object(old), Value::Object(new)) => {
            old.keys().eq(new.keys()) && old.values().zip(new.values()).all(|(old, new)| has_same_shape(old, new))
        }
        _ => old == new,
    }
}
