//! Sound: recipes rendered on first use, and played in stereo by where they happen.

mod creatures;
mod cues;
mod loops;
mod mixer;
mod synth;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use bevy::audio::{AddAudioSource, AudioPlugin};
use bevy::prelude::*;

pub use self::mixer::Mixer;
use self::synth::Recipe;
use super::Frame;
use super::art::noise;
use super::settings::{Settings, Slider};
use super::view::{CameraView, to_stage};
use crate::client::messages::Play;
use crate::files::{InputError, Source};

pub fn plugin(app: &mut App) {
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<Mixer>()
            .init_resource::<Mixer>()
            .init_resource::<Sounds>()
            .add_systems(Startup, plug_in)
            .add_systems(
                Update,
                (
                    render_ahead,
                    cues::hear_cues,
                    play,
                    loops::hear_the_cave.pipe(mix_beds),
                    loops::hear_boss_music.pipe(mix_beds),
                    creatures::hear_bosses.pipe(mix_beds),
                    loops::hear_the_place.pipe(mix_beds),
                )
                    .chain()
                    .in_set(Frame::Present),
            );
    }
}

const MASTER_GAIN: f32 = 0.6;
/// Nothing is heard from further than this from the middle of the picture.
const EARSHOT: f32 = 26.0;

#[derive(Resource)]
pub struct Sounds(BTreeMap<String, (Recipe, OnceLock<Arc<[f32]>>)>);

impl Default for Sounds {
    fn default() -> Self {
        Self::read(&Source::new("sounds", include_str!("../../../assets/sounds.toml"))).expect("the recipes are valid")
    }
}

impl Sounds {
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let recipes: BTreeMap<String, Recipe> = source.parse()?;
        Ok(Self(recipes.into_iter().map(|(name, recipe)| (name, (recipe, OnceLock::new()))).collect()))
    }

    /// Takes the recipes of `fresh`, and returns the names of those that differ. The first of these is played once, and
    /// a loop that is playing starts again.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn replace(&mut self, mut fresh: Self, mixer: &Mixer, settings: &Settings) -> Vec<String> {
        let mut changed = Vec::new();
        for (name, sound) in &mut fresh.0 {
            match self.0.remove(name).filter(|(recipe, _)| *recipe == sound.0) {
                Some(rendered) => *sound = rendered,
                None => changed.push(name.clone()),
            }
        }
        *self = fresh;
        changed.iter().for_each(|name| mixer.stop_bed(name));
        if let Some(name) = changed.iter().find(|name| !self.0[*name].0.looped)
            && let Some(samples) = self.samples(name)
        {
            mixer.play(samples, Vec2::splat(volume(settings, name)), 1.0);
        }
        changed
    }

    fn samples(&self, name: &str) -> Option<Arc<[f32]>> {
        let (recipe, samples) = self.0.get(name)?;
        Some(samples.get_or_init(|| recipe.render().into()).clone())
    }
}

fn plug_in(mut commands: Commands, mixer: Res<Mixer>, mut sources: ResMut<Assets<Mixer>>) {
    commands.spawn(AudioPlayer(sources.add(mixer.clone())));
}

/// Squared, so that each step of a slider sounds about as large as the last.
fn volume(settings: &Settings, name: &str) -> f32 {
    let own = if name.ends_with("_music") { Slider::Music } else { Slider::Effects };
    MASTER_GAIN * (settings.factor(Slider::Volume) * settings.factor(own)).powi(2)
}

/// One a frame, so that no sound has to be made at the moment when it is wanted.
fn render_ahead(sounds: Res<Sounds>) {
    if let Some((name, _)) = sounds.0.iter().find(|(_, (_, samples))| samples.get().is_none()) {
        sounds.samples(name);
    }
}

/// How loud a point on the ground is in the left ear and in the right.
fn loudness(camera_view: &CameraView, at: Vec2) -> Vec2 {
    let pan = ((at.x - camera_view.focus.x) / 12.0).clamp(-0.8, 0.8);
    let nearness = (1.0 - to_stage(at).distance(camera_view.focus) / EARSHOT).max(0.0);
    Vec2::new(1.0 - pan, 1.0 + pan).min(Vec2::ONE) * nearness.powi(2)
}

fn play(
    mut requests: MessageReader<Play>,
    sounds: Res<Sounds>,
    mixer: Res<Mixer>,
    settings: Res<Settings>,
    camera_view: Res<CameraView>,
    mut count: Local<i32>,
) {
    let mut started = Vec::new();
    for &Play { name, at, pitch, gain } in requests.read() {
        let gains = at.map_or(Vec2::ONE, |at| loudness(&camera_view, at) * gain);
        let Some(samples) = sounds.samples(name).filter(|_| gains != Vec2::ZERO && !started.contains(&name)) else {
            continue;
        };
        started.push(name);
        *count = count.wrapping_add(1);
        // A sound of the world is never quite the same twice.
        let speed = pitch * at.map_or(1.0, |_| 0.92 + 0.16 * noise(*count, 0, 50));
        mixer.play(samples, gains * volume(&settings, name), speed);
    }
}

fn mix_beds(In(levels): In<loops::Levels>, sounds: Res<Sounds>, mixer: Res<Mixer>, settings: Res<Settings>) {
    for (name, level) in levels {
        mixer.set_bed(name, level * volume(&settings, name), || sounds.samples(name));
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
        let sounds = Sounds::default();
        for name in Effect::VARIANTS.iter().map(<&str>::from).chain(Material::VARIANTS.iter().map(<&str>::from)) {
            assert!(sounds.0.contains_key(name), "{name} has no sound");
        }
        assert_eq!(Look::all().iter().flat_map(Look::every_sound).find(|name| !sounds.0.contains_key(*name)), None);
        for (name, (recipe, _)) in &sounds.0 {
            let peak = recipe.render().iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
            assert!((0.02..=1.0).contains(&peak), "{name} peaks at {peak}");
        }
    }
}
