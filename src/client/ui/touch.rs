//! A stick and buttons, for what a touch screen has no key for.

use bevy::prelude::*;

use super::fit::{FINGER, Fit, Fitted};
use super::moves::{self, THUMB_SIDE};
use super::style::{self, Kit};
use super::{AboveTheTray, Hud};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::focus::Focus;
use crate::client::input::{InputStage, OnScreen, ScreenControls};
use crate::client::inspector::{self, Inspector};
use crate::client::screens::{Menu, Screen};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_buttons).add_systems(
        Update,
        (
            open_menus.in_set(InputStage::Interface),
            lean_the_knob.in_set(Frame::Paint),
            show_buttons.in_set(Frame::Paint),
        ),
    );
}

const SIDE: f32 = 72.0;
const STICK: f32 = 156.0;
const KNOB: f32 = 72.0;

#[derive(Component)]
struct ForTouch;

#[derive(Component)]
struct Knob;

#[derive(Component)]
struct Examine;

fn set_square(node: &mut Node, side: f32) {
    (node.position_type, node.width, node.height) = (PositionType::Absolute, px(side), px(side));
}

/// Under the dials, or across from them on a phone.
fn place_a_menu_button(fit: Fit, node: &mut Node, index: f32) {
    set_square(node, fit.pick([SIDE, FINGER, FINGER]));
    (node.left, node.right, node.top) = match fit.is_a_phone() {
        true => (px(8.0 + index * (FINGER + 4.0)), auto(), px(8)),
        false => (auto(), px(16), px(150.0 + index * (SIDE + 10.0))),
    };
}

fn spawn_buttons(
    mut commands: Commands,
    kit: Kit,
    hud: Single<Entity, With<Hud>>,
    above: Single<Entity, With<AboveTheTray>>,
) {
    let menus = [
        ("touch-pause", Control::Pause, Fitted(|fit, node| place_a_menu_button(fit, node, 0.0))),
        ("touch-map", Control::Map, Fitted(|fit, node| place_a_menu_button(fit, node, 1.0))),
    ];
    for (name, control, place) in menus {
        commands.spawn((ChildOf(*hud), ForTouch, OnScreen(control), kit.picture(name), Name::new(name), place));
    }

    let knob = (Knob, kit.picture("touch-knob"), Node { width: px(KNOB), height: px(KNOB), ..default() });
    let stick = (Name::new("touch-stick"), OnScreen(Control::Move), kit.picture("touch-stick"), children![knob]);
    let place = Fitted(|fit, node| {
        set_square(node, STICK);
        (node.left, node.bottom) = (px(fit.pick([24, 12, 16])), px(moves::BOTTOM + fit.pick([40.0, 0.0, 0.0])));
    });
    commands.spawn((ChildOf(*above), ForTouch, stick, style::row(0.0), place));

    let place = Fitted(|fit, node| {
        set_square(node, fit.pick([105.0, 88.0, 88.0]));
        (node.right, node.bottom) =
            (px(fit.pick([16, 146, 146])), px(moves::BOTTOM + fit.pick([THUMB_SIDE + 6.0, 0.0, 0.0])));
    });
    commands.spawn((
        ChildOf(*above),
        ForTouch,
        moves::face(&kit, "move-attack", Control::Attack),
        style::row(0.0),
        place,
    ));

    let examine = (Examine, Name::new("touch-examine"), OnScreen(Control::Examine), kit.picture("slot"));
    let place = Fitted(|fit, node| {
        set_square(node, FINGER);
        (node.right, node.bottom) = (px(fit.pick([128, 164, 164])), px(moves::BOTTOM + 94.0));
    });
    commands.spawn((
        ChildOf(*above),
        ForTouch,
        examine,
        style::row(0.0),
        place,
        children![kit.text("?", 30.0, style::INK)],
    ));
}

fn lean_the_knob(controls: Res<ScreenControls>, mut knob: Single<&mut UiTransform, With<Knob>>) {
    let lean = controls.stick * (STICK - KNOB) / 2.0;
    knob.set_if_neq(UiTransform::from_translation(Val2::px(lean.x, -lean.y)));
}

fn show_buttons(
    device: Res<Device>,
    focus: Res<Focus>,
    mut buttons: Query<(&mut Visibility, Has<Examine>), With<ForTouch>>,
) {
    let has_something_to_examine = focus.noticed.is_some() && !focus.is_in_a_fight;
    for (mut button, examines) in &mut buttons {
        button.set_if_neq(style::shown(*device == Device::Touch && (!examines || has_something_to_examine)));
    }
}

fn open_menus(
    mut commands: Commands,
    controls: Res<ScreenControls>,
    inspector: Res<Inspector>,
    fit: Res<Fit>,
    mut menu: ResMut<NextState<Menu>>,
) {
    let pages = [(Control::Pause, Menu::Pause), (Control::Map, Menu::Map)];
    for (_, page) in pages.into_iter().filter(|(control, _)| controls.pressed.contains(control)) {
        menu.set(page);
        // A phone has no room for both.
        if fit.is_a_phone() && inspector.is_open {
            commands.run_system_cached(inspector::toggle);
        }
    }
}
