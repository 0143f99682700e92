//! What keeps a thing alive and in its right mind.

pub mod darkness;
pub mod health;
pub mod sanity;

use bevy::prelude::*;

use super::core::timers::{OnTimer, Timer};
use super::core::{Lasting, Phase, RegisterState, Saved, Tick};

pub fn plugin(app: &mut App) {
    app.editable_component::<health::Health>(Lasting("health"))
        .editable_component::<sanity::Sanity>(Lasting("sanity"))
        .editable_component::<sanity::Aura>(Saved("aura"))
        .state_component::<darkness::LightSense>(Saved("light_sense"))
        .state_component::<health::Draining>(Saved("draining"))
        .on_timer(Timer::AnnounceHealth, health::announce_drain)
        .on_timer(Timer::DarknessWarning, darkness::warn)
        .on_timer(Timer::DarknessStrike, darkness::strike)
        .add_systems(Tick, (darkness::watch_the_light, sanity::drift).chain().in_set(Phase::Vitals));
}
