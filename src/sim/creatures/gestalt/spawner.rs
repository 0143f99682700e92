//! The world's one spawner, which watches the players who are under lunacy and sends gestalts to them.

use std::f32::consts::FRAC_PI_4;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::plain::Tracking;
use super::{GestaltSpawnerTuning, lunacy};
use crate::sim::core::{
    Access, Controls, Id, Kind, RegisterState, Secs, Switches, Tags, Ticks, grid, in_id_order, lifecycle,
};
use crate::sim::rules::vitals::sanity::Sanity;

pub fn plugin(app: &mut App) {
    app.state_resource::<Spawner>("gestalt_spawner");
}

#[derive(Resource, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Spawner {
    pub watched: Vec<Watch>,
    /// `None` while nobody is watched.
    pub next_round: Option<Ticks>,
}

/// How the spawner sees one player, as of this tick.
#[derive(Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Watch {
    pub player: Id,
    pub at: Vec2,
    pub is_present: bool,
    pub level: u32,
    /// The gestalts around the player, and how many the level allows.
    pub crowd: u32,
    pub cap: u32,
}

pub fn level_of(world: &World, player: Id) -> u32 {
    let (fraction, [least, middle, high]) =
        (lunacy::fraction(world, player), world.world_tuning::<GestaltSpawnerTuning>().levels);
    u32::from(fraction >= least) + u32::from(fraction > middle) + u32::from(fraction > high)
}

impl Watch {
    fn of(world: &World, player: Id) -> Option<Self> {
        let (at, level, tuning) =
            (world.position(player)?, level_of(world, player), &world.world_tuning::<GestaltSpawnerTuning>());
        Some(Self {
            player,
            at,
            level,
            is_present: lunacy::is_present(world, player),
            crowd: grid::count(world, at, tuning.crowd_range, |id| world.is(id, Tags::ANY_GESTALT)),
            cap: level.checked_sub(1).map_or(0, |index| tuning.caps[index as usize]),
        })
    }

    /// The chance that a round sends this player a gestalt.
    pub fn chance(&self, world: &World) -> f32 {
        let tuning = &world.world_tuning::<GestaltSpawnerTuning>();
        let factor = if world.resource::<Switches>().guardian_defeated { tuning.after_the_guardian } else { 1.0 };
        if self.is_present && self.crowd < self.cap { tuning.chances[self.level as usize - 1] * factor } else { 0.0 }
    }
}

pub(super) fn watch(world: &mut World, players: &mut QueryState<(&Id, &Sanity), With<Controls>>) {
    let lunatics = in_id_order(players.iter(world).filter(|(_, sanity)| sanity.is_lunatic).map(|(id, _)| *id));
    let watched: Vec<Watch> = lunatics.into_iter().filter_map(|player| Watch::of(world, player)).collect();
    let next_round = match world.resource::<Spawner>().next_round {
        _ if watched.is_empty() => None,
        Some(due) if due > world.now() => Some(due),
        _ => Some(round(world, &watched)),
    };
    *world.resource_mut() = Spawner { watched, next_round };
}

/// Returns the tick of the next.
fn round(world: &mut World, watched: &[Watch]) -> Ticks {
    let tuning = world.world_tuning::<GestaltSpawnerTuning>();
    let levels: u32 = watched.iter().filter(|watch| watch.is_present).map(|watch| watch.level).sum();
    for watch in watched.iter().filter(|watch| watch.is_present && watch.crowd < watch.cap) {
        let chance = watch.chance(world);
        if let Some(at) = world.dice().chance(chance).then(|| spawn_point(world, watch.player)).flatten() {
            let id = lifecycle::spawn(world, Kind::Gestalt, at);
            world.change(id, |tracking: &mut Tracking| {
                (tracking.player, tracking.level) = (Some(watch.player), watch.level)
            });
        }
    }
    let wait = tuning.period.0 - (levels as f32).min(tuning.most_haste.0) + world.dice().roll(tuning.jitter);
    world.now() + Secs(wait).ticks().max(1)
}

pub fn spawn_point(world: &mut World, player: Id) -> Option<Vec2> {
    let (centre, tuning) = (world.position(player)?, world.world_tuning::<GestaltSpawnerTuning>());
    let first = world.dice().heading() * world.dice().roll(tuning.distance);
    let is_in_the_way = |id| world.is(id, Tags::PLAIN_GESTALT | Tags::PLAYER);
    let mut points = grid::fan(first, FRAC_PI_4).map(|offset| centre + offset);
    points.find(|point| !grid::at_least(world, 1, *point, tuning.clearance, is_in_the_way))
}
