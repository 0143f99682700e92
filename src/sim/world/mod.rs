//! The cave itself: its ground, light, plants and scenery.

pub mod arrivals;
pub mod fence;
pub mod landmarks;
pub mod light;
mod map;
pub mod picking;
pub mod plants;
pub mod scenery;
pub mod stall;
pub mod trees;
pub mod work;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::map::{SIDES, TILE, Tile, TileMap, lay_ground};
use super::core::RegisterState;

pub fn plugin(app: &mut App) {
    app.state_resource_saved_apart::<Switches>().state_resource_saved_apart::<TileMap>().add_plugins((
        arrivals::plugin,
        light::plugin,
        plants::plugin,
        work::plugin,
        fence::plugin,
        stall::plugin,
    ));
}

#[derive(Resource, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Switches {
    /// A cave, lit only by its lights. Otherwise there is full light everywhere.
    pub dark: bool,
    /// All ground is lunar, not only the moon's turf.
    pub lunar: bool,
    pub acid_rain: bool,
    /// Players can strike each other.
    pub pvp: bool,
    /// Things far from every player go dormant.
    pub dormancy: bool,
    /// Gestalts come twice as readily.
    pub guardian_defeated: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self { dark: false, lunar: false, acid_rain: false, pvp: false, dormancy: true, guardian_defeated: false }
    }
}
