//! Packs that roam: the home of each of their creatures goes to and fro along the road.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::dormancy::Dormant;
use crate::sim::core::limits::{COORDINATE, SPEED};
use crate::sim::core::{Clock, RegisterState, Saved, Sent, TICK_SECS, Unit};
use crate::sim::rules::home::Home;

pub fn plugin(app: &mut App) {
    app.editable_component::<Patrol>(Saved("patrol"), Sent::never());
}

/// Its home moves from one point to the other, and back.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Patrol {
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub from: Vec2,
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub to: Vec2,
    #[reflect(@SPEED, @Unit::Speed)]
    pub speed: f32,
}

/// It goes by the clock alone, so a pack keeps together.
pub(super) fn move_homes(clock: Res<Clock>, mut patrols: Query<(&Patrol, &mut Home), Without<Dormant>>) {
    for (&Patrol { from, to, speed }, mut home) in &mut patrols {
        let laps = clock.0 as f32 * TICK_SECS * speed / from.distance(to).max(1.0);
        home.0 = to.lerp(from, (laps % 2.0 - 1.0).abs());
    }
}
