//! Food turning to rot.

use bevy::prelude::*;

use super::{Held, Item, inventory};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Event, Id, Ticks, lifecycle, raise};
use crate::sim::kinds::Kind;

/// Starts its shelf life, unless that has begun.
pub fn keep_for(world: &mut World, id: Id, ticks: Ticks) {
    if timers::time_left(world, id, Timer::Spoil).is_none() {
        timers::start(world, id, Timer::Spoil, ticks);
    }
}

/// Gives `stack` the mean freshness of its own `kept` items and `added` more from `source`.
pub fn blend(world: &mut World, stack: Id, kept: u32, source: Id, added: u32) {
    let left = |id| timers::time_left(world, id, Timer::Spoil).map(u64::from);
    if let (Some(ours), Some(theirs)) = (left(stack), left(source)) {
        let mean = (ours * u64::from(kept) + theirs * u64::from(added)) / u64::from(kept + added);
        timers::start(world, stack, Timer::Spoil, mean as Ticks);
    }
}

pub fn spoil(world: &mut World, id: Id) {
    let holder = world.read::<Held>(id).map(|held| held.0);
    let (Some(at), Some(&Item { count, .. })) = (world.position(holder.unwrap_or(id)), world.read(id)) else { return };
    raise(world, id, Event::Perished);
    lifecycle::remove(world, id);
    let rot = lifecycle::spawn(world, Kind::Rot, at);
    world.change(rot, |item: &mut Item| item.count = count);
    if let Some(holder) = holder {
        inventory::pick_up(world, holder, rot);
    }
}
