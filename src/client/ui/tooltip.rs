//! The plate over the tray that says what an item, a charm or a ware is.

use bevy::prelude::*;

use super::fit::FINGER;
use super::prizes::{self, CharmIcon};
use super::style::{self, BONE, GOLD, Kit, PARCHMENT};
use super::tray::{Slot, item_at};
use super::{TooltipPlace, item_figures};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::focus::Focus;
use crate::client::input::{self, Hotbar, OnScreen};
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Access, Action};
use crate::sim::rules::statuses::devoured::Inside;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_tooltip)
        .add_systems(Update, read_tooltip.pipe(show_tooltip).in_set(Frame::Paint));
}

/// How long it stays after a slot is chosen, in seconds.
const TOOLTIP_TIME: f32 = 4.0;

#[derive(Component)]
pub struct Tooltip;

/// By its place in [`Card::lines`].
#[derive(Component)]
struct TooltipLine(usize);

#[derive(Component)]
struct DropButton;

struct Card {
    /// A name, a line about it, its numbers, and what can be done with it.
    lines: [String; 4],
    has_a_drop_button: bool,
}

fn spawn_tooltip(mut commands: Commands, kit: Kit, place: Single<Entity, With<TooltipPlace>>) {
    let line = |gap| Node { flex_wrap: FlexWrap::Wrap, ..style::row(gap) };
    let drop = Node { width: px(130), height: px(FINGER), ..style::row(0.0) };
    let face = children![kit.backing("button", Vec2::new(48.0, 8.0)), kit.text("Drop", 22.0, BONE)];
    commands.spawn((
        ChildOf(*place),
        Tooltip,
        Node { flex_direction: FlexDirection::Column, max_width: percent(100), ..style::plate_row() },
        children![
            kit.plate(),
            (
                line(14.0),
                children![(TooltipLine(0), kit.text("", 19.0, GOLD)), (TooltipLine(1), kit.italic("", 17.0, BONE))]
            ),
            (
                line(22.0),
                children![
                    (TooltipLine(2), kit.text("", 17.0, GOLD)),
                    (TooltipLine(3), kit.text("", 16.0, PARCHMENT)),
                    (DropButton, Name::new("touch-drop"), OnScreen(Control::Drop), drop, face),
                ]
            ),
        ],
    ));
}

/// For what is under the cursor or on show nearby, or else for the item that has just been selected.
fn read_tooltip(
    world: &World,
    slots: Query<(&Slot, &Interaction)>,
    charms: Query<(&CharmIcon, &Interaction)>,
    mut chosen: Local<(usize, f32)>,
) -> Option<Card> {
    if world.resource::<Session>().player.is_some_and(|player| world.has::<Inside>(player)) {
        return None;
    }
    let (selected, device) = (world.resource::<Hotbar>().selected, *world.resource::<Device>());
    let now = world.resource::<Time<Real>>().elapsed_secs();
    if chosen.0 != selected {
        *chosen = (selected, now + TOOLTIP_TIME);
    }
    let hovered = slots.iter().find(|(_, interaction)| **interaction != Interaction::None).map(|(slot, _)| slot.0);
    if let Some((icon, _)) = charms.iter().find(|(_, interaction)| **interaction != Interaction::None) {
        return Some(Card { lines: prizes::charm_card(world, icon.0), has_a_drop_button: false });
    }
    // In a fight it comes only when it is pointed at.
    let (focus, pointed) = (world.resource::<Focus>(), hovered.filter(|_| device == Device::Mouse));
    let prompt = focus.prompt().filter(|_| pointed.is_none() && !focus.is_in_a_fight);
    let on_show = prompt.and_then(|it| prizes::card(world, world.resource::<Session>().player?, it.action.target()));
    if let Some(lines) = on_show.filter(|_| device != Device::Touch || now >= chosen.1) {
        return Some(Card { lines, has_a_drop_button: false });
    }
    let (player, item) = item_at(world, pointed.or((now < chosen.1 && !focus.is_in_a_fight).then_some(selected))?)?;
    let uses = (world.resource::<Focus>().usage.filter(|_| hovered.is_none_or(|place| place == selected)))
        .or_else(|| Action::with(world, player, item, world.position(player)?, None))
        .map(|action| format!("{}: {}    ", input::label(world, Control::Use), action.verb(world)));
    let (worn, drop) = (item_figures::worn_instead(world, player, item), input::label(world, Control::Drop));
    let drop = if device == Device::Touch { String::new() } else { format!("{drop}: Drop") };
    let keys = format!("{worn}    {}{drop}", uses.unwrap_or_default()).trim().to_owned();
    let text = &world.kind(item)?.blueprint().text;
    let lines = [prizes::counted_name(world, item)?, text.description.into(), item_figures::line(world, item), keys];
    Some(Card { lines, has_a_drop_button: device == Device::Touch })
}

fn show_tooltip(
    In(tooltip): In<Option<Card>>,
    plate: Single<&mut Node, With<Tooltip>>,
    drop: Single<&mut Node, (With<DropButton>, Without<Tooltip>)>,
    mut lines: Query<(&TooltipLine, &mut Text)>,
) {
    style::display(plate.into_inner(), tooltip.is_some());
    let Some(tooltip) = tooltip else { return };
    style::display(drop.into_inner(), tooltip.has_a_drop_button);
    for (line, mut text) in &mut lines {
        style::write(&mut text, &tooltip.lines[line.0]);
    }
}
