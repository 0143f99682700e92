//! The creatures: a folder for each that has a state graph of its own, and a file for each of the rest.
//!
//! They use the rules and the core. One uses another only where the original game does, and in one direction.

pub mod beast;
pub mod centipede;
pub mod dummies;
pub mod evolved_guard;
pub mod gestalt;
pub mod guardian;
pub mod hopper;
pub mod invader;
pub mod pup;
pub mod worm;
pub mod worm_boss;

use bevy::prelude::*;

/// Adds the `plugin` of every module above. `build.rs` lists them, so that a new creature needs only its `mod` line.
pub fn plugin(app: &mut App) {
    for plugin in include!(concat!(env!("OUT_DIR"), "/creature_plugins.rs")) {
        plugin(app);
    }
}
