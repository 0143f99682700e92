//! The scenario's name and briefing, which fade while play goes on, and the line that names the goal.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, BONE, GOLD, Kit, PARCHMENT};
use crate::client::Frame;
use crate::client::session::{SceneTime, Session, Staged};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (write_captions.run_if(on_message::<Staged>), fade_briefing).chain().in_set(Frame::Paint));
}

const BRIEFING_TIME: f32 = 8.0;

#[derive(Component)]
struct Caption;

#[derive(Component)]
struct Briefing;

fn write_captions(
    mut commands: Commands,
    kit: Kit,
    session: Res<Session>,
    hud: Single<Entity, With<Hud>>,
    old: Query<Entity, With<Caption>>,
) {
    for entity in &old {
        commands.entity(entity).despawn();
    }
    let Some(scenario) = &session.scenario else { return };
    if !scenario.briefing.is_empty() {
        let lines = children![
            (Briefing, kit.text(&scenario.name, 46.0, GOLD)),
            (Briefing, kit.italic(&scenario.briefing, 21.0, BONE))
        ];
        let band = Node { padding: UiRect::new(px(0), px(0), px(44), px(60)), ..style::band(px(40), auto()) };
        commands.spawn((ChildOf(*hud), Caption, band, BackgroundGradient::default(), ZIndex(-1), lines));
    }
    if let Some(goal) = &scenario.goal {
        let corner =
            Node { position_type: PositionType::Absolute, left: px(22), top: px(16), max_width: px(270), ..default() };
        let line = commands.spawn((ChildOf(*hud), Caption, corner, kit.italic(&goal.text, 18.0, PARCHMENT))).id();
        commands.entity(line).insert(TextLayout::default());
    }
}

fn fade_briefing(
    time: Res<SceneTime>,
    mut lines: Query<(&mut TextColor, &mut TextShadow), With<Briefing>>,
    mut shades: Query<&mut BackgroundGradient, With<Caption>>,
) {
    let alpha = (BRIEFING_TIME - time.seconds()).clamp(0.0, 1.0);
    for (mut colour, mut shadow) in &mut lines {
        style::fade(&mut colour, &mut shadow, alpha);
    }
    for mut shade in &mut shades {
        let stops = [0.88, 0.8, 0.0].map(|depth| ColorStop::auto(Color::BLACK.with_alpha(depth * alpha)));
        let pool =
            RadialGradient::new(UiPosition::CENTER, RadialGradientShape::Ellipse(px(520), px(110)), stops.into());
        shade.0 = Vec::from_iter((alpha > 0.0).then(|| pool.into()));
    }
}
