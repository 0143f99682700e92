//! The checks of the options that a laser or a trail can only be given from inside.

use bevy::prelude::*;

use super::laser::{self, Laser, LaserLists};
use super::spikes;
use crate::Simulation;
use crate::sim::core::brain::Brain;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::{Access, Id, Kind, Tags};
use crate::sim::rules::combat::blow::{self, DamageOverride, Strike};
use crate::sim::rules::statuses::weather::Temperature;
use crate::sim::rules::vitals::health::{self, Health};

const PLAYER: Id = Id(1);
const GUARDIAN: Id = Id(2);

/// A stout player at the origin, and a guardian with no brain 20 to the west.
fn arena(form: &str) -> Simulation {
    let mut simulation = Simulation::of(&format!(
        "spawn = [{{ kind = 'player', health = 1000 }}, {{ kind = 'guardian', form = '{form}', at = [-20, 0] }}]"
    ));
    simulation.world_mut().detach::<Brain>(GUARDIAN);
    simulation
}

fn lost(world: &World) -> f32 {
    1000.0 - world.read::<Health>(PLAYER).unwrap().meter.value
}

fn count(world: &World, kind: Kind) -> usize {
    world.ids().into_iter().filter(|id| world.kind(*id) == Some(kind)).count()
}

fn run(simulation: &mut Simulation, ticks: u32) -> &mut World {
    (0..ticks).for_each(|_| simulation.step());
    simulation.world_mut()
}

#[test]
fn an_outermost_site_strikes_as_its_living_owner_and_leaves_no_spike() {
    for (is_owner_alive, damage) in [(true, 37.5), (false, 50.0)] {
        let mut simulation = arena("spire");
        let world = simulation.world_mut();
        let trail = spikes::send_trail(world, Some(GUARDIAN), Vec2::new(2.4, -9.1), Vec2::X);
        graph::enter(world, trail, StateName::Erupt, Cause::Forced);
        if !is_owner_alive {
            health::kill(world, GUARDIAN);
        }
        let world = run(&mut simulation, 30);
        assert_eq!((lost(world), count(world, Kind::Spike)), (damage, 12));
    }
}

#[test]
fn lasers_that_share_a_list_hit_once_and_the_list_goes_with_them() {
    let mut simulation = arena("prism");
    let world = simulation.world_mut();
    let shared = Laser { lists: Some(laser::new_lists(world)), ..default() };
    laser::fire(world, Vec2::X, shared, 0);
    laser::fire(world, -Vec2::X, shared, 3);
    assert_eq!(lost(run(&mut simulation, 10)), 120.0);
    assert!(run(&mut simulation, 20).resource::<LaserLists>().waves.is_empty());
}

#[test]
fn overrides_hold_for_one_blast_only() {
    let mut simulation = arena("prism");
    let world = simulation.world_mut();
    let instead = DamageOverride { damage: Some(40.0), player_share: Some(0.5) };
    laser::fire(world, Vec2::ZERO, Laser { caster: Some(GUARDIAN), instead, ..default() }, 0);
    assert_eq!(lost(world), 20.0);
    blow::strike(world, GUARDIAN, PLAYER, Strike::SURE);
    assert_eq!(lost(world), 20.0 + 112.5);
}

#[test]
fn a_laser_thaws_and_warms_but_never_cools() {
    for (before, after) in [(-5.0, 5.0), (5.0, 10.0), (35.0, 35.0)] {
        let mut simulation = arena("prism");
        let world = simulation.world_mut();
        graph::enter(world, PLAYER, StateName::Frozen, Cause::Forced);
        world.change(PLAYER, |heat: &mut Temperature| heat.value = before);
        laser::fire(world, Vec2::ZERO, default(), 0);
        assert_eq!(world.read::<Temperature>(PLAYER).unwrap().value, after);
        assert!(!run(&mut simulation, 1).is(PLAYER, Tags::FROZEN));
    }
}

#[test]
fn an_empty_laser_hurts_the_same_and_leaves_no_scorch() {
    let mut simulation = arena("prism");
    let world = simulation.world_mut();
    laser::fire(world, Vec2::ZERO, Laser { is_empty: true, ..default() }, 0);
    assert_eq!((lost(world), count(world, Kind::Scorch)), (120.0, 0));
    assert_eq!(count(run(&mut simulation, 2), Kind::Laser), 0);
}

#[test]
fn a_new_trigger_replaces_a_pending_one_and_none_fires_it_twice() {
    let mut simulation = arena("prism");
    let id = laser::fire(simulation.world_mut(), Vec2::ZERO, default(), 2);
    laser::trigger(simulation.world_mut(), id, 6);
    assert_eq!((lost(run(&mut simulation, 5)), lost(run(&mut simulation, 1))), (0.0, 120.0));
    laser::trigger(simulation.world_mut(), id, 0);
    assert_eq!(lost(run(&mut simulation, 20)), 120.0);
}

#[test]
fn a_laser_scorches_land_and_not_water() {
    for (x, scorches) in [(-3.0, 1), (3.0, 0)] {
        let mut simulation =
            Simulation::of("world.map = '''\n~~~~\n..~~\n~~~~'''\nspawn = [{ kind = 'player', at = [-7, 0] }]");
        let world = simulation.world_mut();
        laser::fire(world, Vec2::X * x, default(), 0);
        assert_eq!(count(world, Kind::Scorch), scorches);
    }
}
