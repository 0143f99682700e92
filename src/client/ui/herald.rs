//! The line under a boss's bar, which announces its entrance and each change of pace.

use bevy::prelude::*;

use super::Hud;
use super::fit::Fitted;
use super::style::{self, GOLD, Kit};
use crate::client::Frame;
use crate::client::messages::Play;
use crate::client::screens::Screen;
use crate::client::session::{Jumped, SceneTime};
use crate::client::view::BossFocus;
use crate::sim::core::{Cue, Event};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_line).add_systems(Update, announce.in_set(Frame::Paint));
}

/// In seconds.
const SHOWN_FOR: f32 = 5.0;

/// The scene's time at which it is gone.
#[derive(Component)]
struct Herald(f32);

fn spawn_line(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let roomy = Node { padding: UiRect::horizontal(px(60)), ..default() };
    commands.spawn((
        ChildOf(*hud),
        style::band(auto(), auto()),
        Fitted(|fit, node| node.top = px(fit.pick([58, 218, 104]))),
        children![(Herald(0.0), kit.italic("", 24.0, GOLD), BackgroundGradient::default(), roomy)],
    ));
}

fn announce(
    mut cues: MessageReader<Cue>,
    mut jumps: MessageReader<Jumped>,
    boss_focus: Res<BossFocus>,
    time: Res<SceneTime>,
    line: Single<(&mut Herald, &mut Text, &mut TextColor, &mut TextShadow, &mut BackgroundGradient)>,
    mut sounds: MessageWriter<Play>,
) {
    let (mut herald, mut text, mut colour, mut shadow, mut shade) = line.into_inner();
    if jumps.read().count() > 0 {
        herald.0 = f32::MIN;
    }
    for cue in cues.read().filter(|cue| Some(cue.id) == boss_focus.boss) {
        if let Event::Said { line } = cue.event {
            herald.0 = time.seconds() + SHOWN_FOR;
            style::write(&mut text, line);
            sounds.write(Play { name: "boss_roused", at: None, pitch: 1.0, gain: 1.0 });
        }
    }
    let alpha = (herald.0 - time.seconds()).clamp(0.0, 1.0);
    style::fade(&mut colour, &mut shadow, alpha);
    shade.set_if_neq(if alpha > 0.0 { style::pool([percent(50), percent(50)], 0.8 * alpha) } else { default() });
}
