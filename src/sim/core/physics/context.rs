//! The Rapier context: adding and removing bodies, and copying all of it for a keyframe.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy_rapier2d::prelude::{
    RapierConfiguration, RapierContextColliders, RapierContextJoints, RapierContextSimulation, RapierRigidBodySet,
};
use bevy_rapier2d::rapier::prelude as rapier;

use super::{Handles, Rebuilds};

pub fn plugin(app: &mut App) {
    let configuration = RapierConfiguration { gravity: Vec2::ZERO, ..RapierConfiguration::new(1.0) };
    let context = app.world_mut().spawn((RapierContextSimulation::default(), configuration)).id();
    app.insert_resource(ContextEntity(context)).init_resource::<Handles>();
}

#[derive(Resource)]
struct ContextEntity(Entity);

#[derive(QueryData)]
#[query_data(mutable)]
pub struct Rapier {
    simulation: &'static mut RapierContextSimulation,
    bodies: &'static mut RapierRigidBodySet,
    colliders: &'static mut RapierContextColliders,
    joints: &'static mut RapierContextJoints,
}

impl RapierItem<'_, '_> {
    pub fn insert(&mut self, (body, collider): (rapier::RigidBody, rapier::Collider)) -> rapier::RigidBodyHandle {
        self.forget_the_scenery_if(body.is_fixed());
        let handle = self.bodies.bodies.insert(body);
        self.colliders.colliders.insert_with_parent(collider, handle, &mut self.bodies.bodies);
        handle
    }

    /// Rapier 0.35 keeps a list of the fixed colliders for fast bodies to sweep against, and renews it only if one is fast on
    /// the very step of a change. A stale list makes it panic.
    fn forget_the_scenery_if(&mut self, has_changed: bool) {
        if has_changed {
            self.simulation.ccd_solver = default();
        }
    }

    pub fn impulse_joints(&mut self) -> &mut rapier::ImpulseJointSet {
        &mut self.joints.impulse_joints
    }

    /// Adds a collider that belongs to the ground rather than to a thing.
    pub fn insert_terrain(&mut self, collider: rapier::Collider) {
        self.forget_the_scenery_if(true);
        self.colliders.colliders.insert(collider);
    }

    pub fn remove(&mut self, handle: rapier::RigidBodyHandle) {
        self.forget_the_scenery_if(self.bodies.bodies.get(handle).is_some_and(rapier::RigidBody::is_fixed));
        let joints = &mut *self.joints;
        self.bodies.bodies.remove(
            handle,
            &mut self.simulation.islands,
            &mut self.colliders.colliders,
            &mut joints.impulse_joints,
            &mut joints.multibody_joints,
            true,
        );
    }
}

/// Everything in Rapier that outlives a step, contacts included.
pub struct RapierCopy {
    sets: (RapierRigidBodySet, RapierContextColliders, RapierContextJoints),
    islands: rapier::IslandManager,
    broad_phase: rapier::DefaultBroadPhase,
    narrow_phase: rapier::NarrowPhase,
    handles: Handles,
    rebuilds: Rebuilds,
}

impl RapierCopy {
    pub fn take(world: &World) -> Self {
        let (simulation, bodies, colliders, joints) = world.entity(world.resource::<ContextEntity>().0).components::<(
            &RapierContextSimulation,
            &RapierRigidBodySet,
            &RapierContextColliders,
            &RapierContextJoints,
        )>();
        Self {
            sets: (bodies.clone(), colliders.clone(), joints.clone()),
            islands: simulation.islands.clone(),
            broad_phase: simulation.broad_phase.clone(),
            narrow_phase: simulation.narrow_phase.clone(),
            handles: world.resource::<Handles>().clone(),
            rebuilds: world.resource::<Rebuilds>().clone(),
        }
    }

    /// Guessed on the high side: a body has a collider, a place in the broad phase, and perhaps a joint.
    pub fn bytes(&self) -> usize {
        2048 * self.sets.1.colliders.len() + 1024 * self.narrow_phase.contact_pairs().count()
    }

    pub fn restore(&self, world: &mut World) {
        // The pipeline and the CCD solver hold only scratch space, and start afresh.
        let mut simulation = RapierContextSimulation::default();
        simulation.islands = self.islands.clone();
        simulation.broad_phase = self.broad_phase.clone();
        simulation.narrow_phase = self.narrow_phase.clone();
        world.entity_mut(world.resource::<ContextEntity>().0).insert((simulation, self.sets.clone()));
        world.insert_resource(self.handles.clone());
        world.insert_resource(self.rebuilds.clone());
    }
}
