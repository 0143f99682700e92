//! The tray: fifteen slots, and what is worn.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::Foot;
use super::fit::{FINGER, Fit, Fitted};
use super::style::{self, BONE, INK, Kit};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::input::{Hotbar, InputStage, OnScreen, ScreenControls};
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::client::settings::Settings;
use crate::client::view::tint_of;
use crate::sim::core::{Access, Id, Kind, Overlay};
use crate::sim::rules::items::inventory::{Inventory, SLOTS};
use crate::sim::rules::items::{self, Item};
use crate::sim::rules::statuses::devoured::Inside;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_tray).add_systems(
        Update,
        (
            click_slots.in_set(InputStage::Interface),
            name_keys.run_if(resource_changed::<Settings>.or_eager(resource_changed::<Fit>)).in_set(Frame::Paint),
            (read_places.pipe(show_places), hide_while_devoured).in_set(Frame::Paint),
        ),
    );
}

#[derive(Component)]
struct Tray;

#[derive(Component)]
pub struct Slot(pub usize);

#[derive(Component)]
struct Icon(usize);

#[derive(Component)]
struct KeyCap(usize);

#[derive(Component)]
struct Count(usize);

/// The bar that shows how much of an item is left.
#[derive(Component)]
struct Gauge(usize);

#[derive(Component)]
struct SelectionFrame(usize);

struct Contents {
    tint: Vec3,
    kind: Kind,
    count: u32,
    left: Option<f32>,
}

/// The meters stay, so that the swallowed can watch their health fall.
fn hide_while_devoured(
    inside: Query<&Id, With<Inside>>,
    session: Res<Session>,
    mut tray: Single<&mut Visibility, With<Tray>>,
) {
    tray.set_if_neq(style::shown(inside.iter().all(|id| Some(*id) != session.player)));
}

fn spawn_tray(mut commands: Commands, kit: Kit, foot: Single<Entity, With<Foot>>) {
    let rows = Node { flex_wrap: FlexWrap::Wrap, min_width: px(130), max_width: percent(100), ..style::row(0.0) };
    let ends = Fitted(|fit, node| node.padding = UiRect::axes(px(fit.pick([30, 14, 22])), px(7)));
    let backing = kit.backing("tray", Vec2::new(30.0, 14.0));
    commands.spawn((ChildOf(*foot), Tray, rows, ends, Interaction::None, children![backing])).with_children(|tray| {
        for place in 0..Hotbar::PLACES {
            let corner = |left, right, top, bottom| Node { left, right, top, bottom, ..style::fill() };
            tray.spawn((
                (Slot(place), Name::new(format!("slot-{place}")), OnScreen(Control::Slot(place)), kit.picture("slot")),
                Node { width: px(FINGER), height: px(FINGER), margin: UiRect::horizontal(px(-1)), ..default() },
                children![
                    (Icon(place), ImageNode::default(), style::placed(8.0, 7.0, 36.0, 36.0)),
                    (
                        KeyCap(place),
                        kit.text("", 13.0, Color::srgb_u8(0x8a, 0x78, 0x68)),
                        corner(px(8), auto(), px(4), auto())
                    ),
                    (
                        Count(place),
                        kit.text("", 20.0, BONE),
                        TextBackgroundColor(INK),
                        corner(auto(), px(3), auto(), px(3))
                    ),
                    (
                        Gauge(place),
                        BackgroundColor(Color::srgb_u8(0xac, 0x3a, 0x2c)),
                        style::placed(8.0, 43.0, 0.0, 3.0)
                    ),
                    (SelectionFrame(place), kit.picture("slot-selected"), style::fill()),
                ],
            ));
        }
    });
}

fn name_keys(settings: Res<Settings>, fit: Res<Fit>, mut caps: Query<(&KeyCap, &mut Text)>) {
    for (&KeyCap(place), mut text) in caps.iter_mut().filter(|(cap, _)| cap.0 < SLOTS) {
        let label = settings.bindings.label(Control::Slot(place), Device::Keyboard);
        style::write(&mut text, &label.chars().take(if fit.is_a_phone() { 0 } else { 4 }).collect::<String>());
    }
}

