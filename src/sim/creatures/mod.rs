//! The creatures: a folder for each that has a state graph of its own, and a file for each of the rest.

pub mod beast;
pub mod centipede;
pub mod common;
pub mod dummies;
pub mod evolved_guard;
pub mod gestalt;
pub mod guardian;
pub mod home;
pub mod hopper;
pub mod invader;
pub mod parts;
pub mod pup;
pub mod riding;
pub mod worm;
pub mod worm_boss;

use bevy::prelude::*;

use super::core::{Phase, Tick};

pub fn plugin(app: &mut App) {
    app.add_plugins((home::plugin, riding::plugin, worm::plugin, pup::plugin, dummies::plugin))
        .add_plugins((
            parts::plugin,
            worm_boss::plugin,
            centipede::plugin,
            gestalt::plugin,
            evolved_guard::plugin,
            invader::plugin,
            guardian::plugin,
        ))
        .add_systems(Tick, (worm_boss::live.in_set(Phase::Giants), centipede::live.in_set(Phase::Following)));
}
