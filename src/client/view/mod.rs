//! The picture of the world. It reads components and cues, and keeps what it needs by `Id`.
//!
//! Everything is drawn on the *stage*: the ground plane foreshortened, with heights added to y.

mod camera;
mod canvas;
mod casting;
mod centipede;
mod chains;
mod composite;
mod effects;
mod figures;
mod ground;
mod guardian;
mod halos;
mod lighting;
mod materials;
mod placing;
mod puppet;
mod scatter;
mod showdown;
mod veils;
mod worm_boss;

use bevy::prelude::*;

pub use self::camera::{Lens, MainCamera};
pub use self::figures::Figures;
pub use self::ground::share as ground_share;
pub use self::materials::Mood;
pub use self::placing::GAP_MARK;
pub use self::showdown::Showdown;
pub use self::worm_boss::mound_points;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        materials::plugin,
        camera::plugin,
        canvas::plugin,
        lighting::plugin,
        ground::plugin,
        scatter::plugin,
        figures::plugin,
        chains::plugin,
        (worm_boss::plugin, centipede::plugin, veils::plugin, guardian::plugin, halos::plugin),
        showdown::plugin,
        placing::plugin,
        effects::plugin,
    ));
}

/// How much ground depth is foreshortened.
pub const DEPTH: f32 = 0.7;
/// The colour of every warning on the ground.
const WARNING: Vec3 = rgb(0xff5a2a);

pub fn to_stage(ground: Vec2) -> Vec2 {
    Vec2::new(ground.x, ground.y * DEPTH)
}

pub fn to_ground(stage: Vec2) -> Vec2 {
    Vec2::new(stage.x, stage.y / DEPTH)
}

/// A colour as sRGB values from 0 to 1, which is the space that the shaders light in.
const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Vec3::new(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0)
}
