//! How solid each spirit looks to this player.

use bevy::prelude::*;

use super::Figures;
use crate::client::Frame;
use crate::client::art::noise;
use crate::client::session::{SceneTime, Session};
use crate::sim::core::{Access, Id, Tags, grid};
use crate::sim::creatures::gestalt::veil;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, lift_veils.in_set(Frame::Follow).after(super::figures::track));
}

/// The rules' alphas are too faint to play by. They are multiplied, and never fall below a floor.
const LEGIBILITY: f32 = 3.0;
const FAINTEST: f32 = 0.3;
const RANGE: f32 = 40.0;

fn lift_veils(world: &mut World) {
    let (player, time) = (world.resource::<Session>().player, world.resource::<SceneTime>());
    let centre = super::to_ground(world.resource::<super::Lens>().focus);
    let goal = |id: Id| {
        let seen = veil::of(world, id, player)?;
        let wave = 0.5 + 0.5 * (time.seconds() * (5.25 + 0.5 * noise(id.0 as i32, 0, 95))).sin();
        let alpha = seen.alpha * (1.0 - seen.shimmer * wave);
        let alpha = if world.is(id, Tags::NOBLOCK) { (LEGIBILITY * alpha).clamp(FAINTEST, 0.95) } else { alpha };
        Some((id, alpha, seen.volume()))
    };
    let goals: Vec<(Id, f32, f32)> =
        grid::within(world, centre, RANGE, |id| world.is(id, Tags::BRIGHTMARE)).into_iter().filter_map(goal).collect();
    let step = LEGIBILITY * time.delta;
    let mut figures = world.resource_mut::<Figures>();
    goals.into_iter().for_each(|(id, goal, volume)| figures.fade(id, goal, step, volume));
}
