//! The simulation's only source of chance.

use std::f32::consts::TAU;

use bevy::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use super::{RegisterState, Secs, Ticks};

pub fn plugin(app: &mut App) {
    app.state_resource_saved_apart::<Dice>();
}

/// A uniform range: `[low, high]`.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Span(pub f32, pub f32);

#[derive(Resource, Serialize, Deserialize, Debug, Clone)]
pub struct Dice(ChaCha8Rng);

impl Default for Dice {
    fn default() -> Self {
        Self::seeded(0)
    }
}

impl Dice {
    pub fn seeded(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// How much chance has been used.
    pub fn position(&self) -> u64 {
        self.0.get_word_pos() as u64
    }

    pub fn roll(&mut self, Span(low, high): Span) -> f32 {
        low + (high - low) * self.0.random::<f32>()
    }

    /// Rolls a span of seconds.
    pub fn ticks(&mut self, seconds: Span) -> Ticks {
        Secs(self.roll(seconds)).ticks()
    }

    pub fn chance(&mut self, odds: f32) -> bool {
        self.0.random::<f32>() < odds
    }

    /// `None` from an empty list, for which nothing is rolled.
    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> Option<&'a T> {
        let last = choices.len().checked_sub(1)?;
        choices.get((self.roll(Span(0.0, choices.len() as f32)) as usize).min(last))
    }

    pub fn heading(&mut self) -> Vec2 {
        Vec2::from_angle(self.roll(Span(0.0, TAU)))
    }

    pub fn on_disc(&mut self, radius: f32) -> Vec2 {
        self.heading() * radius * self.roll(Span(0.0, 1.0)).sqrt()
    }
}
