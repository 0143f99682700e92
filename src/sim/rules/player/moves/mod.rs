//! The lamplighter's moves: the dash, the flare, and healing and swapping at a touch. The tuning switches each on.

pub mod dash;
pub mod flare;
pub mod hands;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::limits::TICK;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{
    Access, Id, Kind, Phase, RegisterState, Saved, Secs, Sent, Tags, Tick, Ticks, Unit, in_id_order,
};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.tuning_table::<MoveTuning>("moves")
        .editable_component::<Moves>(Saved("moves"), Sent::to_all())
        .add_systems(Tick, flare::fade.in_set(Phase::SetPaces).after(super::set_paces));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct MoveTuning {
    pub keeps_a_press: Secs,
    pub heal: bool,
    pub swap: bool,
    pub next_to_hand: bool,
    pub dash: dash::DashTuning,
    pub flare: flare::FlareTuning,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Move {
    /// With no direction, the way that is held, or else straight ahead.
    Dash(#[reflect(@Unit::Direction)] Vec2),
    Flare,
    Heal,
    Swap,
}

/// When a player's moves will be ready again, and the press that is waiting for one.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Moves {
    #[reflect(@TICK, @Unit::Tick)]
    pub dash_at: Ticks,
    #[reflect(@TICK, @Unit::Tick)]
    pub flare_at: Ticks,
    /// The tick on which the last flare's light is gone.
    #[reflect(@TICK, @Unit::Tick)]
    pub shines_until: Option<Ticks>,
    pub kept: Option<KeptPress>,
    /// What was in the hand on the last tick.
    in_hand: Option<(Id, Kind)>,
}

/// A press that came a little early.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct KeptPress {
    pub wanted: Move,
    /// The last tick on which it may act.
    #[reflect(@TICK, @Unit::Tick)]
    pub until: Ticks,
}

impl Moves {
    /// Keeps a press that cannot act yet.
    pub fn keep(&mut self, wanted: Move, tuning: &MoveTuning, now: Ticks) {
        if wanted.is_on(tuning) {
            self.kept = Some(KeptPress { wanted, until: now + tuning.keeps_a_press.ticks() });
        }
    }

    /// The kept press, once it is ready. One that has waited too long is forgotten.
    pub fn take_due(&mut self, now: Ticks, is_ready: impl Fn(Move) -> bool) -> Option<Move> {
        self.kept.take_if(|kept| now > kept.until);
        self.kept.take_if(|kept| is_ready(kept.wanted)).map(|kept| kept.wanted)
    }

    pub fn start_cooldown(&mut self, made: Move, tuning: &MoveTuning, now: Ticks) {
        match made {
            Move::Dash(_) => self.dash_at = now + tuning.dash.cooldown.ticks(),
            Move::Flare => self.flare_at = now + tuning.flare.cooldown.ticks(),
            Move::Heal | Move::Swap => {}
        }
    }
}

impl Move {
    pub fn is_on(self, tuning: &MoveTuning) -> bool {
        match self {
            Self::Dash(_) => tuning.dash.on,
            Self::Flare => tuning.flare.on,
            Self::Heal => tuning.heal,
            Self::Swap => tuning.swap,
        }
    }

    /// The tick on which its cooldown ends.
    pub fn ready_at(self, moves: &Moves) -> Ticks {
        match self {
            Self::Dash(_) => moves.dash_at,
            Self::Flare => moves.flare_at,
            Self::Heal | Self::Swap => 0,
        }
    }

    /// Whoever is swallowed, frozen, asleep or falling is busy.
    pub fn is_ready(self, world: &World, id: Id) -> bool {
        world.read(id).is_some_and(|moves| self.is_allowed(world, id, moves, world.now())) && !world.is(id, Tags::BUSY)
    }

    /// To one who is not busy. A guest asks this too, of its own copy of the cooldowns.
    pub fn is_allowed(self, world: &World, id: Id, moves: &Moves, now: Ticks) -> bool {
        self.is_on(&world.tuning(id)) && now >= self.ready_at(moves) && health::is_alive(world, id)
    }

    fn make(self, world: &mut World, id: Id) {
        match self {
            Self::Dash(way) => dash::begin(world, id, way),
            Self::Flare => flare::begin(world, id),
            Self::Heal => hands::heal(world, id),
            Self::Swap => hands::swap(world, id),
        }
    }
}

/// Makes the move now, or keeps the press for a moment.
pub(super) fn press(world: &mut World, id: Id, wanted: Move) {
    let (tuning, now) = (world.tuning::<MoveTuning>(id), world.now());
    match wanted.is_ready(world, id) {
        true => wanted.make(world, id),
        false => world.change(id, |moves: &mut Moves| moves.keep(wanted, &tuning, now)),
    }
}

pub(super) fn catch_up(world: &mut World, players: &mut QueryState<&Id, With<Moves>>) {
    for id in in_id_order(players.iter(world).copied()) {
        let Some(mut moves) = world.read::<Moves>(id).copied() else { continue };
        let due = moves.take_due(world.now(), |wanted| wanted.is_ready(world, id));
        world.change(id, |own: &mut Moves| *own = moves);
        due.into_iter().for_each(|wanted| wanted.make(world, id));
        hands::replace_the_spent(world, id);
    }
}
