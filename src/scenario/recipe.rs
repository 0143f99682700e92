//! A scenario in a form that needs no other file, for a replay to carry.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::cave::Texts;
use super::{Scenario, parse};
use crate::autopilot::Style;
use crate::files::Source;
use crate::save::Save;
use crate::scenario::replay::Replay;
use crate::sim::catalog;
use crate::sim::core::tuning::Numbers;

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Recipe {
    name: String,
    /// Of the scenario file, or of the save.
    text: String,
    seed: Option<u64>,
    autopilot: bool,
    #[serde(default)]
    style: Style,
    /// How its own numbers differ from the classic ones, and how those that it ran with differ from its own.
    tuning: Numbers,
    overlay: Numbers,
    /// A plot of its own, and the rooms of that.
    #[serde(default, skip_serializing_if = "Texts::is_empty")]
    files: Texts,
}

impl Scenario {
    #[cfg(any(feature = "client", test))]
    pub(crate) fn recipe(&self) -> Recipe {
        Recipe {
            name: self.source.name.clone(),
            text: self.source.text.clone(),
            seed: self.reseed,
            autopilot: self.bot.is_some(),
            style: self.bot.unwrap_or_default(),
            tuning: self.own_tuning.changes_from(&catalog::classic_tuning()),
            overlay: self.tuning.changes_from(&self.own_tuning),
            files: self.plot.as_ref().map(|plot| plot.files.texts.clone()).unwrap_or_default(),
        }
    }

    /// The error is its cause.
    pub(super) fn replaying(replay: Replay) -> Result<Self, String> {
        let Recipe { name, text, seed, autopilot, style, tuning, overlay, files } = &replay.scenario;
        let (source, own) = (Source::new(name, text), catalog::classic_tuning().with(tuning)?);
        let read = if Save::is_one(text) {
            Self::read_save(&source)
        } else {
            parse::parse(&source, parse::Numbers::Carried(&own, files))
        };
        let scenario =
            seed.iter().copied().fold(read.map_err(|error| format!("its scenario: {error}"))?, Self::with_seed);
        if scenario.first_tick() != replay.tape.first_tick {
            return Err("the replay is damaged: its tape does not start where its scenario does".into());
        }
        Ok(Self {
            ticks: replay.tape.last_tick - replay.tape.first_tick,
            expectations: Vec::new(),
            bot: autopilot.then_some(*style),
            tuning: own.with(overlay)?,
            replay: Some(Arc::new(replay)),
            ..scenario
        })
    }
}
