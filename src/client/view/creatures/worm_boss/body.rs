//! The flowing body: rings set close along each arch, so that it is one animal and not a row of segments.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::Painter;
use super::arch::Arch;
use crate::client::view::canvas::{Brush, Layer};
use crate::client::view::rgb;
use crate::sim::core::{Access, Id};
use crate::sim::creatures::worm_boss::{Bulge, CROSSING, Chunk, Drain, InChunk, STEP, Segment, Shock};
use crate::sim::rules::vitals::health;

const SPACING: f32 = 0.5;
/// How far the snout's ring is behind its jaws, and the last ring ahead of the tail's point.
const TAPER: f32 = 2.2;
/// How far a ring or a snout can be underground, and still show.
const BURIED: f32 = 0.8;

impl Painter<'_> {
    pub(super) fn body(&mut self, link: InChunk, chunk: &Chunk) {
        let Some(arch) = chunk.end.filter(|_| !chunk.segments.is_empty()).map(|end| Arch::new(chunk.start, end)) else {
            return;
        };
        let (world, length) = (self.world, arch.length());
        let is_alive = health::is_alive(world, link.worm);
        let lag = if is_alive { chunk.ease as f32 * (1.0 - self.time.blend) } else { 0.0 };
        let along = |progress: u32| (progress as f32 - lag) / CROSSING as f32 * length;
        let place_of = |segment: &Id| world.read::<Segment>(*segment).map_or(0.0, |segment| along(segment.progress));
        let places: Vec<f32> = chunk.segments.iter().map(place_of).collect();

        let snout = along(chunk.travelled) - TAPER;
        let tip = (chunk.drain == Drain::Spent).then(|| ((snout - places[places.len() - 1] - TAPER) / SPACING).round());
        let front = if is_alive { length + BURIED } else { places[0] + SPACING };
        let first = ((snout - front) / SPACING).ceil().max(0.0) as u32;
        let last = tip.unwrap_or(((snout + BURIED) / SPACING).floor().max(0.0)) as u32;
        let (brush, girth, size) = (self.brush(link), self.girth(link, chunk), self.scale(link.worm));
        let bulge = self.bulge(link, &places);
        for index in (first..=last).rev() {
            let place = snout - index as f32 * SPACING;
            let name = match index {
                0 => "fx/boss-snout",
                _ if tip.is_some() && index == last => "fx/boss-tip",
                _ => ["fx/boss-ring", "fx/boss-ring-spiked"][index as usize % 2],
            };
            let swelling = bulge.map_or(0.0, |(middle, size)| size * (-((place - middle) / 0.9).powi(2)).exp());
            let (point, foot) = arch.at(place);
            let scale = Vec2::new(size.max(1.0), arch.side * size * (girth + swelling));
            let transform = Affine2::from_scale_angle_translation(scale, arch.angle(place), point);
            self.stamp(
                name,
                transform,
                None,
                Brush { foot, burrows: true, bloom: if index == 0 { 0.6 } else { 0.0 }, ..brush },
            );
        }
        for (segment, place) in chunk.segments.iter().zip(places) {
            let (point, foot) = arch.at(place);
            self.canvas.shadow(self.art, foot, 0.75);
            self.bounds.push((*segment, Rect::from_center_half_size(point, Vec2::ONE)));
        }
        if let Some((place, _)) = bulge.filter(|_| world.has::<Bulge>(link.worm)) {
            // A swallowed lantern shines through the hide.
            let glow = Brush { layer: Layer::Air, ..Brush::glow(rgb(0xff9a50), 0.55) };
            self.canvas.blot(self.art, arch.at(place).0, Vec2::splat(1.7), &glow);
        }
    }

    /// A hit pinches an arch, and a shock sets the whole worm juddering.
    fn girth(&self, link: InChunk, chunk: &Chunk) -> f32 {
        let pinch =
            chunk.struck.map_or(1.0, |tick| 0.75.lerp(1.0, ((self.time.ticks - tick as f32) / 6.0).clamp(0.0, 1.0)));
        let is_shocked = self.world.read::<Shock>(link.worm).is_some_and(|shock| self.time.ticks < shock.ends as f32);
        pinch * if is_shocked { 0.85 + 0.15 * (self.time.ticks / 5.0).fract() } else { 1.0 }
    }

    /// Where the body swells, and by how much: round its meal, or in a slow pulse while it rests.
    fn bulge(&self, link: InChunk, places: &[f32]) -> Option<(f32, f32)> {
        let between = |place: f32| {
            let at = |index: usize| places[index.min(places.len() - 1)];
            at(place as usize).lerp(at(place as usize + 1), place.fract())
        };
        match self.world.read::<Bulge>(link.worm) {
            Some(&Bulge::Arch { chunk, place, since }) if chunk == link.number => {
                Some((between(place as f32 + ((self.time.ticks - since as f32) / STEP as f32).clamp(0.0, 1.0)), 0.45))
            }
            Some(_) => None,
            None => {
                (link.get(self.world)?.ease == 0).then(|| (between(self.time.ticks / 6.0 % places.len() as f32), 0.1))
            }
        }
    }
}
