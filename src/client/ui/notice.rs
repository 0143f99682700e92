//! A line of news, over everything else, that goes away by itself.

use bevy::prelude::*;

use super::Root;
use super::style::{self, BONE, Kit};
use crate::client::Frame;
use crate::client::messages::Notice;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, show_notices.in_set(Frame::Present));
}

/// The real time at which it goes, in seconds.
#[derive(Component)]
struct Until(f32);

fn show_notices(
    mut commands: Commands,
    mut notices: MessageReader<Notice>,
    kit: Kit,
    time: Res<Time<Real>>,
    root: Single<Entity, With<Root>>,
    old: Query<(Entity, &Until)>,
) {
    let latest = notices.read().last();
    for (entity, _) in old.iter().filter(|(_, until)| latest.is_some() || until.0 < time.elapsed_secs()) {
        commands.entity(entity).despawn();
    }
    if let Some(Notice(words)) = latest.filter(|notice| !notice.0.is_empty()) {
        let plate =
            (Node { max_width: px(760), ..style::plate_row() }, children![kit.plate(), kit.text(words, 20.0, BONE)]);
        let until = Until(time.elapsed_secs() + 2.5 + words.len() as f32 * 0.06);
        commands.spawn((
            ChildOf(*root),
            until,
            Name::new(words.clone()),
            style::band(px(56), auto()),
            GlobalZIndex(1),
            children![plate],
        ));
    }
}
