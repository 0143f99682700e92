//! Every sound goes through one mixer, whose limiter keeps the sum from clipping.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bevy::audio::{ChannelCount, SampleRate, Source};
use bevy::prelude::*;

use super::synth::SAMPLE_RATE;

const MOST_VOICES: usize = 32;
const CEILING: f32 = 0.95;
/// The share of the way to its goal that a loop's level goes in a frame, and that the limiter lets go by.
const GLIDE: f32 = 6.0 / SAMPLE_RATE as f32;
const RELEASE: f32 = 4.0 / SAMPLE_RATE as f32;
const SILENT: f32 = 1e-4;
/// The frames mixed for each taking of the lock.
const BLOCK: usize = 128;

/// The game's handle on it, and the endless source that Bevy plays.
#[derive(Asset, Resource, TypePath, Clone, Default)]
pub struct Mixer {
    desk: Arc<Mutex<MixerState>>,
    /// Mixed and not yet given, the last first.
    ready: Vec<f32>,
}

#[derive(Default)]
struct MixerState {
    shots: Vec<Voice>,
    /// Each loop, and the gains that it is to come to.
    beds: BTreeMap<&'static str, (Voice, Vec2)>,
    /// How far the limiter has turned everything down.
    duck: f32,
}

struct Voice {
    samples: Arc<[f32]>,
    /// Left and right.
    gains: Vec2,
    speed: f64,
    played: f64,
}

impl Voice {
    fn next_frame(&mut self) -> Vec2 {
        let sample = |index: usize| self.samples.get(index).copied().unwrap_or(0.0);
        let value = sample(self.played as usize).lerp(sample(self.played as usize + 1), self.played.fract() as f32);
        self.played += self.speed;
        self.gains * value
    }

    fn is_over(&self) -> bool {
        self.played >= self.samples.len() as f64
    }
}

impl MixerState {
    fn next_frame(&mut self) -> Vec2 {
        let mut sum: Vec2 = self.shots.iter_mut().map(Voice::next_frame).sum();
        for (bed, level) in self.beds.values_mut() {
            bed.gains += (*level - bed.gains) * GLIDE;
            if bed.is_over() {
                bed.played = 0.0;
            }
            sum += bed.next_frame();
        }
        self.duck = (self.duck * (1.0 - RELEASE)).max(1.0 - CEILING / sum.abs().max_element().max(CEILING));
        sum * (1.0 - self.duck)
    }
}

impl Mixer {
    fn desk(&self) -> MutexGuard<'_, MixerState> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// With too many at once, or with no device to play them, the oldest gives way.
    pub fn play(&self, samples: Arc<[f32]>, gains: Vec2, speed: f32) {
        let shots = &mut self.desk().shots;
        shots.push(Voice { samples, gains, speed: speed.into(), played: 0.0 });
        shots.drain(..shots.len().saturating_sub(MOST_VOICES));
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn stop_shots(&self) {
        self.desk().shots.clear();
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn stop_bed(&self, name: &str) {
        self.desk().beds.remove(name);
    }

    /// A loop that has fallen silent starts from its beginning when it is next wanted.
    pub fn set_bed(&self, name: &'static str, level: Vec2, samples: impl FnOnce() -> Option<Arc<[f32]>>) {
        if let Some((_, goal)) = self.desk().beds.get_mut(name) {
            *goal = level;
            return;
        }
        if let Some(samples) = (level != Vec2::ZERO).then(samples).flatten() {
            self.desk().beds.insert(name, (Voice { samples, gains: Vec2::ZERO, speed: 1.0, played: 0.0 }, level));
        }
    }
}

impl Iterator for Mixer {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.ready.is_empty() {
            let mut desk = self.desk.lock().unwrap_or_else(PoisonError::into_inner);
            desk.shots.retain(|shot| !shot.is_over());
            desk.beds.retain(|_, (bed, level)| *level != Vec2::ZERO || bed.gains.max_element() > SILENT);
            self.ready.extend((0..BLOCK).flat_map(|_| desk.next_frame().to_array()));
            self.ready.reverse();
        }
        self.ready.pop()
    }
}

impl Source for Mixer {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        const { ChannelCount::new(2).unwrap() }
    }

    fn sample_rate(&self) -> SampleRate {
        const { SampleRate::new(SAMPLE_RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

impl Decodable for Mixer {
    type Decoder = Self;

    fn decoder(&self) -> Self {
        self.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn peak(mixer: &mut Mixer, seconds: usize) -> f32 {
        mixer.take(2 * seconds * SAMPLE_RATE as usize).fold(0.0, |peak, sample| peak.max(sample.abs()))
    }

    #[test]
    fn one_sound_passes_untouched_and_any_number_stay_under_the_ceiling() {
        let (mut mixer, tone) = (Mixer::default(), Arc::<[f32]>::from([0.5, -0.5].repeat(4000)));
        mixer.play(tone.clone(), Vec2::ONE, 1.0);
        assert_eq!(peak(&mut mixer, 1), 0.5);

        mixer.set_bed("bed", Vec2::ONE, || Some(tone.clone()));
        (0..100).for_each(|_| mixer.play(tone.clone(), Vec2::ONE, 1.0));
        assert!((peak(&mut mixer, 3) - CEILING).abs() < 1e-4);
        assert!((peak(&mut mixer, 1) - 0.5).abs() < 0.01, "the loop goes on, and the limiter has let go");

        mixer.set_bed("bed", Vec2::ZERO, || None);
        peak(&mut mixer, 2);
        assert_eq!(peak(&mut mixer, 1), 0.0);
    }
}
