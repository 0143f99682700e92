//! The streak of a dash, the burst of a flare, and the stars round a spirit that it has dazed.

use std::f32::consts::TAU;

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::settings::{Settings, Switch};
use crate::client::view::canvas::{Brush, Layer, Shading};
use crate::client::view::composite::{self, Painter};
use crate::client::view::{Figures, rgb, to_stage};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Facing, Id, Tags, grid};
use crate::sim::rules::player::moves::{MoveTuning, Moves, dash};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

const CHEST: Vec2 = Vec2::new(0.0, 0.9);
/// How long the flare's ring takes to reach its edge, in ticks.
const SPREAD: f32 = 9.0;

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(4.0, |id| world.is(id, Tags::PLAYER | Tags::BUSY)) {
        let Some(foot) = world.resource::<Figures>().ground_point(id).map(to_stage) else { continue };
        match graph::state_of(world, id) {
            Some(StateName::Dash) if world.is(id, Tags::PLAYER) => streak(painter, id, foot),
            // The worms' drawings have stars of their own.
            Some(StateName::Dazed) if world.is(id, Tags::ANY_GESTALT) => stars(painter, id, foot),
            Some(StateName::Flare) => burst(painter, id, foot, painter.age(id)),
            // Walking cuts the state short, but not the light.
            _ if let Some(until) = world.read::<Moves>(id).and_then(|moves| moves.shines_until) => {
                let began = until.saturating_sub(world.tuning::<MoveTuning>(id).flare.shines_for.ticks());
                burst(painter, id, foot, painter.time.ticks - began as f32);
            }
            _ => {}
        }
    }
}

fn streak(painter: &mut Painter, id: Id, foot: Vec2) {
    let along = (painter.age(id) / dash::TICKS as f32).min(1.0);
    let way = to_stage(painter.world.read::<Facing>(id).map_or(Vec2::X, |facing| facing.0));
    let length = 0.6 + 1.2 * along;
    let place =
        Affine2::from_scale_angle_translation(Vec2::new(length, 1.2), way.to_angle(), foot + CHEST - way * length);
    let behind = Brush::new(Layer::Standing, foot + Vec2::Y * 0.05);
    painter.canvas.stamp(
        painter.art,
        "fx/dash-streak",
        place,
        Brush { alpha: 1.0 - along.powi(3), shading: Shading::Lit(1.0), ..behind },
    );
}

fn burst(painter: &mut Painter, id: Id, foot: Vec2, age: f32) {
    let Some(along) = Some(age.max(0.0) / SPREAD).filter(|along| *along < 1.0) else { return };
    let reach =
        painter.world.tuning::<MoveTuning>(id).flare.radius * EaseFunction::CubicOut.sample_clamped(0.1 + along);
    let edge = Brush { layer: Layer::Floor, ..Brush::glow(rgb(0xffd9a0), 0.8 * (1.0 - along * along)) };
    for outward in grid::ring(Vec2::X, 48) {
        let (across, out) = (to_stage(outward.perp()), to_stage(outward));
        painter.canvas.paint(
            &painter.art.blot,
            Affine2::from_cols(across * reach * 0.14, out * 0.16, foot + out * reach),
            &edge,
        );
    }
    if painter.world.resource::<Settings>().is_on(Switch::Flashes) {
        let place = Affine2::from_scale_angle_translation(Vec2::splat(0.8 + 1.2 * along), 0.4 * along, foot + CHEST);
        let behind = Brush::new(Layer::Standing, foot + Vec2::Y * 0.05);
        painter.canvas.stamp(
            painter.art,
            "fx/flare-burst",
            place,
            Brush { alpha: 1.0 - along, shading: Shading::Lit(1.0), ..behind },
        );
    }
}

fn stars(painter: &mut Painter, id: Id, foot: Vec2) {
    const STARS: u8 = 4;
    let bounds =
        painter.world.resource::<Figures>().bounds(id).unwrap_or(Rect::from_center_size(foot, Vec2::splat(2.0)));
    let (crown, width) = (Vec2::new(bounds.center().x, bounds.max.y), (0.35 * bounds.width()).clamp(0.5, 1.5));
    for star in 0..STARS {
        let angle = painter.time.seconds() * 4.0 + TAU * f32::from(star) / f32::from(STARS);
        let at = crown + Vec2::from_angle(angle) * Vec2::new(width, 0.25 * width);
        let place = Affine2::from_scale_angle_translation(Vec2::splat(0.8 + 0.5 * width), angle, at);
        painter.canvas.stamp(
            painter.art,
            "fx/star",
            place,
            Brush { shading: Shading::Lit(1.0), ..Brush::new(Layer::Air, foot) },
        );
    }
}
