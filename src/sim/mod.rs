//! The rules of the game. Nothing here needs a window, a clock or unseeded dice.

pub mod combat;
pub mod core;
pub mod creatures;
pub mod edit;
pub mod expedition;
pub mod goal;
pub mod items;
pub mod kinds;
pub mod lanterns;
pub mod player;
pub mod statuses;
pub mod tuning;
pub mod vitals;
pub mod world;

use bevy::prelude::*;

/// Builds whose numbers differ refuse each other in co-op. Raise it when a change would make an older guest predict or
/// show the wrong thing, as one to walking or to who may fight whom would. Tuning and the layout of what is sent need
/// no raise: the server sends the first, and `net::version` notices the second.
pub const RULES_VERSION: u32 = 2;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        core::plugin,
        tuning::plugin,
        world::plugin,
        vitals::plugin,
        items::plugin,
        combat::plugin,
        statuses::plugin,
        player::plugin,
        creatures::plugin,
        lanterns::plugin,
        expedition::plugin,
        goal::plugin,
    ));
}
