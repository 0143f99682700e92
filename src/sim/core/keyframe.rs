//! Exact copies of the whole simulation, and the hash that tells two of them apart.

use bevy::prelude::*;
use xxhash_rust::xxh3::Xxh3;

use super::id::IdIndex;
use super::navigation::obstacles::Obstacles;
use super::physics::RapierCopy;
use super::registry::{ComponentFinder, Registry, StoredComponent, StoredResource};
use super::{Access, Id, graph, grid, lifecycle, timers};

/// The simulation at one tick, held in memory. Restoring it runs no rule.
pub struct Keyframe {
    state: PlainState,
    rapier: RapierCopy,
}

struct PlainState {
    resources: Vec<Box<dyn StoredResource>>,
    things: Vec<(Id, Vec<Box<dyn StoredComponent>>)>,
}

impl PlainState {
    fn copy(world: &World) -> Self {
        let registry = world.resource::<Registry>();
        let mut finder = ComponentFinder::new(world);
        let copy_thing = |id| {
            let (entity, present) = finder.find(id)?;
            Some((id, present.iter().filter_map(|component| (component.copy)(entity)).collect()))
        };
        Self {
            resources: registry.resources.iter().map(|resource| (resource.copy)(world)).collect(),
            things: world.ids().into_iter().filter_map(copy_thing).collect(),
        }
    }
}

impl Keyframe {
    pub(crate) fn take(world: &World) -> Self {
        Self { state: PlainState::copy(world), rapier: RapierCopy::take(world) }
    }

    /// The memory that it takes, guessed on the high side.
    pub(crate) fn bytes(&self) -> usize {
        const RESOURCES: usize = 128 << 10;
        /// A box, the allocator's header, and a share of the lists that some components own.
        const OVERHEAD: usize = 80;
        let components = self.state.things.iter().flat_map(|(_, components)| components);
        RESOURCES + self.rapier.bytes() + components.map(|it| size_of_val(&**it) + OVERHEAD).sum::<usize>()
    }

    /// The same moment, with its entities stored, and so respawned, in the opposite order.
    /// No rule may notice the difference: use it to prove that.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        self.state.things.reverse();
        self
    }

    pub(crate) fn restore(&self, world: &mut World) {
        let present: Vec<Entity> = world.ids().into_iter().filter_map(|id| world.entity_of(id)).collect();
        for entity in present {
            world.despawn(entity);
        }
        world.insert_resource(IdIndex::default());
        world.insert_resource(grid::Grid::default());
        world.insert_resource(Obstacles::default());
        world.insert_resource(timers::TimerAgenda::default());
        world.insert_resource(graph::StateAgenda::default());

        for resource in &self.state.resources {
            resource.insert_into(world);
        }
        for (id, components) in &self.state.things {
            let mut entity = world.spawn_empty();
            for component in components {
                component.insert_into(&mut entity);
            }
            let entity = entity.id();
            world.resource_mut::<IdIndex>().set(*id, Some(entity));
            lifecycle::index(world, *id);
        }
        self.rapier.restore(world);
    }
}

/// A digest of all registered state.
pub fn hash(world: &World) -> u64 {
    const INFALLIBLE: &str = "state is plain data, and a hasher never refuses bytes";
    let state = PlainState::copy(world);
    let mut hasher = Xxh3::new();
    for resource in &state.resources {
        resource.write_json(&mut hasher).expect(INFALLIBLE);
    }
    for component in state.things.iter().flat_map(|(_, components)| components) {
        component.write_json(&mut hasher).expect(INFALLIBLE);
    }
    hasher.digest()
}
