//! The player's mind, health and fear of the dark, which colour the whole picture.

use bevy::prelude::*;

use crate::client::session::{SceneTime, Session};
use crate::client::view::{CameraView, Mood};
use crate::sim::core::Id;
use crate::sim::rules::vitals::darkness::LightSense;
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;

pub fn feel(
    players: Query<(&Id, &Sanity, &Health, &LightSense)>,
    session: Res<Session>,
    time: Res<SceneTime>,
    camera_view: Res<CameraView>,
    mut mood: ResMut<Mood>,
) {
    let viewer = session.player.filter(|_| camera_view.roams_to.is_none());
    let player = players.iter().find(|(id, _, health, _)| Some(**id) == viewer && !health.meter.is_empty());
    let (madness, pain, dread) = player.map_or((0.0, 0.0, 0.0), |(_, sanity, health, sense)| {
        let heartbeat = if health.meter.fraction() < 0.25 { 0.3 + 0.15 * (time.seconds() * 6.0).sin() } else { 0.0 };
        let altered = match sanity.is_lunatic {
            true => -((sanity.meter.fraction() - 0.4) / 0.45).clamp(0.15, 1.0),
            false => ((0.6 - sanity.meter.fraction()) / 0.45).clamp(0.0, 1.0),
        };
        (altered, heartbeat, f32::from(sense.in_dark))
    });
    mood.madness.smooth_nudge(&madness, 2.0, time.delta);
    mood.pain.smooth_nudge(&pain, 4.0, time.delta);
    mood.dread.smooth_nudge(&dread, if dread > 0.0 { 0.8 } else { 5.0 }, time.delta);
    mood.seconds = time.seconds();
}
