//! The painters that are written for one creature. The rest of the view names none.

mod centipede;
mod debris;
mod gestalt;
mod guardian;
mod quakes;
mod warnings;
mod worm;
pub mod worm_boss;

use bevy::prelude::*;

pub fn plugin(app: &mut App) {
    app.add_plugins((worm::plugin, worm_boss::plugin, centipede::plugin, gestalt::plugin, guardian::plugin))
        .add_plugins((debris::plugin, quakes::plugin, warnings::plugin));
}
