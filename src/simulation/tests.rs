//! The soak: every scenario under random intents, with saves and loads between.
//!
//! `make test` gives each two minutes of play, and `make soak` an hour.

use bevy::prelude::*;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::sim::core::{Access, Action, Controls, Cue, Id, TICKS_PER_SEC, grid};
use crate::sim::rules::items::inventory;
use crate::sim::rules::player::{Intent, Intents, revival};
use crate::sim::rules::vitals::health;
use crate::{Scenario, Simulation};

const SITTINGS: u32 = 6;

fn whim(world: &World, player: Id, dice: &mut ChaCha8Rng) -> Option<Intent> {
    let (at, way) = (world.position(player)?, Vec2::from_angle(dice.random_range(0.0..6.3)));
    let spot = at + way * dice.random_range(0.0..8.0);
    let near = grid::within(world, at, 25.0, |_| true).choose(dice).copied();
    Some(match dice.random_range(0..8) {
        0 => Intent::Walk(way),
        1 => Intent::Walk(Vec2::ZERO),
        2 => Intent::MoveTo(spot),
        3 => Intent::Do(Action::with(world, player, *inventory::items_of(world, player).choose(dice)?, spot, near)?),
        4 => Intent::Do(Action::Drop(*inventory::items_of(world, player).choose(dice)?)),
        _ => Intent::Do(Action::on(world, world, player, near?)?),
    })
}

/// Returns the most things that there were at once, and the most memory that the world's state took.
fn sitting(simulation: &mut Simulation, ticks: u32, dice: &mut ChaCha8Rng) -> [usize; 2] {
    let mut most = [0; 2];
    for tick in 0..ticks {
        simulation.step();
        let world = simulation.world_mut();
        world.resource_mut::<Messages<Cue>>().clear();
        if tick % 20 != 0 {
            continue;
        }
        let ids = world.ids();
        assert_eq!(ids.iter().find(|id| world.position(**id).is_some_and(|at| !at.is_finite())), None);
        for player in ids.iter().copied().filter(|id| world.has::<Controls>(*id)).collect::<Vec<_>>() {
            // Mostly on their feet, since a ghost does little and each death leaves a skeleton.
            revival::revive(world, player, player, 0.0);
            health::add(world, player, 40.0, default());
            let intent = whim(world, player, dice).map(|intent| (player, intent));
            world.resource_mut::<Intents>().0.extend(intent);
        }
        if tick % 300 == 0 {
            most = [most[0].max(ids.len()), most[1].max(simulation.keyframe().bytes())];
        }
    }
    most
}

#[test]
fn soak_finds_no_panic_no_lost_position_and_no_growth() {
    let minutes: u32 = std::env::var("SOAK_MINUTES").map_or(2, |minutes| minutes.parse().unwrap());
    for name in Scenario::built_in() {
        let (mut scenario, mut dice) = (Scenario::open(name).unwrap(), ChaCha8Rng::seed_from_u64(1));
        let sit = |_| {
            let mut simulation = Simulation::new(&scenario);
            let peaks = sitting(&mut simulation, minutes * 60 * TICKS_PER_SEC / SITTINGS, &mut dice);
            scenario = Scenario::parse(name, &simulation.save()).unwrap();
            peaks
        };
        let peaks: Vec<[usize; 2]> = (0..SITTINGS).map(sit).collect();
        println!("{name}: things and bytes by sitting: {peaks:?}");
        let (early, late) = peaks.split_at(peaks.len() / 2);
        for (measure, slack) in [(0, 40), (1, 100_000)] {
            let [early, late] = [early, late].map(|half| half.iter().map(|peaks| peaks[measure]).max().unwrap());
            assert!(late <= early + early / 10 + slack, "{name} grows: {peaks:?}");
        }
    }
}
