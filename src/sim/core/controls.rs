//! The mark of a player.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Unit;

/// It obeys intents: a player.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Controls {
    /// The direction being held, or zero.
    #[reflect(@Unit::Direction)]
    pub held: Vec2,
}
