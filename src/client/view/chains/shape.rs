//! The shape of a chain between two hooks. A point's z is its height.

use std::f32::consts::PI;

use bevy::prelude::*;

const LINKS_PER_UNIT: f32 = 1.875;
const MOST_LANTERNS: u32 = 5;
/// With this many links, the lanterns spread out toward the ends.
const LONG: u32 = 13;
const SAG: f32 = 1.0;

#[derive(Clone, Copy)]
pub struct Shape {
    pub hooks: [Vec3; 2],
    pub links: u32,
    /// How far across the chain its lowest point is swung.
    pub sway: f32,
}

impl Shape {
    /// `span` is the distance between the posts, not the hooks.
    pub fn new(hooks: [Vec3; 2], span: f32) -> Self {
        Self { hooks, links: ((LINKS_PER_UNIT * span).ceil() as u32).clamp(3, 199) | 1, sway: 0.0 }
    }

    /// How far along each link is, from 0 to 1.
    pub fn link_places(self) -> impl Iterator<Item = f32> {
        (1..=self.links).map(move |link| link as f32 / (self.links + 1) as f32)
    }

    pub fn lantern_places(self) -> impl Iterator<Item = f32> {
        let count = (self.links / 2).min(MOST_LANTERNS);
        (1..=count).map(move |k| {
            if self.links >= LONG { 0.125 + 0.1875 * (k - 1) as f32 } else { k as f32 / (count + 1) as f32 }
        })
    }

    pub fn point(self, along: f32) -> Vec3 {
        let ([from, to], sag) = (self.hooks, SAG * (PI * along).sin());
        let across = (to - from).xy().perp().normalize_or_zero();
        from.lerp(to, along) + (across * sag * self.sway).extend(-sag)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spanning(span: f32) -> Shape {
        Shape::new([Vec3::Z * 3.0, Vec3::new(span, 0.0, 3.0)], span)
    }

    #[test]
    fn a_longer_chain_has_more_links_and_up_to_five_lanterns() {
        for (span, links, lanterns) in
            [(1.6, 3, 1), (2.666, 5, 2), (3.0, 7, 3), (4.0, 9, 4), (5.866, 11, 5), (6.0, 13, 5), (8.0, 15, 5)]
        {
            assert_eq!(
                (spanning(span).link_places().count(), spanning(span).lantern_places().count()),
                (links, lanterns),
                "{span}"
            );
        }
    }

    #[test]
    fn the_middle_link_hangs_one_below_the_hooks_and_lanterns_are_spaced_evenly() {
        assert_eq!(spanning(3.0).point(spanning(3.0).link_places().nth(3).unwrap()), Vec3::new(1.5, 0.0, 2.0));
        assert!(spanning(3.0).lantern_places().eq([0.25, 0.5, 0.75]));
        assert!(spanning(6.0).lantern_places().eq([0.125, 0.3125, 0.5, 0.6875, 0.875]));
    }
}
