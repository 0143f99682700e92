//! A length of the centipede as a solid: flat drawings set up like the two slopes of a roof, so that it can turn any
//! way and roll over.

use std::f32::consts::PI;

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::view::canvas::{Brush, Layer};
use crate::client::view::composite::Painter;
use crate::client::view::{DEPTH, to_stage};

const EYE: Vec3 = Vec3::new(0.0, -1.0, DEPTH);
const LIGHT: Vec3 = Vec3::new(-0.6, 0.3, 0.4);

pub type Clip = Option<(&'static str, f32)>;

/// Where a length of body is, and which way its axes point. Their lengths give its size.
#[derive(Clone, Copy)]
pub struct Hull {
    pub centre: Vec3,
    pub forward: Vec3,
    pub side: Vec3,
    pub up: Vec3,
    /// From 0, upright, to 1, on its back.
    pub roll: f32,
    /// -1 in the half of the body that faces head B.
    pub outward: f32,
    pub brush: Brush,
}

pub fn project(point: Vec3) -> Vec2 {
    to_stage(point.xy()) + Vec2::Y * point.z
}

/// The stage axes of a drawing that stands out along a direction: along it, and across. It is never seen quite end on.
pub fn stick(direction: Vec3) -> (Vec2, Vec2) {
    let along = project(direction);
    let unit = along.normalize_or(Vec2::Y);
    (unit * along.length().max(0.6), -unit.perp())
}

impl Hull {
    pub fn new(at: Vec3, toward_a: Vec2, outward: f32, size: f32, roll: f32, brush: Brush) -> Self {
        let ((sine, cosine), left) = ((PI * roll).sin_cos(), toward_a.perp().extend(0.0));
        Self {
            centre: at + Vec3::Z * (0.5 + 0.15 * roll + 0.85 * sine),
            forward: toward_a.extend(0.0) * outward * size,
            side: (left * cosine + Vec3::Z * sine) * size * (1.0 - 0.15 * sine),
            up: (Vec3::Z * cosine - left * sine) * size,
            roll,
            outward,
            brush,
        }
    }

    pub fn shows_its_belly(&self) -> bool {
        self.up.dot(EYE) < 0.0
    }

    /// How high the ridge of its back is above its centre.
    pub fn ridge(&self) -> f32 {
        0.56 + 0.5 * (PI * self.roll).sin()
    }

    /// `axes` are where the drawing's own right and down go on the stage.
    pub fn put(&self, painter: &mut Painter, name: &str, clip: Clip, origin: Vec3, (right, down): (Vec2, Vec2)) {
        painter.stamp(name, Affine2::from_cols(right, -down, project(origin)), clip, self.brush);
    }

    /// The belly and then the back, each in two halves, of which only those that face the camera are painted.
    pub fn shell(&self, painter: &mut Painter, [back, belly]: [&str; 2], clip: Clip, pitch: f32, belly_length: f32) {
        let keel = -0.3 - 0.65 * (PI * self.roll).sin();
        let faces = [
            (belly, None, keel, self.forward * belly_length),
            (back, clip, self.ridge(), self.forward - self.up * pitch),
        ];
        let far_side = self.side.y.signum();
        for (name, clip, rise, along) in faces {
            for side in [far_side, -far_side] {
                let slope = self.side * side - self.up * rise / 1.25;
                let normal = along.cross(slope).normalize_or_zero();
                let normal = normal * (normal.dot(self.up) * rise).signum();
                if normal.dot(EYE) > 0.0 {
                    let colour = self.brush.colour * (0.9 + 0.25 * normal.dot(LIGHT)).clamp(0.7, 1.0);
                    let shaded = Self { brush: Brush { colour, ..self.brush }, ..*self };
                    shaded.put(painter, name, clip, self.centre + self.up * rise, (project(along), project(slope)));
                }
            }
        }
    }

    /// A pair of legs, `ahead` of its centre. The two are half a stride apart.
    pub fn legs(&self, painter: &mut Painter, ahead: f32, size: f32, clip: impl Fn(f32) -> Clip) {
        let brush = match self.shows_its_belly() {
            true => Brush { foot: self.brush.foot - Vec2::Y * 1.1, ..self.brush },
            // A little nearer than the shadows, which share the floor.
            false => Brush { layer: Layer::Floor, foot: self.brush.foot - Vec2::Y * 3.0, ..self.brush },
        };
        for side in [1.0, -1.0] {
            let out = self.side.normalize_or_zero() * side;
            let droop = 0.2 * (1.0 - self.roll) + self.roll * (0.5 + 0.5 * out.y);
            let (along, across) = stick((out - self.up.normalize_or_zero() * droop).normalize_or_zero());
            let hip = self.centre + self.forward * ahead + self.side * side * (1.0 - 0.1 * self.roll) - self.up * 0.12;
            let axes = (along * 0.9 * size, across * 0.9 * size * side * self.outward);
            Self { brush, ..*self }.put(
                painter,
                "fx/centipede-leg",
                clip(if side > 0.0 { 8.0 } else { 0.0 }),
                hip,
                axes,
            );
        }
    }
}
