//! Forks: where a leg of the road has a short, dark way and a long one, and what lies along them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Expedition, Leg};
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::{Access, Id, Region, Unit};

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Way {
    Short,
    Long,
}

/// The short way is part of the leg's own spots.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Fork {
    /// The place, among the leg's spots, of the post at which the ways part.
    #[reflect(@Unit::Number)]
    pub leaves: u32,
    /// And of the post at which they meet.
    #[reflect(@Unit::Number)]
    pub rejoins: u32,
    /// Where the posts of the long way stand, or should, between those two.
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub spots: Vec<Vec2>,
    /// The way on which a player was last seen.
    pub taken: Option<Way>,
}

/// A side room or a stall, which the map shows before it has been reached.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub region: Region,
    pub way: Way,
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub at: Vec2,
    /// A stall has none.
    pub room: Option<Sign>,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Sign {
    pub name: String,
    /// Its risk and its reward, in a line.
    pub words: String,
}

impl Leg {
    /// Its spots before the ways, along the short one, and after them.
    fn parted(&self) -> [&[Vec2]; 3] {
        let parts = self.fork.as_ref().and_then(|fork| {
            let (start, after) = self.spots.split_at_checked(fork.rejoins as usize)?;
            let (before, short) = start.split_at_checked((fork.leaves as usize).saturating_add(1))?;
            Some([before, short, after])
        });
        parts.unwrap_or([&self.spots, &[], &[]])
    }

    /// The spots that are on this way alone.
    pub fn along(&self, way: Way) -> &[Vec2] {
        match (way, &self.fork) {
            (Way::Long, Some(fork)) => &fork.spots,
            _ => self.parted()[1],
        }
    }

    /// Its spots from end to end, by the way that has been taken. Until one is, that is the short way.
    pub fn route(&self) -> impl Iterator<Item = Vec2> {
        let ([before, _, after], way) = (self.parted(), self.fork.as_ref().and_then(|fork| fork.taken));
        [before, self.along(way.unwrap_or(Way::Short)), after].into_iter().flatten().copied()
    }

    pub fn every_spot(&self) -> impl Iterator<Item = Vec2> {
        self.spots.iter().chain(self.fork.iter().flat_map(|fork| &fork.spots)).copied()
    }

    /// The post at which the ways part, while neither has been taken.
    pub fn open_fork(&self) -> Option<Vec2> {
        self.fork.as_ref().filter(|fork| fork.taken.is_none()).and(self.parted()[0].last().copied())
    }

    /// Far enough along a way that whoever stands there has taken it.
    pub fn mouth_of(&self, way: Way) -> Option<Vec2> {
        self.along(way).get(2).copied()
    }

    /// The posts next to the two ends are near both ways, and so do not count.
    fn way_at(&self, point: Vec2) -> Option<Way> {
        const BESIDE: f32 = 6.0;
        [Way::Short, Way::Long].into_iter().find(|way| match self.along(*way) {
            [_, middle @ .., _] => middle.iter().any(|spot| spot.distance(point) <= BESIDE),
            _ => false,
        })
    }
}

/// A player may turn back and take the other way. When a party splits, the first of them decides.
pub(super) fn note_the_way(world: &mut World, players: &[Id]) -> Option<()> {
    let leg = Expedition::of(world)?.dark_leg()?;
    let way = players.iter().find_map(|player| leg.way_at(world.position(*player)?))?;
    Expedition::change(world, |Expedition { legs, lit, .. }| {
        legs.get_mut(*lit as usize)?.fork.as_mut().map(|fork| fork.taken = Some(way))
    })?
}
