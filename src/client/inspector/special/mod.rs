//! The sections that only some things have.

mod capturable;
mod centipede;
pub mod gestalt_spawner;
mod guardian;
pub mod overlays;
mod post;
mod road;
mod weapon;
mod worm_boss;

use bevy::prelude::*;
use bevy_egui::egui;

pub use self::guardian::LaserOptions;
pub use self::post::partners;
use super::Inspector;
use crate::sim::core::Id;

pub fn show(ui: &mut egui::Ui, world: &World, id: Id, inspector: &mut Inspector) {
    for section in
        [worm_boss::show, centipede::show, guardian::show, capturable::show, weapon::show, post::show, road::show]
    {
        section(ui, world, id, inspector);
    }
}
