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
