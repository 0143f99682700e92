//! The walls and skeletons round a researcher, which each start of work puts back.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::researcher::{Experiment, ResearcherTuning};
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::{Access, Id, Kind, Tags, Unit, grid, lifecycle};
use crate::sim::rules::items::deploying;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Fixture {
    is_wall: bool,
    #[reflect(@COORDINATE, @Unit::Distance)]
    at: Vec2,
}

/// Only the first survey counts.
pub fn survey(world: &mut World, id: Id) {
    let Some(at) = world.position(id).filter(|_| world.read::<Experiment>(id).is_some_and(|it| it.camp.is_none()))
    else {
        return;
    };
    let standing = grid::within(world, at, world.tuning::<ResearcherTuning>(id).camp, |other| {
        world.is(other, Tags::WALL | Tags::PLAYERSKELETON)
    });
    let camp = standing
        .into_iter()
        .filter_map(|it| Some(Fixture { is_wall: world.is(it, Tags::WALL), at: world.position(it)? }))
        .collect();
    world.change(id, |experiment: &mut Experiment| experiment.camp = Some(camp));
}

pub fn restore(world: &mut World, id: Id) {
    let Some(camp) = world.read::<Experiment>(id).and_then(|experiment| experiment.camp.clone()) else { return };
    for Fixture { is_wall, at } in camp {
        if deploying::is_free_ground(world, at, 0.5)
            && !grid::at_least(world, 1, at, 0.9, |other| world.is(other, Tags::PLAYER))
        {
            lifecycle::spawn(world, if is_wall { Kind::Wall } else { Kind::Skeleton }, at);
        }
    }
}
