//! The course of the road, its forks and gates, and where each room lies.

use std::f32::consts::{PI, TAU};

use bevy::math::ops;
use bevy::prelude::*;

use super::plot::{Plot, RegionPlan, Stop};
use super::room::Room;
use crate::sim::core::{Dice, Prefab, Region, Span, TILE, grid};
use crate::sim::expedition::fork::Way;
use crate::sim::expedition::{region, stall};

/// From post to post. Beside a gap it is less, which leaves room to miss the spot and still reach both ways.
const SPAN: f32 = 7.0;
const GAP_SPAN: f32 = 5.5;
/// How far the road swings from its region's bearing, and the distance of one swing there and back.
const MEANDER: (f32, f32) = (0.45, 130.0);
const BEARING: Span = Span(0.15, 0.7);
/// A fork is never steeper, so that its rooms stay clear of the gates before and after it.
const STEEPEST_FORK: f32 = 0.4;
/// How far the long way goes out from the short one, and how many posts the short one has.
const BULGE: Span = Span(27.0, 38.0);
const SHORT_WAY: Span = Span(8.0, 11.99);
/// How far east the road goes between one thing and the next.
const BETWEEN: Span = Span(8.0, 24.0);
/// From the road to the edge of a side room, and to the middle of a stop that may be on either side.
const PATH: f32 = 6.0;
const ASIDE: f32 = 6.0;
/// That a short way has a room too.
const SECOND_ROOM: f32 = 0.35;

pub struct Layout<'a> {
    /// The first is only the camp's own post.
    pub stretches: Vec<Stretch<'a>>,
    pub chambers: Vec<Chamber<'a>>,
    /// The middle of each, and what it is made of.
    pub gates: Vec<(Vec2, Prefab)>,
}

/// A region's road.
pub struct Stretch<'a> {
    pub plan: &'a RegionPlan,
    pub main: Vec<Spot>,
    pub long_way: Vec<Spot>,
    /// The places in `main` of the posts at which the ways part and meet.
    pub junctions: Option<[usize; 2]>,
    /// Beside the long way.
    pub stall: Option<Vec2>,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub at: Vec2,
    pub is_a_gap: bool,
}

pub struct Chamber<'a> {
    pub room: &'a Room,
    pub region: Region,
    pub role: Role<'a>,
    pub centre: Vec2,
    /// The spot on the road that it opens off.
    pub door: Vec2,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Stop(&'a Stop),
    /// The last stop of all, which lies beyond the last waypost.
    Finale(&'a Stop),
    Beside(Way),
}

impl<'a> Layout<'a> {
    /// The road never turns back west, so it cannot cross itself. The middle of the whole is near the origin.
    pub fn roll(plot: &'a Plot, dice: &mut Dice) -> Self {
        let camp = Stretch { main: vec![Spot { at: Vec2::ZERO, is_a_gap: false }], ..Stretch::of(&plot.regions[0]) };
        let layout = Self { stretches: vec![camp], chambers: Vec::new(), gates: Vec::new() };
        let mut builder =
            Builder { stretch: Stretch::of(&plot.regions[0]), layout, at: Vec2::ZERO, bearing: 0.0, dice };
        for (index, plan) in plot.regions.iter().enumerate() {
            builder.lay_region(plan, index == 0, index + 1 == plot.regions.len());
        }
        let mut layout = builder.layout;
        layout.shift(-(layout.bounds().center() / TILE).round() * TILE);
        for index in 2..layout.stretches.len() {
            layout.stretches[index].stall = layout.site_for_a_stall(&layout.stretches[index]);
        }
        layout
    }

    /// Its wares are in front of it, and all must be clear of the road and the rooms.
    fn site_for_a_stall(&self, Stretch { plan, long_way, .. }: &Stretch) -> Option<Vec2> {
        let links = self.links();
        let is_in_a_room = |at| self.chambers.iter().any(|chamber| chamber.area().inflate(2.0).contains(at));
        let room = |at: &Vec2| {
            let points = stall::WARE_PLACES.map(|place| *at + Vec2::from(place)).into_iter().chain([*at]);
            points.map(|at| if is_in_a_room(at) { 0.0 } else { distance_to(&links, at) }).fold(3.0, f32::min)
        };
        let spots = long_way.iter().skip(2).take((long_way.len() / 2).saturating_sub(3));
        let sites = spots.flat_map(|spot| grid::ring(Vec2::Y * ASIDE, 8).map(|offset| snap(spot.at + offset)));
        sites.filter(|_| !plan.stall.is_empty()).max_by(|a, b| room(a).total_cmp(&room(b)))
    }

    fn shift(&mut self, by: Vec2) {
        let spots = self.stretches.iter_mut().flat_map(|it| it.main.iter_mut().chain(&mut it.long_way));
        let rooms = self.chambers.iter_mut().flat_map(|it| [&mut it.centre, &mut it.door]);
        let gates = self.gates.iter_mut().map(|(at, _)| at);
        spots.map(|spot| &mut spot.at).chain(rooms).chain(gates).for_each(|point| *point += by);
    }

    pub fn bounds(&self) -> Rect {
        let rooms = self.chambers.iter().fold(Rect::EMPTY, |all, chamber| all.union(chamber.area()));
        self.stretches.iter().flat_map(Stretch::points).fold(rooms, |all, point| all.union_point(point))
    }

    pub fn camp(&self) -> Vec2 {
        self.stretches[0].waypost()
    }

    pub fn region_at(&self, point: Vec2) -> Region {
        region::at(self.stretches.iter().map(|it| (it.plan.region, it.points())), point).unwrap_or(Region::Camp)
    }

    /// The main road from end to end, and then each long way from junction to junction.
    pub fn lines(&self) -> Vec<Vec<Spot>> {
        let main = self.stretches.iter().flat_map(|stretch| stretch.main.iter().copied()).collect();
        let long_ways = self.stretches.iter().filter_map(|Stretch { main, long_way, junctions, .. }| {
            junctions.map(|[leaves, rejoins]| [&main[leaves..=leaves], long_way, &main[rejoins..=rejoins]].concat())
        });
        [main].into_iter().chain(long_ways).collect()
    }

    pub fn links(&self) -> Vec<Segment2d> {
        self.lines()
            .iter()
            .flat_map(|line| line.windows(2))
            .map(|pair| Segment2d::new(pair[0].at, pair[1].at))
            .collect()
    }
}

/// Round numbers make a save much smaller.
pub fn snap(point: Vec2) -> Vec2 {
    (point * 8.0).round() / 8.0
}

pub fn distance_to<'a>(links: impl IntoIterator<Item = &'a Segment2d>, point: Vec2) -> f32 {
    links.into_iter().map(|link| link.closest_point(point).distance(point)).fold(f32::INFINITY, f32::min)
}

