//! Rapier, fed from plain components.
//!
//! bevy_rapier2d owns the context and steps it. Its own component sync depends on query order and cannot be
//! restored, so this module copies bodies in, in `Id` order, and reads the moving ones back.

mod body;
mod context;
pub mod joints;

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;
use bevy_rapier2d::prelude::{NoUserData, PhysicsSet, RapierContextInitialization, RapierPhysicsPlugin};
use bevy_rapier2d::prelude::{RapierRigidBodySet, TimestepMode};
use bevy_rapier2d::rapier::prelude::{ImpulseJointHandle, RigidBodyHandle, RigidBodySet};

pub use self::body::{Body, BodyTuning, Layers, Motion, Velocity};
pub use self::context::{Rapier, RapierCopy};
pub use self::joints::Link;
use super::dormancy::{DormancyTest, Dormant, Sleepless};
use super::grid::Grid;
use super::id::IdIndex;
use super::limits::BODY_RADIUS;
use super::navigation::obstacles;
use super::{Access, Id, Overlay, Phase, Position, RegisterState, RuleQueries, Saved, Sent, TICK_SECS, Tagged, Tick};

pub fn plugin(app: &mut App) {
    let rapier = RapierPhysicsPlugin::<NoUserData>::default()
        .in_schedule(Tick)
        .with_custom_initialization(RapierContextInitialization::NoAutomaticRapierContext)
        .with_physics_sets_systems([PhysicsSet::StepSimulation].into_iter().collect());
    app.init_resource::<Time>()
        .insert_resource(TimestepMode::Fixed { dt: TICK_SECS, substeps: 1 })
        .add_plugins((rapier, context::plugin))
        .init_resource::<Rebuilds>()
        .init_resource::<Stepping>()
        .trait_component::<Body>("body", Sent::to_all())
        .editable_component::<Velocity>(Saved("velocity"), Sent::never())
        .state_component::<Link>(Saved("joint"), Sent::never())
        .configure_sets(Tick, PhysicsSet::StepSimulation.in_set(Phase::Physics))
        .add_systems(
            Tick,
            (
                (find_the_airborne.pipe(rebuild_bodies), joints::sync, write_velocities)
                    .chain()
                    .before(PhysicsSet::StepSimulation),
                read_positions.after(PhysicsSet::StepSimulation),
            )
                .in_set(Phase::Physics),
        );
}

/// Things whose Rapier body no longer matches their components.
#[derive(Resource, Clone, Default)]
struct Rebuilds(BTreeSet<Id>);

/// Which Rapier body each thing has. Fixed ones are kept apart, so that they cost nothing per tick.
#[derive(Resource, Clone, Default)]
struct Handles {
    fixed: BTreeMap<Id, RigidBodyHandle>,
    moving: MovingBodies,
    /// By the thing that has the `Link`.
    joints: BTreeMap<Id, ImpulseJointHandle>,
}

/// In `Id` order. It is gone through on every tick, which is far quicker for a list than for a tree.
#[derive(Clone, Default)]
struct MovingBodies(Vec<(Id, RigidBodyHandle)>);

impl MovingBodies {
    fn place_of(&self, id: Id) -> Result<usize, usize> {
        self.0.binary_search_by_key(&id, |(other, _)| *other)
    }

    fn get(&self, id: Id) -> Option<RigidBodyHandle> {
        self.place_of(id).ok().map(|place| self.0[place].1)
    }

    fn remove(&mut self, id: Id) -> Option<RigidBodyHandle> {
        self.place_of(id).ok().map(|place| self.0.remove(place).1)
    }

    fn insert(&mut self, id: Id, handle: RigidBodyHandle) {
        let (Ok(place) | Err(place)) = self.place_of(id);
        self.0.insert(place, (id, handle));
    }
}

/// The bodies of the step that is under way, so that each is looked up once. Scratch space, not state.
#[derive(Resource, Default)]
struct Stepping(Vec<(Id, Entity, RigidBodyHandle)>);

/// Has Rapier's copy of this thing made anew, or dropped, before the next step.
pub fn rebuild(world: &mut World, id: Id) {
    world.resource_mut::<Rebuilds>().0.insert(id);
    obstacles::index(world, id);
}

