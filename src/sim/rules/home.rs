//! The place to which a creature returns.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::COORDINATE;
use crate::sim::core::{Access, Id, Lasting, RegisterState, Sent, Unit};

pub fn plugin(app: &mut App) {
    app.editable_component::<Home>(Lasting("home"), Sent::never());
}

/// The point that its leash and its wandering are measured from.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Home(#[reflect(@COORDINATE, @Unit::Distance)] pub Vec2);

impl Home {
    pub fn where_it_stands(world: &World, id: Id) -> Self {
        Self(world.position(id).unwrap_or_default())
    }
}

pub fn of(world: &World, id: Id) -> Option<Vec2> {
    world.read::<Home>(id).map(|home| home.0)
}

pub fn distance(world: &World, id: Id) -> Option<f32> {
    of(world, id).map(|home| world.distance_to(id, home))
}
