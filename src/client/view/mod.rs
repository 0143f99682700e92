//! The picture of the world. It reads components and cues, and keeps what it needs by `Id`.
//!
//! Everything is drawn on the *stage*: the ground plane foreshortened, with heights added to y.

mod appearance;
mod boss_focus;
mod camera;
mod canvas;
mod chains;
mod composite;
mod creatures;
mod effects;
mod figures;
mod ground;
mod halos;
mod lighting;
mod materials;
mod placing;
mod posing;
mod scatter;

use bevy::prelude::*;

pub use self::boss_focus::BossFocus;
pub use self::camera::{CameraView, MainCamera};
pub use self::creatures::worm_boss::mound_points;
pub use self::effects::weight_of;
pub use self::figures::Figures;
pub use self::ground::share as ground_share;
pub use self::materials::Mood;
pub use self::placing::GAP_MARK;
use crate::sim::core::Overlay;
use crate::sim::core::overlay::Colour;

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
        creatures::plugin,
        halos::plugin,
        boss_focus::plugin,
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

/// What a drawing's colours are multiplied by, to give it its overlay's tint. Most of the brightness that the tint would
/// take is given back, or every tinted thing would be lost in the dark.
pub fn tint_of(overlay: Option<&Overlay>) -> Vec3 {
    let Some(Colour([red, green, blue])) = overlay.and_then(|overlay| overlay.tint) else { return Vec3::ONE };
    let tint = rgb(u32::from_be_bytes([0, red, green, blue]));
    let hue = tint / tint.max_element().max(0.01);
    tint / hue.dot(Vec3::new(0.3, 0.5, 0.2)).max(0.4)
}

/// A colour as sRGB values from 0 to 1, which is the space that the shaders light in.
const fn rgb(hex: u32) -> Vec3 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Vec3::new(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0)
}
