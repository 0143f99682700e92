//! What stands along the road: stalls, gates, plants and rocks.

use bevy::prelude::*;

use super::ground::{self, NECK};
use super::layout::{Layout, Spot, Stretch, distance_to, snap};
use super::plot::{Plot, Wayside};
use crate::sim::core::physics::{Body, Motion};
use crate::sim::core::{Access, Id, Kind, Span, Tags, TileMap, grid, lifecycle};
use crate::sim::expedition::fork::{Place, Way};
use crate::sim::expedition::stall;

/// Nothing stands this near the middle of the road, or this near to anything else.
const OFF_ROAD: f32 = 3.2;
const ELBOW_ROOM: f32 = 2.4;
const WAYSIDE: Span = Span(OFF_ROAD, 11.0);
/// Room for a waypost's offerings, which nothing tall may stand in front of.
const BY_A_WAYPOST: Vec2 = Vec2::new(8.0, 13.0);
/// From the camp's post.
const CAMP_STALL: Vec2 = Vec2::new(2.5, 7.5);

/// Takes away whatever a room has left standing in the road.
pub fn clear_the_road(world: &mut World, layout: &Layout, things: &[Id]) {
    let links = layout.links();
    for &id in things {
        let solid = world.read::<Body>(id).filter(|body| body.motion == Motion::Fixed).zip(world.position(id));
        if solid.is_some_and(|(body, at)| distance_to(&links, at) < body.radius + 2.1) {
            lifecycle::remove(world, id);
        }
    }
}

/// Each is a row from brink to brink. Returns all their pieces.
pub fn raise_gates(world: &mut World, layout: &Layout) -> Vec<Id> {
    const SPACING: f32 = 1.4;
    let reach = ((NECK + 2.0) / SPACING).ceil() as i8;
    let rows = layout.gates.iter().flat_map(|&(middle, kind)| {
        (-reach..=reach).map(move |step| (middle + Vec2::Y * SPACING * f32::from(step), kind))
    });
    let map = world.resource::<TileMap>();
    let is_needed = |at: Vec2| [-1.0, 1.0].iter().any(|side| map.is_land(at + Vec2::Y * side * SPACING / 2.0));
    let pieces: Vec<_> = rows.filter(|(at, _)| is_needed(*at)).collect();
    pieces.into_iter().map(|(at, kind)| kind.spawn(world, at)).collect()
}

/// The first region's is at the camp, and any other's is on its long way.
pub fn pitch_stalls(world: &mut World, layout: &Layout) -> Vec<Place> {
    let mut places = Vec::new();
    for (index, stretch @ Stretch { plan, .. }) in layout.stretches.iter().enumerate() {
        if index != 1 && !plan.stall.is_empty() {
            stall::pitch(world, stretch.stall.unwrap_or(layout.camp() + CAMP_STALL), &plan.stall);
            places.extend(stretch.stall.map(|at| Place { region: plan.region, way: Way::Long, at, room: None }));
        }
    }
    places
}

pub fn furnish(world: &mut World, layout: &Layout, plot: &Plot) {
    let mut clear_ways = layout.links();
    clear_ways.extend(layout.chambers.iter().filter_map(ground::path_to));
    let mut site = Site { world, layout, clear_ways };
    for stretch in &layout.stretches {
        let is_dark = |spot: &Spot| stretch.short_way().iter().any(|other| other.at == spot.at);
        for spot in stretch.main.iter().chain(&stretch.long_way) {
            site.strew(if is_dark(spot) { &plot.dark_wayside } else { &stretch.plan.wayside }, spot.at);
        }
    }
}

struct Site<'a> {
    world: &'a mut World,
    layout: &'a Layout<'a>,
    clear_ways: Vec<Segment2d>,
}

impl Site<'_> {
    fn is_free(&self, at: Vec2) -> bool {
        let Layout { chambers, stretches, .. } = self.layout;
        let is_a_shop = |id| matches!(self.world.kind(id), Some(Kind::Stall | Kind::Ware));
        self.world.resource::<TileMap>().has_room(at, 1.0)
            && !chambers.iter().any(|it| it.room.tile_at(at - it.centre).is_land())
            && stretches.iter().all(|stretch| ((at - stretch.waypost()) / BY_A_WAYPOST).length() > 1.0)
            && !grid::at_least(self.world, 1, at, ELBOW_ROOM, |id| !self.world.is(id, Tags::FX))
            && !grid::at_least(self.world, 1, at, 2.0 * ELBOW_ROOM, is_a_shop)
            && distance_to(&self.clear_ways, at) >= OFF_ROAD
    }

    /// Each is left out if a few tries find no room for it.
    fn strew(&mut self, wayside: &Wayside, post: Vec2) {
        const TRIES: usize = 10;
        for &(kind, chance) in wayside {
            for _ in 0..if self.world.dice().chance(chance) { TRIES } else { 0 } {
                let at = snap(post + self.world.dice().heading() * self.world.dice().roll(WAYSIDE));
                if self.is_free(at) {
                    kind.spawn(self.world, at);
                    break;
                }
            }
        }
    }
}
