//! The dials: health, sanity and the lantern's fuel.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, INK, Kit};
use crate::client::Frame;
use crate::client::art::UI_SCALE;
use crate::client::screens::Screen;
use crate::client::session::{SceneTime, Session};
use crate::client::view::Mood;
use crate::sim::core::{Access, Meter, TICK_SECS};
use crate::sim::rules::items::lantern;
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_dials)
        .add_systems(Update, read_meters.pipe(show_meters).in_set(Frame::Paint));
}

const NAMES: [&str; 3] = ["fuel", "health", "sanity"];
const SIZE: Vec2 = Vec2::new(88.0, 96.0);
/// From the top of a dial's picture to the top and to the bottom of its liquid.
const LIQUID: (f32, f32) = (19.0, 69.0);
/// A dial throbs below this fraction.
const LOW: f32 = 0.25;

/// Each holds its place in [`NAMES`].
#[derive(Component)]
struct Dial(usize);

#[derive(Component)]
struct Liquid(usize);

#[derive(Component)]
struct Figure(usize);

fn spawn_dials(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let corner = Node { position_type: PositionType::Absolute, right: px(14), top: px(8), ..default() };
    commands.spawn((ChildOf(*hud), corner)).with_children(|dials| {
        for (index, name) in NAMES.into_iter().enumerate() {
            dials.spawn((
                Dial(index),
                Node { width: px(SIZE.x), height: px(SIZE.y), ..default() },
                children![
                    (kit.picture("dial-back"), style::fill()),
                    (Liquid(index), kit.picture(&format!("dial-{name}")), style::placed(0.0, 0.0, SIZE.x, SIZE.y)),
                    (kit.picture(&format!("icon-{name}")), style::fill()),
                    (kit.picture("dial-front"), style::fill()),
                    (style::placed(0.0, 70.0, SIZE.x, 20.0), children![(Figure(index), kit.text("", 20.0, INK))]),
                ],
            ));
        }
    });
}

fn read_meters(world: &World) -> [Option<Meter>; 3] {
    let Some(player) = world.resource::<Session>().player else { return [None; 3] };
    let fuel = lantern::fuel_on_belt(world, player);
    [
        fuel.map(|fuel| Meter { value: fuel.value * TICK_SECS, max: fuel.max * TICK_SECS }),
        world.read::<Health>(player).map(|health| health.meter),
        world.read::<Sanity>(player).map(|sanity| sanity.meter),
    ]
}

fn show_meters(
    In(meters): In<[Option<Meter>; 3]>,
    time: Res<SceneTime>,
    mood: Res<Mood>,
    mut dials: Query<(&Dial, &mut Visibility, &mut UiTransform)>,
    mut liquids: Query<(&Liquid, &mut Node, &mut ImageNode)>,
    mut figures: Query<(&Figure, &mut Text)>,
) {
    for (Dial(index), mut visibility, mut transform) in &mut dials {
        visibility.set_if_neq(style::shown(meters[*index].is_some()));
        let is_low = meters[*index].is_some_and(|meter| !meter.is_empty() && meter.fraction() < LOW);
        transform.scale = Vec2::splat(1.0 + f32::from(is_low) * 0.05 * (time.seconds() * 7.0).sin());
    }
    for (Liquid(index), mut node, mut image) in &mut liquids {
        let top = LIQUID.1.lerp(LIQUID.0, meters[*index].map_or(0.0, Meter::fraction)).round();
        // Under lunacy the mind's dial turns pale, and shimmers.
        let glare = if NAMES[*index] == "sanity" {
            (-mood.madness).max(0.0) * (2.5 + 0.6 * (time.seconds() * 5.5).sin())
        } else {
            0.0
        };
        image.color = Color::linear_rgb(1.0 + 1.6 * glare, 1.0 + glare, 1.0 + 0.8 * glare);
        if node.top != px(top) {
            (node.top, node.height) = (px(top), px(SIZE.y - top));
            image.rect = Some(Rect::from_corners(Vec2::Y * top * UI_SCALE, SIZE * UI_SCALE));
        }
    }
    for (Figure(index), mut text) in &mut figures {
        style::write(&mut text, &meters[*index].map_or(0.0, |meter| meter.value.ceil()).to_string());
    }
}
