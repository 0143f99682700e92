//! What stands in the cave: along the road of each region, and in each room.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::layout::{Chamber, Layout, Room};
use crate::sim::core::Kind::*;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::{Access, Id, Kind, Region, Span, Tags, TileMap, grid, lifecycle};
use crate::sim::expedition::stall;
use crate::sim::lanterns::post::{self, Post};

/// Nothing stands this near the middle of the road, or this near to anything else.
const OFF_ROAD: f32 = 3.2;
const ELBOW_ROOM: f32 = 2.4;
const WAYSIDE: Span = Span(OFF_ROAD, 11.0);

/// From a waypost, the best first.
const STALL_PLACES: [[f32; 2]; 5] = [[2.5, 7.5], [-3.0, 7.0], [-7.0, 3.0], [7.0, 3.0], [0.0, -5.0]];

/// From the camp's post.
const HEARTH: [(Kind, [f32; 2]); 12] = [
    (Campfire, [-4.5, 0.5]),
    (Tent, [-7.0, 5.0]),
    (Tent, [-11.5, 0.5]),
    (SupplyPile, [-2.5, 5.5]),
    (HandLantern, [-6.0, -2.0]),
    (Spear, [-8.0, -0.8]),
    (LanternPostKit, [3.5, -2.6]),
    (LanternPostKit, [5.0, -3.4]),
    (Banner, [-10.5, 5.5]),
    (Lamp, [-9.5, -5.0]),
    (Lamp, [7.5, -5.5]),
    (Dummy, [-4.0, -7.5]),
];

/// Each kind's chance of standing beside a post.
fn wayside(region: Region) -> &'static [(Kind, f32)] {
    match region {
        Region::Camp => &[(GlowBerryPlant, 0.4), (Mushroom, 0.5), (Grass, 0.6), (Stalagmite, 0.5), (Tree, 0.4)],
        Region::Grove => &[
            (GlowBerryPlant, 0.9),
            (Tree, 0.6),
            (TallTree, 0.35),
            (SmallTree, 0.3),
            (Mushroom, 0.5),
            (Sapling, 0.4),
            (Stalagmite, 0.3),
        ],
        Region::Burrow => &[(GlowRoots, 0.35), (GlowBerryPlant, 0.4), (Stalagmite, 0.3), (Mushroom, 0.3)],
        Region::Rift => &[(EmberVent, 0.55), (Basalt, 0.4), (GlowBerryPlant, 0.25), (Boulder, 0.2)],
        Region::Grotto => &[(MoonCrystal, 0.75), (GlowBerryPlant, 0.25), (MoonGlass, 0.15), (Stalagmite, 0.3)],
        Region::Dais => &[(MoonPillar, 0.9), (GlowBerryPlant, 0.2)],
    }
}

/// How many of each kind, and between which shares of the room's radius from its middle.
fn contents(room: Room) -> &'static [(Kind, u8, Span)] {
    const ANYWHERE: Span = Span(0.1, 0.95);
    const MIDDLE: Span = Span(0.1, 0.55);
    const RIM: Span = Span(0.65, 1.0);
    match room {
        Room::Hearth => &[(LuckyNugget, 4, Span(0.3, 0.7)), (Stalagmite, 6, RIM), (Tree, 3, RIM), (Mushroom, 3, RIM)],
        Room::Garden => &[(GlowBerryPlant, 4, Span(0.0, 0.5)), (CaveTurnip, 3, ANYWHERE)],
        Room::Lair => {
            &[(GlowBerryPlant, 6, Span(0.15, 0.4)), (Skeleton, 1, MIDDLE), (Tree, 6, RIM), (GlowBerryPlant, 4, RIM)]
        }
        Room::Hollow => &[
            (GlowBerryPlant, 7, MIDDLE),
            (Skeleton, 2, MIDDLE),
            (LuckyNugget, 6, MIDDLE),
            (Salve, 2, MIDDLE),
            (TallTree, 5, RIM),
        ],
        Room::Festival => &[
            (RedLantern, 4, Span(0.1, 0.5)),
            (WormLantern, 2, Span(0.1, 0.5)),
            (LuckyNugget, 4, ANYWHERE),
            (Banner, 7, Span(0.4, 0.9)),
            (Pot, 4, RIM),
            (SupplyPile, 2, RIM),
        ],
        Room::Pit => &[
            (GreatRibs, 3, RIM),
            (GlowRoots, 9, Span(0.45, 1.0)),
            (GlowBerryPlant, 9, ANYWHERE),
            (CaveTurnip, 6, ANYWHERE),
            (Mushroom, 5, ANYWHERE),
            (CaveHopper, 2, RIM),
            (Skeleton, 2, RIM),
            (Salve, 1, RIM),
        ],
        Room::Beat => &[
            (EmberVent, 10, Span(0.75, 1.05)),
            (Basalt, 8, Span(0.8, 1.05)),
            (Boulder, 7, ANYWHERE),
            (GlowBerryPlant, 6, ANYWHERE),
            (MonsterMeat, 3, RIM),
        ],
        Room::Pool => &[(MoonCrystal, 3, RIM)],
        Room::Haunt => &[(MoonCrystal, 7, Span(0.45, 1.0)), (GestaltGuard, 1, RIM), (Mushroom, 3, ANYWHERE)],
        Room::Workshop => &[(MoonCrystal, 10, Span(0.45, 1.0)), (SupplyPile, 1, Span(0.3, 0.4))],
        Room::Ring => &[(MoonPillar, 7, RIM), (Skeleton, 1, MIDDLE)],
        Room::Throne => &[(MoonPillar, 8, Span(0.9, 1.05)), (GlowBerryPlant, 7, ANYWHERE)],
    }
}