/// What has been made, moved by fiat or given another body since the last step, in order.
pub fn arrivals(world: &World) -> Vec<Id> {
    world.resource::<Rebuilds>().0.iter().copied().collect()
}

/// Gives it this body, at its overlay's scale.
pub fn set_body(world: &mut World, id: Id, body: Body) {
    let scale = Overlay::of(world, id).and_then(|overlay| overlay.scale);
    replace_body(world, id, scale.map_or(body, |scale| scaled(body, scale)));
}

pub fn rescale(world: &mut World, id: Id, factor: f32) {
    change_body(world, id, |body| *body = scaled(*body, factor));
}

fn scaled(body: Body, factor: f32) -> Body {
    Body { radius: (body.radius * factor).clamp(BODY_RADIUS.0, BODY_RADIUS.1), ..body }
}

/// Changes the body that it has, if any.
pub fn change_body(world: &mut World, id: Id, change: impl FnOnce(&mut Body)) {
    if let Some(mut body) = world.read(id).copied() {
        change(&mut body);
        replace_body(world, id, body);
    }
}

fn replace_body(world: &mut World, id: Id, body: Body) {
    if world.read::<Body>(id) != Some(&body) {
        world.attach(id, body);
        rebuild(world, id);
    }
}

/// A jointed body cannot be moved by fiat without tearing what it is part of.
pub fn is_jointed(world: &World, id: Id) -> bool {
    world.read::<Body>(id).is_some_and(|body| body.motion == Motion::Jointed)
}

/// Whether it crosses water and void.
pub fn flies(world: &World, id: Id) -> bool {
    world.read::<Body>(id).is_some_and(|body| body.layer == Layers::FLYERS)
}

pub fn radius(world: &World, id: Id) -> f32 {
    world.read::<Body>(id).map_or(0.0, |body| body.radius)
}

/// Among those whose bodies are to be made anew, in order.
fn find_the_airborne(world: &World) -> Vec<Id> {
    let is_airborne = world.resource::<RuleQueries>().is_airborne;
    world.resource::<Rebuilds>().0.iter().copied().filter(|id| is_airborne(world, *id)).collect()
}

fn rebuild_bodies(
    In(airborne): In<Vec<Id>>,
    mut rebuilds: ResMut<Rebuilds>,
    mut handles: ResMut<Handles>,
    mut rapier: Single<Rapier>,
    id_index: Res<IdIndex>,
    dormancy: DormancyTest,
    things: Query<(&Body, &Position, &Tagged, Has<Dormant>, Has<Sleepless>)>,
) {
    let is_far = dormancy.test();
    for id in std::mem::take(&mut rebuilds.0) {
        if let Some(handle) = handles.moving.remove(id).or_else(|| handles.fixed.remove(&id)) {
            rapier.remove(handle);
        }
        let Some((&body, position, tags, is_dormant, is_sleepless)) =
            id_index.get(id).and_then(|entity| things.get(entity).ok())
        else {
            continue;
        };
        if airborne.binary_search(&id).is_ok() {
            continue;
        }
        let body = match body.motion {
            // A jointed creature sleeps a piece at a time, and must leave no gap. A fixed body costs nothing per tick.
            Motion::Jointed if is_dormant => Body { motion: Motion::Fixed, ..body },
            Motion::Jointed => body,
            _ if is_dormant => continue,
            // It is about to go dormant. Rapier's tables never shrink, and some steps scan all of them.
            _ if !is_sleepless && is_far.as_ref().is_some_and(|is_far| is_far(position.0)) => {
                rebuilds.0.insert(id);
                continue;
            }
            _ => body,
        };
        let handle = rapier.insert(body.while_tagged(tags.all()).to_rapier(position.0));
        match body.motion {
            Motion::Fixed => _ = handles.fixed.insert(id, handle),
            _ => handles.moving.insert(id, handle),
        }
    }
}

