//! Where a wave of invaders comes up, and how many of it there is room for.

use bevy::prelude::*;

use super::{InvaderTuning, Invasion};
use crate::sim::core::Effect::WorkWave;
use crate::sim::core::graph::StateName::Emerge;
use crate::sim::core::graph::{self, Cause, cue};
use crate::sim::core::{Access, Id, Kind, TileMap, grid, lifecycle};
use crate::sim::creatures::invader::researcher::ResearcherTuning;
use crate::sim::rules::vitals::health;

pub fn send(world: &mut World, id: Id, centre: Vec2, wave: [(Kind, u32); 2]) {
    const TRIES: usize = 24;
    let tuning = world.tuning::<ResearcherTuning>(id);
    let is_ours =
        |other| world.read::<Invasion>(other).is_some_and(|it| it.target == Some(id)) && health::is_alive(world, other);
    let room = tuning.most_alive.saturating_sub(grid::count(
        world,
        centre,
        world.tuning::<InvaderTuning>(id).lost_beyond,
        is_ours,
    ));
    cue(WorkWave)(world, id);
    for kind in wave.into_iter().flat_map(|(kind, count)| std::iter::repeat_n(kind, count as usize)).take(room as usize)
    {
        let spot = (0..TRIES).find_map(|_| {
            let point = centre + world.dice().heading() * world.dice().roll(tuning.arrive);
            let map = world.resource::<TileMap>();
            (map.has_room(point, 0.6) && map.is_clear(point, centre)).then_some(point)
        });
        if let Some(at) = spot {
            let invader = lifecycle::spawn(world, kind, at);
            world.change(invader, |invasion: &mut Invasion| invasion.target = Some(id));
            graph::enter(world, invader, Emerge, Cause::Spawned);
        }
    }
}
