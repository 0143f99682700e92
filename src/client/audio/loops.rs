//! How loud each loop is: creatures, weather, ambience and music.

use std::collections::BTreeMap;

use bevy::prelude::*;

use super::loudness;
use crate::client::art::Look;
use crate::client::screens::Menu;
use crate::client::session::Session;
use crate::client::view::{BossFocus, CameraView, Mood, to_ground};
use crate::sim::core::graph::InState;
use crate::sim::core::{Access, Clock, Kind, Position, Region, Switches, Tagged, Tags};
use crate::sim::expedition::Expedition;
use crate::sim::rules::vitals::health;

/// Loops by name, each with its gain in the left ear and in the right.
pub(super) type Levels = Vec<(&'static str, Vec2)>;

/// The level of a loop that comes from no one place.
pub(super) fn all_around(level: impl Into<f32>) -> Vec2 {
    Vec2::splat(level.into())
}

pub(super) fn loudest(camera_view: &CameraView, points: impl Iterator<Item = Vec2>) -> Vec2 {
    points.map(|at| loudness(camera_view, at)).fold(Vec2::ZERO, Vec2::max)
}

pub(super) fn while_time_runs(
    levels: impl IntoIterator<Item = (&'static str, Vec2)>,
    is_held: bool,
) -> impl Iterator<Item = (&'static str, Vec2)> {
    levels.into_iter().map(move |(name, level)| (name, level * f32::from(!is_held)))
}

/// The music of the boss that the player faces.
pub(super) fn hear_boss_music(world: &World) -> Levels {
    let boss = world.resource::<BossFocus>().boss.filter(|boss| health::is_alive(world, *boss));
    let playing = boss.and_then(|boss| Look::of(world.kind(boss)?).music.as_deref());
    let tunes = Look::all().iter().filter_map(|look| look.music.as_deref());
    let is_held = world.resource::<Session>().is_held_by(world.resource::<State<Menu>>());
    while_time_runs(tunes.map(|tune| (tune, all_around(Some(tune) == playing))), is_held).collect()
}

/// The level of each region's ambience, and of the tunes that open and close the game.
pub(super) fn hear_the_place(world: &World) -> Levels {
    let here = Expedition::of(world).and_then(|it| it.region_at(to_ground(world.resource::<CameraView>().focus)));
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
    camera_view: Res<CameraView>,
    mood: Res<Mood>,
    switches: Res<Switches>,
    session: Res<Session>,
    menu: Res<State<Menu>>,
) -> Levels {
    let tagged = |wanted: Tags| {
        loudest(&camera_view, things.iter().filter(|(_, tags)| tags.all().contains(wanted)).map(|(at, _)| at.0))
    };
    let mut voices: BTreeMap<&str, Vec2> =
        Look::all().iter().flat_map(Look::loop_sounds).map(|it| (it, Vec2::ZERO)).collect();
    for (at, kind, state) in &actors {
        let sound = Look::of(*kind).loop_in(state.name, state.age_at(clock.0));
        if let Some(level) = sound.and_then(|sound| voices.get_mut(sound)) {
            *level = level.max(loudness(&camera_view, at.0));
        }
    }
    let of_the_scene = [
        ("whispers", all_around(mood.madness.max(0.0))),
        ("lunacy", all_around((-mood.madness).max(0.0))),
        ("spike_rumble", tagged(Tags::GROUNDSPIKE | Tags::MOVING)),
        ("fire", tagged(Tags::FIRE)),
        ("acid_rain", all_around(switches.acid_rain)),
    ];
    while_time_runs(of_the_scene.into_iter().chain(voices), session.is_held_by(&menu))
        .chain([("ambience", Vec2::ONE)])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::art::Look;
    use crate::sim::core::graph::StateName;

    #[test]
    fn a_loop_is_louder_in_the_nearer_ear() {
        let [left, right] = [-6.0, 6.0].map(|x| loudest(&CameraView::default(), std::iter::once(Vec2::X * x)));
        assert_eq!((left.x, left.y, right.x), (right.y, left.x / 2.0, right.y / 2.0));
        assert!(left.x > 0.5);
    }

    #[test]
    fn an_evolved_guard_does_not_hum_while_it_is_unseen_or_dying() {
        let states = [StateName::Idle, StateName::Teleporting, StateName::Death];
        assert_eq!(states.map(|state| Look::of(Kind::EvolvedGuard).loop_in(state, 0)), [Some("guard_hum"), None, None]);
    }

    #[test]
    fn a_worm_rumbles_until_it_has_stopped() {
        let states = [StateName::WalkStart, StateName::Walk, StateName::WalkStop, StateName::Settle];
        let rumbles = |kind, state| Look::of(kind).loop_in(state, 0) == Some("worm_rumble");
        assert_eq!(states.map(|state| rumbles(Kind::Worm, state)), [true, true, true, false]);
        assert!(!rumbles(Kind::CaveBeast, StateName::Walk));
    }
}
