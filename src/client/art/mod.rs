//! The drawings in `assets/art`, as textures. What is on screen is baked at once, and the rest a little in each frame.

mod atlas;
mod baking;
mod clip;
mod drawing;
mod looks;
mod raster;
pub mod thumbnails;
mod upload;

use bevy::prelude::*;

pub use self::atlas::Patch;
use self::atlas::{Atlas, LEAST_SHARPNESS};
pub use self::baking::Art;
#[cfg(not(target_arch = "wasm32"))]
pub use self::baking::ArtFiles;
pub use self::clip::{Clip, Pose};
pub use self::drawing::{Drawing, Mark, Part, Piece};
pub use self::looks::Look;
pub use self::raster::{UI_SCALE, noise, repeating, texture};
use self::upload::Uploads;
use super::Frame;
use super::screens::Screen;
use super::spare_time::SpareTime;

pub fn plugin(app: &mut App) {
    app.init_resource::<Art>().add_plugins(upload::plugin).add_systems(
        Update,
        (
            (|mut screen: ResMut<NextState<Screen>>| screen.set(Screen::Title)).run_if(in_state(Screen::Loading)),
            (bake_ahead, hand_over).chain().after(Frame::Present),
        ),
    );
}

/// The sharpness at which to bake for a picture with so many pixels to a world unit, on a GPU with this largest texture.
pub fn sharpness_for(pixels_to_a_unit: f32, largest_texture: u32) -> f32 {
    let is_4k = pixels_to_a_unit > 1.25 * raster::TEXELS_TO_A_UNIT;
    let mut wanted = [1.5, 1.0].into_iter().skip(usize::from(!is_4k));
    wanted.find(|sharpness| Atlas::side(*sharpness) <= largest_texture).unwrap_or(LEAST_SHARPNESS)
}

/// So that little has to be baked at the moment when it is wanted.
fn bake_ahead(art: Res<Art>, time: Res<Time<Real>>, mut spare_time: Local<SpareTime>) {
    spare_time.spend(&time, || art.bake_one_more());
}

fn hand_over(mut art: ResMut<Art>, mut images: ResMut<Assets<Image>>, mut uploads: ResMut<Uploads>) -> Result {
    uploads.0.extend(art.hand_over(&mut images)?);
    Ok(())
}
