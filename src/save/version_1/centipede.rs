//! What version 1 kept of a centipede, and how its pieces and joints are made again from that.

use bevy::prelude::*;
use serde::Deserialize;

use crate::sim::catalog::KindExt;
use crate::sim::core::limits::{COORDINATE, Limit, TICK};
use crate::sim::core::{Access, Facing, Id, Kind, Tags, Ticks, lifecycle};
use crate::sim::creatures::centipede::piece::PATTERNS;
use crate::sim::creatures::centipede::spine::{self, FORMING};
use crate::sim::creatures::centipede::{Appetite, CentipedeTuning, Piece, Spine};
use crate::sim::rules::items::loot;
use crate::sim::rules::vitals::health;

/// A save with more than this is not one of ours, and the rest are left out.
const MOST_PIECES: usize = 100;

#[derive(Reflect, Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Train {
    /// From head A to head B. A dead body lists only those that have yet to drop their loot.
    pieces: Vec<Car>,
}

#[derive(Reflect, Deserialize, Clone, Copy)]
#[serde(deny_unknown_fields)]
struct Car {
    kind: Kind,
    #[reflect(@COORDINATE)]
    at: Vec2,
    #[reflect(@Limit(-1.001, 1.001))]
    facing: Vec2,
    pattern: u32,
    /// The ticks for which a head is not hungry.
    #[serde(default)]
    #[reflect(@TICK)]
    sated: Ticks,
}

pub fn rebuild(world: &mut World, id: Id, Train { pieces }: Train) {
    let is_dead = health::is_dead(world, id);
    let cars: Vec<Car> =
        pieces.into_iter().filter(|car| car.kind.blueprint().tags.contains(Tags::SHADOWTHRALL)).collect();
    // With no body it is assembled afresh, as a new one is.
    if !world.has::<Spine>(id) || cars.len() < 2 && !is_dead {
        return;
    }
    for car in cars.into_iter().take(MOST_PIECES) {
        let (piece, now) = (spine::attach(world, id, car.kind, car.at), world.now());
        world.attach(piece, Facing(car.facing));
        world.change(piece, |piece: &mut Piece| piece.pattern = car.pattern % PATTERNS);
        world.change(piece, |appetite: &mut Appetite| appetite.hungry_at = now + car.sated);
        if is_dead {
            loot::drop_loot(world, piece);
        }
    }
    if is_dead {
        return lifecycle::remove(world, id);
    }
    resume_growing(world, id);
    let first = usize::from(world.dice().chance(0.5));
    if let Some(heads) = world.read::<Spine>(id).and_then(Spine::heads) {
        spine::hand_over(world, id, heads[first]);
    }
}

/// A link that was saved short was still growing, and must not snap to its length.
fn resume_growing(world: &mut World, id: Id) {
    let (Some(spine), full) = (world.read::<Spine>(id), world.world_tuning::<CentipedeTuning>().link_length) else {
        return;
    };
    let lengths: Vec<f32> = spine.pieces.windows(2).map(|pair| world.distance(pair[0], pair[1]) / full).collect();
    world.change(id, |spine: &mut Spine| {
        for (gap, share) in spine.gaps.iter_mut().zip(lengths).filter(|(_, share)| *share < 0.9) {
            gap.formed = (share * FORMING as f32) as Ticks;
        }
    });
}
