//! How loud each loop is: creatures, weather, ambience and music.

use bevy::prelude::*;

use super::{EARSHOT, loudness};
use crate::client::session::Session;
use crate::client::ui::Menu;
use crate::client::view::{DEPTH, Lens, Mood, Showdown, mound_points, to_ground};
use crate::sim::core::graph::{self, InState, StateName};
use crate::sim::core::{Access, Clock, Id, Position, Tagged, Tags, Ticks, grid};
use crate::sim::creatures::worm_boss::{Arches, Chunk, FULL_EASE, Flow};
use crate::sim::expedition::{Expedition, Region};
use crate::sim::kinds::Kind;
use crate::sim::statuses::devoured;
use crate::sim::vitals::health::{self, Health};
use crate::sim::world::Switches;

/// Loops by name, each with its gain in the left ear and in the right.
pub(super) type Levels = Vec<(&'static str, Vec2)>;

/// The level of a loop that comes from no one place.
fn all_around(level: impl Into<f32>) -> Vec2 {
    Vec2::splat(level.into())
}

/// One sound spans the whole walk, the stop included.
fn rumbles(kind: Kind, state: StateName) -> bool {
    matches!(kind, Kind::Worm | Kind::LanternWorm)
        && matches!(state, StateName::WalkStart | StateName::Walk | StateName::WalkStop)
}

fn rattles(state: StateName, age: Ticks) -> bool {
    matches!(
        (state, age),
        (StateName::Grab, 0..=38)
            | (StateName::Eat, 0..=19)
            | (StateName::Taunt, 0..=49)
            | (StateName::Hit, 14..=36)
            | (StateName::Death, 18..=32)
    )
}

/// A cage hums once its catch is over, and an evolved guard only while it is at ease.
pub(super) fn hum_of(kind: Kind, state: StateName) -> Option<&'static str> {
    use StateName::{Idle, Walk, WalkStart, WalkStop};

    match (kind, state) {
        (Kind::FilledCage, Idle) => Some("cage_hum"),
        (Kind::FilledCage2, Idle) => Some("cage_hum_2"),
        (Kind::FilledCage3, Idle) => Some("cage_hum_3"),
        (Kind::EvolvedGuard, Idle | WalkStart | Walk | WalkStop) => Some("guard_hum"),
        _ => None,
    }
}

fn loudest(lens: &Lens, points: impl Iterator<Item = Vec2>) -> Vec2 {
    points.map(|at| loudness(lens, at)).fold(Vec2::ZERO, Vec2::max)
}

fn grinding(lens: &Lens, chunk: &Chunk) -> Vec2 {
    let ease = if chunk.segments.is_empty() { 0.0 } else { chunk.ease as f32 / FULL_EASE as f32 };
    ease * loudest(lens, mound_points(chunk))
}

/// From when digestion starts until the victim is freed. `devourer` is the state of what has swallowed it.
fn hears_the_gut(heard_it: bool, devourer: Option<StateName>) -> bool {
    devourer.is_some_and(|state| heard_it || state == StateName::Digesting)
}

/// The level of each loop that a giant makes.
pub(super) fn hear_giants(world: &World, worms: Query<(&Arches, &Health)>, mut is_in_the_gut: Local<bool>) -> Levels {
    let lens = world.resource::<Lens>();
    let chunks = || worms.iter().filter(|(_, health)| !health.meter.is_empty()).flat_map(|(arches, _)| &arches.chunks);
    let devourer = world.resource::<Session>().player.and_then(|player| devoured::devourer_of(world, player));
    *is_in_the_gut = hears_the_gut(*is_in_the_gut, devourer.and_then(|worm| graph::state_of(world, worm)));

    let plays_for = |kind| {
        let giant = world.resource::<Showdown>().giant;
        all_around(giant.is_some_and(|giant| world.kind(giant) == Some(kind) && health::is_alive(world, giant)))
    };
    let heads = |is_heard: &dyn Fn(Id) -> bool| {
        let is_it = |id| world.is(id, Tags::CENTIPEDE_HEAD) && is_heard(id);
        let nearest = grid::nearest(world, to_ground(lens.focus), EARSHOT / DEPTH, is_it);
        loudest(lens, nearest.and_then(|head| world.position(head)).into_iter())
    };
    let levels = [
        ("chitter", heads(&|head| !world.is(head, Tags::HIT | Tags::DEAD))),
        ("slurp", heads(&|head| graph::state_of(world, head) == Some(StateName::Eat))),
        ("boss_rumble", loudest(lens, chunks().filter(|chunk| chunk.flow == Flow::Emerge).map(|chunk| chunk.start))),
        ("boss_grind", chunks().map(|chunk| grinding(lens, chunk)).fold(Vec2::ZERO, Vec2::max)),
        ("gut", all_around(*is_in_the_gut)),
        ("boss_music", plays_for(Kind::WormBoss)),
        ("spire_music", plays_for(Kind::Guardian)),
        ("prism_music", plays_for(Kind::Prism)),
    ];
    while_time_runs(levels, world.resource::<Session>().is_held_by(world.resource::<State<Menu>>())).collect()
}

