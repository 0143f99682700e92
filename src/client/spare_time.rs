//! Work that is done ahead of need, in a share of the time. A page has one thread, so it cannot be left to another.

use bevy::platform::time::Instant;
use bevy::prelude::*;

const SHARE: f32 = 0.15;
/// In seconds. A long frame may have been a hidden tab, and is no sign of time to spare.
const MOST_A_FRAME: f32 = 0.04;
/// The first frames are long, and the player is waiting for them.
const QUIET_FRAMES: u32 = 10;

#[derive(Default)]
pub struct SpareTime {
    frames: u32,
    /// In seconds. A step that overruns is paid for by the frames after it.
    left: f32,
}

impl SpareTime {
    /// Call it once a frame. `step` says whether it found anything to do.
    pub fn spend(&mut self, time: &Time<Real>, mut step: impl FnMut() -> bool) {
        if self.frames < QUIET_FRAMES {
            self.frames += 1;
            return;
        }
        let (allowed, start) = (self.left.min(0.0) + (SHARE * time.delta_secs()).min(MOST_A_FRAME), Instant::now());
        while start.elapsed().as_secs_f32() < allowed && step() {}
        self.left = allowed - start.elapsed().as_secs_f32();
    }
}
