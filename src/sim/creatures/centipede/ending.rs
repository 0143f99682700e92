//! Halting, removal and death.

use bevy::prelude::*;

use super::piece::Piece;
use super::spine::Spine;
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::timers::{self, OnTimer, Timer};
use crate::sim::core::{Access, Event, EventKind, Id, Listen, Ticks, lifecycle, locomotion, raise};
use crate::sim::rules::items::loot;
use crate::sim::rules::vitals::health;
use crate::sim::rules::{common, parts};

pub fn plugin(app: &mut App) {
    app.listen(EventKind::EntitySleep, halt_or_wake)
        .listen(EventKind::EntityWake, halt_or_wake)
        .listen(EventKind::Removed, go_with_a_piece)
        .listen(EventKind::Death, pass_death_on)
        .on_timer(Timer::Vanish, lifecycle::remove);
}

/// A dead body lies for this long, and then fades for this long.
const LIES: Ticks = 60;
pub const FADE: Ticks = 30;

fn centipede_of(world: &World, piece: Id) -> Option<Id> {
    parts::whole_of(world, piece).filter(|_| world.has::<Piece>(piece))
}

fn halt_or_wake(world: &mut World, piece: Id, _: &Event) {
    let Some(id) = centipede_of(world, piece) else { return };
    let is_halted = parts::of(world, id).into_iter().any(|piece| world.has::<Dormant>(piece));
    world.change(id, |spine: &mut Spine| spine.is_halted = is_halted);
    if let Some(lead) = world.read::<Spine>(id).and_then(|spine| spine.lead).filter(|_| is_halted) {
        locomotion::stop(world, lead);
    }
}

fn go_with_a_piece(world: &mut World, piece: Id, _: &Event) {
    if let Some(id) = centipede_of(world, piece) {
        lifecycle::remove(world, id);
    }
}

fn pass_death_on(world: &mut World, id: Id, event: &Event) {
    let Some(lead) = world.read::<Spine>(id).map(|spine| spine.lead) else { return };
    health::expire(world, id);
    if !timers::is_running(world, id, Timer::Vanish) {
        timers::start(world, id, Timer::Vanish, LIES + FADE);
        // Only an overlay gives it any: as a rule it is the pieces that drop loot.
        loot::drop_loot(world, id);
        lead.into_iter().for_each(|lead| raise(world, lead, *event));
    }
}

/// One piece's death is the death of all.
pub fn die(world: &mut World, piece: Id) {
    common::die(world, piece);
    match centipede_of(world, piece) {
        Some(id) => health::kill(world, id),
        None => timers::start(world, piece, Timer::Vanish, LIES + FADE),
    }
}
