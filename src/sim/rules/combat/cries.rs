//! Battle cries, and giving up.

use bevy::prelude::*;

use super::{Combat, CombatTuning, EngagementRules, Tactics, targets};
use crate::sim::core::{Access, Event, Id, Span, raise};

/// What a talker says. Either list may be empty.
pub struct Lines {
    pub battle: &'static [&'static str],
    pub giving_up: &'static [&'static str],
}

/// A talker says a line. Anything else is asked to taunt, and rests its voice only if it does.
pub fn cry_out(world: &mut World, id: Id) {
    let is_due = world.read::<Combat>(id).is_some_and(|combat| world.now() >= combat.next_cry);
    if !is_due || world.read::<EngagementRules>(id).is_some_and(|temper| temper.never_cries) {
        return;
    }
    match &Tactics::of(world, id).lines {
        Some(lines) => {
            rest_voice(world, id);
            say_one(world, id, lines.battle);
        }
        None => raise(world, id, Event::BattleCry),
    }
}

pub fn rest_voice(world: &mut World, id: Id) {
    let gap = world.tuning::<CombatTuning>(id).cry_gap;
    let next_cry = world.now() + world.dice().ticks(gap);
    world.change(id, |combat: &mut Combat| combat.next_cry = next_cry);
}

pub fn give_up(world: &mut World, id: Id) {
    let Some(target) = targets::of(world, id) else { return };
    if let Some(lines) = &Tactics::of(world, id).lines {
        say_one(world, id, lines.giving_up);
    }
    raise(world, id, Event::GiveUpTarget { target });
    targets::drop_target(world, id);
}

fn say_one(world: &mut World, id: Id, lines: &[&'static str]) {
    if let Some(&line) = lines.get(world.dice().roll(Span(0.0, lines.len() as f32)) as usize) {
        raise(world, id, Event::Said { line });
    }
}
