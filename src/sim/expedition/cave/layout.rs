//! The course of the road, and the rooms that open off it.

use std::f32::consts::TAU;

use bevy::math::ops;
use bevy::prelude::*;

use crate::sim::core::Region::{Burrow, Camp, Dais, Grotto, Grove, Rift};
use crate::sim::core::{Dice, Region, Span};
use crate::sim::expedition::region;

/// From post to post. Beside a gap it is less, which leaves room to miss the spot and still reach both ways.
const SPAN: f32 = 7.0;
const GAP_SPAN: f32 = 5.5;
/// How far the road swings from its region's bearing, and the distance of one swing there and back.
const MEANDER: (f32, f32) = (0.45, 130.0);
const BEARING: Span = Span(0.2, 0.75);

/// Each region's posts, and the fewest and the most gaps among them.
const REGIONS: [(Region, usize, Span); 6] = [
    (Camp, 9, Span(2.0, 2.0)),
    (Grove, 20, Span(3.0, 4.0)),
    (Burrow, 14, Span(2.0, 4.0)),
    (Rift, 14, Span(2.0, 3.0)),
    (Grotto, 22, Span(2.0, 4.0)),
    (Dais, 9, Span(2.0, 2.0)),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Room {
    Hearth,
    Garden,
    Lair,
    Hollow,
    Festival,
    Pit,
    Beat,
    Pool,
    Haunt,
    Workshop,
    Ring,
    Throne,
}

/// Each room's region, the post that it is level with, how far it is ahead of that and to one side, and its radius.
const ROOMS: [(Room, Region, usize, [f32; 2], f32); 12] = [
    (Room::Hearth, Camp, 0, [-SPAN, 0.0], 16.0),
    (Room::Garden, Camp, 1, [1.0, -7.0], 9.0),
    (Room::Lair, Grove, 3, [0.0, 7.0], 17.0),
    (Room::Hollow, Grove, 10, [0.0, 23.0], 13.0),
    (Room::Festival, Grove, 15, [0.0, 5.0], 19.0),
    (Room::Pit, Burrow, 6, [0.0, 7.0], 28.0),
    (Room::Beat, Rift, 6, [0.0, 8.0], 27.0),
    (Room::Pool, Grotto, 1, [0.0, 5.5], 10.0),
    (Room::Haunt, Grotto, 5, [0.0, 6.0], 18.0),
    (Room::Workshop, Grotto, 11, [0.0, 12.0], 25.0),
    (Room::Ring, Grotto, 17, [0.0, 6.0], 16.0),
    (Room::Throne, Dais, 8, [29.0, 0.0], 25.0),
];

pub struct Layout {
    /// The first is only the camp's own post.
    pub stretches: Vec<Stretch>,
    pub chambers: Vec<Chamber>,
}

pub struct Stretch {
    pub region: Region,
    pub spots: Vec<Vec2>,
    /// The spots that have no post.
    pub gaps: Vec<usize>,
}

#[derive(Clone, Copy)]
pub struct Chamber {
    pub room: Room,
    pub centre: Vec2,
    pub radius: f32,
    /// The spot on the road that it opens off.
    pub door: Vec2,
}

impl Layout {
    /// The road never turns back west, so it cannot cross itself. The middle of the whole is the origin.
    pub fn roll(dice: &mut Dice) -> Self {
        let mut stretches = vec![Stretch { region: Camp, spots: vec![Vec2::ZERO], gaps: Vec::new() }];
        let (mut at, mut walked, mut side) = (Vec2::ZERO, 0.0, coin(dice));
        for (region, posts, Span(fewest, most)) in REGIONS {
            let count = dice.roll(Span(fewest, most + 0.99)) as usize;
            let gaps: Vec<usize> = (1..=count).map(|nth| nth * posts / (count + 1)).collect();
            side *= if dice.chance(0.75) { -1.0 } else { 1.0 };
            let bearing = if region == Camp { 0.0 } else { side * dice.roll(BEARING) };
            let step = |index: usize| {
                let is_short = gaps.contains(&index) || index > 0 && gaps.contains(&(index - 1));
                let length = if is_short { GAP_SPAN } else { SPAN };
                at += Vec2::from_angle(bearing + MEANDER.0 * ops::sin(TAU * walked / MEANDER.1)) * length;
                walked += length;
                at
            };
            stretches.push(Stretch { region, spots: (0..posts).map(step).collect(), gaps });
        }
        let mut layout = Self { stretches, chambers: Vec::new() };
        layout.chambers = ROOMS.into_iter().filter_map(|room| layout.open(room, dice)).collect();
        layout.shift(-layout.bounds().center());
        layout
    }

    fn open(
        &self,
        (room, region, post, [ahead, aside], radius): (Room, Region, usize, [f32; 2], f32),
        dice: &mut Dice,
    ) -> Option<Chamber> {
        let door = *self.stretch_of(region)?.spots.get(post)?;
        // The camp is laid out by hand, and so is always the same way round.
        let side = if region == Camp { 1.0 } else { coin(dice) };
        let centre = door + self.heading_at(door).rotate(Vec2::new(ahead, aside * side));
        Some(Chamber { room, centre, radius, door })
    }

    fn shift(&mut self, by: Vec2) {
        self.stretches.iter_mut().flat_map(|stretch| &mut stretch.spots).for_each(|spot| *spot += by);
        for chamber in &mut self.chambers {
            (chamber.centre, chamber.door) = (chamber.centre + by, chamber.door + by);
        }
    }

    pub fn bounds(&self) -> Rect {
        let rooms = self.chambers.iter().map(|it| Rect::from_center_half_size(it.centre, Vec2::splat(it.radius)));
        self.spots().fold(rooms.fold(Rect::EMPTY, |all, room| all.union(room)), |all, spot| all.union_point(spot))
    }

    pub fn spots(&self) -> impl Iterator<Item = Vec2> {
        self.stretches.iter().flat_map(|stretch| stretch.spots.iter().copied())
    }

    pub fn stretch_of(&self, region: Region) -> Option<&Stretch> {
        self.stretches.iter().rfind(|stretch| stretch.region == region)
    }

    pub fn centre_of(&self, room: Room) -> Vec2 {
        self.chambers.iter().find(|chamber| chamber.room == room).map_or(Vec2::ZERO, |chamber| chamber.centre)
    }

    pub fn region_at(&self, point: Vec2) -> Region {
        region::at(self.stretches.iter().map(|stretch| (stretch.region, &stretch.spots[..])), point).unwrap_or(Camp)
    }

    fn links(&self) -> impl Iterator<Item = [Vec2; 2]> {
        self.spots().zip(self.spots().skip(1)).map(Into::into)
    }

    /// The way that the road runs as it comes to one of its spots.
    pub fn heading_at(&self, spot: Vec2) -> Vec2 {
        self.links().find(|[_, to]| *to == spot).map_or(Vec2::X, |[from, to]| (to - from).normalize())
    }

    pub fn distance_to_road(&self, point: Vec2) -> f32 {
        self.links().map(|link| distance_to_line(link, point)).fold(f32::INFINITY, f32::min)
    }
}

pub fn distance_to_line([from, to]: [Vec2; 2], point: Vec2) -> f32 {
    Segment2d::new(from, to).closest_point(point).distance(point)
}

fn coin(dice: &mut Dice) -> f32 {
    if dice.chance(0.5) { 1.0 } else { -1.0 }
}
