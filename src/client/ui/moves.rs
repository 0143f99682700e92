//! The buttons of the four moves, each with its key and a shade for as long as it cannot be made.

use bevy::prelude::*;

use super::AboveTheTray;
use super::fit::{Fit, Fitted};
use super::style::{self, INK, Kit};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::input::{self, OnScreen};
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::sim::core::{Access, Id};
use crate::sim::rules::player::moves::{Move, MoveTuning, flare, hands};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_buttons)
        .add_systems(Update, read_moves.pipe(show_moves).in_set(Frame::Paint));
}

const MOVES: [(&str, Control, Move); 4] = [
    ("move-swap", Control::Swap, Move::Swap),
    ("move-heal", Control::Heal, Move::Heal),
    ("move-flare", Control::Flare, Move::Flare),
    ("move-dash", Control::Dash, Move::Dash(Vec2::ZERO)),
];
/// A button's side, and its side under a thumb.
const SIDE: f32 = 54.0;
pub const THUMB_SIDE: f32 = 84.0;
/// On a phone, where they stand two by two.
const PHONE_SIDE: f32 = 64.0;
/// From the top of the tray.
pub const BOTTOM: f32 = 14.0;

/// Each holds its place in [`MOVES`].
#[derive(Component)]
struct MoveButton(usize);

#[derive(Component)]
struct Shade(usize);

#[derive(Component)]
struct KeyCap(usize);

struct Reading {
    key: String,
    /// How far it is from ready, from 0 to 1.
    wait: f32,
}

/// A slot with a picture on it.
pub fn face(kit: &Kit, name: &'static str, control: Control) -> impl Bundle + use<> {
    let icon = (kit.picture(name), Node { width: percent(70), height: percent(70), ..default() });
    (Name::new(name), OnScreen(control), kit.picture("slot"), children![icon])
}

fn spawn_buttons(mut commands: Commands, kit: Kit, above: Single<Entity, With<AboveTheTray>>) {
    let corner =
        Node { position_type: PositionType::Absolute, row_gap: px(4), flex_wrap: FlexWrap::Wrap, ..style::row(4.0) };
    let place = Fitted(|fit, node| {
        (node.right, node.bottom) = (px(fit.pick([16, 8, 8])), px(BOTTOM));
        node.width = if fit.is_a_phone() { px(2.0 * PHONE_SIDE + 6.0) } else { auto() };
    });
    commands.spawn((ChildOf(*above), corner, place)).with_children(|row| {
        for (place, (name, control, _)) in MOVES.into_iter().enumerate() {
            let inset = percent(12);
            let shade = Node { left: inset, right: inset, top: auto(), bottom: inset, ..style::fill() };
            row.spawn((MoveButton(place), face(&kit, name, control), style::row(0.0)))
                .with_child((Shade(place), shade, BackgroundColor(INK.with_alpha(0.78))))
                .with_child((Node { top: px(-14), ..style::band(auto(), auto()) }, children![kit.key(KeyCap(place))]));
        }
    });
}

fn wait_for(world: &World, player: Id, wanted: Move, tuning: &MoveTuning) -> Option<f32> {
    let left = wanted.ready_at(world.read(player)?).saturating_sub(world.now()) as f32;
    Some(match wanted {
        Move::Dash(_) => left / tuning.dash.cooldown.ticks().max(1) as f32,
        Move::Flare if flare::has_fuel(world, player) => left / tuning.flare.cooldown.ticks().max(1) as f32,
        Move::Flare => 1.0,
        Move::Heal => f32::from(hands::remedy(world, player).is_none()),
        Move::Swap => f32::from(hands::next_weapon(world, player).is_none()),
    })
}

fn read_moves(world: &World) -> [Option<Reading>; 4] {
    MOVES.map(|(_, control, wanted)| {
        let player = world.resource::<Session>().player.filter(|player| health::is_alive(world, *player))?;
        let tuning = Some(world.tuning::<MoveTuning>(player)).filter(|tuning| wanted.is_on(tuning))?;
        Some(Reading { key: input::label(world, control), wait: wait_for(world, player, wanted, &tuning)?.min(1.0) })
    })
}

fn show_moves(
    In(readings): In<[Option<Reading>; 4]>,
    device: Res<Device>,
    fit: Res<Fit>,
    mut buttons: Query<(&MoveButton, &mut Node), Without<Shade>>,
    mut shades: Query<(&Shade, &mut Node)>,
    mut caps: Query<(&KeyCap, &mut Text, &ChildOf)>,
    mut visibilities: Query<&mut Visibility>,
) {
    let is_touch = *device == Device::Touch;
    for (&MoveButton(place), mut node) in &mut buttons {
        let side = px(fit.pick([if is_touch { THUMB_SIDE } else { SIDE }, PHONE_SIDE, PHONE_SIDE]));
        let display = if readings[place].is_some() { Display::Flex } else { Display::None };
        node.set_if_neq(Node { width: side, height: side, display, ..node.clone() });
    }
    for (&Shade(place), node) in &mut shades {
        let wait = readings[place].as_ref().map_or(0.0, |reading| reading.wait);
        node.map_unchanged(|node| &mut node.height).set_if_neq(percent(76.0 * wait));
    }
    for (&KeyCap(place), mut text, cap) in &mut caps {
        style::write(&mut text, readings[place].as_ref().map_or("", |reading| reading.key.trim_start_matches("Pad ")));
        if let Ok(mut visibility) = visibilities.get_mut(cap.parent()) {
            visibility.set_if_neq(style::shown(!is_touch));
        }
    }
}
