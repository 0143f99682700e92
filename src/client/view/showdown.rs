//! Whether the player is facing something huge: the camera, the music and the health bar all ask.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::session::Session;
use crate::sim::core::{Access, Id, grid};
use crate::sim::creatures::parts::Parts;

pub fn plugin(app: &mut App) {
    app.init_resource::<Showdown>().add_systems(Update, find_giant.in_set(Frame::Follow));
}

const STARTS_WITHIN: f32 = 20.0;
const HOLDS_WITHIN: f32 = 40.0;

#[derive(Resource, Default)]
pub struct Showdown(pub Option<Id>);

pub fn find_giant(world: &mut World) {
    let giant = world.resource::<Session>().player.and_then(|player| world.position(player)).and_then(|at| {
        let is_giant = |id| world.has::<Parts>(id);
        let held =
            world.resource::<Showdown>().0.filter(|id| is_giant(*id) && world.distance_to(*id, at) <= HOLDS_WITHIN);
        held.or_else(|| grid::nearest(world, at, STARTS_WITHIN, is_giant))
    });
    world.insert_resource(Showdown(giant));
}
