//! What any part of the client may ask to have said or sounded.

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_message::<Notice>().add_message::<Play>();
}

/// Words for the player.
#[derive(Message, Debug, PartialEq)]
pub enum Notice {
    /// It goes away by itself.
    News(String),
    /// It stays until it is dismissed.
    Fault(String),
    Clear,
}

impl From<Result<String, String>> for Notice {
    fn from(outcome: Result<String, String>) -> Self {
        outcome.map_or_else(Self::Fault, Self::News)
    }
}

/// Asks for a sound, once.
#[derive(Message, Clone, Copy)]
pub struct Play {
    pub name: &'static str,
    /// A point on the ground. Without one it sounds at full strength in both ears.
    pub at: Option<Vec2>,
    pub pitch: f32,
    pub gain: f32,
}

impl Play {
    pub fn here(name: &'static str) -> Self {
        Self { name, at: None, pitch: 1.0, gain: 1.0 }
    }
}
