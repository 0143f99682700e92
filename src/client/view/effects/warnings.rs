//! Marks on the ground that say where a blow is about to fall.

use bevy::math::Affine2;
use bevy::prelude::*;

use crate::client::view::canvas::{Brush, Layer};
use crate::client::view::composite::{self, Painter};
use crate::client::view::{Figures, rgb, to_stage};
use crate::sim::combat::Fighter;
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Facing, Id, Tags};
use crate::sim::creatures::gestalt::spirit;
use crate::sim::creatures::guardian;
use crate::sim::creatures::invader::Glob;
use crate::sim::creatures::worm::BITE_TICK;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(6.0, |id| world.is(id, Tags::ATTACK | Tags::PSEUDOPROJECTILE)) {
        let (Some(at), age) = (world.resource::<Figures>().ground_point(id), painter.age(id)) else { continue };
        let is_biting = world.is(id, Tags::WORM) && graph::state_of(world, id) == Some(StateName::Attack);
        if let Some(fighter) = world.read::<Fighter>(id).filter(|_| is_biting && age < 1.2 * BITE_TICK as f32) {
            let reach = fighter.hit_range + world.tuning().player.body.radius;
            painter.canvas.warning_ring(painter.art, to_stage(at), reach, age / BITE_TICK as f32);
        } else if let Some(blow) = guardian::coming_blow(world, id) {
            let lands_in = blow.lands_in as f32 - age.fract();
            painter.canvas.warning_ring(painter.art, to_stage(at), blow.reach, (1.0 - lands_in / 30.0).max(0.1));
        } else if let Some(glob) = world.read::<Glob>(id) {
            painter.canvas.warning_ring(painter.art, to_stage(glob.to), world.tuning().invader.spit_radius, age / 24.0);
        } else {
            lane(painter, id, at);
        }
    }
}

/// The lane that a spirit is about to dash down, which brightens as the moment comes.
fn lane(painter: &mut Painter, id: Id, at: Vec2) {
    let world = painter.world;
    let (Some(dash), Some(&Facing(facing))) = (spirit::coming_dash(world, id), world.read(id)) else { return };
    let nearness = (1.0 - dash.starts_in as f32 / 30.0).max(0.15);
    let brush = Brush { layer: Layer::Floor, ..Brush::glow(rgb(0xa9f0df), 0.42 * nearness) };
    let (along, across) = (to_stage(facing) * dash.length * 0.6, to_stage(facing.perp()) * 0.75);
    painter.canvas.paint(
        &painter.art.blot,
        Affine2::from_cols(along, across, to_stage(at + facing * dash.length / 2.0)),
        &brush,
    );
}
