//! From a world to a save.

use bevy::prelude::*;

use super::{Company, Heading, Save, SavedState, Thing};
use crate::scenario::Labels;
use crate::sim::combat::projectile;
use crate::sim::core::graph::{self, InState, StateName};
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::registry::Registry;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Dice, Fleeting, Id, LastId, Saved, Tagged, Tags};
use crate::sim::goal::Progress;
use crate::sim::items::Item;
use crate::sim::world::TileMap;

/// The tags of statuses that a save forgets. Fire is kept for the post-pass, in which a burning structure is burnt.
const FLEETING: Tags = Tags::SMOLDER.union(Tags::HAUNTED).union(Tags::GROGGY).union(Tags::ACIDINFUSED);

impl Save {
    pub fn of(world: &World, heading: Heading) -> Self {
        Self {
            heading,
            tick: world.now(),
            last_id: world.resource::<LastId>().0,
            dice: world.resource::<Dice>().clone(),
            switches: *world.resource(),
            progress: world.resource::<Progress>().clone(),
            map: world.resource::<TileMap>().to_rows(),
            tuning: world.tuning().clone(),
            company: world.resource::<Company>().clone(),
            things: world
                .ids()
                .into_iter()
                .filter(|id| is_worth_keeping(world, *id))
                .filter_map(|id| Thing::of(world, id))
                .collect(),
        }
    }
}

/// A corpse has dropped its loot already, unless it is an epic's, and a shot would have no target.
fn is_worth_keeping(world: &World, id: Id) -> bool {
    let is_corpse = graph::state_of(world, id) == Some(StateName::Death) && !world.is(id, Tags::PLAYER | Tags::EPIC);
    !is_corpse && !world.has::<Fleeting>(id) && (world.has::<Item>(id) || !projectile::is_in_flight(world, id))
}

impl Thing {
    pub(super) fn of(world: &World, id: Id) -> Option<Self> {
        let (kind, own, entity) =
            (world.kind(id)?, world.read::<Tagged>(id)?.own - FLEETING, world.entity(world.entity_of(id)?));
        let state =
            world.read::<InState>(id).filter(|_| graph::graph_of(world, id).is_some_and(|graph| graph.is_saved));
        let components = world.resource::<Registry>().components.iter().filter_map(|component| {
            let Saved(key) = component.keeping else { return None };
            Some((key.to_owned(), (component.to_save)(world, entity)?.to_json().ok()?))
        });
        Some(Self {
            id,
            kind,
            label: world.resource::<Labels>().0.get(&id).cloned(),
            // Only a ghost can have drifted further.
            at: world.position(id).map(|at| at.clamp(Vec2::splat(COORDINATE.0), Vec2::splat(COORDINATE.1))),
            tags: (own - kind.blueprint().tags).names(),
            lacks: (kind.blueprint().tags - own).names(),
            state: state.map(|state| SavedState {
                name: state.name,
                age: world.now() - state.since,
                lasts: state.lasts,
            }),
            timers: Timer::SAVED
                .into_iter()
                .filter_map(|timer| Some((timer, timers::time_left(world, id, timer)?)))
                .collect(),
            components: components.collect(),
        })
    }
}