/// A click selects a slot, and a second click or a right click uses it.
fn click_slots(
    slots: Query<(&Slot, &Interaction)>,
    on_screen: Res<ScreenControls>,
    controls: Single<&ActionState<Control>>,
    device: Res<Device>,
    mut hotbar: ResMut<Hotbar>,
) {
    for (&Slot(place), interaction) in &slots {
        if on_screen.pressed.contains(&Control::Slot(place)) {
            hotbar.use_now = hotbar.selected == place;
            hotbar.select(place);
        } else if *interaction == Interaction::Hovered
            && *device == Device::Mouse
            && controls.just_pressed(&Control::Use)
        {
            hotbar.select(place);
        }
    }
}

pub fn item_at(world: &World, place: usize) -> Option<(Id, Id)> {
    let player = world.resource::<Session>().player?;
    Some((player, Hotbar::item_at(world.read::<Inventory>(player)?, place)?))
}

fn read_places(world: &World) -> Vec<Option<Contents>> {
    let read = |place| {
        let (_, item) = item_at(world, place)?;
        Some(Contents {
            kind: world.kind(item)?,
            tint: tint_of(Overlay::of(world, item)),
            count: world.read::<Item>(item)?.count,
            left: items::condition(world, item),
        })
    };
    (0..Hotbar::PLACES).map(read).collect()
}

fn show_places(
    In(places): In<Vec<Option<Contents>>>,
    kit: Kit,
    hotbar: Res<Hotbar>,
    mut slots: Query<(&Slot, &mut ImageNode, &mut UiTransform, &mut Node), Without<Icon>>,
    mut icons: Query<(&Icon, &mut ImageNode, &mut Visibility)>,
    mut counts: Query<(&Count, &mut Text)>,
    mut gauges: Query<(&Gauge, &mut Node), Without<Slot>>,
    mut frames: Query<(&SelectionFrame, &mut Visibility), Without<Icon>>,
) {
    let hang =
        |node: Mut<ImageNode>, name: &str| node.map_unchanged(|node| &mut node.image).set_if_neq(kit.art.picture(name));
    for (&Slot(place), image, mut transform, node) in &mut slots {
        let is_selected = place == hotbar.selected;
        // A phone has room only for the places that are in use.
        let is_shown = places[place].is_some() || is_selected || !kit.fit.is_a_phone();
        style::display(node, is_shown);
        let name = match (&places[place], Hotbar::worn_slot(place)) {
            (Some(_), _) => "slot".into(),
            (None, Some(worn)) => format!("worn-{worn}"),
            (None, None) => "slot-empty".into(),
        };
        hang(image, &format!("hud/{name}"));
        transform.translation.y = px(if is_selected { -5 } else { 0 });
    }
    for (&Icon(place), mut image, mut visibility) in &mut icons {
        visibility.set_if_neq(style::shown(places[place].is_some()));
        if let Some(Contents { kind, tint, .. }) = places[place] {
            image.reborrow().map_unchanged(|node| &mut node.color).set_if_neq(Color::srgb(tint.x, tint.y, tint.z));
            hang(image, &format!("items/{kind}"));
        }
    }
    for (&Count(place), mut text) in &mut counts {
        let count = places[place]
            .as_ref()
            .filter(|contents| contents.count > 1)
            .map(|contents| contents.count)
            .map(|count| format!(" {count} "));
        style::write(&mut text, &count.unwrap_or_default());
    }
    for (&Gauge(place), node) in &mut gauges {
        let left = places[place].as_ref().and_then(|contents| contents.left).filter(|left| *left < 1.0);
        node.map_unchanged(|node| &mut node.width).set_if_neq(px((36.0 * left.unwrap_or(0.0)).ceil()));
    }
    for (&SelectionFrame(place), mut visibility) in &mut frames {
        visibility.set_if_neq(style::shown(place == hotbar.selected));
    }
}
