//! The cave itself: its ground, light, plants and scenery.

pub mod arrivals;
pub mod fence;
pub mod landmarks;
pub mod light;
pub mod picking;
pub mod plants;
pub mod scenery;
pub mod trees;
pub mod work;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((arrivals::plugin, light::plugin, work::plugin, fence::plugin)).add_plugins((
        plants::plugin,
        trees::plugin,
        scenery::plugin,
        landmarks::plugin,
    ));
}
