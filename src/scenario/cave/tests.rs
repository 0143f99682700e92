use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::files::built_in_rooms;
use crate::scenario::replay::Replay;
use crate::sim::core::physics::{Body, Motion};
use crate::sim::core::{Access, Id, Kind, TileMap, lifecycle};
use crate::sim::expedition::fork::Way;
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::tests::{cave, set_posts, state};
use crate::sim::expedition::{Expedition, road};
use crate::sim::goal::Progress;
use crate::sim::lanterns::chain;
use crate::sim::rules::player::PlayerTuning;
use crate::{Scenario, Simulation, history};

const PLAYER: Id = Id(1);

/// The points of a fine lattice that a player can walk to from the start, round everything that stands still.
fn walkable(world: &World) -> HashSet<IVec2> {
    let map = world.resource::<TileMap>();
    let solids = world.ids().into_iter().filter_map(|id| {
        let body = world.read::<Body>(id).filter(|body| body.motion == Motion::Fixed)?;
        Some((world.position(id)?, body.radius + world.world_tuning::<PlayerTuning>().body.radius))
    });
    let around = |(at, radius): (Vec2, f32)| {
        let square = (-3..=3).flat_map(move |y| (-3..=3).map(move |x| at.round().as_ivec2() + IVec2::new(x, y)));
        square.filter(move |point| point.as_vec2().distance(at) < radius)
    };
    let blocked: HashSet<IVec2> = solids.flat_map(around).collect();
    let (mut reached, mut frontier) = (HashSet::new(), vec![world.position(PLAYER).unwrap().as_ivec2()]);
    while let Some(point) = frontier.pop() {
        if map.is_land(point.as_vec2()) && !blocked.contains(&point) && reached.insert(point) {
            frontier.extend([IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y].map(|step| point + step));
        }
    }
    reached
}

fn is_near(reached: &HashSet<IVec2>, at: Vec2) -> bool {
    let square = (-2..=2).flat_map(|y| (-2..=2).map(move |x| at.round().as_ivec2() + IVec2::new(x, y)));
    square.filter(|point| point.as_vec2().distance(at) <= 2.0).any(|point| reached.contains(&point))
}

fn change(world: &mut World, change: impl FnOnce(&mut Expedition)) {
    world.change(world.resource::<Progress>().expedition.unwrap(), change);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn in_any_cave_each_gate_bars_the_way_and_all_else_can_be_reached(seed: u64) {
        let world = &mut cave(seed);
        let mut gates = state(world).gate.clone();
        loop {
            let next = gates.first().map_or(f32::INFINITY, |piece| world.position(*piece).unwrap().x);
            let (reached, expedition) = (walkable(world), state(world));
            let prizes = world.ids().into_iter().filter(|id| matches!(world.kind(*id), Some(Kind::Offering | Kind::Ware)));
            let spots = expedition.legs.iter().flat_map(|leg| leg.every_spot());
            let tasks = expedition.tasks.iter().map(|task| task.at - Vec2::Y * if task.deed == Deed::Bathe { 3.0 } else { 1.0 });
            let pools = world.ids().into_iter().filter(|id| world.kind(*id) == Some(Kind::MoonPool));
            let bath = expedition.tasks.iter().find(|task| task.deed == Deed::Bathe).unwrap().at;
            prop_assert!(pools.into_iter().any(|pool| world.position(pool) == Some(bath)));
            for at in spots.chain(tasks).chain(prizes.filter_map(|id| world.position(id))) {
                prop_assert_eq!(is_near(&reached, at), at.x < next, "{}, with a gate at {}", at, next);
            }
            if gates.is_empty() {
                break;
            }
            let row: Vec<Id> = gates.extract_if(.., |piece| world.position(*piece).unwrap().x == next).collect();
            row.into_iter().for_each(|piece| lifecycle::remove(world, piece));
        }
    }

    #[test]
    fn in_any_cave_either_way_can_be_mended_in_any_order(seed: u64, is_backward: bool) {
        for way in [Way::Short, Way::Long] {
            let world = &mut cave(seed);
            for leg in 1..state(world).legs.len() {
                change(world, |expedition| expedition.legs[leg].fork.as_mut().unwrap().taken = Some(way));
                let mut gaps = road::gaps(world);
                prop_assert_eq!(gaps.len(), if way == Way::Short && leg > 1 { 3 } else { 2 });
                while let Some(gap) = if is_backward { gaps.pop() } else { (!gaps.is_empty()).then(|| gaps.remove(0)) } {
                    set_posts(world, &[gap]);
                    prop_assert_eq!(&road::gaps(world), &gaps);
                }
                let [behind, ahead] = [leg - 1, leg].map(|leg| state(world).legs[leg].waypost);
                prop_assert!(chain::network(world, behind, |_| true).contains_key(&ahead));
                change(world, |expedition| expedition.lit += 1);
            }
        }
    }
}

