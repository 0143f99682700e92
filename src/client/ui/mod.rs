//! The interface over the picture: meters, tray, prompts, captions and menus. It is laid out for 1280x720, and scaled.

mod arena_pages;
mod captions;
mod cards;
mod creatures;
mod ending;
mod ending_flyover;
mod field_guide;
mod foe;
mod guide;
mod herald;
mod hints;
mod item_figures;
mod layout;
mod loading;
mod map;
mod menu;
mod meters;
mod moves;
mod names;
mod notice;
mod numbers;
mod options;
mod pages;
mod prizes;
mod prompt;
mod run_pages;
mod setting_out;
mod speech;
mod style;
mod touch;
mod tray;
mod typing;

use bevy::prelude::*;

use super::Frame;
use super::screens::{Menu, Screen};
use super::settings::{Settings, Slider};
use super::view::CameraView;

pub fn plugin(app: &mut App) {
    app.add_plugins((style::plugin, loading::plugin, meters::plugin, tray::plugin, guide::plugin, touch::plugin))
        .add_plugins((
            menu::plugin,
            layout::plugin,
            cards::plugin,
            options::plugin,
            typing::plugin,
            field_guide::plugin,
            prizes::plugin,
            ending::plugin,
            ending_flyover::plugin,
        ))
        .add_plugins((
            prompt::plugin,
            speech::plugin,
            names::plugin,
            captions::plugin,
            hints::plugin,
            foe::plugin,
            herald::plugin,
            moves::plugin,
            numbers::plugin,
            notice::plugin,
        ))
        .add_systems(Startup, spawn_layers)
        .add_systems(Update, (fit_to_window, show_hud).in_set(Frame::Paint));
}

/// The least room in which the tray and the menus fit.
const DESIGN_SIZE: Vec2 = Vec2::new(1040.0, 720.0);

/// The part of the window that the inspector leaves free.
#[derive(Component)]
struct Root;

/// The parent of all that shows only during play.
#[derive(Component)]
struct Hud;

fn spawn_layers(mut commands: Commands) {
    commands.spawn((Root, style::fill(), children![(Hud, style::fill())]));
}

fn fit_to_window(
    camera_view: Res<CameraView>,
    settings: Res<Settings>,
    menu: Res<State<Menu>>,
    mut scale: ResMut<UiScale>,
    mut root: Single<&mut Node, With<Root>>,
) {
    let free = camera_view.size - camera_view.covered;
    // The tray must still fit across, and the other pages fill the height as they are.
    let most = if matches!(**menu, Menu::None | Menu::Settings) { f32::MAX } else { 1.0 };
    let room = free / DESIGN_SIZE;
    let wanted = (room.min_element() * settings.factor(Slider::UiScale).min(most)).min(room.x);
    // In steps, since every size of text is another sheet of glyphs.
    let fitted = ((wanted * 32.0).floor() / 32.0).max(0.25);
    if scale.0 != fitted {
        scale.0 = fitted;
    }
    root.reborrow().map_unchanged(|node| &mut node.right).set_if_neq(px(camera_view.covered.x / fitted));
    root.reborrow().map_unchanged(|node| &mut node.bottom).set_if_neq(px(camera_view.covered.y / fitted));
}

fn show_hud(screen: Res<State<Screen>>, menu: Res<State<Menu>>, mut hud: Single<&mut Visibility, With<Hud>>) {
    hud.set_if_neq(style::shown(*screen == Screen::Playing && *menu == Menu::None));
}
