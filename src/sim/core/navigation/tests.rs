//! Real walks through random caves, against a slow and simple search for whether a way exists.

use bevy::prelude::*;
use pathfinding::prelude::bfs_reach;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::obstacles::Obstacles;
use crate::Simulation;
use crate::sim::core::brain::Brain;
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::locomotion::{self, Goal, Walker};
use crate::sim::core::physics::{Body, Layers};
use crate::sim::core::timers::Timers;
use crate::sim::core::{Access, Dice, Id, Kind, SIDES, Span, TileMap, lifecycle};

const WALKER: Id = Id(1);
const SIDE: i32 = 14;
/// The simple search's step, and the room that it wants on each side of the walker.
const STEP: f32 = 0.25;
const ROOM: f32 = 0.12;

/// One of each size and collision mask, with the share of the cave's clutter that leaves it somewhere to go.
const SORTS: [(&str, f32); 8] = [
    ("kind = 'player'", 1.0),
    ("kind = 'player', tags = ['playerghost']", 1.0),
    ("kind = 'worm'", 1.0),
    ("kind = 'cave_hopper'", 1.0),
    ("kind = 'glow_pup'", 1.0),
    ("kind = 'cave_beast'", 0.6),
    ("kind = 'invader'", 1.0),
    ("kind = 'guardian'", 0.15),
];

fn cave(sort: usize, dice: &mut Dice) -> Simulation {
    let (walker, clutter) = SORTS[sort];
    let mut tile = |_| if dice.chance(0.25 * clutter) { "~" } else { "." };
    let rows: Vec<String> = (0..SIDE).map(|_| (0..SIDE).map(&mut tile).collect()).collect();
    let scenario =
        format!("world = {{ dormancy = false, map = {rows:?} }}\nspawn = [{{ {walker}, invincible = true }}]");
    let mut simulation = Simulation::of(&scenario);
    let world = simulation.world_mut();
    world.detach::<(Brain, Timers)>(WALKER);
    locomotion::stop(world, WALKER);
    for kind in
        [Kind::Boulder, Kind::Tree, Kind::Stalagmite, Kind::Ware].into_iter().cycle().take((200.0 * clutter) as usize)
    {
        let at = Vec2::from_array([(); 2].map(|()| dice.roll(Span(-28.0, 28.0))));
        lifecycle::spawn(world, kind, at);
    }
    simulation
}

fn can_stand(world: &World, at: Vec2) -> bool {
    let (body, map) = (*world.read::<Body>(WALKER).unwrap(), world.resource::<TileMap>());
    let radius = body.radius + ROOM;
    let mut obstacles = world.resource::<Obstacles>().near(at, at, radius);
    at.abs().max_element() < 28.0
        && (!body.mask.contains(Layers::LAND_EDGE) || map.has_room(at, radius))
        && obstacles.all(|it| !body.collides_with(it.body) || it.at.distance(at) > radius + it.body.radius)
}

fn standing_place(world: &World, dice: &mut Dice) -> IVec2 {
    let mut places = std::iter::repeat_with(|| (dice.on_disc(34.0) / STEP).as_ivec2());
    places.find(|place| can_stand(world, place.as_vec2() * STEP)).unwrap()
}

/// Returns whether it stopped by itself.
fn walk(simulation: &mut Simulation, to: Vec2) -> bool {
    const LONGEST_WAY: f32 = 400.0;

    let speed = simulation.world_mut().read::<Walker>(WALKER).unwrap().speed;
    locomotion::go(simulation.world_mut(), WALKER, Goal::Point(to));
    (0..(LONGEST_WAY / speed * 30.0) as u32).any(|_| {
        simulation.step();
        locomotion::goal(simulation.world_mut(), WALKER).is_none()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..default() })]

    #[test]
    fn every_sort_of_walker_arrives_where_a_way_exists_and_otherwise_stops_as_near_as_it_can(seed in 0..1_000_000_u64) {
        let dice = &mut Dice::seeded(seed);
        for (sort, (name, _)) in SORTS.into_iter().enumerate() {
            let mut simulation = cave(sort, dice);
            let start = standing_place(simulation.world_mut(), dice);
            let world = &*simulation.world_mut();
            let beside = |place: &IVec2| {
                SIDES.map(|side| *place + side).into_iter().filter(|next| can_stand(world, next.as_vec2() * STEP))
            };
            let within_reach: Vec<Vec2> = bfs_reach(start, beside).map(|place| place.as_vec2() * STEP).collect();
            let goals = [standing_place(world, dice).as_vec2() * STEP, dice.on_disc(27.0), dice.on_disc(27.0)];
            lifecycle::teleport(simulation.world_mut(), WALKER, start.as_vec2() * STEP);
            for goal in goals {
                let has_stopped = walk(&mut simulation, goal);
                let at = simulation.world_mut().position(WALKER).unwrap();
                let best = within_reach.iter().map(|place| place.distance(goal)).fold(f32::MAX, f32::min);
                let allowed = if best == 0.0 { 0.05 } else { best + 0.35 };
                prop_assert!(has_stopped && at.distance(goal) <= allowed, "{name} is at {at}, not within {best} of {goal}");
            }
        }
    }
}

#[test]
fn a_walk_goes_on_the_same_from_a_keyframe() {
    let dice = &mut Dice::seeded(4);
    let mut simulation = cave(0, dice);
    let [start, goal] = [(); 2].map(|()| standing_place(simulation.world_mut(), dice).as_vec2() * STEP);
    lifecycle::teleport(simulation.world_mut(), WALKER, start);
    locomotion::go(simulation.world_mut(), WALKER, Goal::Point(goal));
    simulation.step();
    assert!(simulation.world_mut().read::<locomotion::Steering>(WALKER).unwrap().route.is_some());
    let keyframe = Keyframe::take(simulation.world_mut()).reversed();
    let [first, again] = [(); 2].map(|()| {
        (0..200).for_each(|_| simulation.step());
        let hash = simulation.snapshot().hash;
        simulation.restore(&keyframe);
        hash
    });
    assert_eq!(first, again);
}
