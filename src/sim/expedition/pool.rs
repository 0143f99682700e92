//! The moon pool, which lifts the mind of whoever stands by it.

use bevy::prelude::*;

use crate::sim::core::{Access, Effect, Event, Id, Kind, grid, raise};
use crate::sim::expedition::ExpeditionTuning;
use crate::sim::rules::vitals::{health, sanity};

pub(super) fn bathe(world: &mut World, player: Id) -> Option<()> {
    let (tuning, meter) = (world.world_tuning::<ExpeditionTuning>(), world.read::<sanity::Sanity>(player)?.meter);
    let is_pool = |id| world.kind(id) == Some(Kind::MoonPool);
    let pool = grid::nearest(world, world.position(player)?, tuning.pool_range, is_pool)?;
    let gain = tuning.pool_sanity * meter.max - meter.value;
    if gain >= 1.0 && health::is_alive(world, player) {
        sanity::add(world, player, gain);
        raise(world, pool, Event::Effect { effect: Effect::PoolTouch });
    }
    Some(())
}
