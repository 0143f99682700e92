//! The rows that time ticks.

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude as rapier;

use super::{Row, scenario, time};
use crate::sim::core::physics::{self, Body, Link, Motion, Velocity, joints};
use crate::sim::core::{Access, Cue, Id, Secs, TICK_SECS, lifecycle, step};
use crate::sim::creatures::home::Home;
use crate::sim::kinds::Kind;
use crate::sim::tuning;
use crate::{Scenario, Simulation, history};

/// Long enough for the creatures to have scanned, looked for homes and set off.
const WARM_UP_TICKS: u32 = 150;
const TIMED_TICKS: u32 = 900;

pub const ROWS: [(&str, fn() -> Row); 4] =
    [("crowd", || race("crowd")), ("centipedes", || race("centipedes")), ("rewind", rewind), ("dormant", dormant)];

/// The bot's fight with the worm boss, with and without the history that the game keeps.
fn rewind() -> Row {
    const TICKS: u32 = 3600;
    let fight = Scenario::open("worm_boss").expect("the built-in scenarios are valid").with_autopilot();
    let [mut recorded, mut plain] = [(); 2].map(|()| Simulation::new(&fight));
    history::begin(recorded.world_mut(), &fight);
    let (mut ours, mut baseline) = (Duration::ZERO, Duration::ZERO);
    for _ in 0..TICKS {
        ours += time_tick(recorded.world_mut(), history::advance);
        baseline += time_tick(plain.world_mut(), step);
    }
    Row::new("rewind", ours, baseline, TICKS)
}

/// The bot's first minutes in the cave, with and without a host of things asleep far from it.
fn dormant() -> Row {
    const TICKS: u32 = 3600;
    const SLEEPERS: [Kind; 4] = [Kind::Worm, Kind::GlowBerryPlant, Kind::Boulder, Kind::LuckyNugget];
    let cave = Scenario::open("expedition").expect("the built-in scenarios are valid").with_autopilot();
    let [mut crowded, mut plain] = [(); 2].map(|()| Simulation::new(&cave));
    for (index, kind) in (0..20_000_u16).zip(SLEEPERS.into_iter().cycle()) {
        let place = Vec2::new(f32::from(index % 200), f32::from(index / 200));
        let at = Vec2::splat(1000.0) + place * 3.0;
        let id = lifecycle::spawn(crowded.world_mut(), kind, at);
        // A worm with no home goes on looking for one, dormant or not.
        if kind == Kind::Worm {
            crowded.world_mut().attach(id, Home(at));
        }
    }
    let (mut ours, mut baseline) = (Duration::ZERO, Duration::ZERO);
    for tick in 0..WARM_UP_TICKS + TICKS {
        if tick == WARM_UP_TICKS {
            (ours, baseline) = default();
        }
        ours += time_tick(crowded.world_mut(), step);
        baseline += time_tick(plain.world_mut(), step);
    }
    Row::new("dormant", ours, baseline, TICKS)
}

pub fn time_tick(world: &mut World, tick: fn(&mut World)) -> Duration {
    time(|| {
        tick(world);
        world.clear_trackers();
        world.resource_mut::<Messages<Cue>>().clear();
    })
}

/// Against the same bodies in bare Rapier. The two run by turns, a tick each, so that a busy machine slows both alike.
fn race(name: &'static str) -> Row {
    let mut simulation = Simulation::new(&scenario(name));
    let mut full_grown = simulation.world_mut().tuning().clone();
    full_grown.centipede.torsos = full_grown.centipede.most_pieces;
    // The crowd's researchers are far from any player, and must go on working all the same.
    full_grown.researcher.unattended = Secs(1e6);
    full_grown.researcher.most_alive = 0;
    tuning::retune(simulation.world_mut(), full_grown);
    simulation.step();
    let mut bare = BareRapier::copy_of(simulation.world_mut());
    let (mut ours, mut baseline) = (Duration::ZERO, Duration::ZERO);
    for tick in 0..WARM_UP_TICKS + TIMED_TICKS {
        if tick == WARM_UP_TICKS {
            (ours, baseline) = default();
        }
        let orders = bare.orders(simulation.world_mut());
        baseline += time(|| bare.step(&orders));
        ours += time_tick(simulation.world_mut(), step);
    }
    Row::new(name, ours, baseline, TIMED_TICKS)
}

/// The simulation's walkers in a Rapier world of their own, given the same velocities and anchors, and no rules.
#[derive(Default)]
struct BareRapier {
    world: rapier::PhysicsWorld,
    walkers: BTreeMap<Id, rapier::RigidBodyHandle>,
    joints: Vec<([Id; 2], rapier::ImpulseJointHandle)>,
}

struct Orders {
    velocities: Vec<(rapier::RigidBodyHandle, Vec2)>,
    anchors: Vec<(rapier::ImpulseJointHandle, Vec2)>,
}

impl BareRapier {
    fn copy_of(world: &World) -> Self {
        let mut bare = Self::default();
        bare.world.gravity = Vec2::ZERO;
        bare.world.integration_parameters.dt = TICK_SECS;
        for id in world.ids() {
            if let (Some(body @ Body { motion: Motion::Walker | Motion::Jointed, .. }), Some(at)) =
                (world.read(id), world.position(id))
            {
                let (body, collider) = body.to_rapier(at);
                bare.walkers.insert(id, bare.world.insert(body, collider).0);
            }
        }
        for pair in world.ids().into_iter().filter_map(|id| Some([world.read::<Link>(id)?.to, id])) {
            bare.joints.push((pair, joints::join(&mut bare.world.impulse_joints, pair.map(|id| bare.walkers[&id]))));
        }
        bare
    }

    fn orders(&self, world: &World) -> Orders {
        let anchor = |[ahead, follower]: [Id; 2]| {
            let toward = |from, to| world.read::<Link>(from).filter(|link| link.to == to).map(|link| link.anchor);
            // After a hand-over our joint is the other way round.
            toward(follower, ahead).or(toward(ahead, follower).map(|anchor| -anchor))
        };
        Orders {
            velocities: self
                .walkers
                .iter()
                .filter_map(|(id, body)| Some((*body, world.read::<Velocity>(*id)?.0)))
                .collect(),
            anchors: self.joints.iter().filter_map(|(pair, joint)| Some((*joint, anchor(*pair)?))).collect(),
        }
    }

    fn step(&mut self, orders: &Orders) {
        for &(body, velocity) in &orders.velocities {
            physics::drive(&mut self.world.bodies, body, velocity);
        }
        for &(joint, anchor) in &orders.anchors {
            joints::turn(&mut self.world.impulse_joints, joint, anchor);
        }
        self.world.step();
    }
}
