//! Clips: keyed tracks that pose a drawing's parts. The format is in `docs/art.md`.

use std::collections::BTreeMap;

use bevy::math::Affine2;
use bevy::prelude::*;
use serde::Deserialize;

use super::Part;
use super::drawing::TO_WORLD;
use crate::files::Source;
use crate::names;

#[derive(Clone)]
pub struct Clip {
    pub period: Option<f32>,
    /// One for each part of the drawing.
    tracks: Vec<Tracks>,
}

/// One part's place in its parent, and how solid it is.
#[derive(Clone, Copy)]
pub struct Pose {
    pub transform: Affine2,
    pub alpha: f32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClipTable {
    #[serde(rename = "loop")]
    period: Option<f32>,
    same_as: Option<String>,
    #[serde(default)]
    parts: BTreeMap<String, Tracks>,
}

#[derive(Deserialize, Clone, Default)]
#[serde(deny_unknown_fields)]
struct Tracks {
    x: Option<Track>,
    y: Option<Track>,
    turn: Option<Track>,
    sx: Option<Track>,
    sy: Option<Track>,
    alpha: Option<Track>,
}

#[derive(Deserialize, Clone)]
#[serde(untagged)]
enum Track {
    Constant(f32),
    Keys(Vec<(f32, f32)>),
}

impl Track {
    fn at(&self, tick: f32) -> Option<f32> {
        let keys = match self {
            Self::Constant(value) => return Some(*value),
            Self::Keys(keys) => keys,
        };
        let next = keys.partition_point(|(key, _)| *key <= tick);
        let ((start, from), (end, to)) = (*keys.get(next.saturating_sub(1))?, *keys.get(next).or(keys.last())?);
        let along = if end > start { (tick - start) / (end - start) } else { 0.0 };
        Some(from.lerp(to, EaseFunction::SmoothStep.sample_clamped(along)))
    }
}

impl Part {
    /// Its pose at a tick of a clip, or at rest, turned further by `swing` radians.
    pub fn pose(&self, index: usize, clip: Option<&Clip>, tick: f32, swing: f32) -> Pose {
        let rest = Tracks::default();
        let tracks = clip.and_then(|clip| clip.tracks.get(index)).unwrap_or(&rest);
        // Poses change on even ticks, 15 times a second, as drawn animation does.
        let tick = (clip.and_then(|clip| clip.period).map_or(tick, |period| tick % period) / 2.0).floor() * 2.0;
        let value = |track: &Option<Track>, rest| track.as_ref().and_then(|track| track.at(tick)).unwrap_or(rest);
        let scale = Vec2::new(value(&tracks.sx, 1.0), value(&tracks.sy, 1.0));
        let shift = Vec2::new(value(&tracks.x, 0.0), value(&tracks.y, 0.0)) * TO_WORLD;
        let angle = swing - value(&tracks.turn, 0.0).to_radians();
        Pose {
            transform: Affine2::from_scale_angle_translation(scale, angle, self.pivot + shift)
                * Affine2::from_translation(-self.pivot),
            alpha: value(&tracks.alpha, if self.hidden { 0.0 } else { 1.0 }),
        }
    }
}

pub fn parse(text: &str, parts: &[Part]) -> Result<BTreeMap<String, Clip>> {
    let tables: BTreeMap<String, ClipTable> = Source::new("its clips", text).parse()?;
    let clip = |table: &ClipTable| -> Result<Clip> {
        let table = match &table.same_as {
            Some(other) => names::choose("clip", other, tables.iter().map(|(name, table)| (name.clone(), table)))?,
            None => table,
        };
        let mut tracks = vec![Tracks::default(); parts.len()];
        for (name, keyed) in &table.parts {
            let known = || parts.iter().map(|part| part.name.as_str());
            let index = known().position(|part| part == name).ok_or_else(|| names::unknown("part", name, known()))?;
            tracks[index] = keyed.clone();
        }
        Ok(Clip { period: table.period, tracks })
    };
    tables.iter().map(|(name, table)| Ok((name.clone(), clip(table)?))).collect()
}
