//! Rendered samples, as a stereo source that Bevy can play.

use std::sync::Arc;
use std::time::Duration;

use bevy::audio::{ChannelCount, SampleRate, Source};
use bevy::prelude::*;

use super::synth::SAMPLE_RATE;

#[derive(Asset, TypePath, Clone)]
pub struct Voice {
    samples: Arc<[f32]>,
    /// Left and right.
    gains: Vec2,
    looped: bool,
    /// Counts the samples given, two to a frame.
    given: usize,
}

impl Voice {
    pub fn new(samples: Arc<[f32]>, gains: Vec2, looped: bool) -> Self {
        Self { samples, gains, looped, given: 0 }
    }

    pub fn frames(&self) -> usize {
        self.samples.len()
    }
}

impl Iterator for Voice {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        if self.looped && self.given == 2 * self.frames() {
            self.given = 0;
        }
        let sample = self.samples.get(self.given / 2)? * self.gains[self.given % 2];
        self.given += 1;
        Some(sample)
    }
}

impl Source for Voice {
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

impl Decodable for Voice {
    type Decoder = Self;

    fn decoder(&self) -> Self {
        self.clone()
    }
}
