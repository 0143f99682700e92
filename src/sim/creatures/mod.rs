//! The creatures, a folder each.

pub mod home;
pub mod worm;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((home::plugin, worm::plugin));
}
