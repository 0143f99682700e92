//! The line that names the next goal, and the pointer that shows the way to it.

use bevy::prelude::*;

use super::Hud;
use super::fit::Fitted;
use super::style::{self, BONE, GOLD, Kit};
use crate::client::Frame;
use crate::client::focus::{Gaps, Guide};
use crate::client::screens::Screen;
use crate::client::session::{SceneTime, Session};
use crate::client::view::{CameraView, to_ground, to_stage};
use crate::sim::core::{Cue, Event};
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::{Expedition, aim, road};
use crate::sim::goal::Progress;

pub fn plugin(app: &mut App) {
    app.init_resource::<Guide>()
        .add_systems(OnExit(Screen::Loading), spawn_line)
        .add_systems(Update, (take_aim.in_set(Frame::Follow), (write_line, point_the_way).in_set(Frame::Paint)));
}

/// How far the pointer keeps from the sides, and from the top and the bottom, in pixels at 720p.
const INSET: Vec2 = Vec2::new(70.0, 135.0);
const POINTER_SIDE: f32 = 36.0;
/// How long a new goal's line stays gold, in seconds.
const NEWS_TIME: f32 = 4.0;

#[derive(Component)]
struct Line;

#[derive(Component)]
#[require(Name::new("pointer"))]
struct Pointer;

fn spawn_line(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let corner = Node { position_type: PositionType::Absolute, left: px(14), column_gap: px(6), ..default() };
    let place = Fitted(|fit, node| {
        (node.top, node.max_width) = (px(fit.pick([14, 108, 66])), fit.pick([px(430), percent(92), percent(35)]));
    });
    let star = (kit.picture("mark-goal"), Node { width: px(24), height: px(24), flex_shrink: 0.0, ..default() });
    let shade = BoxShadow::new(Color::BLACK.with_alpha(0.6), px(0), px(0), px(6), px(14));
    let corner = commands.spawn((ChildOf(*hud), corner, place, shade, children![star])).id();
    commands.spawn((ChildOf(corner), Line, kit.italic("", 20.0, BONE))).insert(TextLayout::default());
    let pointer = style::placed(0.0, 0.0, POINTER_SIDE, POINTER_SIDE);
    commands.spawn((ChildOf(*hud), Pointer, kit.picture("pointer"), pointer, ZIndex(1)));
}

fn take_aim(world: &mut World) {
    let aim = world.resource::<Session>().player.and_then(|player| aim::of(world, player));
    world.insert_resource(Guide(aim));
    world.insert_resource(Gaps(road::gaps(world)));
}

fn write_line(
    guide: Res<Guide>,
    session: Res<Session>,
    progress: Res<Progress>,
    time: Res<SceneTime>,
    line: Single<(&mut Text, &mut TextColor, &ChildOf), With<Line>>,
    mut corners: Query<&mut Visibility>,
    mut cues: MessageReader<Cue>,
    mut news: Local<f32>,
) -> Result {
    let fixed = session.scenario.as_ref().and_then(|scenario| scenario.goal.as_ref()).map(|goal| &goal.text);
    let fixed = fixed.filter(|words| !words.is_empty()).map(|words| with_count(words, &progress));
    let words = guide.0.as_ref().map(|aim| &aim.line).or(fixed.as_ref()).filter(|words| !words.is_empty());
    let is_new = cues.read().filter(|cue| matches!(cue.event, Event::TaskDone { .. })).count() > 0;
    *news = if is_new { NEWS_TIME } else { (*news - time.delta).max(0.0) };

    let (mut text, mut colour, corner) = line.into_inner();
    style::write(&mut text, words.map_or("", String::as_str));
    colour.set_if_neq(TextColor(BONE.mix(&GOLD, news.min(1.0))));
    corners.get_mut(corner.parent())?.set_if_neq(style::shown(words.is_some()));
    Ok(())
}

fn with_count(words: &str, progress: &Progress) -> String {
    match progress.goal.as_ref().map_or(0, |goal| goal.cage) {
        0 => words.into(),
        wanted => format!("{words}: {} of {wanted}", progress.caged.min(wanted)),
    }
}

/// From the edge of the picture, along the road, to what is out of it; and from above to what might be overlooked.
fn point_the_way(
    guide: Res<Guide>,
    roads: Query<&Expedition>,
    camera_view: Res<CameraView>,
    scale: Res<UiScale>,
    time: Res<SceneTime>,
    pointer: Single<(&mut Node, &mut UiTransform, &mut Visibility), With<Pointer>>,
) {
    let (mut node, mut transform, mut visibility) = pointer.into_inner();
    let middle = (camera_view.size - camera_view.covered) / scale.0 / 2.0;
    let pose = guide.0.as_ref().and_then(|aim| {
        let offset_of = |point| camera_view.to_screen(to_stage(point)) / scale.0 - middle;
        let is_in_view = offset_of(aim.at).abs().cmple(middle - INSET / 2.0).all();
        let road = roads.iter().find(|road| !road.legs.is_empty())?;
        let offset = offset_of(road.way(to_ground(camera_view.focus), aim.at));
        let above = camera_view.to_screen(to_stage(aim.at) + Vec2::Y * 1.6) / scale.0;
        match aim.deed {
            _ if !is_in_view => Some((middle + offset * ((middle - INSET) / offset.abs()).min_element(), offset)),
            None | Some(Deed::Bathe) => Some((above, Vec2::Y)),
            Some(_) => None,
        }
    });
    visibility.set_if_neq(style::shown(pose.is_some()));
    if let Some((at, way)) = pose {
        let corner = at + way.normalize_or_zero() * 4.0 * (time.seconds() * 4.0).sin() - POINTER_SIDE / 2.0;
        (node.left, node.top, transform.rotation) = (px(corner.x), px(corner.y), Rot2::radians(way.to_angle()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::goal::Goal;

    #[test]
    fn a_goal_of_cages_shows_its_count() {
        let line =
            |cage, caged| with_count("Go", &Progress { goal: Some(Goal { cage, ..default() }), caged, ..default() });
        assert_eq!([line(0, 1), line(3, 1), line(3, 4)], ["Go", "Go: 1 of 3", "Go: 3 of 3"]);
    }
}
