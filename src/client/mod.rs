//! Everything that a person sees, hears and presses. It reads the simulation, and writes only intents and edits.

mod art;
mod audio;
mod coop;
#[cfg(not(target_arch = "wasm32"))]
pub mod desktop;
mod input;
mod inspector;
mod saves;
mod session;
mod settings;
mod status;
mod ui;
mod view;
#[cfg(target_arch = "wasm32")]
#[deny(dead_code, unused_imports)]
pub mod web;

use bevy::prelude::*;

use crate::Scenario;
use crate::net::guest::Invitation;

/// How the game was asked to start.
#[derive(Resource)]
pub struct Launch {
    /// With none, it opens on the title screen.
    pub scenario: Option<Scenario>,
    pub invitation: Option<Invitation>,
    pub inspector: bool,
}

#[derive(States, strum::Display, Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[strum(serialize_all = "snake_case")]
enum Screen {
    #[default]
    Loading,
    Title,
    Playing,
}

/// The order of a frame, once the ticks that were due have run.
#[derive(SystemSet, Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    Input,
    Session,
    Follow,
    Paint,
    Present,
}

/// Add it after Bevy's default plugins and a [`Launch`].
fn plugin(app: &mut App) {
    use Frame::*;

    app.init_state::<Screen>()
        .configure_sets(Update, (Input, Session, Follow, Paint, Present).chain().run_if(not(in_state(Screen::Loading))))
        .add_plugins((crate::sim::plugin, crate::scenario::plugin, crate::net::plugin))
        .add_plugins((art::plugin, session::plugin, input::plugin, view::plugin, audio::plugin, ui::plugin))
        .add_plugins((coop::plugin, inspector::plugin, saves::plugin, settings::plugin, status::plugin));
}

/// Warnings and errors only. Having no sound device is one warning, from Bevy.
fn logging() -> bevy::log::LogPlugin {
    bevy::log::LogPlugin {
        level: bevy::log::Level::WARN,
        filter: "wgpu=error,naga=error,bevy_render=error,bevy_egui=error,winit=error".into(),
        ..default()
    }
}
