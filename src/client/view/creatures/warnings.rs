//! Rings on the ground that say where a creature's blow, or a bomb, is about to fall.

use bevy::prelude::*;

use crate::client::view::composite::{self, Painter};
use crate::client::view::{Figures, to_stage};
use crate::sim::core::graph::{self, StateName};
use crate::sim::core::{Access, Kind, Tags};
use crate::sim::creatures::invader::{Glob, InvaderTuning};
use crate::sim::creatures::worm::BITE_TICK;
use crate::sim::rules::combat::Fighter;
use crate::sim::rules::combat::projectile::lobbed;
use crate::sim::rules::combat::warnings::coming_blow;
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::player::PlayerTuning;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, composite::painting(paint));
}

fn paint(painter: &mut Painter) {
    let world = painter.world;
    for id in painter.near_view(6.0, |id| world.kind(id) == Some(Kind::Bomb)) {
        if let Some((at, along)) = lobbed::landing(world, id) {
            let reach = world.tuning::<ArsenalTuning>(id).lob.blast_radius;
            painter.canvas.warning_ring(painter.art, to_stage(at), reach, along);
        }
    }
    for id in painter.near_view(6.0, |id| world.is(id, Tags::ATTACK | Tags::PSEUDOPROJECTILE)) {
        let (Some(at), age) = (world.resource::<Figures>().ground_point(id), painter.age(id)) else { continue };
        let is_biting = world.is(id, Tags::WORM) && graph::state_of(world, id) == Some(StateName::Attack);
        if let Some(fighter) = world.read::<Fighter>(id).filter(|_| is_biting && age < 1.2 * BITE_TICK as f32) {
            let reach = fighter.hit_range + world.world_tuning::<PlayerTuning>().body.radius;
            painter.canvas.warning_ring(painter.art, to_stage(at), reach, age / BITE_TICK as f32);
        } else if let Some(blow) = coming_blow(world, id) {
            let lands_in = blow.lands_in as f32 - age.fract();
            painter.canvas.warning_ring(painter.art, to_stage(at), blow.reach, (1.0 - lands_in / 30.0).max(0.1));
        } else if let Some(glob) = world.read::<Glob>(id) {
            painter.canvas.warning_ring(
                painter.art,
                to_stage(glob.to),
                world.tuning::<InvaderTuning>(id).spit_radius,
                age / 24.0,
            );
        }
    }
}
