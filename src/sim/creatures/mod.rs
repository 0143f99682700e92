//! The creatures: a folder for each that has a state graph of its own, and a file for each of the rest.

pub mod beast;
pub mod common;
pub mod dummies;
pub mod home;
pub mod pup;
pub mod riding;
pub mod worm;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((home::plugin, riding::plugin, worm::plugin, pup::plugin, dummies::plugin));
}
