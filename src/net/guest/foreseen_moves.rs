//! A guest's own moves, as the server will make them.

use bevy::prelude::*;

use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::{Access, Facing, Id, TICK_SECS, Ticks};
use crate::sim::rules::items::WornSlot;
use crate::sim::rules::items::inventory::Inventory;
use crate::sim::rules::player::moves::{Move, Moves, dash, flare, hands};

#[derive(Clone, Copy)]
pub struct ForeseenMoves {
    /// The server's tick that has been foreseen so far.
    tick: Ticks,
    moves: Moves,
    /// The state of the last move, and the tick on which it began.
    last: Option<(StateName, Ticks)>,
    facing: Vec2,
}

impl ForeseenMoves {
    /// From the player as the server last told.
    pub fn of(world: &World, player: Id) -> Self {
        let state = world.read::<InState>(player).filter(|it| is_a_move(it.name));
        Self {
            tick: world.now(),
            moves: world.read(player).copied().unwrap_or_default(),
            last: state.map(|state| (state.name, state.since)),
            facing: world.read::<Facing>(player).map_or(Vec2::X, |facing| facing.0),
        }
    }

    pub fn advance(&mut self) {
        self.tick += 1;
    }

    pub fn press(&mut self, world: &World, player: Id, wanted: Move) {
        if wanted != Move::Swap {
            self.moves.keep(wanted, &world.tuning(player), self.tick);
        }
    }

    /// Returns whether a move began.
    pub fn begin_what_is_due(&mut self, world: &World, player: Id, held: Vec2) -> bool {
        let (now, moves) = (self.tick, self.moves);
        // A state ends later in a tick than presses are heard.
        let is_free = self.last.is_none_or(|(state, since)| now > since + busy_for(state));
        let is_ready = |wanted: Move| is_free && wanted.is_allowed(world, player, &moves, now);
        let Some(made) = self.moves.take_due(now, is_ready) else { return false };
        let state = match made {
            Move::Dash(way) => {
                self.facing = way.try_normalize().or(held.try_normalize()).unwrap_or(self.facing);
                StateName::Dash
            }
            Move::Flare if flare::has_fuel(world, player) => StateName::Flare,
            Move::Heal if hands::needed_remedy(world, player).is_some() => StateName::Eat,
            _ => return false,
        };
        self.last = Some((state, now));
        self.moves.start_cooldown(made, &world.tuning(player), now);
        true
    }

    /// `None` while the player is free to walk.
    pub fn velocity(&self, world: &World, player: Id) -> Option<Vec2> {
        let (state, _) = self.last.filter(|(state, since)| self.tick < since + busy_for(*state))?;
        Some(if state == StateName::Dash { self.facing * dash::stride(world, player) / TICK_SECS } else { Vec2::ZERO })
    }

    /// The state to show, and its age. Walking cuts the end of a flare short.
    pub fn shown(&self, is_moving: bool) -> Option<(StateName, Ticks)> {
        let (state, since) = self.last?;
        let lasts = if state == StateName::Flare && !is_moving { flare::TICKS } else { busy_for(state) };
        Some((state, self.tick.saturating_sub(since))).filter(|(_, age)| *age < lasts)
    }
}

pub fn is_a_move(state: StateName) -> bool {
    matches!(state, StateName::Dash | StateName::Flare | StateName::Eat)
}

fn busy_for(state: StateName) -> Ticks {
    match state {
        StateName::Dash => dash::TICKS,
        StateName::Flare => flare::BUSY_TICKS,
        _ => hands::EAT_TICKS,
    }
}

/// A swap takes no time, and so is only shown.
pub fn show_a_swap(world: &mut World, player: Id) {
    if let Some(item) = hands::next_weapon(world, player).filter(|_| Move::Swap.is_ready(world, player)) {
        world.change(player, |inventory: &mut Inventory| _ = inventory.put_on(item, WornSlot::Hand));
    }
}