impl<'a> Stretch<'a> {
    fn of(plan: &'a RegionPlan) -> Self {
        Self { plan, main: Vec::new(), long_way: Vec::new(), junctions: None, stall: None }
    }

    pub fn waypost(&self) -> Vec2 {
        self.main.last().map_or(Vec2::ZERO, |spot| spot.at)
    }

    pub fn short_way(&self) -> &[Spot] {
        self.junctions.map_or(&[], |[leaves, rejoins]| &self.main[leaves + 1..rejoins])
    }

    fn points(&self) -> impl Iterator<Item = Vec2> {
        self.main.iter().chain(&self.long_way).map(|spot| spot.at)
    }
}

impl Chamber<'_> {
    pub fn area(&self) -> Rect {
        Rect::from_center_half_size(self.centre, self.room.half_size())
    }
}

/// Lays the road from west to east.
struct Builder<'a, 'd> {
    layout: Layout<'a>,
    stretch: Stretch<'a>,
    at: Vec2,
    bearing: f32,
    dice: &'d mut Dice,
}

impl<'a> Builder<'a, '_> {
    fn lay_region(&mut self, plan: &'a RegionPlan, is_first: bool, is_last: bool) {
        self.stretch = Stretch::of(plan);
        self.bearing = self.coin() * self.dice.roll(BEARING);
        let mut stops = &plan.stops[..];
        let hearth = is_first.then(|| stops.split_off_first()).flatten();
        let finale = is_last.then(|| stops.split_off_last()).flatten();
        hearth.into_iter().for_each(|stop| self.open(&stop.room, Role::Stop(stop), self.at, Vec2::ZERO));
        // A waypost's offerings stand south of it, so the road is level there.
        self.go_east(hearth.map_or(SPAN, |stop| stop.room.half_size().x), false);
        let (before, after) = stops.split_at(plan.forks_after.saturating_sub(hearth.iter().len()).min(stops.len()));
        before.iter().for_each(|stop| self.pass_through(stop));
        self.fork(is_first);
        after.iter().for_each(|stop| self.pass_through(stop));
        // The last gap is at the waypost, so the light runs down the road before the player's eyes.
        self.step(Vec2::X * SPAN, false);
        self.step(Vec2::X * GAP_SPAN, true);
        self.step(Vec2::X * GAP_SPAN, false);
        if let Some(stop) = finale {
            self.open(&stop.room, Role::Finale(stop), self.at, Vec2::X * (stop.room.half_size().x + PATH));
        }
        self.layout.stretches.push(std::mem::replace(&mut self.stretch, Stretch::of(plan)));
    }

    fn coin(&mut self) -> f32 {
        if self.dice.chance(0.5) { 1.0 } else { -1.0 }
    }

    fn step(&mut self, by: Vec2, is_a_gap: bool) {
        self.at = snap(self.at + by);
        self.stretch.main.push(Spot { at: self.at, is_a_gap });
    }

    fn go_east(&mut self, distance: f32, winds: bool) {
        let goal = self.at.x + distance;
        while self.at.x < goal {
            let angle = self.bearing + MEANDER.0 * ops::sin(TAU * self.at.x / MEANDER.1);
            self.step(if winds { Vec2::from_angle(angle) } else { Vec2::X } * SPAN, false);
        }
    }

    fn wander(&mut self) {
        let distance = self.dice.roll(BETWEEN);
        self.go_east(distance, true);
    }

    /// Its tiles line up with the cave's.
    fn open(&mut self, room: &'a Room, role: Role<'a>, door: Vec2, offset: Vec2) {
        let corner = ((door + offset - room.half_size()) / TILE).round() * TILE;
        let (region, centre) = (self.stretch.plan.region, corner + room.half_size());
        self.layout.chambers.push(Chamber { room, region, role, centre, door });
    }

    fn pass_through(&mut self, stop: &'a Stop) {
        self.wander();
        let (half, start) = (stop.room.half_size().x, self.at.x);
        self.go_east(half, stop.north.is_none());
        let north = stop.north.unwrap_or_else(|| self.coin() * ASIDE);
        let centre = Vec2::new(start + half - self.at.x, north);
        self.open(&stop.room, Role::Stop(stop), self.at, centre);
        self.go_east(start + 2.0 * half - self.at.x, stop.north.is_none());
        if let Some(gate) = stop.gate {
            self.step(Vec2::X * SPAN, false);
            self.layout.gates.push((self.at + Vec2::X * SPAN / 2.0, gate));
            self.step(Vec2::X * SPAN, false);
        }
    }

    /// The short way has two gaps, but for the first region's, and the long way has one.
    fn fork(&mut self, is_first: bool) {
        self.wander();
        let (from, leaves) = (self.at, self.stretch.main.len() - 1);
        let ahead = Vec2::from_angle(self.bearing.clamp(-STEEPEST_FORK, STEEPEST_FORK));
        let posts = self.dice.roll(SHORT_WAY) as usize;
        let gaps = if is_first { vec![posts / 2] } else { vec![2, posts - 3] };
        for index in 0..=posts {
            self.step(ahead * span_before(index, &gaps), gaps.contains(&index));
        }
        self.stretch.junctions = Some([leaves, self.stretch.main.len() - 1]);
        let side = self.coin();
        self.stretch.long_way = half_ellipse(from, self.at, ahead.perp() * side * self.dice.roll(BULGE));

        let mut rooms: Vec<&Room> = self.stretch.plan.rooms.iter().collect();
        let middle = |spots: &[Spot]| spots[spots.len() / 2].at;
        let doors =
            [(Way::Long, middle(&self.stretch.long_way), side), (Way::Short, middle(self.stretch.short_way()), -side)];
        let count = if !is_first && self.dice.chance(SECOND_ROOM) { 2 } else { 1 };
        for (way, door, side) in doors.into_iter().take(count) {
            let Some(&room) = self.dice.pick(&rooms) else { break };
            rooms.retain(|other| !std::ptr::eq(*other, room));
            self.open(room, Role::Beside(way), door, Vec2::Y * side * (room.half_size().y + PATH));
        }
        self.go_east(SPAN, true);
    }
}

