//! The dirt and sparks that creatures throw up.

use bevy::prelude::*;

use crate::client::Frame;
use crate::client::session::SceneTime;
use crate::client::view::effects::particles::Particles;
use crate::client::view::effects::{self, bursts};
use crate::client::view::{CameraView, mound_points, to_stage};
use crate::sim::core::{Cue, Event, Id, Position, Tagged, Tags};
use crate::sim::creatures::guardian::laser::Laser;
use crate::sim::creatures::guardian::spikes::Trail;
use crate::sim::creatures::worm_boss::Arches;
use crate::sim::rules::vitals::health::Health;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, spark_lasers.in_set(Frame::Follow).after(effects::calm_down))
        .add_systems(Update, (churn_the_soil, crack_the_ground).in_set(Frame::Paint));
}

fn spark_lasers(
    mut cues: MessageReader<Cue>,
    lasers: Query<(&Id, &Laser)>,
    camera_view: Res<CameraView>,
    mut particles: ResMut<Particles>,
) {
    for cue in cues.read().filter(|cue| cue.event == Event::Blast) {
        if let Some(at) = cue.at.filter(|at| camera_view.view.inflate(4.0).contains(to_stage(*at))) {
            let scale = lasers.iter().find(|(id, _)| **id == cue.id).map_or(1.0, |(_, laser)| laser.scales.sparks);
            particles.emit(&bursts::laser_sparks(scale), at);
        }
    }
}

/// A running trail cracks the ground every few ticks.
fn crack_the_ground(
    trails: Query<(&Position, &Tagged), With<Trail>>,
    time: Res<SceneTime>,
    mut particles: ResMut<Particles>,
) {
    if is_a_beat(&time, 7.5) {
        for (at, _) in trails.iter().filter(|(_, tags)| tags.all().contains(Tags::MOVING)) {
            [&bursts::CRACK, &bursts::CHURNED].into_iter().for_each(|burst| particles.emit(burst, at.0));
        }
    }
}

/// Whether this frame holds one of so many even beats a second.
fn is_a_beat(time: &SceneTime, a_second: f32) -> bool {
    (time.seconds() * a_second).floor() > ((time.seconds() - time.delta) * a_second).floor()
}

/// Dirt flies from the mounds of an arch for as long as it flows.
fn churn_the_soil(worms: Query<(&Arches, &Health)>, time: Res<SceneTime>, mut particles: ResMut<Particles>) {
    if is_a_beat(&time, 8.0) {
        let living = worms.iter().filter(|(_, health)| !health.meter.is_empty());
        for chunk in living.flat_map(|(arches, _)| &arches.chunks).filter(|chunk| chunk.has_live_thorns()) {
            mound_points(chunk).for_each(|at| particles.emit(&bursts::CHURNED, at - Vec2::Y * 0.7));
        }
    }
}
