//! The attacks that a wind-up gives away, which the view draws and the bot steps out of.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Id, TICK_SECS, Ticks};

pub fn plugin(app: &mut App) {
    app.init_resource::<Warnings>();
}

/// The dash that a thing's present state makes.
pub struct DashPlan {
    /// The tick of the state on which it starts.
    pub start: Ticks,
    pub ticks: Ticks,
    pub speed: f32,
    /// How near to its line a player is struck.
    pub reach: f32,
}

/// A dash that is coming, or under way.
#[derive(Serialize, Deserialize, Clone, Copy)]
pub struct ComingDash {
    pub starts_in: Ticks,
    /// What is left of it, along the dasher's facing.
    pub length: f32,
    #[serde(default)]
    pub reach: f32,
}

/// A blow at close quarters that its wind-up gives away.
#[derive(Serialize, Deserialize, Clone, Copy)]
pub struct ComingBlow {
    /// How near to its middle a player's must be.
    pub reach: f32,
    pub lands_in: Ticks,
}

type Foresight<T> = fn(&World, Id) -> Option<T>;

#[derive(Resource, Default)]
struct Warnings {
    dashes: Vec<Foresight<DashPlan>>,
    blows: Vec<Foresight<ComingBlow>>,
}

pub trait Warn {
    fn warn_of_dash(&mut self, plan: Foresight<DashPlan>) -> &mut Self;
    fn warn_of_blow(&mut self, blow: Foresight<ComingBlow>) -> &mut Self;
}

impl Warn for App {
    fn warn_of_dash(&mut self, plan: Foresight<DashPlan>) -> &mut Self {
        self.world_mut().resource_mut::<Warnings>().dashes.push(plan);
        self
    }

    fn warn_of_blow(&mut self, blow: Foresight<ComingBlow>) -> &mut Self {
        self.world_mut().resource_mut::<Warnings>().blows.push(blow);
        self
    }
}

pub fn coming_blow(world: &World, id: Id) -> Option<ComingBlow> {
    world.resource::<Warnings>().blows.iter().find_map(|blow| blow(world, id))
}

pub fn coming_dash(world: &World, id: Id) -> Option<ComingDash> {
    let DashPlan { start, ticks, speed, reach } =
        world.resource::<Warnings>().dashes.iter().find_map(|plan| plan(world, id))?;
    let (place, now) = (world.read::<InState>(id)?, world.now());
    let (starts_at, ends_at) = (place.tick_at(start), place.tick_at(start + ticks));
    let left = ends_at.checked_sub(now.max(starts_at))?;
    Some(ComingDash { starts_in: starts_at.saturating_sub(now), length: left as f32 * speed * TICK_SECS, reach })
}
