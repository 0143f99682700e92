//! What the cave's six regions are called, and which one a point is in.

use bevy::prelude::*;

use crate::sim::core::Region;

impl Region {
    pub fn name(self) -> &'static str {
        match self {
            Self::Camp => "The Camp",
            Self::Grove => "The Grove",
            Self::Burrow => "The Burrow",
            Self::Rift => "The Rift",
            Self::Grotto => "The Moon Grotto",
            Self::Dais => "The Dais",
        }
    }

    /// What is said as the player comes into it.
    pub fn motto(self) -> &'static str {
        match self {
            Self::Camp => "The last warm place.",
            Self::Grove => "Warm light is honest. Blue light may be bait.",
            Self::Burrow => "The ground here has been chewed.",
            Self::Rift => "Something long walks the road, and does not step aside.",
            Self::Grotto => "On the moon's ground, a clear mind draws spirits.",
            Self::Dais => "The road ends at the feet of its guardian.",
        }
    }
}

/// A point belongs to the region of the nearest post.
pub fn at(legs: impl Iterator<Item = (Region, impl Iterator<Item = Vec2>)>, point: Vec2) -> Option<Region> {
    let posts = legs.flat_map(|(region, spots)| spots.map(move |spot| (region, spot.distance_squared(point))));
    posts.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(region, _)| region)
}
