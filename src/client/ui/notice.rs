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
enum Stays {
    /// A real time, in seconds.
    Until(f32),
    UntilDismissed,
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
    old: Query<(Entity, &Stays, Option<&Interaction>)>,
) {
    let (mut news, mut fault, mut is_cleared) = (None, None, keys.just_pressed(&MenuControl::Back));
    for notice in notices.read() {
        match notice {
            Notice::News(words) => news = Some(words),
            Notice::Fault(words) => fault = Some(words),
            Notice::Clear => (news, fault, is_cleared) = (None, None, true),
        }
    }
    for (entity, stays, interaction) in &old {
        let is_over = match *stays {
            Stays::Until(end) => news.is_some() || end < time.elapsed_secs(),
            Stays::UntilDismissed => fault.is_some() || interaction == Some(&Interaction::Pressed),
        };
        if is_over || is_cleared {
            commands.entity(entity).despawn();
        }
    }
    let plate = |words: &String, min_height| {
        let node = Node { max_width: px(kit.fit.width(760.0)), min_height: px(min_height), ..style::plate_row() };
        (ChildOf(*band), Name::new(words.clone()), node, children![kit.plate(), kit.text(words, 20.0, BONE)])
    };
    if let Some(words) = fault {
        let button = (Stays::UntilDismissed, Interaction::None, bevy::ui::FocusPolicy::Block);
        commands.spawn((plate(words, FINGER), button)).with_child(kit.text("×", 28.0, GOLD));
    }
    if let Some(words) = news {
        commands.spawn((plate(words, 36.0), Stays::Until(time.elapsed_secs() + 2.5 + words.len() as f32 * 0.06)));
    }
}
