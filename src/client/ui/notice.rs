//! Words over everything else: a line of news that goes away by itself, and a fault that waits to be dismissed.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::Root;
use super::fit::FINGER;
use super::style::{self, BONE, GOLD, Kit};
use crate::client::Frame;
use crate::client::controls::MenuControl;
use crate::client::messages::Notice;

pub fn plugin(app: &mut App) {
    app.add_systems(PostStartup, spawn_band).add_systems(Update, show_notices.in_set(Frame::Present));
}

#[derive(Component)]
struct Band;

#[derive(Component)]
struct Shown {
    notice: Notice,
    /// A real time, in seconds.
    until: f32,
}

fn spawn_band(mut commands: Commands, root: Single<Entity, With<Root>>) {
    commands.spawn((ChildOf(*root), Band, style::band(px(56), auto()), GlobalZIndex(1)));
}

fn show_notices(
    mut commands: Commands,
    mut notices: MessageReader<Notice>,
    kit: Kit,
    time: Res<Time<Real>>,
    keys: Single<&ActionState<MenuControl>>,
    band: Single<Entity, With<Band>>,
    old: Query<(Entity, &Shown, Option<&Interaction>)>,
) {
    let (notices, now) = (Vec::from_iter(notices.read()), time.elapsed_secs());
    for (entity, shown, interaction) in &old {
        let is_dismissed = keys.just_pressed(&MenuControl::Back) || interaction == Some(&Interaction::Pressed);
        if is_dismissed || shown.until < now || notices.iter().any(|notice| notice.ends(&shown.notice)) {
            commands.entity(entity).despawn();
        }
    }
    for (index, &notice) in notices.iter().enumerate() {
        let plate = |words: &String, min_height, until| {
            let node = Node { max_width: px(kit.fit.width(760.0)), min_height: px(min_height), ..style::plate_row() };
            let face = children![kit.plate(), kit.text(words, 20.0, BONE)];
            (ChildOf(*band), Name::new(words.clone()), Shown { notice: notice.clone(), until }, node, face)
        };
        match notice {
            _ if notices[index + 1..].iter().any(|later| later.ends(notice)) => {}
            Notice::News(words) => _ = commands.spawn(plate(words, 36.0, now + 2.5 + words.len() as f32 * 0.06)),
            Notice::Fault(words) => {
                let button = (Interaction::None, bevy::ui::FocusPolicy::Block);
                commands.spawn((plate(words, FINGER, f32::INFINITY), button)).with_child(kit.text("×", 28.0, GOLD));
            }
            Notice::Mended(_) | Notice::Clear => {}
        }
    }
}
