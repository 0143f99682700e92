//! Everything that a person sees, hears and presses. It reads the simulation, and writes only intents and edits.

mod art;
mod audio;
mod breakpoints;
mod clipboard;
mod controls;
mod coop;
#[cfg(not(target_arch = "wasm32"))]
pub mod desktop;
mod driver;
mod editor;
mod field_guide;
mod focus;
mod input;
mod inspector;
mod messages;
mod page;
#[cfg(not(target_arch = "wasm32"))]
mod reload;
mod saves;
mod screens;
mod session;
mod settings;
mod spare_time;
mod status;
#[cfg(test)]
mod tests;
mod ui;
mod view;
#[cfg(target_arch = "wasm32")]
pub mod web;
mod wording;

use bevy::prelude::*;

use self::screens::{Menu, Screen};
use crate::Scenario;
use crate::net::guest::Invitation;

/// How the game was asked to start.
#[derive(Resource)]
pub struct Launch {
    /// With none, it opens on the title screen.
    pub scenario: Option<Scenario>,
    pub invitation: Option<Invitation>,
    pub inspector: bool,
    /// The scenario is opened in the editor, in place of being played.
    pub editor: bool,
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
    app.add_plugins(without_a_screen).add_plugins((
        art::plugin,
        view::plugin,
        audio::plugin,
        ui::plugin,
        inspector::plugin,
        editor::panels_plugin,
        status::plugin,
    ));
}

/// All that needs no renderer, which is what the client's tests run.
fn without_a_screen(app: &mut App) {
    use Frame::*;
    app.init_state::<Screen>()
        .init_state::<Menu>()
        .configure_sets(Update, (Input, Session, Follow, Paint, Present).chain().run_if(not(in_state(Screen::Loading))))
        .add_plugins((crate::save::plugin, crate::net::plugin, messages::plugin, session::plugin, driver::plugin))
        .add_plugins((
            breakpoints::plugin,
            input::plugin,
            coop::plugin,
            saves::plugin,
            settings::plugin,
            editor::plugin,
        ));
    #[cfg(not(target_arch = "wasm32"))]
    app.add_plugins(reload::plugin);
}

/// Warnings and errors only. Having no sound device is one warning, from Bevy.
fn logging() -> bevy::log::LogPlugin {
    bevy::log::LogPlugin {
        level: bevy::log::Level::WARN,
        filter: "wgpu=error,naga=error,bevy_render=error,bevy_egui=error,winit=error".into(),
        ..default()
    }
}
