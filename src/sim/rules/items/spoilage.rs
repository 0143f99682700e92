//! Food turning to rot.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Held, Item, inventory};
use crate::sim::core::limits::{FRACTION, Limit, TICK};
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Event, Id, Kind, Tags, Ticks, Unit, lifecycle, raise};

/// What it holds spoils at this share of the usual rate, and what is tagged `fulllighter` not at all.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct SpoilageRate(#[reflect(@Limit(0.01, 1.0), @Unit::Fraction)] pub f32);

/// It is in a larder, which has stretched or stopped its timer.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub(super) enum Preserved {
    Slowed(#[reflect(@FRACTION, @Unit::Fraction)] f32),
    Stopped(#[reflect(@Unit::Ticks)] Ticks),
}

/// Sets its timer to the rate of wherever it now is.
pub(super) fn notice_holder(world: &mut World, id: Id) {
    let larder = world.read::<Held>(id).and_then(|held| world.read::<SpoilageRate>(held.0)).copied();
    let left = match (world.read::<Preserved>(id), timers::time_left(world, id, Timer::Spoil)) {
        (Some(&Preserved::Stopped(left)), _) => left,
        (Some(&Preserved::Slowed(rate)), Some(left)) => (left as f32 * rate).round() as Ticks,
        (None, Some(left)) if larder.is_some() => left,
        _ => return,
    };
    match larder {
        Some(_) if world.is(id, Tags::FULLLIGHTER) => {
            timers::cancel(world, id, Timer::Spoil);
            world.attach(id, Preserved::Stopped(left));
        }
        Some(SpoilageRate(rate)) => {
            timers::start(world, id, Timer::Spoil, (left as f32 / rate).round().min(TICK.1) as Ticks);
            world.attach(id, Preserved::Slowed(rate));
        }
        None => {
            timers::start(world, id, Timer::Spoil, left);
            world.detach::<Preserved>(id);
        }
    }
}

/// Starts its shelf life, unless that has begun.
pub fn keep_for(world: &mut World, id: Id, ticks: Ticks) {
    if !timers::is_running(world, id, Timer::Spoil) && !world.has::<Preserved>(id) {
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
    let (Some(at), Some(&Item { count, .. })) = (world.whereabouts(id), world.read(id)) else { return };
    if world.is(id, Tags::IRREPLACEABLE) {
        return;
    }
    raise(world, id, Event::Perished);
    lifecycle::remove(world, id);
    let rot = lifecycle::spawn(world, Kind::Rot, at);
    world.change(rot, |item: &mut Item| item.count = count);
    if let Some(holder) = holder.filter(|holder| !world.has::<SpoilageRate>(*holder)) {
        inventory::pick_up(world, holder, rot);
    }
}
