//! The other players' names and health, at their feet or at the edge of the picture that is nearest them.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, INK, Kit};
use crate::client::Frame;
use crate::client::session::Session;
use crate::client::view::{CameraView, Figures, to_stage};
use crate::sim::core::Id;
use crate::sim::rules::player::PlayerName;
use crate::sim::rules::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (make_tags, move_tags).chain().in_set(Frame::Present));
}

/// How far a tag keeps from the sides, and from the top and the bottom, in pixels at 720p.
const INSET: Vec2 = Vec2::new(80.0, 125.0);
const BAR: Vec2 = Vec2::new(44.0, 3.0);

#[derive(Component)]
struct Tag {
    player: Id,
    badge: PlayerName,
    fill: Entity,
}

fn make_tags(
    mut commands: Commands,
    kit: Kit,
    session: Res<Session>,
    hud: Single<Entity, With<Hud>>,
    players: Query<(&Id, &PlayerName)>,
    tags: Query<(Entity, &Tag)>,
) {
    let others = || players.iter().filter(|(id, _)| Some(**id) != session.player);
    let suits = |tag: &Tag, (id, badge): (&Id, &PlayerName)| tag.player == *id && tag.badge == *badge;
    for (entity, _) in tags.iter().filter(|(_, tag)| !others().any(|other| suits(tag, other))) {
        commands.entity(entity).despawn();
    }
    for (&player, badge) in others().filter(|other| !tags.iter().any(|(_, tag)| suits(tag, *other))) {
        let colour = style::colour_of(badge);
        let node = Node { flex_direction: FlexDirection::Column, ..style::pinned() };
        let tag =
            commands.spawn((ChildOf(*hud), node, ZIndex(-2), children![kit.text(&badge.name, 18.0, colour)])).id();
        let bar = Node { width: px(BAR.x), height: px(BAR.y), ..default() };
        let bar = commands.spawn((ChildOf(tag), bar, BackgroundColor(INK), Outline::new(px(1), px(0), INK))).id();
        let fill = commands.spawn((ChildOf(bar), Node::default(), BackgroundColor(colour))).id();
        commands.entity(tag).insert(Tag { player, badge: badge.clone(), fill });
    }
}

fn move_tags(
    figures: Res<Figures>,
    camera_view: Res<CameraView>,
    scale: Res<UiScale>,
    players: Query<(&Id, &Health), With<PlayerName>>,
    tags: Query<(Entity, &Tag)>,
    mut nodes: Query<&mut Node>,
) {
    for (entity, tag) in &tags {
        let (Some(at), Ok([mut node, mut fill])) =
            (figures.ground_point(tag.player), nodes.get_many_mut([entity, tag.fill]))
        else {
            continue;
        };
        let (inset, free) = (INSET * scale.0, camera_view.size - camera_view.covered);
        let feet = camera_view.to_screen(to_stage(at) - Vec2::Y * 0.95);
        style::pin(&mut node, feet.max(inset).min(free - inset), &scale);
        let health = players.iter().find(|(id, _)| **id == tag.player).map_or(0.0, |(_, it)| it.meter.fraction());
        fill.width = percent(100.0 * health);
    }
}
