//! Buttons for what a touch screen has no key for.

use bevy::prelude::*;

use super::Hud;
use super::style::{self, Kit};
use crate::client::Frame;
use crate::client::controls::Device;
use crate::client::input::InputStage;
use crate::client::screens::{Menu, Screen};

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), spawn_buttons).add_systems(
        Update,
        (
            open_menus.in_set(InputStage::Interface),
            show_buttons.run_if(resource_changed::<Device>).in_set(Frame::Paint),
        ),
    );
}

const SIDE: f32 = 72.0;

#[derive(Component)]
struct Opens(Menu);

fn spawn_buttons(mut commands: Commands, kit: Kit, hud: Single<Entity, With<Hud>>) {
    for (menu, top) in [(Menu::Pause, 120.0), (Menu::Map, 130.0 + SIDE)] {
        let (name, place) = (format!("touch-{menu}"), style::placed(0.0, top, SIDE, SIDE));
        let button = (kit.picture(&name), Name::new(name), Interaction::None, Visibility::Hidden);
        commands.spawn((ChildOf(*hud), Opens(menu), button, Node { left: auto(), right: px(16), ..place }));
    }
}

fn show_buttons(device: Res<Device>, mut buttons: Query<&mut Visibility, With<Opens>>) {
    buttons.iter_mut().for_each(|mut button| *button = style::shown(*device == Device::Touch));
}

fn open_menus(buttons: Query<(&Opens, &Interaction), Changed<Interaction>>, mut menu: ResMut<NextState<Menu>>) {
    for (&Opens(page), _) in buttons.iter().filter(|(_, state)| **state == Interaction::Pressed) {
        menu.set(page);
    }
}
