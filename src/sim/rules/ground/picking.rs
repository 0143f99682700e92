//! Picking. Whatever is tagged pickable or harvestable can be picked, and answers in its own way.

use bevy::prelude::*;

use crate::sim::core::{Access, Event, Id, Tags, raise};

pub fn is_ready(world: &World, id: Id) -> bool {
    world.is(id, Tags::PICKABLE | Tags::HARVESTABLE) && !world.is(id, Tags::FIRE | Tags::SMOLDER)
}

pub fn pick(world: &mut World, picker: Id, picked: Id) {
    raise(world, picked, Event::Picked { by: picker });
}
