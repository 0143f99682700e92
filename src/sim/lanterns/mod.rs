//! Red lanterns: on posts and chains, in the hand, and false.

pub mod chain;
pub mod false_lantern;
pub mod post;
pub mod red;
pub mod shackles;
pub mod spawner;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((
        shackles::plugin,
        chain::plugin,
        post::plugin,
        red::plugin,
        false_lantern::plugin,
        spawner::plugin,
    ));
}
