//! Where a bouncing shot goes next.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::Flight;
use crate::sim::core::limits::Limit;
use crate::sim::core::{Access, Effect, Event, Id, Secs, Tags, grid, raise};
use crate::sim::rules::combat::rules::Pair;
use crate::sim::rules::items::weapons::ArsenalTuning;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct BounceTuning {
    pub pause: Secs,
    #[reflect(@Limit(1.0, 100.0))]
    pub speed: f32,
    pub range: f32,
}

const SPARED: Tags = Tags::PLAYER.union(Tags::COMPANION).union(Tags::WALL).union(Tags::HIDING);

/// Aims it anew, and returns whether there was anyone to aim at.
pub(super) fn fly_on(world: &mut World, id: Id, flight: &mut Flight, at: Vec2) -> bool {
    let tuning = world.tuning::<ArsenalTuning>(id).bounce;
    let Some(next) = flight.attacker(world, id).and_then(|attacker| choose(world, attacker, flight, at, tuning.range))
    else {
        return false;
    };
    (flight.target, flight.origin, flight.rests_until, flight.missile.speed) = (next, at, None, tuning.speed);
    raise(world, id, Event::Effect { effect: Effect::Bounce });
    true
}

fn choose(world: &World, attacker: Id, flight: &Flight, at: Vec2, range: f32) -> Option<Id> {
    let last_struck = |id: Id| flight.struck.iter().rposition(|struck| *struck == id);
    let suits = |pair: Pair<World>| {
        let it = &pair.it;
        let is_scenery =
            flight.first_was_hostile && !it.is_mobile && !it.is(Tags::HOSTILE) && last_struck(it.id).is_none();
        it.is_fighter && !it.is(SPARED) && !is_scenery && pair.targetable().is_ok() && !pair.is_ally()
    };
    let candidates =
        grid::within(world, at, range, |id| id != flight.target && Pair::of(world, attacker, id).is_ok_and(suits));
    // They come nearest first, and the first of equals wins.
    candidates.into_iter().min_by_key(|&id| {
        let is_new_and_unlike = last_struck(id).is_none() && world.kind(id) != world.kind(flight.target);
        (!world.is(id, Tags::HOSTILE), last_struck(id), is_new_and_unlike)
    })
}
