//! Reading a scenario's files again, after they have been saved.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Overlay, Scenario};
use crate::files::{InputError, tuning};
use crate::sim::core::Variant;
use crate::sim::core::tuning::Tuning;

impl Scenario {
    /// Its own file, the tuning and the plot that it names, and the tuning files that were laid over it.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        let overlays = self.overlays.iter().filter_map(|overlay| match overlay {
            Overlay::Named(name) => tuning::path_of(name, Path::new("")),
            Overlay::Number(_) => None,
        });
        let plot = self.plot.iter().flat_map(|plot| plot.files.paths());
        self.file.iter().chain(&self.tuning_file).cloned().chain(overlays).chain(plot).collect()
    }

    /// With all that was asked for beyond its text.
    pub(crate) fn reloaded(&self) -> Result<Self, InputError> {
        let bare = match &self.file {
            Some(path) => self.reseed.into_iter().fold(Self::open_file(path)?, Self::with_seed),
            None => Self { tuning: (*self.own_tuning).clone(), overlays: Vec::new(), ..self.clone() },
        };
        self.overlays.iter().try_fold(Self { bot: self.bot, ..bare }, |scenario, overlay| match overlay {
            Overlay::Named(what) => scenario.with_tuning(what),
            Overlay::Number(setting) => scenario.with_number(setting),
        })
    }

    /// Whether the two differ only in what a running world can take up: numbers, and the overlays of variants.
    pub(crate) fn has_the_setup_of(&self, other: &Self) -> bool {
        let setup = |scenario: &Self| {
            let mut keys: toml::Table = scenario.source.parse().ok()?;
            keys.retain(|key, _| !["tuning", "numbers", "variants"].contains(&key));
            Some(keys)
        };
        let keeps_its_base =
            |(name, variant): (_, &Variant)| other.variants.0.get(name).is_none_or(|other| other.base == variant.base);
        self.source.text == other.source.text
            || setup(self) == setup(other) && self.variants.0.iter().all(keeps_its_base)
    }

    /// With the numbers that it takes from a preset as they are in the `edited` presets. A replay keeps its own.
    pub(crate) fn with_edited_presets(&self, before: &tuning::Presets, edited: &tuning::Presets) -> Self {
        if self.replay.is_some() {
            return self.clone();
        }
        let follow = |tuning: &Tuning| {
            tuning.with(&before.changes_to_follow(edited, tuning)).expect("a preset's numbers are within their limits")
        };
        Self { own_tuning: Arc::new(follow(&self.own_tuning)), tuning: follow(&self.tuning), ..self.clone() }
    }
}