fn write_velocities(
    handles: Res<Handles>,
    id_index: Res<IdIndex>,
    mut set: Single<&mut RapierRigidBodySet>,
    mut stepping: ResMut<Stepping>,
    velocities: Query<&Velocity>,
) {
    stepping.0.clear();
    for &(id, handle) in &handles.moving.0 {
        let Some(entity) = id_index.get(id) else { continue };
        stepping.0.push((id, entity, handle));
        if let Ok(velocity) = velocities.get(entity) {
            drive(&mut set.bodies, handle, velocity.0);
        }
    }
}

/// Writing wakes a body, so one that already agrees is left alone.
#[inline]
pub fn drive(bodies: &mut RigidBodySet, handle: RigidBodyHandle, velocity: Vec2) {
    if bodies[handle].linvel() != velocity {
        let body = &mut bodies[handle];
        body.set_linvel(velocity, true);
        body.set_soft_ccd_prediction(velocity.length() * TICK_SECS);
    }
}

fn read_positions(
    stepping: Res<Stepping>,
    set: Single<&RapierRigidBodySet>,
    mut grid: ResMut<Grid>,
    mut things: Query<(&Body, &mut Position, &mut Velocity)>,
) {
    for &(id, entity, handle) in &stepping.0 {
        let rigid = &set.bodies[handle];
        let Ok((body, mut position, mut velocity)) = things.get_mut(entity) else { continue };
        if position.0 != rigid.translation() {
            position.0 = rigid.translation();
            grid.set(id, Some(position.0));
        }
        if body.motion == Motion::Loose && velocity.0 != Vec2::ZERO {
            velocity.0 = rigid.linvel();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;
    use crate::sim::core::dormancy::DormancyTuning;
    use crate::sim::core::{Kind, lifecycle};

    fn has_a_body(simulation: &mut Simulation, id: Id) -> bool {
        simulation.world_mut().resource::<Handles>().fixed.contains_key(&id)
    }

    #[test]
    fn a_thing_made_far_away_gets_no_body_until_it_wakes() {
        let mut simulation =
            Simulation::of("world.dormancy = true\nspawn = [{ kind = 'player' }, { kind = 'boulder', at = [200, 0] }]");
        simulation.step();
        assert!(!has_a_body(&mut simulation, Id(2)));
        lifecycle::teleport(simulation.world_mut(), Id(1), Vec2::new(195.0, 0.0));
        (0..2).for_each(|_| simulation.step());
        assert!(has_a_body(&mut simulation, Id(2)));
    }

    #[test]
    fn a_far_thing_that_a_player_nears_before_it_sleeps_gets_its_body() {
        let mut simulation = Simulation::of("world.dormancy = true\nspawn = [{ id = 'p', kind = 'player' }]");
        simulation.act("who = 'p'\ndo = 'walk'\nto = [1, 0]").unwrap();
        (0..10).for_each(|_| simulation.step());
        let world = simulation.world_mut();
        let brink =
            world.position(Id(1)).unwrap() + Vec2::X * (world.world_tuning::<DormancyTuning>().sleep_beyond + 0.01);
        let boulder = lifecycle::spawn(world, Kind::Boulder, brink);
        (0..2).for_each(|_| simulation.step());
        assert!(has_a_body(&mut simulation, boulder));
    }

    #[test]
    fn a_giant_crosses_a_skeleton_and_a_player_does_not() {
        for (layer, mask, crosses) in [
            (Layers::CHARACTERS, Layers::STANDARD, false),
            (Layers::GIANTS, Layers::STANDARD - Layers::SMALLOBSTACLES, true),
        ] {
            let mut simulation =
                Simulation::of("spawn = [{ id = 'p', kind = 'player' }, { kind = 'skeleton', at = [2, 0] }]");
            let body = *simulation.world_mut().read::<Body>(Id(1)).unwrap();
            set_body(simulation.world_mut(), Id(1), Body { layer, mask, ..body });
            simulation.act("who = 'p'\ndo = 'walk'\nto = [1, 0]").unwrap();
            (0..30).for_each(|_| simulation.step());
            assert_eq!(simulation.snapshot().entities[0].at[0] > 2.0, crosses);
        }
    }
}
