//! The rows that time ticks.

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude as rapier;

use super::{Row, played_by_the_bot, scenario, text_of, time};
use crate::sim::core::physics::{self, Body, Link, Motion, Velocity, joints};
use crate::sim::core::tuning::{self, Tuning};
use crate::sim::core::{Access, Cue, Dice, Id, Kind, LastId, TICK_SECS, lifecycle, step};
use crate::sim::creatures::centipede::CentipedeTuning;
use crate::sim::rules::home::Home;
use crate::{Scenario, Simulation, history};

/// Long enough for the creatures to have scanned, looked for homes and set off.
const WARM_UP_TICKS: u32 = 150;
pub const TIMED_TICKS: u32 = 900;
/// The bot's games have short ticks, so more of them are timed.
const BOT_TICKS: u32 = 3600;

pub const ROWS: [(&str, fn() -> Row); 6] = [
    ("crowd", || race("crowd", &crowd(10))),
    ("scaling", scaling),
    ("centipedes", || race("centipedes", &scenario("centipedes"))),
    ("rewind", rewind),
    ("dormant", dormant),
    ("paths", super::paths::row),
];

/// So many thousands of creatures, on as much more ground as keeps their density.
fn crowd(thousands: u8) -> Scenario {
    let mut file: toml::Table = text_of("crowd").parse().expect("the built-in scenarios are valid");
    let spawns = file.get_mut("spawn").and_then(toml::Value::as_array_mut).into_iter().flatten();
    for (key, value) in spawns.filter_map(toml::Value::as_table_mut).flatten() {
        match (key.as_str(), value.as_integer()) {
            ("count", Some(count)) => *value = (count * i64::from(thousands)).into(),
            ("radius", Some(radius)) => *value = (radius as f64 * f64::from(thousands).sqrt()).into(),
            _ => {}
        }
    }
    Scenario::parse("crowd", &file.to_string()).expect("the built-in scenarios are valid")
}

fn scaling() -> Row {
    let mut sides = [10, 1].map(|thousands| at_full_stretch(&crowd(thousands)));
    tick_by_tick("scaling", TIMED_TICKS, |side| time_tick(sides[side].world_mut(), step))
}

/// `tick` times one tick of side 0, which is ours, or of side 1. Whichever goes first warms the processor's caches for the
/// other, so they take turns.
pub fn tick_by_tick(name: &'static str, ticks: u32, mut tick: impl FnMut(usize) -> Duration) -> Row {
    Row::by_turns(name, WARM_UP_TICKS, ticks, 1, |round| {
        let mut times = [Duration::ZERO; 2];
        for side in if round % 2 == 0 { [0, 1] } else { [1, 0] } {
            times[side] = tick(side);
        }
        times
    })
}

/// The bot's fight with the worm boss, with and without the history that the game keeps.
fn rewind() -> Row {
    let fight = played_by_the_bot("worm_boss");
    let [mut recorded, mut plain] = [(); 2].map(|()| Simulation::new(&fight));
    history::begin(recorded.world_mut(), &fight);
    tick_by_tick("rewind", BOT_TICKS, |side| match side {
        0 => time_tick(recorded.world_mut(), history::advance),
        _ => time_tick(plain.world_mut(), step),
    })
}

/// The bot's first minutes in the cave, with and without a host of things asleep far from it.
fn dormant() -> Row {
    let mut sides = with_and_without_sleepers(20_000);
    tick_by_tick("dormant", BOT_TICKS, |side| time_tick(sides[side].world_mut(), step))
}

fn with_and_without_sleepers(count: u16) -> [Simulation; 2] {
    const SLEEPERS: [Kind; 4] = [Kind::Worm, Kind::GlowBerryPlant, Kind::Boulder, Kind::LuckyNugget];
    let cave = played_by_the_bot("expedition");
    let [mut crowded, mut plain] = [(); 2].map(|()| Simulation::new(&cave));
    for (index, kind) in (0..count).zip(SLEEPERS.into_iter().cycle()) {
        let place = Vec2::new(f32::from(index % 200), f32::from(index / 200));
        let at = Vec2::splat(1000.0) + place * 3.0;
        let id = lifecycle::spawn(crowded.world_mut(), kind, at);
        // A worm with no home goes on looking for one, dormant or not.
        if kind == Kind::Worm {
            crowded.world_mut().attach(id, Home(at));
        }
    }
    // Spawning used up ids and chance. Left so, the two sides would play different games, which cost differently.
    plain.world_mut().insert_resource(crowded.world_mut().resource::<Dice>().clone());
    plain.world_mut().insert_resource(crowded.world_mut().resource::<LastId>().clone());
    [crowded, plain]
}

pub fn time_tick(world: &mut World, tick: fn(&mut World)) -> Duration {
    time(|| {
        tick(world);
        world.clear_trackers();
        world.resource_mut::<Messages<Cue>>().clear();
    })
}

fn at_full_stretch(scenario: &Scenario) -> Simulation {
    let mut simulation = Simulation::new(scenario);
    let tuning = simulation.world_mut().resource::<Tuning>();
    let changes = [
        ("centipede.torsos", tuning.table::<CentipedeTuning>().most_pieces),
        // The crowd's researchers are far from any player, and must go on working all the same.
        ("researcher.unattended", 1_000_000),
        ("researcher.most_alive", 0),
    ];
    let changes = changes.map(|(path, number)| (path.into(), number.into())).into();
    let full_grown = tuning.with(&changes).expect("the numbers are within their limits");
    tuning::retune(simulation.world_mut(), full_grown);
    simulation.step();
    simulation
}

/// Against the same bodies in bare Rapier.
fn race(name: &'static str, scenario: &Scenario) -> Row {
    let mut simulation = at_full_stretch(scenario);
    let mut bare = BareRapier::copy_of(simulation.world_mut());
    Row::by_turns(name, WARM_UP_TICKS, TIMED_TICKS, 1, |_| {
        let orders = bare.orders(simulation.world_mut());
        let baseline = time(|| bare.step(&orders));
        [time_tick(simulation.world_mut(), step), baseline]
    })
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::{Controls, Position};

    #[test]
    fn both_sides_of_the_dormant_row_play_the_same_game() {
        let [crowded, plain] = with_and_without_sleepers(200).map(|mut simulation| {
            (0..WARM_UP_TICKS + BOT_TICKS).for_each(|_| simulation.step());
            let world = simulation.world_mut();
            let player = world.query_filtered::<&Position, With<Controls>>().single(world).unwrap().0;
            (player, world.resource::<Dice>().position(), world.resource::<LastId>().0)
        });
        assert_eq!(crowded, plain);
    }
}
