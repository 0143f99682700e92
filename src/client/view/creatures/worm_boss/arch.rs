//! The curve of an arch on the stage, measured along its length so that rings can be spaced evenly on it.

use std::f32::consts::PI;

use bevy::prelude::*;

use crate::client::view::to_stage;
use crate::sim::creatures::worm_boss::ground_share;

const SAMPLES: usize = 33;
const HEIGHT: f32 = 3.0;
/// An arch that runs into the picture leans this far aside, or it would be a pillar.
const LEAN: f32 = 2.2;

pub struct Arch {
    /// -1 if it runs leftward, and so has its back on the other side.
    pub side: f32,
    samples: [Sample; SAMPLES],
}

#[derive(Clone, Copy)]
struct Sample {
    along: f32,
    point: Vec2,
    foot: Vec2,
}

/// How high a segment flies, when it is this far through its flight.
pub fn height(progress: f32) -> f32 {
    HEIGHT * (PI * progress).sin()
}

impl Arch {
    pub fn new(start: Vec2, end: Vec2) -> Self {
        let heading = (end - start).normalize_or(Vec2::X);
        let side = if heading.x < 0.0 { -1.0 } else { 1.0 };
        let mut last = Sample { along: 0.0, point: to_stage(start), foot: to_stage(start) };
        let samples = std::array::from_fn(|index| {
            let progress = index as f32 / (SAMPLES - 1) as f32;
            let rise = height(progress) / HEIGHT;
            let foot = to_stage(start.lerp(end, ground_share(progress)))
                - Vec2::X * side * heading.y * heading.y.abs() * LEAN * rise;
            let point = foot + Vec2::Y * HEIGHT * rise;
            last = Sample { along: last.along + point.distance(last.point), point, foot };
            last
        });
        Self { side, samples }
    }

    pub fn length(&self) -> f32 {
        self.samples[SAMPLES - 1].along
    }

    /// The point this far along it, and the ground under that. Past either end it goes straight down.
    pub fn at(&self, along: f32) -> (Vec2, Vec2) {
        let within = along.clamp(0.0, self.length());
        let next = self.samples.partition_point(|sample| sample.along < within).clamp(1, SAMPLES - 1);
        let (one, other) = (self.samples[next - 1], self.samples[next]);
        let share = (within - one.along) / (other.along - one.along).max(f32::EPSILON);
        (one.point.lerp(other.point, share) - Vec2::Y * (along - within).abs(), one.foot.lerp(other.foot, share))
    }

    pub fn angle(&self, along: f32) -> f32 {
        (self.at(along + 0.3).0 - self.at(along - 0.3).0).to_angle()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arch_runs_from_mound_to_mound_and_is_three_high_in_the_middle() {
        let arch = Arch::new(Vec2::ZERO, Vec2::X * 6.0);
        let points = [-1.0, 0.0, arch.length() / 2.0, arch.length()].map(|along| arch.at(along).0);
        for (found, expected) in points.into_iter().zip([[0.0, -1.0], [0.0, 0.0], [3.0, 3.0], [6.0, 0.0]]) {
            assert!(found.abs_diff_eq(expected.into(), 0.01), "{found} is not {expected:?}");
        }
    }
}
