//! What the guardian does to the ground: hairlines, beams, scorches, and the ring of a call.

use std::f32::consts::TAU;

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::art::noise;
use crate::client::view::canvas::{Brush, Layer, Shading};
use crate::client::view::composite::{self, Painter};
use crate::client::view::{WARNING, rgb, to_stage};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Id};
use crate::sim::creatures::guardian::GuardianTuning;
use crate::sim::creatures::guardian::laser::{SCORCH_LASTS, Scorch};
use crate::sim::creatures::guardian::patterns::{self, SECOND_WAVE};
use crate::sim::creatures::guardian::prism::{self, Prism};
use crate::sim::creatures::guardian::spikes::{self, Trail};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

const GLARE: Vec3 = rgb(0x4f9cff);
const CORE: Vec3 = rgb(0xe6f6ff);
const EYE: Vec2 = Vec2::new(0.0, 3.2);

fn paint(painter: &mut Painter) {
    let world = painter.world;
    let is_ours = |id| world.has::<Prism>(id) || world.has::<Scorch>(id) || world.has::<Trail>(id);
    for id in painter.near_view(20.0, is_ours) {
        let Some(at) = world.position(id) else { continue };
        if let Some(&Scorch(scale)) = world.read(id) {
            scorch(painter, id, at, scale);
        }
        for site in spikes::coming_sites(world, id) {
            let brush = Brush { layer: Layer::Floor, ..Brush::glow(WARNING, 0.4) };
            painter.canvas.blot(painter.art, to_stage(site), to_stage(Vec2::splat(1.3)), &brush);
        }
        match graph::state_of(world, id) {
            Some(StateName::SummonStart | StateName::SummonLoop | StateName::SummonEnd) => ring(painter, at),
            Some(state) if let Some(start) = prism::fires_at(state) => lasers(painter, id, at, start as f32),
            _ => {}
        }
    }
}

/// A soft line on the stage, of overlapping blots.
fn stroke(painter: &mut Painter, from: Vec2, to: Vec2, width: f32, brush: &Brush) {
    let pieces = from.distance(to).ceil().max(1.0);
    let along = (to - from) / pieces;
    for piece in 0..pieces as u32 {
        let across = along.perp().normalize_or_zero() * width;
        let transform = Affine2::from_cols(along * 1.25, across, from + along * (piece as f32 + 0.5));
        painter.canvas.paint(&painter.art.blot, transform, brush);
    }
}

fn lasers(painter: &mut Painter, id: Id, at: Vec2, start: f32) {
    let (age, eye) = (painter.age(id), to_stage(at) + EYE * painter.scale(id));
    for path in patterns::paths(painter.world, id) {
        for (point, pair) in path.windows(2).enumerate() {
            // Each stretch is marked until the second wave has passed over it.
            let first = start + patterns::delay_of(point + 1) as f32;
            if let Some(next) = [first, first + SECOND_WAVE as f32].into_iter().find(|tick| *tick > age) {
                let nearness = 1.0 - ((next - age) / 24.0).min(0.7);
                let mark = |colour, alpha: f32| Brush { layer: Layer::Floor, ..Brush::glow(colour, alpha * nearness) };
                let line = mark(WARNING.lerp(CORE, 0.4), 1.0);
                stroke(painter, to_stage(pair[0]), to_stage(pair[1]), 0.8, &mark(WARNING, 0.16));
                stroke(painter, to_stage(pair[0]), to_stage(pair[1]), 0.13, &line);
                // Again in the air, or the prism would hide the lines that run behind it.
                stroke(
                    painter,
                    to_stage(pair[0]),
                    to_stage(pair[1]),
                    0.1,
                    &Brush { layer: Layer::Air, shading: Shading::Lit(1.0), ..mark(WARNING, 0.8) },
                );
            }
        }
        for wave in [start, start + SECOND_WAVE as f32] {
            let along = age - wave + 1.0;
            if let (1.0.., Some(&[from, to])) = (along, path.get(along as usize..along as usize + 2)) {
                beam(painter, eye, to_stage(from.lerp(to, along.fract())));
            }
        }
    }
}

fn beam(painter: &mut Painter, eye: Vec2, tip: Vec2) {
    for (width, colour, alpha) in [(1.1, GLARE, 0.25), (0.36, GLARE, 0.9), (0.13, CORE, 1.0)] {
        stroke(painter, eye, tip, width, &Brush::glow(colour, alpha));
        painter.canvas.blot(painter.art, tip, Vec2::splat(3.0 * width), &Brush::glow(colour, alpha));
    }
}

fn scorch(painter: &mut Painter, id: Id, at: Vec2, scale: f32) {
    const PLAIN_AT: f32 = 5.0;
    let counter = (SCORCH_LASTS as f32 - painter.age(id)).max(0.0);
    let flat = Affine2::from_scale_angle_translation(to_stage(Vec2::splat(scale)), 0.0, to_stage(at))
        * Affine2::from_angle(TAU * noise(id.0 as i32, 0, 61));
    let brush = Brush::new(Layer::Floor, to_stage(at));
    painter.stamp("fx/scorch", flat, None, Brush { alpha: (counter / PLAIN_AT).min(1.0).powi(2), ..brush });
    let glow = ((counter - PLAIN_AT) / (SCORCH_LASTS as f32 - PLAIN_AT)).max(0.0);
    painter.stamp("fx/scorch-glow", flat, None, Brush { alpha: glow, shading: Shading::Additive, bloom: 0.4, ..brush });
}

/// Nobody outside it is called upon.
fn ring(painter: &mut Painter, at: Vec2) {
    const DASHES: u8 = 60;
    let (range, drift) = (painter.world.world_tuning::<GuardianTuning>().call.range, 0.05 * painter.time.seconds());
    let point = |dash: f32| to_stage(at + Vec2::from_angle(drift + TAU * dash / f32::from(DASHES)) * range);
    for dash in (0..DASHES).map(f32::from) {
        stroke(
            painter,
            point(dash),
            point(dash + 0.45),
            0.14,
            &Brush { layer: Layer::Floor, ..Brush::glow(GLARE, 0.9) },
        );
    }
}
