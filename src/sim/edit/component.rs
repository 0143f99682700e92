//! Writing a component from outside the rules.

use bevy::prelude::*;
use serde_json::Value;

use super::Refused;
use crate::sim::core::limits::{self, PLAIN};
use crate::sim::core::registry::Registry;
use crate::sim::core::{Access, Id, Position, graph, lifecycle, physics};
use crate::sim::creatures::gestalt::capture;
use crate::sim::rules::vitals::health::{self, Health};

pub fn set(world: &mut World, id: Id, name: String, value: Value) -> Result<(), Refused> {
    let entity = world.entity_of(id).ok_or(Refused::Gone(id))?;
    let (registered, old) = (world.resource::<Registry>().components.iter())
        .find(|component| component.answers_to(&name))
        .and_then(|component| Some((component, (component.copy)(world.entity(entity))?.to_json().ok()?)))
        .ok_or_else(|| Refused::NotEditable(id, name.clone()))?;
    // JSON has no NaN or infinity: they arrive as `null`.
    let mut component = (registered.parse)(&value).map_err(|cause| {
        let cause = cause.to_string().replace("invalid type: null, expected f32", "not a number");
        Refused::OutOfRange(format!("`{name}`: {cause}"))
    })?;
    if !registered.is_editable && !component.to_json().is_ok_and(|new| has_same_shape(&old, &new)) {
        return Err(Refused::Reshaped(name));
    }
    let reflected = component.reflected();
    limits::check(reflected.as_partial_reflect(), PLAIN, &name).map_err(Refused::OutOfRange)?;
    if reflected.downcast_ref::<Health>().is_some_and(|new| new.meter.is_empty() != health::is_dead(world, id)) {
        return Err(Refused::LifeOrDeath);
    }
    if let Some(&Position(to)) = reflected.downcast_ref() {
        return super::teleport(world, id, to);
    }
    let is_a_state = reflected.is::<graph::InState>();
    component.insert_into(&mut world.entity_mut(entity));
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
