//! The bar that fills while the art is baked.

use bevy::prelude::*;

use super::style::{self, GOLD, INK};
use crate::client::art::Progress;
use crate::client::screens::Screen;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_bar).add_systems(Update, fill_bar.run_if(in_state(Screen::Loading)));
}

#[derive(Component)]
struct Fill;

fn spawn_bar(mut commands: Commands) {
    let well = (Node { width: px(320), height: px(4), ..default() }, BackgroundColor(INK));
    let bar = (well, children![(Fill, Node::default(), BackgroundColor(GOLD))]);
    commands.spawn((DespawnOnExit(Screen::Loading), style::band(px(0), px(0)), children![bar]));
}

fn fill_bar(progress: Res<Progress>, mut fill: Single<&mut Node, With<Fill>>) {
    fill.width = percent(100.0 * progress.0);
}
