//! The health bar of whatever the player is fighting.

use bevy::prelude::*;

use super::Hud;
use super::creatures;
use super::fit::Fitted;
use super::style::{self, BONE, Kit};
use crate::client::Frame;
use crate::client::art::UI_SCALE;
use crate::client::screens::Screen;
use crate::client::session::{SceneTime, Session};
use crate::client::view::BossFocus;
use crate::client::wording::true_name;
use crate::sim::core::{Access, Id, Secs, Tags, grid};
use crate::sim::rules::combat::{Combat, targets};
use crate::sim::rules::parts::Part;
use crate::sim::rules::vitals::health::{self, Health};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_bar)
        .add_systems(Update, find_foe.pipe(show_foe).in_set(Frame::Paint));
}

const RANGE: f32 = 20.0;
/// How long it stays after a blow at something that does not fight back.
const LINGERS: Secs = Secs(5.0);
const WIDTH: f32 = 460.0;
const WELL: Rect = Rect { min: Vec2::new(34.0, 13.0), max: Vec2::new(426.0, 23.0) };

#[derive(Component)]
struct Bar;

#[derive(Component)]
struct Name;

#[derive(Component)]
struct Fill;

/// What was lost a moment ago, draining after the fill.
#[derive(Component)]
struct Trail;

/// Pixels of the bar's picture, which is narrower on a phone.
fn across(pixels: f32) -> Val {
    percent(100.0 * pixels / WIDTH)
}

fn spawn_bar(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let well = || Node { left: across(WELL.min.x), ..style::placed(0.0, WELL.min.y, 0.0, WELL.height()) };
    let width = || Fitted(|fit, node| node.width = px(fit.pick([WIDTH, 380.0, 290.0])));
    let bar = (
        kit.picture("foe-bar"),
        width(),
        Node { height: px(36), margin: UiRect::top(px(-10)), ..default() },
        children![(Trail, well(), BackgroundColor(BONE)), (Fill, well(), kit.picture("foe-fill"))],
    );
    let name = (Name, kit.text("", 17.0, BONE), bevy::text::LetterSpacing::Px(3.0));
    let name = (style::row(0.0), width(), style::pool([percent(50), px(14)], 1.0), children![name]);
    commands.spawn((
        ChildOf(*hud),
        Bar,
        style::band(auto(), auto()),
        Fitted(|fit, node| node.top = px(fit.pick([10, 166, 10]))),
        children![name, bar],
    ));
}

fn find_foe(world: &World) -> Option<(Id, String, f32)> {
    let player = Some(world.resource::<Session>()).filter(|session| !session.is_briefing)?.player?;
    // Whoever is being defended matters more than any one foe.
    if let Some((ward, title)) = creatures::researcher_at_work(world, world.position(player)?, 2.0 * RANGE) {
        return Some((ward, title, world.read::<Health>(ward)?.meter.fraction()));
    }
    // A lure keeps its secret. A part's own health is always full, and it may outlive its whole.
    let has_a_bar = |foe: Id| !world.is(foe, Tags::LURE) && !world.has::<Part>(foe);
    let is_fought = |foe: Id| health::is_alive(world, foe) && has_a_bar(foe) && world.distance(player, foe) <= RANGE;
    let is_fresh = world.read::<Combat>(player)?.last_blow.is_some_and(|blow| world.now() < blow + LINGERS.ticks());
    let hunts = |foe| targets::of(world, foe) == Some(player) && is_fought(foe);
    let foe = (world.resource::<BossFocus>().boss)
        .or(targets::of(world, player).filter(|foe| is_fresh && is_fought(*foe)))
        .or_else(|| grid::nearest(world, world.position(player)?, RANGE, hunts))?;
    Some((foe, true_name(world, foe)?.into(), world.read::<Health>(foe)?.meter.fraction()))
}

fn show_foe(
    In(foe): In<Option<(Id, String, f32)>>,
    time: Res<SceneTime>,
    mut bar: Single<&mut Visibility, With<Bar>>,
    mut name: Single<&mut Text, With<Name>>,
    mut fill: Single<(&mut Node, &mut ImageNode), With<Fill>>,
    mut trail: Single<&mut Node, (With<Trail>, Without<Fill>)>,
    mut trailing: Local<Option<(Id, f32)>>,
) {
    bar.set_if_neq(style::shown(foe.is_some()));
    let was = trailing.take();
    let Some((id, title, left)) = foe else { return };
    let behind =
        was.filter(|(other, _)| *other == id).map_or(left, |(_, behind)| (behind - 0.15 * time.delta).max(left));
    *trailing = Some((id, behind));
    style::write(&mut name, &title.to_uppercase());
    trail.width = across(WELL.width() * behind);
    fill.0.width = across(WELL.width() * left);
    fill.1.rect = Some(Rect::from_corners(Vec2::ZERO, WELL.size() * Vec2::new(left, 1.0) * UI_SCALE));
}