pub fn furnish(world: &mut World, layout: &Layout) {
    let mut site = Site { world, layout };
    for (index, stretch) in layout.stretches.iter().enumerate() {
        // At the camp, and wherever there will be nuggets to spend and a fight ahead.
        if let Some(&waypost) = stretch.spots.last().filter(|_| index.is_multiple_of(2) && index < 6) {
            // Its wares are in front of it, and all must be clear of the road.
            let room = |at: &Vec2| layout.distance_to_road(*at).min(layout.distance_to_road(*at - Vec2::Y * 3.0));
            let places = STALL_PLACES.map(|offset| waypost + Vec2::from(offset)).into_iter();
            stall::pitch(site.world, places.rev().max_by_key(|at| room(at).min(4.0) as u32).unwrap_or(waypost));
        }
    }
    layout.chambers.iter().for_each(|chamber| site.fit_out(*chamber));
    for stretch in &layout.stretches {
        // Whoever carried one of the missing posts did not get it there.
        if let Some(&gap) = stretch.gaps.first().filter(|_| stretch.region != Region::Camp) {
            for kind in [Skeleton, LightBulb, LanternPostKit] {
                site.strew(kind, stretch.spots[gap], Span(OFF_ROAD, 5.0));
            }
        }
        for (&spot, &(kind, chance)) in
            stretch.spots.iter().flat_map(|spot| wayside(stretch.region).iter().map(move |it| (spot, it)))
        {
            if site.world.dice().chance(chance) {
                site.strew(kind, spot, WAYSIDE);
            }
        }
    }
}

struct Site<'a> {
    world: &'a mut World,
    layout: &'a Layout,
}

impl Site<'_> {
    fn fit_out(&mut self, Chamber { room, centre, radius, .. }: Chamber) {
        match room {
            Room::Hearth => {
                for (kind, offset) in HEARTH {
                    lifecycle::spawn(self.world, kind, centre + Vec2::from(offset));
                }
            }
            Room::Hollow => {
                let worm = lifecycle::spawn(self.world, Worm, centre);
                graph::enter(self.world, worm, StateName::LureRise, Cause::Spawned);
            }
            Room::Festival => {
                for id in self.ring(LanternPost, centre, radius * 0.62, 11) {
                    // Of another type, so that the road's new posts do not string themselves to these.
                    self.world.attach(id, Post { post_type: "festival".into(), slot_count: 0 });
                    post::set_up(self.world, id);
                }
            }
            Room::Pool => drop(lifecycle::spawn(self.world, MoonPool, centre)),
            Room::Workshop => drop(self.ring(Wall, centre, 6.0, 10)),
            Room::Throne => drop(self.ring(MoonPillar, centre + Vec2::Y, radius * 0.72, 11)),
            _ => {}
        }
        for &(kind, count, Span(inner, outer)) in contents(room) {
            for _ in 0..count {
                self.strew(kind, centre, Span(inner * radius, outer * radius));
            }
        }
    }

    fn is_free(&self, at: Vec2) -> bool {
        let is_in_the_way = |id| !self.world.is(id, Tags::FX);
        // Each task's foe appears in the middle of its room.
        let is_an_entrance = |it: &Chamber| it.centre.distance(at) < if it.radius > 20.0 { 5.0 } else { ELBOW_ROOM };
        self.world.resource::<TileMap>().has_room(at, 1.0)
            && self.layout.distance_to_road(at) >= OFF_ROAD
            && !self.layout.chambers.iter().any(is_an_entrance)
            && !grid::at_least(self.world, 1, at, ELBOW_ROOM, is_in_the_way)
            && !grid::at_least(self.world, 1, at, 2.0 * ELBOW_ROOM, |id| {
                matches!(self.world.kind(id), Some(Stall | Ware | MoonPool | Tent | Player | LanternPostKit))
            })
    }

    fn ring(&mut self, kind: Kind, centre: Vec2, radius: f32, count: u8) -> Vec<Id> {
        let points = (0..count).map(|nth| centre + Vec2::from_angle(TAU * f32::from(nth) / f32::from(count)) * radius);
        let free: Vec<Vec2> = points.filter(|at| self.is_free(*at)).collect();
        free.into_iter().map(|at| lifecycle::spawn(self.world, kind, at)).collect()
    }

    /// It is left out if a few tries find no room for it.
    fn strew(&mut self, kind: Kind, centre: Vec2, distance: Span) {
        const TRIES: usize = 16;
        for _ in 0..TRIES {
            let at = centre + self.world.dice().heading() * self.world.dice().roll(distance);
            if self.is_free(at) {
                let id = lifecycle::spawn(self.world, kind, at);
                if kind == CaveTurnip {
                    graph::enter(self.world, id, StateName::Ripe, Cause::Spawned);
                }
                return;
            }
        }
    }
}
