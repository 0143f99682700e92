//! An index of the bodies that stand still, which are the ones that a walker plans its way round.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::geometry::cells_along;
use crate::sim::core::physics::{Body, Layers, Motion};
use crate::sim::core::{Access, Id, RegisterState, Ticks};

pub fn plugin(app: &mut App) {
    app.init_resource::<Obstacles>().state_resource::<LastOpening>("last_opening");
}

const CELL: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Obstacle {
    pub id: Id,
    pub at: Vec2,
    pub body: Body,
}

/// An index, not state: a restore rebuilds it. Unlike Rapier, it holds dormant things too.
#[derive(Resource, Default)]
pub struct Obstacles {
    by_id: HashMap<Id, Obstacle>,
    by_cell: HashMap<IVec2, Vec<Obstacle>>,
}

/// The last tick on which an obstacle left its place. A way that was planned before then may no longer be the best.
#[derive(Resource, Serialize, Deserialize, Clone, Copy, Default)]
pub struct LastOpening(pub Option<Ticks>);

impl Obstacle {
    fn of(world: &World, id: Id) -> Option<Self> {
        let stops_walkers =
            |body: &&Body| body.motion == Motion::Fixed && body.mask.intersects(Layers::CHARACTERS | Layers::GIANTS);
        Some(Self { id, body: *world.read(id).filter(stops_walkers)?, at: world.position(id)? })
    }

    fn cells(self) -> impl Iterator<Item = IVec2> {
        cells_along(self.at / CELL, self.at / CELL, self.body.radius / CELL)
    }
}

impl Obstacles {
    /// All that come within `margin` of a line, and some more. There are repeats, and no rule may depend on the order.
    pub fn near(&self, from: Vec2, to: Vec2, margin: f32) -> impl Iterator<Item = &Obstacle> {
        cells_along(from / CELL, to / CELL, margin / CELL).filter_map(|cell| self.by_cell.get(&cell)).flatten()
    }

    fn insert(&mut self, obstacle: Obstacle) {
        self.by_id.insert(obstacle.id, obstacle);
        obstacle.cells().for_each(|cell| self.by_cell.entry(cell).or_default().push(obstacle));
    }

    fn remove(&mut self, obstacle: Obstacle) {
        self.by_id.remove(&obstacle.id);
        for cell in obstacle.cells() {
            if let Some(list) = self.by_cell.get_mut(&cell)
                && let Some(place) = list.iter().rposition(|other| other.id == obstacle.id)
            {
                list.swap_remove(place);
            }
        }
    }
}

/// Makes the index agree with a thing's body and position.
pub fn index(world: &mut World, id: Id) {
    let (old, new) = (world.resource::<Obstacles>().by_id.get(&id).copied(), Obstacle::of(world, id));
    if old == new {
        return;
    }
    if let Some(old) = old {
        world.resource_mut::<Obstacles>().remove(old);
        world.insert_resource(LastOpening(Some(world.now())));
    }
    if let Some(new) = new {
        world.resource_mut::<Obstacles>().insert(new);
    }
}
