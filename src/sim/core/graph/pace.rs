//! Between a state's own ticks and the world's, which differ when an overlay sets its pace.

use super::InState;
use crate::sim::core::Ticks;

pub(super) fn usual() -> f32 {
    1.0
}

impl InState {
    /// Whole thousandths, so that 21 ticks at a pace of 0.7 come to 30, and not to a hair over.
    #[inline]
    fn thousandths(&self) -> u64 {
        ((self.pace * 1000.0 + 0.5) as u64).clamp(100, 10_000)
    }

    /// How many of its own ticks have passed by a tick of the world.
    #[inline]
    pub fn age_at(&self, tick: Ticks) -> Ticks {
        (u64::from(tick.saturating_sub(self.since)) * self.thousandths() / 1000).min(2_000_000_000) as Ticks
    }

    /// The tick of the world on which it comes to this age.
    #[inline]
    pub fn tick_at(&self, age: Ticks) -> Ticks {
        let ticks = (u64::from(age) * 1000).div_ceil(self.thousandths());
        Ticks::try_from(u64::from(self.since) + ticks).unwrap_or(Ticks::MAX)
    }

    pub fn ends_at(&self) -> Option<Ticks> {
        self.lasts.map(|lasts| self.tick_at(lasts))
    }

    /// Its age at a time that may fall between two ticks, which is how far its clip has played.
    #[cfg(feature = "client")]
    pub fn shown_age(&self, time: f32) -> f32 {
        (time - self.since as f32).max(0.0) * self.pace
    }
}
