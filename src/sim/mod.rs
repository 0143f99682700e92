//! The rules of the game. Nothing here needs a window, a clock or unseeded dice.

pub mod catalog;
pub mod core;
pub mod creatures;
pub mod edit;
pub mod expedition;
pub mod goal;
pub mod lanterns;
pub mod rules;
pub mod script;
pub mod spawn;

use bevy::prelude::*;

/// Builds whose numbers differ refuse each other in co-op. Raise it when a change would make an older guest predict or
/// show the wrong thing, as one to walking or to who may fight whom would. Tuning and the layout of what is sent need
/// no raise: the server sends the first, and `net::version` notices the second.
pub const RULES_VERSION: u32 = 4;

pub fn plugin(app: &mut App) {
    app.add_plugins((core::plugin, rules::plugin, creatures::plugin, lanterns::plugin)).add_plugins((
        expedition::plugin,
        goal::plugin,
        script::plugin,
    ));
}
