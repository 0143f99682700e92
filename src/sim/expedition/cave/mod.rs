//! Making a cave from a seed: the course of its road, the ground around that, and what stands on it.

mod furniture;
mod ground;
mod layout;
mod plot;

use bevy::prelude::*;

pub use self::layout::{Layout, Room};
use super::{Expedition, Leg, road, waypost};
use crate::sim::core::tile_map::lay_ground;
use crate::sim::core::{Access, Dice, Id, Kind, Region, TileMap, lifecycle};
use crate::sim::goal::Progress;
use crate::sim::lanterns::chain;

/// From the camp's post.
const START: Vec2 = Vec2::new(-2.0, -2.5);

/// Fills an empty world, and returns the player.
pub fn dig(world: &mut World, seed: u64) -> Id {
    let mut dice = Dice::seeded(seed);
    let layout = Layout::roll(&mut dice);
    lay_ground(world, ground::carve(&layout, &mut dice));
    world.insert_resource(dice);

    let camp = layout.centre_of(Room::Hearth);
    let player = lifecycle::spawn(world, Kind::Player, camp + START);
    let id = lifecycle::spawn(world, Kind::Road, camp);
    let (legs, gate) = (raise_posts(world, &layout), bar_the_dais(world, &layout));
    world.attach(id, Expedition { seed, legs, gate, lit: 1, tasks: plot::tasks(&layout), ..default() });
    world.resource_mut::<Progress>().expedition = Some(id);
    waypost::last_lit(world).into_iter().for_each(|post| road::light_for_good(world, post));
    furniture::furnish(world, &layout);
    player
}

fn raise_posts(world: &mut World, layout: &Layout) -> Vec<Leg> {
    let (mut legs, mut before) = (Vec::new(), None);
    for stretch in &layout.stretches {
        for (index, &spot) in stretch.spots.iter().enumerate() {
            let is_last = index + 1 == stretch.spots.len();
            let post = match is_last {
                true => Some(waypost::raise_at(world, spot)),
                false => (!stretch.gaps.contains(&index)).then(|| lifecycle::spawn(world, Kind::LanternPost, spot)),
            };
            // The second of the two is the one that gives a slot.
            match (std::mem::replace(&mut before, post), post) {
                (Some(before), Some(post)) if is_last => chain::link(world, before, post),
                (Some(before), Some(post)) => chain::link(world, post, before),
                _ => {}
            }
            let leg = |waypost| Leg { region: stretch.region, waypost, spots: stretch.spots.clone() };
            legs.extend(post.filter(|_| is_last).map(leg));
        }
    }
    legs
}

/// A row of crystals from brink to brink, between the first two posts of the last region.
fn bar_the_dais(world: &mut World, layout: &Layout) -> Vec<Id> {
    const SPACING: f32 = 1.5;
    const MOST_EACH_WAY: u8 = 12;
    let Some(&[one, other, ..]) = layout.stretch_of(Region::Dais).map(|stretch| &stretch.spots[..]) else {
        return Vec::new();
    };
    let (middle, across) = (one.midpoint(other), (other - one).normalize().perp() * SPACING);
    let map = world.resource::<TileMap>();
    let arm = |way: Vec2| {
        let points = (0..MOST_EACH_WAY).map(move |step| middle + way * (f32::from(step) + 0.5));
        points.take_while(move |point| map.is_land(*point) || map.is_land(*point - way / 2.0))
    };
    let points: Vec<Vec2> = arm(across).chain(arm(-across)).collect();
    points.into_iter().map(|at| lifecycle::spawn(world, Kind::MoonGate, at)).collect()
}
