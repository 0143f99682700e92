//! The loops that depend on more of a creature than its state. The others are in its look.

use bevy::prelude::*;

use super::EARSHOT;
use super::loops::{Levels, all_around, loudest, while_time_runs};
use crate::client::screens::Menu;
use crate::client::session::Session;
use crate::client::view::{CameraView, DEPTH, mound_points, to_ground};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::worm_boss::{Arches, Chunk, FULL_EASE, Flow};
use crate::sim::rules::statuses::devoured;
use crate::sim::rules::vitals::health::Health;

fn grinding(camera_view: &CameraView, chunk: &Chunk) -> Vec2 {
    let ease = if chunk.segments.is_empty() { 0.0 } else { chunk.ease as f32 / FULL_EASE as f32 };
    ease * loudest(camera_view, mound_points(chunk))
}

/// From when digestion starts until the victim is freed. `devourer` is the state of what has swallowed it.
fn hears_the_gut(heard_it: bool, devourer: Option<StateName>) -> bool {
    devourer.is_some_and(|state| heard_it || state == StateName::Digesting)
}

/// The level of each loop of a boss.
pub(super) fn hear_bosses(world: &World, worms: Query<(&Arches, &Health)>, mut is_in_the_gut: Local<bool>) -> Levels {
    let camera_view = world.resource::<CameraView>();
    let chunks = || worms.iter().filter(|(_, health)| !health.meter.is_empty()).flat_map(|(arches, _)| &arches.chunks);
    let devourer = world.resource::<Session>().player.and_then(|player| devoured::devourer_of(world, player));
    *is_in_the_gut = hears_the_gut(*is_in_the_gut, devourer.and_then(|worm| graph::state_of(world, worm)));

    let heads = |is_heard: &dyn Fn(Id) -> bool| {
        let is_it = |id| world.is(id, Tags::CENTIPEDE_HEAD) && is_heard(id);
        let nearest = grid::nearest(world, to_ground(camera_view.focus), EARSHOT / DEPTH, is_it);
        loudest(camera_view, nearest.and_then(|head| world.position(head)).into_iter())
    };
    let levels = [
        ("chitter", heads(&|head| !world.is(head, Tags::HIT | Tags::DEAD))),
        ("slurp", heads(&|head| graph::state_of(world, head) == Some(StateName::Eat))),
        (
            "boss_rumble",
            loudest(camera_view, chunks().filter(|chunk| chunk.flow == Flow::Emerge).map(|chunk| chunk.start)),
        ),
        ("boss_grind", chunks().map(|chunk| grinding(camera_view, chunk)).fold(Vec2::ZERO, Vec2::max)),
        ("gut", all_around(*is_in_the_gut)),
    ];
    while_time_runs(levels, world.resource::<Session>().is_held_by(world.resource::<State<Menu>>())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::client::view::CameraView;
    use crate::sim::core::Id;
    use crate::sim::core::graph::StateName;
    use crate::sim::creatures::worm_boss::{Chunk, FULL_EASE};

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
        let (camera_view, mut chunk) = (CameraView::default(), Chunk::default());
        (chunk.start, chunk.end) = (Vec2::X * 2.0 * EARSHOT, Some(Vec2::ZERO));
        (chunk.start_mound, chunk.end_mound, chunk.segments) = (Some(Id(1)), Some(Id(2)), vec![Id(3)]);
        for (ease, level) in [(FULL_EASE, Vec2::ONE), (0, Vec2::ZERO)] {
            chunk.ease = ease;
            assert_eq!(grinding(&camera_view, &chunk), level);
        }
    }
}
