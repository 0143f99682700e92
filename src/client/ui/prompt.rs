//! The plate that names what a press would do: "Pick Glow Berry".

use bevy::prelude::*;

use super::Hud;
use super::style::{self, BONE, Kit};
use crate::client::input::{self, Focus};
use crate::client::session::Session;
use crate::client::view::{Figures, Lens, to_stage};
use crate::client::{Frame, Screen};
use crate::sim::core::Access;
use crate::sim::player::Badge;
use crate::sim::world::stall::Goods;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_plate)
        .add_systems(Update, read_prompt.pipe(show_prompt).in_set(Frame::Present));
}

/// The band at the foot of the screen that it keeps out of, in pixels at 720p.
const HINTS_AND_TRAY: f32 = 168.0;

#[derive(Component)]
struct Plate;

#[derive(Component)]
enum Part {
    Key,
    Words,
}

struct Wording {
    key: String,
    words: String,
    screen: Vec2,
}

fn spawn_plate(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let plate =
        (style::plate_row(), children![kit.plate(), kit.key(Part::Key), (Part::Words, kit.italic("", 19.0, BONE))]);
    commands.spawn((ChildOf(*hud), Plate, style::pinned(), children![plate]));
}

fn read_prompt(world: &World) -> Option<Wording> {
    let prompt = world.resource::<Focus>().prompt()?;
    let thing = prompt.action.target();
    let name = match world.read::<Goods>(thing) {
        Some(goods) => &format!("{} for {} nuggets", goods.kind().blueprint().guise.name, goods.price(world)),
        None if let Some(badge) = world.read::<Badge>(thing) => &badge.name,
        None => world.kind(thing)?.blueprint().guise(world.tags(thing)).name,
    };
    let (figures, lens) = (world.resource::<Figures>(), world.resource::<Lens>());
    let foot = to_stage(prompt.action.spot().or(figures.ground_point(thing)).or(world.whereabouts(thing))?);
    let below = lens.to_screen(foot - Vec2::Y * 0.85);
    let above = lens.to_screen(foot.with_y(figures.bounds(thing).map_or(foot.y, |bounds| bounds.max.y) + 0.5));
    let lowest = lens.size.y - lens.covered.y - HINTS_AND_TRAY * world.resource::<UiScale>().0;
    let player = world.resource::<Session>().player.and_then(|player| figures.bounds(player));
    let covers_the_player = player.is_some_and(|body| {
        body.inflate(0.4).contains(lens.to_stage(below).with_x(body.center().x))
            && (foot.x - body.center().x).abs() < 4.0
    });
    Some(Wording {
        key: input::label(world, prompt.control),
        words: format!("{} {name}", prompt.action.verb(world)),
        screen: if below.y <= lowest && !covers_the_player { below } else { above.with_y(above.y.min(lowest)) },
    })
}

fn show_prompt(
    In(wording): In<Option<Wording>>,
    scale: Res<UiScale>,
    plate: Single<(&mut Node, &mut Visibility), With<Plate>>,
    mut parts: Query<(&Part, &mut Text)>,
) {
    let (mut node, mut visibility) = plate.into_inner();
    visibility.set_if_neq(style::shown(wording.is_some()));
    let Some(Wording { key, words, screen }) = wording else { return };
    style::pin(&mut node, screen, &scale);
    for (part, mut text) in &mut parts {
        style::write(&mut text, if matches!(part, Part::Key) { &key } else { &words });
    }
}
