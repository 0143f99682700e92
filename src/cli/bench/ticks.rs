//! The rows that time ticks, against the same bodies in bare Rapier.

use std::time::Duration;

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude as rapier;

use super::{Row, scenario, time};
use crate::Simulation;
use crate::sim::core::physics::{self, Body, Motion, Velocity};
use crate::sim::core::{Access, Cue, Id, TICK_SECS};

/// Long enough for the creatures to have scanned, looked for homes and set off.
const WARM_UP_TICKS: u32 = 150;
const TIMED_TICKS: u32 = 900;

pub fn rows() -> impl Iterator<Item = Row> {
    ["crowd"].into_iter().map(race)
}

/// The two run by turns, a tick each, so that a busy machine slows both alike.
fn race(name: &'static str) -> Row {
    let mut simulation = Simulation::new(&scenario(name));
    let mut bare = BareRapier::copy_of(simulation.world_mut());
    let (mut ours, mut baseline) = (Duration::ZERO, Duration::ZERO);
    for tick in 0..WARM_UP_TICKS + TIMED_TICKS {
        if tick == WARM_UP_TICKS {
            (ours, baseline) = default();
        }
        let orders = bare.orders(simulation.world_mut());
        baseline += time(|| bare.step(&orders));
        ours += time(|| {
            simulation.step();
            simulation.world_mut().resource_mut::<Messages<Cue>>().clear();
        });
    }
    Row::new(name, ours, baseline, TIMED_TICKS)
}

/// The simulation's walkers in a Rapier world of their own, given the same velocities and no rules.
#[derive(Default)]
struct BareRapier {
    world: rapier::PhysicsWorld,
    walkers: Vec<(Id, rapier::RigidBodyHandle)>,
}

impl BareRapier {
    fn copy_of(world: &World) -> Self {
        let mut bare = Self::default();
        bare.world.gravity = Vec2::ZERO;
        bare.world.integration_parameters.dt = TICK_SECS;
        for id in world.ids() {
            if let (Some(body @ Body { motion: Motion::Walker, .. }), Some(at)) = (world.read(id), world.position(id)) {
                let (body, collider) = body.to_rapier(at);
                bare.walkers.push((id, bare.world.insert(body, collider).0));
            }
        }
        bare
    }

    fn orders(&self, world: &World) -> Vec<Vec2> {
        self.walkers
            .iter()
            .map(|(id, _)| world.read::<Velocity>(*id).map_or(Vec2::ZERO, |velocity| velocity.0))
            .collect()
    }

    fn step(&mut self, orders: &[Vec2]) {
        for (&(_, handle), &velocity) in self.walkers.iter().zip(orders) {
            physics::drive(&mut self.world.bodies, handle, velocity);
        }
        self.world.step();
    }
}
