//! Posing a jointed drawing, and painting it.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Canvas, Shading, corners};
use crate::client::art::{Art, Clip, Drawing, Mark, Piece, Pose};
use crate::sim::rules::items::WornSlot;

/// A drawing with every part placed on the stage.
pub struct PosedDrawing<'a> {
    drawing: &'a Drawing,
    poses: Vec<Pose>,
}

/// Something that is worn or wielded.
pub struct Gear<'a> {
    pub drawing: &'a Drawing,
    pub tint: Vec3,
    pub scale: f32,
}

/// A part that trails behind its joint.
#[derive(Clone, Copy, Default)]
pub struct Spring {
    last_joint: Option<Vec2>,
    angle: f32,
    speed: f32,
}

impl Spring {
    const STIFFNESS: f32 = 150.0;
    const DAMPING: f32 = 9.0;
    const MOST: f32 = 0.45;

    /// `mirror` is -1 when the figure faces left.
    fn follow(&mut self, joint: Vec2, mirror: f32, strength: f32, seconds: f32) -> f32 {
        const STEP: f32 = 1.0 / 120.0;
        if seconds > 0.0 {
            let drift = (joint.x - self.last_joint.replace(joint).unwrap_or(joint).x) / seconds;
            let pull = (-drift * mirror * strength * 0.06).clamp(-Self::MOST, Self::MOST);
            let steps = (seconds.min(0.25) / STEP).ceil();
            for _ in 0..steps as u32 {
                let step = seconds.min(0.25) / steps;
                self.speed += ((pull - self.angle) * Self::STIFFNESS - self.speed * Self::DAMPING) * step;
                self.angle += self.speed * step;
            }
        }
        self.angle
    }
}

impl<'a> PosedDrawing<'a> {
    pub fn at_rest(drawing: &'a Drawing, root: Affine2) -> Self {
        Self::posed(drawing, root, None, 0.0, &mut [], 0.0)
    }

    /// `springs` has one for each part, or none at all, and moves on by `seconds`.
    pub fn posed(
        drawing: &'a Drawing,
        root: Affine2,
        clip: Option<&Clip>,
        tick: f32,
        springs: &mut [Spring],
        seconds: f32,
    ) -> Self {
        let mirror = root.matrix2.determinant().signum();
        let mut poses: Vec<Pose> = Vec::with_capacity(drawing.parts.len());
        for (index, part) in drawing.parts.iter().enumerate() {
            let above = part.parent.map_or(Pose { transform: root, alpha: 1.0 }, |parent| poses[parent]);
            let swing = springs.get_mut(index).filter(|_| part.spring != 0.0).map_or(0.0, |spring| {
                spring.follow(above.transform.transform_point2(part.pivot), mirror, part.spring, seconds)
            });
            let own = part.pose(index, clip, tick, swing);
            poses.push(Pose { transform: above.transform * own.transform, alpha: above.alpha * own.alpha });
        }
        Self { drawing, poses }
    }

    /// Where a part's joint is on the stage.
    pub fn joint(&self, name: &str) -> Option<Vec2> {
        let index = self.drawing.parts.iter().position(|part| part.name == name)?;
        Some(self.poses[index].transform.transform_point2(self.drawing.parts[index].pivot))
    }

    /// Paints it, with whatever `worn` hangs on its sockets, and returns the stage area of what shows.
    pub fn paint(
        &self,
        canvas: &mut Canvas,
        art: &Art,
        brush: Brush,
        worn: &dyn Fn(WornSlot) -> Option<Gear<'a>>,
    ) -> Rect {
        let mut bounds = Rect::EMPTY;
        for (index, mark) in &self.drawing.marks {
            let (part, Pose { transform, alpha }) = (&self.drawing.parts[*index], self.poses[*index]);
            if alpha < 0.01 {
                continue;
            }
            let brush = Brush { alpha: brush.alpha * alpha, burrows: brush.burrows || part.burrows, ..brush };
            match mark {
                Mark::Piece(piece) => {
                    let shading = if part.glows { Shading::Lit(1.0) } else { brush.shading };
                    canvas.paint(&piece.patch, transform, &Brush { shading, ..brush });
                    let floor = if brush.burrows { brush.foot.y } else { f32::MIN };
                    let showing = corners(piece.patch.area).map(|at| transform.transform_point2(at));
                    bounds = showing
                        .into_iter()
                        .filter(|at| at.y >= floor)
                        .fold(bounds, |bounds, at| bounds.union_point(at));
                    let centre = transform.transform_point2(piece.patch.area.center());
                    if part.glows && centre.y >= floor && brush.bloom > 0.0 {
                        bloom(
                            canvas,
                            art,
                            piece,
                            centre,
                            transform.matrix2.determinant().abs(),
                            brush.alpha * brush.bloom,
                        );
                    }
                }
                Mark::Socket(slot) => {
                    if let Some(Gear { drawing, tint, scale }) = worn(*slot) {
                        let socket =
                            transform * Affine2::from_scale_angle_translation(Vec2::splat(scale), 0.0, part.pivot);
                        Self::at_rest(drawing, socket).paint(
                            canvas,
                            art,
                            Brush { colour: brush.colour * tint, ..brush },
                            &|_| None,
                        );
                    }
                }
            }
        }
        bounds
    }
}

impl Canvas {
    /// Paints the drawing of this name at rest.
    pub fn stamp(&mut self, art: &Art, name: &str, root: Affine2, brush: Brush) {
        if let Some(drawing) = art.drawing(name) {
            PosedDrawing::at_rest(drawing, root).paint(self, art, brush, &|_| None);
        }
    }
}

/// A tight halo and a wide one, as a blur of the piece would give.
fn bloom(canvas: &mut Canvas, art: &Art, piece: &Piece, centre: Vec2, area_scale: f32, alpha: f32) {
    let radius = (piece.coverage * area_scale).sqrt();
    // Light is more saturated than the thing that gives it, whose ink greys its mean.
    let colour = (piece.colour / piece.colour.max_element().max(0.01)).powf(1.6);
    let strength = alpha * (radius / 0.25).min(1.0) * (0.5 / radius).min(1.0);
    canvas.blot(art, centre, Vec2::splat(radius + 0.18), &Brush::glow(colour, 0.3 * strength));
    canvas.blot(art, centre, Vec2::splat(radius * 2.0 + 0.7), &Brush::glow(colour, 0.2 * strength));
}
