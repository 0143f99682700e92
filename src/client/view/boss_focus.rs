//! Whether the player is facing something huge: the camera, the music and the health bar all ask.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::session::Session;
use crate::sim::core::{Access, Id, grid};
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.init_resource::<BossFocus>().add_systems(Update, find_boss.in_set(Frame::Follow));
}

const STARTS_WITHIN: f32 = 20.0;
const HOLDS_WITHIN: f32 = 40.0;

#[derive(Resource, Default)]
pub struct BossFocus {
    pub boss: Option<Id>,
    /// From the player to the middle of the giant, on the ground.
    pub offset: Vec2,
}

pub fn find_boss(world: &mut World) {
    let boss_focus = world.resource::<Session>().player.and_then(|player| world.position(player)).and_then(|at| {
        let held = world.resource::<BossFocus>().boss;
        let giant_of = |id| parts::giant_of(world, id);
        let counts = |part| {
            giant_of(part).is_some_and(|whole| Some(whole) == held || world.distance_to(part, at) <= STARTS_WITHIN)
        };
        let boss = giant_of(grid::nearest(world, at, HOLDS_WITHIN, counts)?)?;
        let places = parts::of(world, boss).into_iter().filter_map(|part| world.position(part));
        let extent = places.map(|at| Rect::from_corners(at, at)).reduce(|a, b| a.union(b));
        let middle = extent.map(|extent| extent.center()).or(world.position(boss))?;
        Some(BossFocus { boss: Some(boss), offset: middle - at })
    });
    world.insert_resource(boss_focus.unwrap_or_default());
}
