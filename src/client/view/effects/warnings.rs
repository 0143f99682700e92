//! Marks on the ground that say where a dash is about to go.

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::view::canvas::{Brush, Layer};
use crate::client::view::composite::{self, Painter};
use crate::client::view::{Figures, WARNING, rgb, to_stage};
use crate::sim::core::{Access, Facing, Id, Tags};
use crate::sim::rules::combat::warnings::coming_dash;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

/// From one dash of an edge to the next.
const PITCH: f32 = 0.8;

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(6.0, |id| world.is(id, Tags::ATTACK | Tags::PSEUDOPROJECTILE)) {
        if let Some(at) = world.resource::<Figures>().ground_point(id) {
            lane(painter, id, at);
        }
    }
}

/// The lane that a thing is about to dash down, which brightens as the moment comes.
fn lane(painter: &mut Painter, id: Id, at: Vec2) {
    let world = painter.world;
    let (Some(dash), Some(&Facing(facing))) = (coming_dash(world, id), world.read(id)) else { return };
    let nearness = (1.0 - dash.starts_in as f32 / 30.0).max(0.15);
    let is_one_of_a_ring = world.is(id, Tags::PSEUDOPROJECTILE);
    // A lone lane is red all across, or its edges would pass for strings of lanterns.
    let glow = if is_one_of_a_ring {
        Brush::glow(rgb(0xa9f0df), 0.42 * nearness)
    } else {
        Brush::glow(WARNING, 0.3 + 0.4 * nearness)
    };
    let brush = Brush { layer: Layer::Floor, ..glow };
    let width = if is_one_of_a_ring { 0.6 } else { 1.3 };
    let (along, across) = (to_stage(facing) * dash.length * 0.6, to_stage(facing.perp()) * width * dash.reach);
    painter.canvas.paint(
        &painter.art.blot,
        Affine2::from_cols(along, across, to_stage(at + facing * dash.length / 2.0)),
        &brush,
    );
    // A ring of guards would be a thicket of edges, and each of those is easily seen.
    let dashes = if is_one_of_a_ring { 0 } else { (dash.length / PITCH) as u32 };
    for (step, side) in (0..=dashes).filter(|_| dashes > 0).flat_map(|step| [(step, 1.0), (step, -1.0)]) {
        let middle = at + facing * PITCH * step as f32 + facing.perp() * side * dash.reach;
        let half = to_stage(facing) * PITCH * (0.25 + 0.3 * nearness);
        let place = Affine2::from_cols(half, half.perp().normalize_or_zero() * 0.11, to_stage(middle));
        painter.canvas.warning_dash(painter.art, place, 0.45 + 0.55 * nearness);
    }
}
