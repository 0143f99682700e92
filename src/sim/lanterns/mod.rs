//! Red lanterns: on posts, on the chains between them, and the false ones that hatch worms.

pub mod chain;
pub mod false_lantern;
pub mod post;
pub mod shackles;
pub mod spawner;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((shackles::plugin, chain::plugin, post::plugin, false_lantern::plugin, spawner::plugin));
}
