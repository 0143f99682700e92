//! How solid each gestalt looks to this player, and how large those are that are shot.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::art::noise;
use crate::client::session::{SceneTime, Session};
use crate::client::view::figures::{self, Overrides};
use crate::client::view::{CameraView, Figures, to_ground};
use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::gestalt::opacity;
use crate::sim::creatures::gestalt::projectile::GestaltShot;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (fade, scale_shots).in_set(Frame::Follow).after(figures::track));
}

/// The rules' alphas are too faint to play by. They are multiplied, and never fall below a floor.
const LEGIBILITY: f32 = 3.0;
const FAINTEST: f32 = 0.3;
const RANGE: f32 = 40.0;

fn fade(world: &mut World) {
    let (player, time) = (world.resource::<Session>().player, world.resource::<SceneTime>());
    let centre = to_ground(world.resource::<CameraView>().focus);
    let goal = |id: Id| {
        let seen = opacity::of(world, id, player)?;
        let wave = 0.5 + 0.5 * (time.seconds() * (5.25 + 0.5 * noise(id.0 as i32, 0, 95))).sin();
        let alpha = seen.alpha * (1.0 - seen.shimmer * wave);
        let alpha = if world.is(id, Tags::NOBLOCK) { (LEGIBILITY * alpha).clamp(FAINTEST, 0.95) } else { alpha };
        Some((id, alpha, seen.volume()))
    };
    let goals: Vec<(Id, f32, f32)> =
        grid::within(world, centre, RANGE, |id| world.is(id, Tags::ANY_GESTALT)).into_iter().filter_map(goal).collect();
    let step = LEGIBILITY * time.delta;
    let mut figures = world.resource_mut::<Figures>();
    goals.into_iter().for_each(|(id, goal, volume)| figures.fade(id, goal, step, volume));
}

/// At the scale that the rules give a hat guard, its attack could not be read.
const SMALLEST: f32 = 0.55;

fn scale_shots(shots: Query<(&Id, &GestaltShot)>, mut figures: ResMut<Figures>) {
    for (id, shot) in &shots {
        figures.set_overrides(*id, Overrides { scale: Some(shot.scale.max(SMALLEST)), ..default() });
    }
}
