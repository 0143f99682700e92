//! What any part of the client may ask to have said or sounded.

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_message::<Notice>().add_message::<Play>();
}

/// A line of news for the player. An empty one only clears the last.
#[derive(Message)]
pub struct Notice(pub String);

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
