//! The switches that hold for a whole world.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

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
