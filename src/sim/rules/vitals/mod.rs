//! What keeps a thing alive and in its right mind.

pub mod darkness;
pub mod health;
pub mod sanity;

use bevy::prelude::*;

use crate::sim::core::timers::{OnTimer, Timer};
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Lasting, Phase, RegisterState, Saved, Sent, Tick};

pub fn plugin(app: &mut App) {
    app.tuning_table::<sanity::SanityTuning>("sanity").tuning_table::<darkness::DarknessTuning>("darkness");
    app.editable_component::<health::Health>(Lasting("health"), Sent::to_all())
        .editable_component::<sanity::Sanity>(Lasting("sanity"), Sent::to_owner())
        .trait_component::<sanity::Aura>("aura", Sent::never())
        .state_component::<darkness::LightSense>(Saved("light_sense"), Sent::to_owner())
        .state_component::<health::Draining>(Saved("draining"), Sent::never())
        .on_timer(Timer::AnnounceHealth, health::announce_drain)
        .on_timer(Timer::DarknessWarning, darkness::warn)
        .on_timer(Timer::DarknessStrike, darkness::strike)
        .add_systems(Tick, (darkness::watch_the_light, sanity::drift).chain().in_set(Phase::Vitals));
}
