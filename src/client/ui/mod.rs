//! The interface over the picture: meters, tray, prompts, captions and menus. It is laid out for 1280x720, and scaled.

mod captions;
mod foe;
mod hints;
mod loading;
mod map;
mod menu;
mod meters;
mod notice;
mod numbers;
mod pages;
mod prompt;
mod speech;
mod style;
mod tray;

use bevy::prelude::*;

pub use self::menu::Menu;
pub use self::notice::Notice;
use super::view::Lens;
use super::{Frame, Screen};

pub fn plugin(app: &mut App) {
    app.add_plugins((style::plugin, loading::plugin, menu::plugin, pages::plugin, meters::plugin, tray::plugin))
        .add_plugins((
            prompt::plugin,
            speech::plugin,
            captions::plugin,
            hints::plugin,
            foe::plugin,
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

fn fit_to_window(lens: Res<Lens>, mut scale: ResMut<UiScale>, mut root: Single<&mut Node, With<Root>>) {
    let free = lens.size - lens.covered;
    // In steps, since every size of text is another sheet of glyphs.
    let fitted = (((free / DESIGN_SIZE).min_element() * 32.0).floor() / 32.0).max(0.25);
    if scale.0 != fitted {
        scale.0 = fitted;
    }
    root.reborrow().map_unchanged(|node| &mut node.right).set_if_neq(px(lens.covered.x / fitted));
    root.reborrow().map_unchanged(|node| &mut node.bottom).set_if_neq(px(lens.covered.y / fitted));
}

fn show_hud(screen: Res<State<Screen>>, menu: Res<State<Menu>>, mut hud: Single<&mut Visibility, With<Hud>>) {
    hud.set_if_neq(style::shown(*screen == Screen::Playing && *menu == Menu::None));
}