fn span_before(index: usize, gaps: &[usize]) -> f32 {
    if gaps.iter().any(|gap| (*gap..=gap + 1).contains(&index)) { GAP_SPAN } else { SPAN }
}

/// The spots between two posts, by a way that leaves and comes back square to the line between them.
fn half_ellipse(from: Vec2, to: Vec2, bulge: Vec2) -> Vec<Spot> {
    const FINE: u16 = 400;
    let point = |step: u16| {
        let (sine, cosine) = ops::sin_cos(PI * f32::from(step) / f32::from(FINE));
        from.lerp(to, (1.0 - cosine) / 2.0) + bulge * sine
    };
    let walked = (0..=FINE).scan(0.0, |length, step| {
        *length += point(step).distance(point(step.saturating_sub(1)));
        Some(*length)
    });
    let walked: Vec<f32> = walked.collect();
    let length = walked[usize::from(FINE)];
    let posts = (length / (0.95 * SPAN)) as usize + 1;
    let gaps = [posts * 3 / 4];
    let reach = |index: usize| (0..=index).map(|each| span_before(each, &gaps)).sum::<f32>();
    let spot = |index: usize| {
        let step = walked.partition_point(|far| *far < length * reach(index) / reach(posts));
        Spot { at: snap(point(step as u16)), is_a_gap: gaps.contains(&index) }
    };
    (0..posts).map(spot).collect()
}
