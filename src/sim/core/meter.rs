//! A quantity between zero and a maximum.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::limits::POSITIVE;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct Meter {
    pub value: f32,
    #[reflect(@POSITIVE)]
    pub max: f32,
}

impl Meter {
    pub fn full(max: f32) -> Self {
        Self { value: max, max }
    }

    /// A meter with this maximum that is as full as the old one, if there was one.
    pub fn resized(old: Option<Self>, max: f32) -> Self {
        match old {
            Some(old) if old.max == max => old,
            Some(old) => Self { value: old.fraction() * max, max },
            None => Self::full(max),
        }
    }

    pub fn fraction(self) -> f32 {
        self.value / self.max
    }

    pub fn add(&mut self, amount: f32) {
        self.value = (self.value + amount).clamp(0.0, self.max);
    }

    pub fn is_empty(self) -> bool {
        self.value <= 0.0
    }
}
