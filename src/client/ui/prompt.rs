//! The plate that names what a press would do: "Pick Glow Berry".

use bevy::prelude::*;

use super::fit::{FINGER, Fit};
use super::style::{self, BONE, Kit};
use super::{Hud, PromptPlace, prizes};
use crate::client::controls::{Control, Device};
use crate::client::focus::Focus;
use crate::client::input::OnScreen;
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::client::view::{CameraView, Figures, to_stage};
use crate::client::wording::name_of_thing;
use crate::client::{Frame, input};
use crate::sim::catalog::KindExt;
use crate::sim::core::{Access, Action};
use crate::sim::expedition::stall::Goods;
use crate::sim::rules::player::PlayerName;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_plate).add_systems(
        Update,
        (find_a_place.run_if(resource_changed::<Fit>), read_prompt.pipe(keep_clear).pipe(show_prompt))
            .chain()
            .in_set(Frame::Present),
    );
}

/// The band at the foot of the screen that it keeps out of, in pixels at 720p.
const HINTS_AND_TRAY: f32 = 188.0;
/// Where it stands in a fight, from the bottom left corner, so as to cover nothing.
const DOCK: Vec2 = Vec2::new(170.0, -96.0);
/// The room that a player takes up, from the feet. The figure's own bounds would make the plate bob with it.
const PLAYER_SHAPE: Rect = Rect { min: Vec2::new(-0.6, 0.2), max: Vec2::new(0.6, 2.1) };

#[derive(Component)]
struct Plate;

/// On words that the plate must not cover: the side of them that it goes to.
#[derive(Component, Clone, Copy)]
pub enum Detour {
    Above,
    Below,
}

#[derive(Component)]
enum Part {
    Key,
    Words,
}

struct Wording {
    key: String,
    /// What a tap on the plate asks for, on a touch screen.
    tap: Option<Control>,
    words: String,
    screen: Vec2,
    /// Where the player is on the screen.
    player: Option<Rect>,
}

fn spawn_plate(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let plate =
        (style::plate_row(), children![kit.plate(), kit.key(Part::Key), (Part::Words, kit.italic("", 19.0, BONE))]);
    commands.spawn((ChildOf(*hud), Plate, style::pinned(), children![plate]));
}

fn find_a_place(
    mut commands: Commands,
    fit: Res<Fit>,
    plate: Single<Entity, With<Plate>>,
    hud: Single<Entity, With<Hud>>,
    place: Single<Entity, With<PromptPlace>>,
) {
    let docked = (ChildOf(*place), Node { min_height: px(FINGER + 4.0), ..style::row(0.0) });
    commands.entity(*plate).insert(if fit.is_a_phone() { docked } else { (ChildOf(*hud), style::pinned()) });
}

fn read_prompt(world: &World) -> Option<Wording> {
    let focus = Some(world.resource::<Focus>()).filter(|_| !world.resource::<Session>().is_briefing)?;
    // In a fight, the foe's highlight says enough.
    let prompt = focus.prompt().filter(|prompt| !focus.is_in_a_fight || !matches!(prompt.action, Action::Attack(_)))?;
    let thing = prompt.action.target();
    let name = match world.read::<Goods>(thing) {
        Some(goods) => &format!("{} for {} nuggets", goods.kind().blueprint().text.name, goods.price(world)),
        None if let Some([prize, ..]) = prizes::card(world, world.resource::<Session>().player?, thing) => &{ prize },
        None if let Some(badge) = world.read::<PlayerName>(thing) => &badge.name,
        None => name_of_thing(world, thing)?,
    };
    let (figures, camera_view) = (world.resource::<Figures>(), world.resource::<CameraView>());
    let foot = to_stage(prompt.action.spot().or(figures.ground_point(thing)).or(world.whereabouts(thing))?);
    let below = camera_view.to_screen(foot - Vec2::Y * 0.85);
    let above = camera_view.to_screen(foot.with_y(figures.bounds(thing).map_or(foot.y, |bounds| bounds.max.y) + 0.5));
    let lowest = camera_view.size.y - camera_view.covered.y - HINTS_AND_TRAY * world.resource::<UiScale>().0;
    let feet = world.resource::<Session>().player.and_then(|player| figures.ground_point(player)).map(to_stage);
    let body = feet.map(|feet| PLAYER_SHAPE.translate(feet));
    let covers_the_player = body.is_some_and(|body| {
        body.inflate(0.6).contains(camera_view.to_stage(below).with_x(body.center().x))
            && (foot.x - body.center().x).abs() < 4.0
    });
    let docked = (camera_view.size - camera_view.covered) * Vec2::new(0.0, 1.0) + DOCK * world.resource::<UiScale>().0;
    let is_touch = *world.resource::<Device>() == Device::Touch;
    Some(Wording {
        key: input::label(world, if is_touch { Control::Act } else { prompt.control }),
        tap: is_touch.then_some(if prompt.control == Control::Point { Control::Act } else { prompt.control }),
        words: format!("{} {name}", prompt.action.verb(world)),
        screen: match below.y <= lowest && !covers_the_player {
            _ if focus.is_in_a_fight => docked,
            true => below,
            false => above.with_y(above.y.min(lowest)),
        },
        player: body.map(|body| Rect::from_corners(camera_view.to_screen(body.min), camera_view.to_screen(body.max))),
    })
}

