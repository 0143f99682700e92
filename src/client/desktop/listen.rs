//! `lurelight listen`: what a player would hear, written to a WAV file.

use std::path::Path;

use bevy::prelude::*;
use hound::{SampleFormat, WavSpec, WavWriter};

use super::frames::Frames;
use crate::Scenario;
pub use crate::client::audio::Sounds;
use crate::client::audio::{self, Mixer, SAMPLE_RATE};
use crate::client::settings::{Settings, Slider};
use crate::sim::core::{Access, Cue, TICKS_PER_SEC, Ticks};

/// The camera decides what is heard, so there has to be a picture, though nobody sees it.
const PICTURE: UVec2 = UVec2::new(64, 36);
/// Frames in which the camera settles and the loops swell, before the recording starts.
const LEAD_IN: Ticks = 30;

pub struct Listener(Frames);

impl Listener {
    /// The error says what this machine lacks.
    pub fn to(scenario: Scenario, sounds: Sounds, has_music: bool, has_effects: bool) -> Result<Self, String> {
        let mut frames = Frames::with(scenario, PICTURE, audio::mixing)?;
        let world = frames.world_mut();
        sounds.render_all();
        world.insert_resource(sounds);
        for (slider, is_on) in [(Slider::Music, has_music), (Slider::Effects, has_effects)] {
            world.resource_mut::<Settings>().set_share(slider, f32::from(is_on));
        }
        Ok(Self(frames))
    }

    pub fn record(mut self, from: Ticks, ticks: Ticks, out: &Path) -> hound::Result<()> {
        let spec =
            WavSpec { channels: 2, sample_rate: SAMPLE_RATE, bits_per_sample: 16, sample_format: SampleFormat::Int };
        let mut file = WavWriter::create(out, spec)?;
        let (now, mut mixer) = (self.0.world_mut().now(), self.0.world_mut().resource::<Mixer>().clone());
        let (early, mut skipped) = (from.saturating_sub(now), 0);
        while skipped + LEAD_IN < early {
            let steps = (early - LEAD_IN - skipped).min(super::shot::MOST_TICKS_A_FRAME);
            self.0.draw(steps);
            self.0.world_mut().resource_mut::<Messages<Cue>>().clear();
            mixer.stop_shots();
            skipped += steps;
        }
        for tick in skipped..early + ticks {
            self.0.draw(1);
            let samples: Vec<f32> = mixer.by_ref().take((2 * SAMPLE_RATE / TICKS_PER_SEC) as usize).collect();
            for sample in samples.into_iter().filter(|_| tick >= early) {
                file.write_sample((sample * f32::from(i16::MAX)).round() as i16)?;
            }
        }
        file.finalize()
    }
}
