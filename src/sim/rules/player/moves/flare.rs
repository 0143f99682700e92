//! The flare: a gulp of the lantern's fuel, burnt at once. Each creature's graph has its own answer to `dazzled`.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Move, MoveTuning, Moves};
use crate::sim::core::graph::StateName::{Flare, Idle};
use crate::sim::core::graph::{self, Cause, State, cue, untag};
use crate::sim::core::limits::FRACTION;
use crate::sim::core::{Access, Effect, Event, EventKind, Id, Secs, Tags, Ticks, grid, in_id_order, locomotion, raise};
use crate::sim::rules::ground::light::{self, LIGHT_RADIUS, Source};
use crate::sim::rules::items::lantern;

pub const TICKS: Ticks = 10;
/// How long it roots the player.
pub const BUSY_TICKS: Ticks = 4;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct FlareTuning {
    pub on: bool,
    #[reflect(@FRACTION)]
    pub fuel: f32,
    #[reflect(@LIGHT_RADIUS)]
    pub radius: f32,
    pub shines_for: Secs,
    pub cooldown: Secs,
}

pub fn state() -> State {
    State::new(Flare).tags(Tags::BUSY).lasts(TICKS).then(Idle).at(BUSY_TICKS, untag(Tags::BUSY))
}

pub fn has_fuel(world: &World, id: Id) -> bool {
    lantern::fuel_on_belt(world, id).is_some_and(|fuel| fuel.fraction() >= world.tuning::<MoveTuning>(id).flare.fuel)
}

pub(super) fn begin(world: &mut World, id: Id) {
    let Some(from) = world.position(id).filter(|_| has_fuel(world, id)) else {
        return cue(Effect::FlareFizzle)(world, id);
    };
    let (all @ MoveTuning { flare: tuning, .. }, now) = (world.tuning(id), world.now());
    lantern::spend(world, id, tuning.fuel);
    world.change(id, |moves: &mut Moves| {
        moves.start_cooldown(Move::Flare, &all, now);
        moves.shines_until = Some(now + tuning.shines_for.ticks());
    });
    locomotion::stop(world, id);
    graph::enter(world, id, Flare, Cause::Action);
    raise(world, id, Event::Flared);
    let answers = |other| graph::graph_of(world, other).is_some_and(|graph| graph.handles(EventKind::Dazzled));
    for other in grid::within(world, from, tuning.radius, answers) {
        raise(world, other, Event::Dazzled { from });
    }
}

/// It keeps its whole radius for the first half of its time.
pub(super) fn fade(world: &mut World, players: &mut QueryState<(&Id, &Moves)>) {
    for id in in_id_order(players.iter(world).filter(|(_, moves)| moves.shines_until.is_some()).map(|(id, _)| *id)) {
        let (tuning, now) = (world.tuning::<MoveTuning>(id).flare, world.now());
        let Some(moves) = world.write::<Moves>(id) else { continue };
        moves.shines_until.take_if(|until| *until <= now);
        let left = moves.shines_until.map_or(0.0, |until| (until - now) as f32);
        light::set(
            world,
            id,
            Source::Flare,
            tuning.radius * (2.0 * left / tuning.shines_for.ticks().max(1) as f32).min(1.0),
        );
    }
}