fn keep_clear(
    In(wording): In<Option<Wording>>,
    scale: Res<UiScale>,
    camera_view: Res<CameraView>,
    plate: Single<&Children, With<Plate>>,
    nodes: Query<&ComputedNode>,
    words: Query<(&Detour, &ComputedNode, &UiGlobalTransform)>,
) -> Option<Wording> {
    let (wording, plate) = (wording?, nodes.get(plate[0]).ok()?);
    // Layout is in physical pixels.
    let to_screen = plate.inverse_scale_factor * scale.0;
    let taken = words.iter().map(|(detour, node, centre)| {
        (Rect::from_center_size(centre.translation * to_screen, node.size * to_screen), *detour)
    });
    let taken = taken.chain(wording.player.map(|body| (body, Detour::Above))).collect();
    let size = plate.size * to_screen;
    let across = wording.screen.x.min(camera_view.size.x - size.x / 2.0).max(size.x / 2.0);
    Some(Wording { screen: step_aside(wording.screen.with_x(across), size, taken), ..wording })
}

/// Where a plate of this size goes. It steps around each thing once at most, so two cannot pass it back and forth.
pub fn step_aside(mut centre: Vec2, size: Vec2, mut taken: Vec<(Rect, Detour)>) -> Vec2 {
    let covers = |centre, words: Rect| !Rect::from_center_size(centre, size).intersect(words).is_empty();
    while let Some(index) = taken.iter().position(|(words, _)| covers(centre, *words)) {
        centre.y = match taken.swap_remove(index) {
            (words, Detour::Above) => words.min.y - size.y / 2.0,
            (words, Detour::Below) => words.max.y + size.y / 2.0,
        };
    }
    centre
}

fn show_prompt(
    In(wording): In<Option<Wording>>,
    scale: Res<UiScale>,
    fit: Res<Fit>,
    mut commands: Commands,
    plate: Single<(&mut Node, &mut Visibility, &Children), With<Plate>>,
    mut faces: Query<(&mut Node, Option<&OnScreen>), Without<Plate>>,
    mut parts: Query<(&Part, &mut Text)>,
) {
    let (mut node, mut visibility, children) = plate.into_inner();
    visibility.set_if_neq(style::shown(wording.is_some()));
    let Some(Wording { key, tap, words, screen, .. }) = wording else { return };
    if let Some((mut face, _)) = faces.get_mut(children[0]).ok().filter(|(_, button)| button.map(|it| it.0) != tap) {
        face.min_height = tap.map_or(style::plate_row().min_height, |_| px(FINGER));
        match tap {
            Some(control) => commands.entity(children[0]).insert((OnScreen(control), Name::new("touch-prompt"))),
            None => commands.entity(children[0]).remove_with_requires::<(OnScreen, Name)>(),
        };
    }
    if !fit.is_a_phone() {
        style::pin(&mut node, screen, &scale);
    }
    for (part, mut text) in &mut parts {
        style::write(&mut text, if matches!(part, Part::Key) { &key } else { &words });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_plate_goes_above_speech_and_below_every_line_of_a_caption() {
        let line = |top: f32| Rect::new(400.0, top, 800.0, top + 30.0);
        let taken = vec![(line(130.0), Detour::Below), (line(96.0), Detour::Below), (line(320.0), Detour::Above)];
        let placed = |x, y| step_aside(Vec2::new(x, y), Vec2::new(200.0, 30.0), taken.clone());
        assert_eq!(placed(600.0, 330.0), Vec2::new(600.0, 305.0));
        assert_eq!(placed(600.0, 100.0), Vec2::new(600.0, 175.0));
        assert_eq!(placed(600.0, 240.0), Vec2::new(600.0, 240.0));
        assert_eq!(placed(200.0, 330.0), Vec2::new(200.0, 330.0));
    }
}
