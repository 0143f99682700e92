//! The moon's spirits: gestalts, their guards, their projectiles, and the cage that catches them.

pub mod cage;
pub mod capture;
mod drifter;
mod guard;
pub mod leap;
pub mod lunacy;
pub mod projectile;
pub mod spawner;
pub mod spirit;
mod states;
#[cfg(test)]
mod tests;
mod tuning;
pub mod veil;

use bevy::prelude::*;

pub use self::drifter::{GESTALT, Tracking};
pub use self::guard::{GESTALT_GUARD, threat_level};
pub use self::tuning::{CageTuning, GestaltTuning, GuardTuning, ProjectileTuning, SpawnerTuning};
use crate::sim::core::{Access, Id, Phase, Tick};
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.add_plugins((spirit::plugin, spawner::plugin, drifter::plugin, guard::plugin, capture::plugin, cage::plugin))
        .add_plugins((leap::plugin, projectile::plugin))
        .add_systems(Tick, (spirit::keep_on_the_map, spawner::watch, drifter::track).chain().in_set(Phase::Spirits));
}

/// How bold a gestalt or a guard is just now, or the level of what a filled cage holds.
pub fn level_of(world: &World, id: Id) -> Option<u32> {
    (world.read::<Tracking>(id).map(|tracking| tracking.level))
        .or(world.read::<cage::Captive>(id).map(|captive| captive.0))
        .or((world.kind(id) == Some(Kind::GestaltGuard)).then(|| guard::level(world, id)))
}
