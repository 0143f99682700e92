//! The checks that must look inside: at Rapier's joints, and at link angles.

use bevy::prelude::*;

use super::spine::{CentipedeOrder, Spine};
use crate::Simulation;
use crate::sim::core::brain::Brain;
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::physics::{Link, Rapier};
use crate::sim::core::{Access, Facing, Id, Phase, Tick};

const CENTIPEDE: Id = Id(1);
const HEAD_A: Id = Id(2);

/// Assembled, jointed and standing, with no brain to steer it.
fn standing() -> Simulation {
    let mut simulation = Simulation::of("world.dormancy = false\nspawn = [{ kind = 'centipede' }]");
    simulation.step();
    let world = simulation.world_mut();
    for id in world.ids() {
        world.detach::<Brain>(id);
        locomotion::stop(world, id);
    }
    run(&mut simulation, 30);
    simulation
}

fn run(simulation: &mut Simulation, ticks: u32) {
    (0..ticks).for_each(|_| simulation.step());
}

fn joints(simulation: &mut Simulation) -> usize {
    let world = simulation.world_mut();
    let mut contexts = world.query::<Rapier>();
    let mut rapier = contexts.single_mut(world).unwrap();
    rapier.impulse_joints().iter().filter(|(_, joint)| joint.data.as_revolute().is_some()).count()
}

/// In degrees, from the lead back.
fn link_angles(simulation: &mut Simulation) -> Vec<f32> {
    let world = simulation.world_mut();
    let spine = world.read::<Spine>(CENTIPEDE).unwrap();
    spine
        .gaps_from_lead()
        .map(|gap| world.read::<Link>(spine.across(gap)[1]).unwrap().anchor.to_angle().to_degrees())
        .collect()
}

/// How far the worst pair of neighbours is from a link's length apart.
fn worst_spacing(simulation: &mut Simulation) -> f32 {
    let world = simulation.world_mut();
    let pieces = &world.read::<Spine>(CENTIPEDE).unwrap().pieces;
    pieces.windows(2).map(|pair| (world.distance(pair[0], pair[1]) - 3.0).abs()).fold(0.0, f32::max)
}

#[test]
fn each_pair_of_neighbours_shares_one_revolute_joint_through_growth_hand_over_loading_and_removal() {
    let mut simulation = standing();
    assert_eq!(joints(&mut simulation), 6);
    for (order, expected) in
        [(CentipedeOrder::Grow(Some(3)), 7), (CentipedeOrder::HandOver(None), 7), (CentipedeOrder::Grow(None), 8)]
    {
        order.give(simulation.world_mut(), CENTIPEDE);
        run(&mut simulation, 40);
        assert_eq!(joints(&mut simulation), expected);
    }
    let mut loaded = Simulation::of(&simulation.save());
    loaded.step();
    assert_eq!(joints(&mut loaded), 8);
    simulation.act("who = '#4'\ndo = 'remove'").unwrap();
    simulation.step();
    assert_eq!(joints(&mut simulation), 0);
}

#[test]
fn a_turn_ripples_down_a_walking_body() {
    let mut simulation = standing();
    locomotion::go(simulation.world_mut(), HEAD_A, Goal::Direction(Vec2::X));
    run(&mut simulation, 240);
    locomotion::go(simulation.world_mut(), HEAD_A, Goal::Direction(Vec2::Y));
    simulation.step();
    assert!((link_angles(&mut simulation)[0] - 4.5).abs() < 0.05);
    run(&mut simulation, 29);
    let angles = link_angles(&mut simulation);
    assert!((angles[0] - 70.0).abs() < 3.0 && angles[1] < angles[0] - 15.0, "{angles:?}");
}

#[test]
fn turning_a_standing_lead_moves_no_link_until_an_update_is_forced() {
    let mut simulation = standing();
    let before = link_angles(&mut simulation);
    simulation.world_mut().attach(HEAD_A, Facing(Vec2::Y));
    run(&mut simulation, 30);
    assert_eq!(link_angles(&mut simulation), before);
    CentipedeOrder::ForceUpdate.give(simulation.world_mut(), CENTIPEDE);
    assert!((link_angles(&mut simulation)[0] - 90.0).abs() < 0.01);
}

#[test]
fn without_its_joints_the_body_comes_apart() {
    fn cut(mut commands: Commands, links: Query<Entity, With<Link>>) {
        links.iter().for_each(|entity| _ = commands.entity(entity).remove::<Link>());
    }
    let worst_while_zigzagging = |has_joints: bool| {
        let mut simulation = standing();
        if !has_joints {
            simulation.world_mut().resource_mut::<Schedules>().add_systems(Tick, cut.after(Phase::Goal));
        }
        let legs = [Vec2::X, Vec2::Y, Vec2::X, Vec2::NEG_Y].into_iter().cycle().take(12);
        let worst = legs.map(|heading| {
            locomotion::go(simulation.world_mut(), HEAD_A, Goal::Direction(heading));
            run(&mut simulation, 60);
            worst_spacing(&mut simulation)
        });
        (worst.fold(0.0, f32::max), joints(&mut simulation))
    };
    let (held, loose) = (worst_while_zigzagging(true), worst_while_zigzagging(false));
    assert!(held.0 < 0.3 && loose.0 > 1.0 && (held.1, loose.1) == (6, 0), "{held:?} against {loose:?}");
}

#[test]
fn the_trailing_head_takes_the_lead_for_food_that_it_sees() {
    let mut simulation = Simulation::of(
        "world.dormancy = false\nspawn = [{ kind = 'centipede' }, { kind = 'monster_meat', at = [-24, 0] }]",
    );
    simulation.step();
    let world = simulation.world_mut();
    let [a, b] = world.read::<Spine>(CENTIPEDE).unwrap().heads().unwrap();
    world.detach::<Brain>(a);
    locomotion::stop(world, a);
    run(&mut simulation, 134);
    assert_eq!(simulation.world_mut().read::<Spine>(CENTIPEDE).unwrap().lead, Some(b));
}

#[test]
fn walking_straight_the_lead_covers_five_a_second() {
    let mut simulation = standing();
    let from = simulation.world_mut().position(HEAD_A).unwrap();
    locomotion::go(simulation.world_mut(), HEAD_A, Goal::Direction(Vec2::X));
    run(&mut simulation, 61);
    assert!((simulation.world_mut().distance_to(HEAD_A, from) - 10.0).abs() < 0.2);
}