fn while_time_runs<const N: usize>(
    levels: [(&'static str, Vec2); N],
    is_held: bool,
) -> impl Iterator<Item = (&'static str, Vec2)> {
    levels.into_iter().map(move |(name, level)| (name, level * f32::from(!is_held)))
}

/// The level of each region's ambience, and of the tunes that open and close the game.
pub(super) fn hear_the_place(world: &World) -> Levels {
    let here = Expedition::of(world).and_then(|it| it.region_at(to_ground(world.resource::<Lens>().focus)));
    let beds = [
        ("ambience_camp", here == Some(Region::Camp)),
        ("ambience_grove", here == Some(Region::Grove)),
        ("ambience_burrow", here == Some(Region::Burrow)),
        ("ambience_rift", here == Some(Region::Rift)),
        ("ambience_grotto", here == Some(Region::Grotto)),
        ("ambience_dais", here == Some(Region::Dais)),
    ];
    let is_ending = *world.resource::<State<Menu>>() == Menu::Ending;
    let tunes = [("title_music", world.resource::<Session>().scenario.is_none()), ("ending_music", is_ending)];
    let beds = beds.map(|(name, is_here)| (name, is_here && !is_ending));
    beds.into_iter().chain(tunes).map(|(name, plays)| (name, all_around(plays))).collect()
}

/// The level of each loop.
pub(super) fn hear_the_cave(
    things: Query<(&Position, &Tagged)>,
    actors: Query<(&Position, &Kind, &InState)>,
    clock: Res<Clock>,
    lens: Res<Lens>,
    mood: Res<Mood>,
    switches: Res<Switches>,
    session: Res<Session>,
    menu: Res<State<Menu>>,
) -> Levels {
    let tagged = |wanted: Tags| {
        loudest(&lens, things.iter().filter(|(_, tags)| tags.all().contains(wanted)).map(|(at, _)| at.0))
    };
    let hum = |name: &'static str| {
        let hummers = actors.iter().filter(|(_, kind, state)| hum_of(**kind, state.name) == Some(name));
        (name, loudest(&lens, hummers.map(|(at, ..)| at.0)))
    };
    let burrowers = actors.iter().filter(|(_, kind, state)| rumbles(**kind, state.name));
    let rattlers = actors
        .iter()
        .filter(|(_, kind, state)| **kind == Kind::LanternWorm && rattles(state.name, clock.0 - state.since));
    let of_the_scene = [
        ("whispers", all_around(mood.madness.max(0.0))),
        ("lunacy", all_around((-mood.madness).max(0.0))),
        hum("cage_hum"),
        hum("cage_hum_2"),
        hum("cage_hum_3"),
        hum("guard_hum"),
        ("worm_rumble", loudest(&lens, burrowers.map(|(at, ..)| at.0))),
        ("spike_rumble", tagged(Tags::GROUNDSPIKE | Tags::MOVING)),
        ("rattle", loudest(&lens, rattlers.map(|(at, ..)| at.0))),
        ("fire", tagged(Tags::FIRE)),
        ("acid_rain", all_around(switches.acid_rain)),
    ];
    while_time_runs(of_the_scene, session.is_held_by(&menu)).chain([("ambience", Vec2::ONE)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gut_is_heard_from_the_start_of_digestion_until_the_victim_is_freed() {
        let mut is_heard = false;
        let heard = [Some(StateName::Idle), Some(StateName::Digesting), Some(StateName::Dead), None].map(|worm| {
            is_heard = hears_the_gut(is_heard, worm);
            is_heard
        });
        assert_eq!(heard, [false, true, true, false]);
    }

    #[test]
    fn an_arch_grinds_at_either_mound_by_its_ease() {
        let (lens, mut chunk) = (Lens::default(), Chunk::default());
        (chunk.start, chunk.end) = (Vec2::X * 2.0 * EARSHOT, Some(Vec2::ZERO));
        (chunk.start_mound, chunk.end_mound, chunk.segments) = (Some(Id(1)), Some(Id(2)), vec![Id(3)]);
        for (ease, level) in [(FULL_EASE, Vec2::ONE), (0, Vec2::ZERO)] {
            chunk.ease = ease;
            assert_eq!(grinding(&lens, &chunk), level);
        }
    }

    #[test]
    fn a_loop_is_louder_in_the_nearer_ear() {
        let [left, right] = [-6.0, 6.0].map(|x| loudest(&Lens::default(), std::iter::once(Vec2::X * x)));
        assert_eq!((left.x, left.y, right.x), (right.y, left.x / 2.0, right.y / 2.0));
        assert!(left.x > 0.5);
    }

    #[test]
    fn an_evolved_guard_does_not_hum_while_it_is_unseen_or_dying() {
        let states = [StateName::Idle, StateName::Teleporting, StateName::Death];
        assert_eq!(states.map(|state| hum_of(Kind::EvolvedGuard, state)), [Some("guard_hum"), None, None]);
    }

    #[test]
    fn a_worm_rumbles_until_it_has_stopped() {
        let states = [StateName::WalkStart, StateName::Walk, StateName::WalkStop, StateName::Settle];
        assert_eq!(states.map(|state| rumbles(Kind::Worm, state)), [true, true, true, false]);
        assert!(!rumbles(Kind::CaveBeast, StateName::Walk));
    }
}
