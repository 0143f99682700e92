//! Every sound by its name, each rendered once.

use std::collections::BTreeMap;
use std::pin::Pin;
use std::sync::{Arc, OnceLock};

use bevy::platform::cell::SyncCell;
use bevy::prelude::*;

use super::synth::Recipe;
use crate::files::{InputError, Source};
use crate::save::gradual;

struct Sound {
    recipe: Recipe,
    samples: OnceLock<Arc<[f32]>>,
}

#[derive(Resource)]
pub struct Sounds {
    all: BTreeMap<String, Arc<Sound>>,
    /// A loop that would be playing, if it had been rendered.
    awaited: Option<&'static str>,
    rendering: Option<SyncCell<Pin<Box<dyn Future<Output = ()> + Send>>>>,
}

impl Default for Sounds {
    fn default() -> Self {
        Self::read(&Source::new("sounds", include_str!("../../../assets/sounds.toml"))).expect("the recipes are valid")
    }
}

impl Sounds {
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let recipes: BTreeMap<String, Recipe> = source.parse()?;
        let all = recipes.into_iter().map(|(name, recipe)| (name, Sound { recipe, samples: default() }.into()));
        Ok(Self { all: all.collect(), awaited: None, rendering: None })
    }

    /// Takes the recipes of `fresh`, and returns the names of those that differ. The first of these is played once, and
    /// a loop that is playing starts again.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn replace(
        &mut self,
        mut fresh: Self,
        mixer: &super::Mixer,
        settings: &crate::client::settings::Settings,
    ) -> Vec<String> {
        let mut changed = Vec::new();
        for (name, sound) in &mut fresh.all {
            match self.all.remove(name).filter(|old| old.recipe == sound.recipe) {
                Some(rendered) => *sound = rendered,
                None => changed.push(name.clone()),
            }
        }
        *self = fresh;
        changed.iter().for_each(|name| mixer.stop_bed(name));
        if let Some(name) = changed.iter().find(|name| !self.all[*name].recipe.looped)
            && let Some(samples) = self.samples(name)
        {
            mixer.play(samples, Vec2::splat(super::volume(settings, name)), 1.0);
        }
        changed
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn render_all(&self) {
        self.all.keys().for_each(|name| drop(self.samples(name)));
    }

    #[cfg(test)]
    pub fn has(&self, name: &str) -> bool {
        self.all.contains_key(name)
    }

    /// For a short sound, which is rendered now if need be.
    pub(super) fn samples(&self, name: &str) -> Option<Arc<[f32]>> {
        let sound = self.all.get(name)?;
        Some(sound.samples.get_or_init(|| sound.recipe.render().into()).clone())
    }

    /// For a loop, which is too long to render within a frame. If it is not ready, it is the next to be.
    pub(super) fn when_ready(&mut self, name: &'static str) -> Option<Arc<[f32]>> {
        let samples = self.all.get(name)?.samples.get().cloned();
        self.awaited = samples.is_none().then_some(name).or(self.awaited);
        samples
    }

    /// Renders a note or so, and says whether any was left.
    pub(super) fn render_a_little(&mut self) -> bool {
        if self.rendering.is_none() {
            let mut sounds = self.awaited.and_then(|name| self.all.get(name)).into_iter().chain(self.all.values());
            let Some(sound) = sounds.find(|sound| sound.samples.get().is_none()).cloned() else { return false };
            let work = async move { _ = sound.samples.set(sound.recipe.render_gradually().await.into()) };
            self.rendering = Some(SyncCell::new(Box::pin(work)));
        }
        self.rendering.take_if(|work| gradual::advance(work.get().as_mut()).is_ready());
        true
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::client::art::Look;
    use crate::sim::core::{Effect, Material};

    #[test]
    fn every_effect_has_a_sound_and_every_sound_can_be_heard_without_clipping() {
        let sounds = Sounds::default().all;
        for name in Effect::VARIANTS.iter().map(<&str>::from).chain(Material::VARIANTS.iter().map(<&str>::from)) {
            assert!(sounds.contains_key(name), "{name} has no sound");
        }
        assert_eq!(Look::all().iter().flat_map(Look::every_sound).find(|name| !sounds.contains_key(*name)), None);
        for (name, sound) in &sounds {
            let peak = sound.recipe.render().iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
            assert!((0.02..=1.0).contains(&peak), "{name} peaks at {peak}");
        }
    }

    #[test]
    fn a_tune_that_is_awaited_is_rendered_first_and_over_many_steps() {
        let (mut sounds, mut steps) = (Sounds::default(), 0);
        while sounds.when_ready("title_music").is_none() {
            assert!(sounds.render_a_little());
            steps += 1;
        }
        assert!(steps > 20, "{steps}");
        assert_eq!(sounds.all.values().filter(|sound| sound.samples.get().is_some()).count(), 1);
    }
}