#[test]
fn a_cave_uses_about_half_of_the_side_rooms_and_every_one_is_in_some_cave() {
    let rooms_of = |seed| Vec::from_iter(state(&cave(seed)).places.iter().filter_map(|it| Some(it.room.clone()?.name)));
    let caves: Vec<Vec<String>> = (0..20).map(rooms_of).collect();
    assert_eq!(caves.iter().flatten().collect::<HashSet<_>>().len(), 16);
    assert!((7 * 20..=9 * 20).contains(&caves.iter().flatten().count()));
}

#[test]
fn the_bot_wins_each_side_room_on_its_own() {
    let names: HashSet<String> =
        super::Plot::built_in().regions.iter().flat_map(|it| &it.rooms).map(|it| it.sign().name).collect();
    let rooms = built_in_rooms().map(|(name, text)| Scenario::parse(&name, text).unwrap());
    for room in rooms.filter(|room| names.contains(&room.name)) {
        let mut simulation = Simulation::new(&room.clone().with_autopilot());
        while !simulation.is_over() && simulation.tick() < 3600 {
            simulation.step();
        }
        assert_eq!(simulation.snapshot().outcome.as_deref(), Some("victory"), "{}", room.name);
    }
}

const PLOT: &str = "[[region]]
name = 'camp'
mend = 'Mend it'
rooms = ['mine']
stop = [{ room = 'hearth' }]

[[region]]
name = 'dais'
mend = 'Mend it again'
stop = [{ room = 'lair', tasks = [{ do = 'slay', who = 'worm', line = 'Slay it' }] }]
";
const ROOM: &str = "name = 'Mine'\nworld.map = ['ppp', 'ppp', 'ppp']\nspawn = [{ kind = 'forge' }]";

fn open(plot: &str, room: &str) -> Result<Scenario, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("rooms")).unwrap();
    for (name, text) in
        [("my.toml", "expedition = true\nplot = 'plot.toml'"), ("plot.toml", plot), ("rooms/mine.toml", room)]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let opened = Scenario::open(folder.path().join("my.toml").to_str().unwrap());
    opened.map_err(|error| error.to_string().replace(&format!("{}/", folder.path().display()), ""))
}

#[test]
fn a_designer_s_plot_and_room_make_a_cave_and_a_replay_carries_them() {
    let mut simulation = Simulation::new(&open(PLOT, ROOM).unwrap());
    let world = simulation.world_mut();
    assert_eq!(
        Vec::from_iter(state(world).tasks.iter().map(|task| &task.line)),
        ["Mend it", "Mend it again", "Slay it"]
    );
    let at = state(world).places[0].at;
    assert!(world.ids().into_iter().any(|id| world.kind(id) == Some(Kind::Forge) && world.position(id) == Some(at)));

    let scenario = open(PLOT, ROOM).unwrap();
    let mut recorded = Simulation::new(&scenario);
    history::begin(recorded.world_mut(), &scenario);
    (0..5).for_each(|_| history::advance(recorded.world_mut()));
    let replay = Replay::of(recorded.world_mut(), &scenario).write();
    let mut replayed = Simulation::new(&Scenario::parse("replay", &replay).unwrap());
    (0..5).for_each(|_| replayed.step());
    assert_eq!(replayed.snapshot().hash, recorded.snapshot().hash);
}

#[test]
fn a_bad_plot_or_room_is_named_with_its_line() {
    let refusal = |plot: &str, room: &str| open(plot, room).err().unwrap();
    for (from, to, error) in [
        ("'forge'", "'forg'", "rooms/mine.toml:3: unknown kind `forg`; did you mean `forge`?"),
        ("world.map", "# ", "plot.toml:4: `mine` needs a `map` of at most 16 tiles each way"),
        ("world.map", "expedition = true #", "rooms/mine.toml:2: a room cannot be an expedition"),
        ("'forge'", "'forge', count = 501", "plot.toml:4: `mine` may hold at most 500 things"),
    ] {
        assert_eq!(refusal(PLOT, &ROOM.replace(from, to)), error);
    }
    for (from, to, error) in [
        ("'hearth'", "'herth'", "plot.toml:5: unknown room `herth`; did you mean `hearth`?"),
        ("who = 'worm', ", "", "plot.toml:10: `slay` needs a `who` that can die"),
        ("rooms = ['mine']", "stall = [{ item = 'bomb' }]", "plot.toml:4: a bomb needs a `price`"),
    ] {
        assert_eq!(refusal(&PLOT.replace(from, to), ROOM), error);
    }
}
