//! The moon's gestalts: gestalts, their guards, their projectiles, and the cage that catches them.

pub mod cage;
pub mod capture;
mod daze;
pub mod family;
mod guard;
pub mod leap;
pub mod lunacy;
#[cfg(any(feature = "client", test))]
pub mod opacity;
mod plain;
pub mod projectile;
pub mod spawner;
mod states;
#[cfg(test)]
mod tests;
mod tuning;

use bevy::prelude::*;

#[cfg(any(feature = "client", test))]
pub use self::guard::threat_level;
pub use self::plain::Tracking;
pub use self::tuning::{CageTuning, GestaltSpawnerTuning, GestaltTuning, GuardTuning, ProjectileTuning};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Access, Id, Kind, Phase, Tick};

pub fn plugin(app: &mut App) {
    app.tuning_table::<GestaltTuning>("gestalt")
        .tuning_table::<GestaltSpawnerTuning>("gestalt_spawner")
        .tuning_table::<GuardTuning>("gestalt_guard")
        .tuning_table::<CageTuning>("gestalt_cage")
        .tuning_table::<ProjectileTuning>("gestalt_projectile");
    app.add_plugins((family::plugin, spawner::plugin, plain::plugin, guard::plugin, capture::plugin, cage::plugin))
        .add_plugins((leap::plugin, projectile::plugin))
        .add_systems(Tick, (family::keep_on_the_map, spawner::watch, plain::track).chain().in_set(Phase::Spawners));
}

/// How bold a gestalt or a guard is just now, or the level of what a filled cage holds.
pub fn level_of(world: &World, id: Id) -> Option<u32> {
    (world.read::<Tracking>(id).map(|tracking| tracking.level))
        .or(world.read::<cage::Captive>(id).map(|captive| captive.0))
        .or((world.kind(id) == Some(Kind::GestaltGuard)).then(|| guard::level(world, id)))
}
