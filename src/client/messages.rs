//! What any part of the client may ask to have said or sounded.

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_message::<Notice>().add_message::<Play>();
}

/// Words for the player.
#[derive(Message, Debug, Clone, PartialEq)]
pub enum Notice {
    /// It goes away by itself.
    News(String),
    /// It stays until it is dismissed.
    Fault(String),
    /// Takes back a fault that starts with these words, and leaves any other.
    #[cfg_attr(target_arch = "wasm32", expect(dead_code))]
    Mended(&'static str),
    Clear,
}

impl Notice {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn of_a_reload(outcome: Result<String, String>) -> [Self; 2] {
        const FAILED: &str = "Not reloaded";
        [Self::Mended(FAILED), outcome.map_err(|cause| format!("{FAILED}: {cause}")).into()]
    }

    /// Whether it takes the place of one that is on show.
    pub fn ends(&self, shown: &Self) -> bool {
        match (self, shown) {
            (Self::Clear, _) | (Self::News(_), Self::News(_)) | (Self::Fault(_), Self::Fault(_)) => true,
            (Self::Mended(start), Self::Fault(words)) => words.starts_with(start),
            _ => false,
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reload_that_works_takes_back_only_the_fault_of_one_that_failed() {
        let [_, failed] = Notice::of_a_reload(Err("a typo".into()));
        let is_ended = |shown| Notice::of_a_reload(Ok("Reloaded.".into())).iter().any(|notice| notice.ends(&shown));
        assert_eq!([failed, Notice::Fault("Not saved: the store is full.".into())].map(is_ended), [true, false]);
    }
}
