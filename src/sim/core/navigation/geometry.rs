//! The shapes that a walker's centre must keep out of.

use bevy::prelude::*;

use crate::sim::core::grid;

/// A square with rounded corners. A rock is all rounding, and a tile of water is mostly square.
#[derive(Clone, Copy)]
pub struct Blocker {
    pub centre: Vec2,
    pub half_side: f32,
    /// How far from the square the walker's centre must stay: its radius, plus a rock's own.
    pub reach: f32,
}

impl Blocker {
    pub fn is_round(self) -> bool {
        self.half_side == 0.0
    }

    /// Whether a straight walk goes more than `slack` into it. One who is already inside may come out.
    #[inline]
    pub fn bars(self, from: Vec2, to: Vec2, slack: f32) -> bool {
        const ROUNDING: f32 = 0.002;

        let distance = self.distance_to_line(from, to);
        distance < self.reach - slack && distance < self.distance_to(from) - ROUNDING
    }

    #[inline]
    fn distance_to(self, point: Vec2) -> f32 {
        ((point - self.centre).abs() - self.half_side).max(Vec2::ZERO).length()
    }

    #[inline]
    fn distance_to_line(self, from: Vec2, to: Vec2) -> f32 {
        if self.is_round() {
            return distance_to_line(self.centre, from, to);
        }
        let (half, apart) = ((to - from) / 2.0, self.centre - from.midpoint(to));
        let crosses = apart.abs().cmple(half.abs() + self.half_side).all()
            && half.perp_dot(apart).abs() <= half.abs().element_sum() * self.half_side;
        if crosses {
            return 0.0;
        }
        let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(Vec2::from);
        let distances = corners.map(|corner| distance_to_line(self.centre + corner * self.half_side, from, to));
        distances.into_iter().fold(self.distance_to(from).min(self.distance_to(to)), f32::min)
    }

    /// Half of its width on a line from west to east, if that crosses it.
    #[inline]
    pub fn half_width_at(self, y: f32) -> Option<f32> {
        let beyond = ((y - self.centre.y).abs() - self.half_side).max(0.0);
        (beyond < self.reach).then(|| self.half_side + (self.reach * self.reach - beyond * beyond).sqrt())
    }

    /// For a round one: the points just past it on either hand, the one that is more on the way to `to` first.
    pub fn sidesteps(self, from: Vec2, to: Vec2) -> [Vec2; 2] {
        const BERTH: f32 = 0.1;

        let (offset, radius) = (self.centre - from, self.reach + BERTH);
        let tangent = (offset.length_squared() - radius * radius).max(0.0).sqrt();
        let nearer_hand = offset.perp_dot(to - from).signum();
        [nearer_hand, -nearer_hand].map(|hand| {
            let heading = Vec2::new(tangent, radius * hand).rotate(offset).normalize_or_zero();
            from + heading * (tangent + radius / 2.0)
        })
    }
}

#[inline]
fn distance_to_line(point: Vec2, from: Vec2, to: Vec2) -> f32 {
    let along = (point - from).dot(to - from) / from.distance_squared(to).max(f32::MIN_POSITIVE);
    point.distance(from + (to - from) * along.clamp(0.0, 1.0))
}

/// The cells of a grid of unit squares that come within `margin` of a line, row by row.
#[inline]
pub fn cells_along(from: Vec2, to: Vec2, margin: f32) -> impl Iterator<Item = IVec2> {
    let (south, north) = if from.y <= to.y { (from, to) } else { (to, from) };
    let rise = (north.y - south.y).max(f32::MIN_POSITIVE);
    let x_at = move |y: f32| south.x + (north.x - south.x) * ((y - south.y) / rise).clamp(0.0, 1.0);
    let rows = grid::floor(Vec2::new(south.y - margin, north.y + margin));
    (rows.x..rows.y.saturating_add(1)).flat_map(move |row| {
        let (one, other) = (x_at(row as f32 - margin), x_at(row as f32 + 1.0 + margin));
        let columns = grid::floor(Vec2::new(one.min(other) - margin, one.max(other) + margin));
        (columns.x..columns.y.saturating_add(1)).map(move |column| IVec2::new(column, row))
    })
}
