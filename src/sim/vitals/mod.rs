//! What keeps a thing alive and in its right mind.

pub mod darkness;
pub mod health;
pub mod sanity;

use bevy::prelude::*;

use super::core::timers::{OnTimer, Timer};
use super::core::{Phase, RegisterState, Saved, Tick, Transient};

pub fn plugin(app: &mut App) {
    app.editable_component::<health::Health>(Saved("health"))
        .editable_component::<sanity::Sanity>(Saved("sanity"))
        .editable_component::<sanity::Aura>(Transient)
        .state_component::<darkness::LightSense>(Transient)
        .state_component::<health::Draining>(Transient)
        .on_load(health::resume_dying)
        .on_timer(Timer::AnnounceHealth, health::announce_drain)
        .on_timer(Timer::DarknessWarning, darkness::warn)
        .on_timer(Timer::DarknessStrike, darkness::strike)
        .add_systems(Tick, (darkness::watch_the_light, sanity::drift).chain().in_set(Phase::Vitals));
}
