//! Scenarios: one file sets up a world, and is an encounter, a test and a bug report all at once.

mod act;
pub mod expect;
mod format;
mod parse;
pub mod report;
mod staging;

use std::path::Path;

use bevy::prelude::*;

pub use self::act::act_now;
pub use self::staging::{Labels, plugin, stage};
use crate::files::{InputError, Source, names, tuning};
use crate::sim::core::graph::StateName;
use crate::sim::core::{Tags, Ticks};
use crate::sim::kinds::Kind;
use crate::sim::tuning::Tuning;
use crate::sim::world::{Switches, TileMap};

const BUILT_IN: [(&str, &str); 3] = [
    ("armoury", include_str!("../../assets/scenarios/armoury.toml")),
    ("lure_grove", include_str!("../../assets/scenarios/lure_grove.toml")),
    ("sandbox", include_str!("../../assets/scenarios/sandbox.toml")),
];

/// A scenario that has been read and checked. The format is in `docs/scenarios.md`.
#[derive(Clone)]
pub struct Scenario {
    pub(crate) name: String,
    pub(crate) briefing: String,
    pub(crate) seed: u64,
    pub(crate) ticks: Ticks,
    pub(crate) opens_inspector: bool,
    pub(crate) goal: Option<GoalPlan>,
    pub(crate) expectations: Vec<expect::Expectation>,
    tuning: Tuning,
    switches: Switches,
    map: TileMap,
    spawns: Vec<Spawn>,
    acts: Vec<(Ticks, act::Act)>,
}

#[derive(Clone)]
struct Spawn {
    /// One for each thing spawned; `None` leaves it unnamed.
    labels: Vec<Option<String>>,
    kind: Kind,
    at: Vec2,
    radius: f32,
    facing: Option<Vec2>,
    state: Option<StateName>,
    health: Option<f32>,
    sanity: Option<f32>,
    invincible: bool,
    tags: Tags,
    equip: Vec<Kind>,
    carry: Vec<Kind>,
}

#[derive(Clone)]
pub(crate) struct GoalPlan {
    /// The line that names the goal on screen.
    pub text: String,
    kill_labels: Vec<String>,
    kill_kinds: Vec<Kind>,
    reach: Option<(Vec2, f32)>,
}

impl Scenario {
    /// The names of the built-in scenarios.
    pub fn built_in() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// Opens a built-in scenario by its name, or else a file by its path.
    pub fn open(what: &str) -> Result<Self, InputError> {
        let path = Path::new(what);
        match names::choose("scenario or file", what, BUILT_IN.map(|(name, text)| (name.to_owned(), text))) {
            Ok(text) => Self::parse(what, text),
            Err(unknown) if !path.exists() && path.extension().is_none() => Err(InputError::new(what, unknown)),
            Err(_) => parse::parse(&Source::read(path)?, path.parent().unwrap_or(path)),
        }
    }

    /// Reads a scenario from its text. Errors name it as `file`.
    pub fn parse(file: &str, text: &str) -> Result<Self, InputError> {
        parse::parse(&Source::new(file, text), Path::new(""))
    }

    /// Replaces the scenario's own seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Lays a preset, or a tuning file, over the scenario's own numbers.
    pub fn with_tuning(mut self, what: &str) -> Result<Self, InputError> {
        let source = tuning::find(what, Path::new("")).map_err(|unknown| InputError::new(what, unknown))??;
        tuning::overlay(&mut self.tuning, &source)?;
        Ok(self)
    }
}
