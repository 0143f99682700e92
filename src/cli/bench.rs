//! `lurelight bench`: our cost against a baseline's, as a ratio within one run.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude as rapier;
use serde::Serialize;

use crate::sim::core::physics::{self, Body, Motion, Velocity};
use crate::sim::core::{Access, Cue, Id, TICK_SECS};
use crate::{Scenario, Simulation};

const CROWD: &str = include_str!("../../assets/scenarios/bench/crowd.toml");
/// Long enough for the worms to have scanned, looked for homes and set off.
const WARM_UP_TICKS: u32 = 150;
const TIMED_TICKS: u32 = 900;

#[derive(Serialize)]
struct Row {
    name: &'static str,
    ours_ms: f64,
    baseline_ms: f64,
    ratio: f64,
}

pub fn run(json: bool, out: &mut impl Write) -> io::Result<()> {
    if !json {
        writeln!(out, "{:8} {:>10} {:>12} {:>7}", "name", "ours ms", "baseline ms", "ratio")?;
    }
    let lights =
        std::iter::once_with(|| lights().inspect_err(|cause| eprintln!("note: `lights` is skipped: {cause}")).ok());
    for row in std::iter::once(crowd()).chain(lights.flatten()) {
        match json {
            true => writeln!(out, "{}", serde_json::to_string(&row)?)?,
            false => {
                writeln!(out, "{:8} {:>10.3} {:>12.3} {:>7.2}", row.name, row.ours_ms, row.baseline_ms, row.ratio)?
            }
        }
    }
    Ok(())
}

impl Row {
    fn new(name: &'static str, ours: Duration, baseline: Duration, runs: u32) -> Self {
        let each = |total: Duration| total.as_secs_f64() * 1000.0 / f64::from(runs);
        Self { name, ours_ms: each(ours), baseline_ms: each(baseline), ratio: ours.div_duration_f64(baseline) }
    }
}

/// The same scene by turns: with a post's light on each of its 500 stones, and on only one of them.
#[cfg(feature = "client")]
fn lights() -> Result<Row, String> {
    use crate::sim::kinds::Kind;
    use crate::sim::world::light::{self, Source};

    const ROUNDS: u32 = 10;
    const FRAMES: u32 = 4;
    let scene = include_str!("../../assets/scenarios/bench/lights.toml");
    let mut frames = crate::client::desktop::frames::Frames::of(
        Scenario::parse("lights", scene).expect("the built-in scenarios are valid"),
    )?;
    let mut time_with = |count: usize| {
        let world = frames.world_mut();
        let (stones, radius) = (
            world.ids().into_iter().filter(|id| world.kind(*id) == Some(Kind::Stone)),
            world.tuning().lantern_post.light,
        );
        for (index, id) in stones.collect::<Vec<_>>().into_iter().enumerate() {
            light::set(world, id, Source::Paper, if index < count { radius } else { 0.0 });
        }
        // The first frame after a change is not timed.
        frames.draw();
        time(|| (0..FRAMES).for_each(|_| frames.draw()))
    };
    let rounds: Vec<_> = (0..=ROUNDS).map(|_| (time_with(500), time_with(1))).collect();
    let warm = || rounds.iter().skip(1);
    Ok(Row::new("lights", warm().map(|round| round.0).sum(), warm().map(|round| round.1).sum(), ROUNDS * FRAMES))
}

#[cfg(not(feature = "client"))]
fn lights() -> Result<Row, String> {
    Err("this build has no `client` feature".into())
}

/// The two run by turns, a tick each, so that a busy machine slows both alike.
fn crowd() -> Row {
    let mut simulation = Simulation::new(&Scenario::parse("crowd", CROWD).expect("the built-in scenarios are valid"));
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
    Row::new("crowd", ours, baseline, TIMED_TICKS)
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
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
