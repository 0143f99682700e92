//! The tray: fifteen slots, and what is worn.

use bevy::prelude::*;
use leafwing_input_manager::prelude::*;

use super::prizes::{self, CharmIcon};
use super::style::{self, BONE, GOLD, INK, Kit, PARCHMENT};
use super::{Hud, item_figures};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::focus::Focus;
use crate::client::input::{self, Hotbar, InputStage};
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::client::settings::Settings;
use crate::client::view::tint_of;
use crate::sim::catalog::KindExt;
use crate::sim::core::Overlay;
use crate::sim::core::{Access, Action, Id, Kind};
use crate::sim::rules::items::inventory::{Inventory, SLOTS};
use crate::sim::rules::items::{self, Item};
use crate::sim::rules::statuses::devoured::Inside;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_tray).add_systems(
        Update,
        (
            click_slots.in_set(InputStage::Interface),
            name_keys.run_if(resource_changed::<Settings>).in_set(Frame::Paint),
            (read_places.pipe(show_places), read_tooltip.pipe(show_tooltip), hide_while_devoured).in_set(Frame::Paint),
        ),
    );
}

const FIRST_SLOT: f32 = 29.0;
const PITCH: f32 = 50.0;
const SLOT_SIDE: f32 = 52.0;
/// How long the tooltip stays after a slot is chosen, in seconds.
const TOOLTIP_TIME: f32 = 3.0;

#[derive(Component)]
struct Band;

#[derive(Component)]
struct Slot(usize);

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
struct SelectionFrame;

struct Contents {
    tint: Vec3,
    kind: Kind,
    count: u32,
    left: Option<f32>,
}

#[derive(Component)]
pub struct Tooltip;

/// By its place in what [`read_tooltip`] returns.
#[derive(Component)]
struct TooltipLine(usize);

/// The meters stay, so that the swallowed can watch their health fall.
fn hide_while_devoured(
    inside: Query<&Id, With<Inside>>,
    session: Res<Session>,
    mut band: Single<&mut Visibility, With<Band>>,
) {
    band.set_if_neq(style::shown(inside.iter().all(|id| Some(*id) != session.player)));
}

fn spawn_tray(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    let band = commands.spawn((ChildOf(*hud), Band, style::band(auto(), px(4)))).id();
    commands.spawn((
        ChildOf(band),
        Tooltip,
        Node { flex_direction: FlexDirection::Column, ..style::plate_row() },
        children![
            kit.plate(),
            (
                style::row(14.0),
                children![(TooltipLine(0), kit.text("", 19.0, GOLD)), (TooltipLine(1), kit.italic("", 17.0, BONE))]
            ),
            (
                style::row(22.0),
                children![(TooltipLine(2), kit.text("", 17.0, GOLD)), (TooltipLine(3), kit.text("", 15.0, PARCHMENT))]
            ),
        ],
    ));
    let tray = (kit.picture("tray"), Node { width: px(1010), height: px(66), ..default() }, Interaction::None);
    commands.spawn((ChildOf(band), tray)).with_children(|tray| {
        for place in 0..Hotbar::PLACES {
            let corner = |left, right, top, bottom| Node {
                position_type: PositionType::Absolute,
                left,
                right,
                top,
                bottom,
                ..default()
            };
            tray.spawn((
                Slot(place),
                Interaction::None,
                kit.picture("slot"),
                style::placed(FIRST_SLOT + PITCH * place as f32, 7.0, SLOT_SIDE, SLOT_SIDE),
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
                ],
            ));
        }
        tray.spawn((
            SelectionFrame,
            kit.picture("slot-selected"),
            style::placed(FIRST_SLOT, 2.0, SLOT_SIDE, SLOT_SIDE),
        ));
    });
}

fn name_keys(settings: Res<Settings>, mut caps: Query<(&KeyCap, &mut Text)>) {
    for (&KeyCap(place), mut text) in caps.iter_mut().filter(|(cap, _)| cap.0 < SLOTS) {
        let label = settings.bindings.label(Control::Slot(place), Device::Keyboard);
        style::write(&mut text, &label.chars().take(4).collect::<String>());
    }
}

