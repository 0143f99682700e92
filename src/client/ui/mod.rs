//! The interface over the picture: meters, tray, prompts, captions and menus. Its sizes are pixels at 1280x720.

mod arena_pages;
mod captions;
mod cards;
mod creatures;
mod ending;
mod ending_flyover;
mod field_guide;
mod fit;
mod foe;
mod guide;
mod herald;
mod hints;
mod item_figures;
mod layout;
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
mod scrolling;
mod setting_out;
mod speech;
mod style;
mod tooltip;
mod touch;
mod tray;
mod typing;

use bevy::prelude::*;

use self::fit::{Fit, Fitted};
use super::Frame;
use super::screens::{Menu, Screen};

pub fn plugin(app: &mut App) {
    app.add_plugins((style::plugin, fit::plugin, meters::plugin, tray::plugin, guide::plugin, touch::plugin))
        .add_plugins((
            menu::plugin,
            layout::plugin,
            scrolling::plugin,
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
            tooltip::plugin,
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
        .add_systems(Update, show_hud.in_set(Frame::Paint));
}

/// The part of the window that the inspector leaves free.
#[derive(Component)]
struct Root;

/// The parent of all that shows only during play.
#[derive(Component)]
struct Hud;

/// The parent of the tray.
#[derive(Component)]
struct Foot;

/// As wide as the screen and of no height, on top of the tray, which may have several rows.
#[derive(Component)]
struct AboveTheTray;

#[derive(Component)]
struct HintPlace;

#[derive(Component)]
struct TooltipPlace;

/// On a phone, where a thumb can count on finding it.
#[derive(Component)]
struct PromptPlace;

/// How far to lift words over the player's head, on a phone that is too short to have room for them below.
fn over_the_player(fit: Fit, least_height: f32) -> Val {
    let height = fit.phone.map(|size| size.y).filter(|height| *height < least_height);
    height.map_or(auto(), |height| px(height / 2.0 - if fit.is_upright() { 246.0 } else { 74.0 }))
}

fn spawn_layers(mut commands: Commands) {
    // Over the thumbs' buttons, or between them.
    let clear_of_thumbs = Fitted(|fit, node| {
        let side = fit.pick([px(0), px(8), px(180)]);
        (node.bottom, node.left, node.right) = (px(fit.pick([4, 176, 4])), side, fit.pick([side, side, px(240)]));
    });
    let wide = || Node { width: percent(100), ..style::column(0.0) };
    let places = children![
        (HintPlace, wide(), Fitted(|fit, node| node.bottom = fit.pick([auto(), over_the_player(fit, 760.0), auto()]))),
        (TooltipPlace, wide(), Fitted(|fit, node| node.bottom = over_the_player(fit, 950.0))),
        (PromptPlace, wide()),
    ];
    let words = (Node { width: auto(), ..style::band(auto(), auto()) }, clear_of_thumbs, ZIndex(1), places);
    let above = (AboveTheTray, Node { width: percent(100), ..default() }, children![words]);
    let foot = (Foot, Node { row_gap: px(0), ..style::band(auto(), px(4)) }, ZIndex(2), children![above]);
    commands.spawn((Root, style::fill(), children![(Hud, style::fill(), children![foot])]));
}

fn show_hud(screen: Res<State<Screen>>, menu: Res<State<Menu>>, mut hud: Single<&mut Visibility, With<Hud>>) {
    hud.set_if_neq(style::shown(*screen == Screen::Playing && *menu == Menu::None));
}
