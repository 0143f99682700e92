//! What a save keeps of a centipede, and how its pieces and joints are made again from that.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::feeding::Appetite;
use super::piece::{PATTERNS, Piece};
use super::spine::{self, FORMING, Spine};
use crate::sim::core::limits::{COORDINATE, Limit, TICK};
use crate::sim::core::registry::Summary;
use crate::sim::core::{Access, Facing, Id, RegisterState, Tags, Ticks, Unit, lifecycle};
use crate::sim::items::loot;
use crate::sim::kinds::Kind;
use crate::sim::vitals::health;

pub fn plugin(app: &mut App) {
    app.summary::<Train>("centipede").on_load(rebuild);
}

/// A save with more than this is not one of ours, and the rest are left out.
const MOST_PIECES: usize = 100;

/// What a save keeps of a centipede's pieces.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
#[serde(default, deny_unknown_fields)]
struct Train {
    /// From head A to head B. A dead body lists only those that have yet to drop their loot.
    pieces: Vec<Car>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
struct Car {
    kind: Kind,
    #[reflect(@COORDINATE, @Unit::Distance)]
    at: Vec2,
    #[reflect(@Limit(-1.001, 1.001), @Unit::Direction)]
    facing: Vec2,
    #[reflect(@Unit::Number)]
    pattern: u32,
    /// The ticks for which a head is not hungry.
    #[serde(default)]
    #[reflect(@TICK, @Unit::Ticks)]
    sated: Ticks,
}

impl Summary for Train {
    fn of(world: &World, id: Id) -> Option<Self> {
        let car = |&piece: &Id| {
            Some(Car {
                kind: world.kind(piece).filter(|_| !world.is(piece, Tags::DEAD))?,
                at: world.position(piece)?,
                facing: world.read::<Facing>(piece)?.0,
                pattern: world.read::<Piece>(piece)?.pattern,
                sated: world
                    .read::<Appetite>(piece)
                    .map_or(0, |appetite| appetite.hungry_at.saturating_sub(world.now())),
            })
        };
        Some(Self { pieces: world.read::<Spine>(id)?.pieces.iter().filter_map(car).collect() })
    }
}

fn rebuild(world: &mut World, id: Id) {
    let Some(Train { pieces }) = world.read::<Train>(id).cloned() else { return };
    world.detach::<Train>(id);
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
    let (Some(spine), full) = (world.read::<Spine>(id), world.tuning().centipede.link_length) else { return };
    let lengths: Vec<f32> = spine.pieces.windows(2).map(|pair| world.distance(pair[0], pair[1]) / full).collect();
    world.change(id, |spine: &mut Spine| {
        for (gap, share) in spine.gaps.iter_mut().zip(lengths).filter(|(_, share)| *share < 0.9) {
            gap.formed = (share * FORMING as f32) as Ticks;
        }
    });
}