/// A click selects a slot, and a second click or a right click uses it.
fn click_slots(
    slots: Query<(&Slot, Ref<Interaction>)>,
    controls: Single<&ActionState<Control>>,
    device: Res<Device>,
    mut hotbar: ResMut<Hotbar>,
) {
    for (&Slot(place), interaction) in &slots {
        if interaction.is_changed() && *interaction == Interaction::Pressed {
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

fn item_at(world: &World, place: usize) -> Option<(Id, Id)> {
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
    mut slots: Query<(&Slot, &mut ImageNode, &mut UiTransform), Without<Icon>>,
    mut icons: Query<(&Icon, &mut ImageNode, &mut Visibility)>,
    mut counts: Query<(&Count, &mut Text)>,
    mut gauges: Query<(&Gauge, &mut Node), Without<SelectionFrame>>,
    mut frame: Single<&mut Node, With<SelectionFrame>>,
) {
    let hang =
        |node: Mut<ImageNode>, name: &str| node.map_unchanged(|node| &mut node.image).set_if_neq(kit.art.picture(name));
    for (&Slot(place), image, mut transform) in &mut slots {
        let is_selected = place == hotbar.selected;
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
    frame.reborrow().map_unchanged(|node| &mut node.left).set_if_neq(px(FIRST_SLOT + PITCH * hotbar.selected as f32));
}

/// The name of the item under the cursor, or of the one just selected, a line about it, its numbers, and what can be done with it.
fn read_tooltip(
    world: &World,
    slots: Query<(&Slot, &Interaction)>,
    charms: Query<(&CharmIcon, &Interaction)>,
    mut chosen: Local<(usize, f32)>,
) -> Option<[String; 4]> {
    let (selected, device) = (world.resource::<Hotbar>().selected, *world.resource::<Device>());
    let now = world.resource::<Time<Real>>().elapsed_secs();
    if chosen.0 != selected {
        *chosen = (selected, now + TOOLTIP_TIME);
    }
    let hovered = slots.iter().find(|(_, interaction)| **interaction != Interaction::None).map(|(slot, _)| slot.0);
    if let Some((icon, _)) = charms.iter().find(|(_, interaction)| **interaction != Interaction::None) {
        return Some(prizes::charm_card(world, icon.0));
    }
    // In a fight it comes only when it is pointed at.
    let (focus, pointed) = (world.resource::<Focus>(), hovered.filter(|_| device == Device::Mouse));
    let prompt = focus.prompt().filter(|_| pointed.is_none() && !focus.is_in_a_fight);
    let on_show = prompt.and_then(|it| prizes::card(world, world.resource::<Session>().player?, it.action.target()));
    if on_show.is_some() {
        return on_show;
    }
    let (player, item) = item_at(world, pointed.or((now < chosen.1 && !focus.is_in_a_fight).then_some(selected))?)?;
    let uses = (world.resource::<Focus>().usage.filter(|_| hovered.is_none_or(|place| place == selected)))
        .or_else(|| Action::with(world, player, item, world.position(player)?, None))
        .map(|action| format!("{}: {}    ", input::label(world, Control::Use), action.verb(world)));
    let (worn, drop) = (item_figures::worn_instead(world, player, item), input::label(world, Control::Drop));
    let keys = format!("{worn}    {}{drop}: Drop", uses.unwrap_or_default()).trim_start().to_owned();
    let text = &world.kind(item)?.blueprint().text;
    Some([prizes::counted_name(world, item)?, text.description.into(), item_figures::line(world, item), keys])
}

fn show_tooltip(
    In(tooltip): In<Option<[String; 4]>>,
    mut plate: Single<&mut Visibility, With<Tooltip>>,
    mut lines: Query<(&TooltipLine, &mut Text)>,
) {
    plate.set_if_neq(style::shown(tooltip.is_some()));
    let Some(tooltip) = tooltip else { return };
    for (line, mut text) in &mut lines {
        style::write(&mut text, &tooltip[line.0]);
    }
}
