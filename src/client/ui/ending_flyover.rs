//! The camera's flight over the lit road, at the end of an expedition.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::screens::Menu;
use crate::client::session::SceneTime;
use crate::client::view::CameraView;
use crate::sim::expedition::Expedition;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, fly_over_the_road.run_if(not(in_state(Menu::Creature))).in_set(Frame::Paint));
}

const POSTS_A_SECOND: f32 = 1.1;

/// Behind the ending's card, from the dais back to the camp, and then forth again.
fn fly_over_the_road(
    roads: Query<&Expedition>,
    menu: Res<State<Menu>>,
    time: Res<SceneTime>,
    mut camera_view: ResMut<CameraView>,
    mut flown: Local<f32>,
) {
    let spots: Vec<Vec2> = roads.iter().filter(|_| *menu == Menu::Ending).flat_map(Expedition::spots).collect();
    *flown = if spots.is_empty() { 0.0 } else { *flown + time.delta * POSTS_A_SECOND };
    let length = spots.len().saturating_sub(1).max(1) as f32;
    let along = (*flown % (2.0 * length) - length).abs();
    let between = spots.get(along as usize).zip(spots.get(along.ceil() as usize));
    // To one side, since the card is on the other.
    camera_view.roams_to = between.map(|(from, to)| from.lerp(*to, along.fract()) - Vec2::X * 5.0);
}
