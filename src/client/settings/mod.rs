//! What the player has chosen, and their best times. It is kept beside the saves.

mod file;
pub mod unlocks;
mod versioned;

use std::collections::BTreeMap;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy::window::WindowMode;
use serde::{Deserialize, Serialize};

use self::versioned::Versioned;
use super::Frame;
use super::controls::Bindings;
use super::messages::Notice;
use super::page::{self, IS_WEB};
use super::saves::SaveStore;
use super::screens::Screen;
use crate::sim::core::Ticks;

pub fn plugin(app: &mut App) {
    // Not on every frame of a slider's drag.
    let is_due = on_real_timer(Duration::from_millis(400)).or_eager(on_message::<AppExit>);
    app.init_resource::<Settings>()
        .add_plugins(unlocks::plugin)
        .add_systems(OnExit(Screen::Loading), load.run_if(resource_exists::<SaveStore>))
        .add_systems(
            Update,
            (fill_the_screen.run_if(|| !IS_WEB), follow_the_browser.run_if(|| IS_WEB)).in_set(Frame::Present),
        )
        .add_systems(Last, keep.run_if(resource_exists::<Kept>.and_then(is_due)));
}

#[derive(Resource, Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// In percent. These two hold only what has been changed.
    dials: BTreeMap<Slider, u32>,
    switches: BTreeMap<Switch, bool>,
    pub bindings: Bindings,
    /// By the encounter's name.
    pub best_times: BTreeMap<String, Ticks>,
    /// What was last given for co-op.
    pub name: String,
    pub server: String,
}

#[derive(
    Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord,
)]
#[serde(rename_all = "snake_case")]
pub enum Slider {
    Volume,
    Music,
    Effects,
    Brightness,
    #[strum(serialize = "Interface size")]
    UiScale,
}

#[derive(
    Serialize, Deserialize, strum::Display, strum::VariantArray, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord,
)]
#[serde(rename_all = "snake_case")]
pub enum Switch {
    #[strum(serialize = "Full screen")]
    Fullscreen,
    #[strum(serialize = "Camera shake")]
    Shake,
    Flashes,
}

impl Slider {
    const STEP: u32 = 10;

    fn range(self) -> (u32, u32) {
        match self {
            Self::Volume | Self::Music | Self::Effects => (0, 100),
            Self::Brightness => (50, 200),
            Self::UiScale => (70, 120),
        }
    }
}

impl Settings {
    pub fn percent(&self, dial: Slider) -> u32 {
        self.dials.get(&dial).copied().unwrap_or(100)
    }

    pub fn factor(&self, dial: Slider) -> f32 {
        self.percent(dial) as f32 / 100.0
    }

    /// How far along its range a dial is, from 0 to 1.
    pub fn share(&self, dial: Slider) -> f32 {
        let (least, most) = dial.range();
        (self.percent(dial) - least) as f32 / (most - least) as f32
    }

    pub fn set_share(&mut self, dial: Slider, share: f32) {
        let (least, most) = dial.range();
        let steps = (share.clamp(0.0, 1.0) * ((most - least) / Slider::STEP) as f32).round();
        self.dials.insert(dial, least + steps as u32 * Slider::STEP);
    }

    pub fn turn(&mut self, dial: Slider, steps: i32) {
        let (least, most) = dial.range();
        self.dials
            .insert(dial, self.percent(dial).saturating_add_signed(steps * Slider::STEP as i32).clamp(least, most));
    }

    pub fn is_on(&self, switch: Switch) -> bool {
        self.switches.get(&switch).copied().unwrap_or(switch != Switch::Fullscreen)
    }

    pub fn flip(&mut self, switch: Switch) {
        match switch {
            Switch::Fullscreen if IS_WEB => page::flip_full_screen(),
            _ => _ = self.switches.insert(switch, !self.is_on(switch)),
        }
    }
}

/// The settings as they were last read or written.
#[derive(Resource)]
struct Kept(Settings);

fn load(
    mut commands: Commands,
    save_store: Res<SaveStore>,
    mut settings: ResMut<Settings>,
    mut notices: MessageWriter<Notice>,
) {
    *settings = Settings::load(&*save_store.store()).unwrap_or_else(|cause| {
        notices.write(Notice::Fault(format!("The usual settings are in use: {cause}.")));
        default()
    });
    commands.insert_resource(Kept(settings.clone()));
}

fn keep(
    save_store: Res<SaveStore>,
    settings: Res<Settings>,
    mut kept: ResMut<Kept>,
    mut notices: MessageWriter<Notice>,
) {
    if kept.0 != *settings {
        kept.0 = settings.clone();
        notices.write_batch(
            settings.keep(&*save_store.store()).err().map(|cause| Notice::Fault(format!("Not kept: {cause}"))),
        );
    }
}

/// A browser may refuse the full screen, and leaves it at Esc without asking.
fn follow_the_browser(mut settings: ResMut<Settings>) {
    if settings.is_on(Switch::Fullscreen) != page::is_full_screen() {
        settings.switches.insert(Switch::Fullscreen, page::is_full_screen());
    }
}

fn fill_the_screen(settings: Res<Settings>, window: Single<&mut Window>) {
    let mode = match settings.is_on(Switch::Fullscreen) {
        true => WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        false => WindowMode::Windowed,
    };
    window.into_inner().map_unchanged(|window| &mut window.mode).set_if_neq(mode);
}
