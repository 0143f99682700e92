//! Sound: recipes rendered on first use, and played in stereo by where they happen.

mod cues;
mod synth;
mod voice;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use bevy::audio::{AddAudioSource, AudioPlugin, Volume};
use bevy::prelude::*;

use self::synth::{Recipe, SAMPLE_RATE};
use self::voice::Voice;
use super::Frame;
use super::art::noise;
use super::view::{Lens, to_stage};

pub fn plugin(app: &mut App) {
    app.add_message::<Play>();
    if app.is_plugin_added::<AudioPlugin>() {
        app.add_audio_source::<Voice>().init_resource::<Sounds>().add_systems(
            Update,
            (
                render_ahead,
                cues::hear_cues,
                play,
                cues::hear_the_cave.pipe(mix_beds),
                cues::hear_giants.pipe(mix_beds),
                retire,
            )
                .chain()
                .in_set(Frame::Present),
        );
    }
}

const MASTER_GAIN: f32 = 0.6;
/// Nothing is heard from further than this from the middle of the picture.
const EARSHOT: f32 = 26.0;
const MOST_VOICES: usize = 24;

/// Asks for a sound, once.
#[derive(Message, Clone, Copy)]
pub struct Play {
    name: &'static str,
    /// A point on the ground. Without one it sounds at full strength in both ears.
    at: Option<Vec2>,
    pitch: f32,
    gain: f32,
}

impl Play {
    pub fn here(name: &'static str) -> Self {
        Self { name, at: None, pitch: 1.0, gain: 1.0 }
    }
}

#[derive(Resource)]
struct Sounds(BTreeMap<String, (Recipe, OnceLock<Arc<[f32]>>)>);

impl Default for Sounds {
    fn default() -> Self {
        let recipes: BTreeMap<String, Recipe> =
            toml::from_str(include_str!("../../../assets/sounds.toml")).expect("the recipes are valid");
        Self(recipes.into_iter().map(|(name, recipe)| (name, (recipe, OnceLock::new()))).collect())
    }
}

impl Sounds {
    fn voice(&self, name: &str, gains: Vec2) -> Option<Voice> {
        let (recipe, samples) = self.0.get(name)?;
        Some(Voice::new(samples.get_or_init(|| recipe.render().into()).clone(), gains * MASTER_GAIN, recipe.looped))
    }
}

/// The real time, in seconds, at which it has finished. Bevy despawns a sound only where there is a device to play it.
#[derive(Component)]
struct Ends(f32);

/// A loop that is always playing, at the volume that the scene calls for.
#[derive(Component)]
struct Bed(&'static str);

/// One a frame, so that no sound has to be made at the moment when it is wanted.
fn render_ahead(sounds: Res<Sounds>) {
    if let Some((name, _)) = sounds.0.iter().find(|(_, (_, samples))| samples.get().is_none()) {
        sounds.voice(name, Vec2::ZERO);
    }
}

fn loudness(lens: &Lens, at: Vec2) -> f32 {
    (1.0 - to_stage(at).distance(lens.focus) / EARSHOT).max(0.0).powi(2)
}

fn play(
    mut commands: Commands,
    mut requests: MessageReader<Play>,
    sounds: Res<Sounds>,
    lens: Res<Lens>,
    time: Res<Time<Real>>,
    playing: Query<(), With<Ends>>,
    mut voices: ResMut<Assets<Voice>>,
    mut count: Local<i32>,
) {
    let mut started = Vec::new();
    for &Play { name, at, pitch, gain } in requests.read() {
        let gains = at.map_or(Vec2::ONE, |at| {
            let pan = ((at.x - lens.focus.x) / 12.0).clamp(-0.8, 0.8);
            Vec2::new(1.0 - pan, 1.0 + pan).min(Vec2::ONE) * loudness(&lens, at) * gain
        });
        let is_wanted =
            gains != Vec2::ZERO && !started.contains(&name) && playing.iter().len() + started.len() < MOST_VOICES;
        let Some(voice) = sounds.voice(name, gains).filter(|_| is_wanted) else { continue };
        started.push(name);
        *count = count.wrapping_add(1);
        // A sound of the world is never quite the same twice.
        let speed = pitch * at.map_or(1.0, |_| 0.92 + 0.16 * noise(*count, 0, 50));
        let ends = time.elapsed_secs() + voice.frames() as f32 / SAMPLE_RATE as f32 / speed + 0.5;
        commands.spawn((AudioPlayer(voices.add(voice)), PlaybackSettings::ONCE.with_speed(speed), Ends(ends)));
    }
}

fn mix_beds(
    In(levels): In<Vec<(&'static str, f32)>>,
    mut commands: Commands,
    sounds: Res<Sounds>,
    time: Res<Time<Real>>,
    mut beds: Query<(&Bed, Option<&mut AudioSink>)>,
    mut voices: ResMut<Assets<Voice>>,
) {
    for (name, level) in levels {
        match beds.iter_mut().find(|(bed, _)| bed.0 == name) {
            Some((_, Some(mut sink))) => {
                let mut volume = sink.volume().to_linear();
                volume.smooth_nudge(&level, 14.0, time.delta_secs());
                sink.set_volume(Volume::Linear(volume));
            }
            Some((_, None)) => {}
            None => {
                let Some(voice) = sounds.voice(name, Vec2::ONE) else { continue };
                commands.spawn((
                    Bed(name),
                    AudioPlayer(voices.add(voice)),
                    PlaybackSettings::ONCE.with_volume(Volume::SILENT),
                ));
            }
        }
    }
}

fn retire(mut commands: Commands, time: Res<Time<Real>>, playing: Query<(Entity, &Ends)>) {
    for (entity, _) in playing.iter().filter(|(_, ends)| ends.0 < time.elapsed_secs()) {
        commands.entity(entity).despawn();
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::sim::combat::impact::Material;
    use crate::sim::core::Effect;

    #[test]
    fn every_effect_has_a_sound_and_every_sound_can_be_heard_without_clipping() {
        let sounds = Sounds::default();
        for name in Effect::VARIANTS.iter().map(<&str>::from).chain(Material::VARIANTS.iter().map(<&str>::from)) {
            assert!(sounds.0.contains_key(name), "{name} has no sound");
        }
        for (name, (recipe, _)) in &sounds.0 {
            let peak = recipe.render().iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
            assert!((0.02..=1.0).contains(&peak), "{name} peaks at {peak}");
        }
    }
}
