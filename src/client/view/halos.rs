//! A ring of its own colour round each player's feet, in co-op.

use std::f32::consts::TAU;

use bevy::math::Affine2;
use bevy::prelude::*;

use super::canvas::{Brush, Layer};
use super::composite::{self, Painter};
use super::{Figures, rgb, to_stage};
use crate::sim::core::{Access, Tags};
use crate::sim::rules::player::PlayerName;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

const RADIUS: f32 = 0.7;
const STROKES: u8 = 24;

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(2.0, |id| world.has::<PlayerName>(id) && !world.is(id, Tags::DEVOURED | Tags::FALLING))
    {
        let Some((at, badge)) = world.resource::<Figures>().ground_point(id).zip(world.read::<PlayerName>(id)) else {
            continue;
        };
        let brush = Brush { layer: Layer::Floor, ..Brush::glow(rgb(badge.hex()), 0.45) };
        for stroke in 0..STROKES {
            let outward = Vec2::from_angle(TAU * f32::from(stroke) / f32::from(STROKES));
            let (along, out) = (to_stage(outward.perp()) * RADIUS * 0.42, to_stage(outward));
            painter.canvas.paint(
                &painter.art.blot,
                Affine2::from_cols(along, out * 0.08, to_stage(at) + out * RADIUS),
                &brush,
            );
        }
    }
}
