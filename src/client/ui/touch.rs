//! A stick and buttons, for what a touch screen has no key for.

use bevy::prelude::*;

use super::Hud;
use super::moves::{self, THUMB_SIDE};
use super::style::{self, Kit};
use crate::client::Frame;
use crate::client::controls::{Control, Device};
use crate::client::input::{InputStage, OnScreen, ScreenControls};
use crate::client::screens::{Menu, Screen};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_buttons).add_systems(
        Update,
        (
            open_menus.in_set(InputStage::Interface),
            lean_the_knob.in_set(Frame::Paint),
            show_buttons.run_if(resource_changed::<Device>).in_set(Frame::Paint),
        ),
    );
}

const SIDE: f32 = 72.0;
const STICK: f32 = 170.0;
const KNOB: f32 = 72.0;

#[derive(Component)]
struct ForTouch;

#[derive(Component)]
struct Knob;

#[derive(Component)]
struct Opens(Menu);

fn spawn_buttons(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    for (menu, top) in [(Menu::Pause, 120.0), (Menu::Map, 130.0 + SIDE)] {
        let (name, place) = (format!("touch-{menu}"), style::placed(0.0, top, SIDE, SIDE));
        let button = (kit.picture(&name), Name::new(name), Interaction::None, ForTouch, Visibility::Hidden);
        commands.spawn((ChildOf(*hud), Opens(menu), button, Node { left: auto(), right: px(16), ..place }));
    }
    let low = |side, bottom| Node { top: auto(), bottom: px(bottom), ..style::placed(24.0, 0.0, side, side) };
    let knob = (Knob, kit.picture("touch-knob"), Node { width: px(KNOB), height: px(KNOB), ..default() });
    let stick = (Name::new("touch-stick"), OnScreen(Control::Move), kit.picture("touch-stick"), children![knob]);
    commands.spawn((ChildOf(*hud), ForTouch, Visibility::Hidden, stick, low(STICK, moves::BOTTOM + 40.0)));
    let place = Node { left: auto(), right: px(16), ..low(1.25 * THUMB_SIDE, moves::BOTTOM + THUMB_SIDE + 6.0) };
    commands.spawn((
        ChildOf(*hud),
        ForTouch,
        Visibility::Hidden,
        moves::face(&kit, "move-attack", Control::Attack),
        place,
    ));
}

fn lean_the_knob(controls: Res<ScreenControls>, mut knob: Single<&mut UiTransform, With<Knob>>) {
    let lean = controls.stick * (STICK - KNOB) / 2.0;
    knob.set_if_neq(UiTransform::from_translation(Val2::px(lean.x, -lean.y)));
}

fn show_buttons(device: Res<Device>, mut buttons: Query<&mut Visibility, With<ForTouch>>) {
    buttons.iter_mut().for_each(|mut button| *button = style::shown(*device == Device::Touch));
}

fn open_menus(buttons: Query<(&Opens, &Interaction), Changed<Interaction>>, mut menu: ResMut<NextState<Menu>>) {
    for (&Opens(page), _) in buttons.iter().filter(|(_, state)| **state == Interaction::Pressed) {
        menu.set(page);
    }
}
