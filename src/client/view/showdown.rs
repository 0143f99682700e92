//! Whether the player is facing something huge: the camera, the music and the health bar all ask.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::session::Session;
use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::parts;

pub fn plugin(app: &mut App) {
    app.init_resource::<Showdown>().add_systems(Update, find_giant.in_set(Frame::Follow));
}

const STARTS_WITHIN: f32 = 20.0;
const HOLDS_WITHIN: f32 = 40.0;

#[derive(Resource, Default)]
pub struct Showdown {
    pub giant: Option<Id>,
    /// From the player to the giant, on the ground.
    pub offset: Vec2,
}

pub fn find_giant(world: &mut World) {
    let showdown = world.resource::<Session>().player.and_then(|player| world.position(player)).and_then(|at| {
        let held = world.resource::<Showdown>().giant;
        let giant_of = |id| parts::whole_of(world, id).or(world.is(id, Tags::BRIGHTMAREBOSS).then_some(id));
        let counts = |part| {
            giant_of(part).is_some_and(|whole| Some(whole) == held || world.distance_to(part, at) <= STARTS_WITHIN)
        };
        let giant = giant_of(grid::nearest(world, at, HOLDS_WITHIN, counts)?)?;
        Some(Showdown { giant: Some(giant), offset: world.position(giant)? - at })
    });
    world.insert_resource(showdown.unwrap_or_default());
}
