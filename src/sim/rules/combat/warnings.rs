//! The attacks that a wind-up gives away, which the view draws and the bot steps out of.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Id, TICK_SECS, Ticks};

pub fn plugin(app: &mut App) {
    app.init_resource::<Dashers>();
}

/// The dash that a thing's present state makes.
pub struct DashPlan {
    /// The tick of the state on which it starts.
    pub start: Ticks,
    pub ticks: Ticks,
    pub speed: f32,
}

/// A dash that is coming, or under way.
#[derive(Serialize, Deserialize, Clone, Copy)]
pub struct ComingDash {
    pub starts_in: Ticks,
    /// What is left of it, along the dasher's facing.
    pub length: f32,
}

type Planner = fn(&World, Id) -> Option<DashPlan>;

#[derive(Resource, Default)]
struct Dashers(Vec<Planner>);

pub trait WarnOfDash {
    fn warn_of_dash(&mut self, planner: Planner) -> &mut Self;
}

impl WarnOfDash for App {
    fn warn_of_dash(&mut self, planner: Planner) -> &mut Self {
        self.world_mut().resource_mut::<Dashers>().0.push(planner);
        self
    }
}

pub fn coming_dash(world: &World, id: Id) -> Option<ComingDash> {
    let DashPlan { start, ticks, speed } = world.resource::<Dashers>().0.iter().find_map(|plan| plan(world, id))?;
    let (place, now) = (world.read::<InState>(id)?, world.now());
    let (starts_at, ends_at) = (place.tick_at(start), place.tick_at(start + ticks));
    let left = ends_at.checked_sub(now.max(starts_at))?;
    Some(ComingDash { starts_in: starts_at.saturating_sub(now), length: left as f32 * speed * TICK_SECS })
}
