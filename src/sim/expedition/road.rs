//! The gaps in the road, and the light that runs down it when the last of a leg's is closed.

use bevy::prelude::*;

use super::{Expedition, ExpeditionTuning, Leg, offering};
use crate::sim::core::{Access, Effect, Event, Id, Kind, Tags, grid, lifecycle, raise, set_tag};
use crate::sim::lanterns::chain;
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::items::deploying;

/// A post this near to one of the road's spots stands for it.
const NEAR_ENOUGH: f32 = 4.0;

/// The last lit leg, and the first that is still dark.
fn frontier(expedition: &Expedition) -> Option<(&Leg, &Leg)> {
    expedition.lit_legs().next_back().zip(expedition.dark_leg())
}

fn post_near(world: &World, spot: Vec2) -> Option<Id> {
    grid::nearest(world, spot, NEAR_ENOUGH, |id| {
        world.read(id).is_some_and(Post::is_of_the_road) && !world.is(id, Tags::BURNT)
    })
}

/// Where the first dark leg wants posts, in order along the way that has been taken. Any may be closed first.
pub fn gaps(world: &World) -> Vec<Vec2> {
    let Some((behind, leg)) = Expedition::of(world).and_then(frontier) else { return Vec::new() };
    let spots: Vec<Vec2> = behind.spots.last().copied().into_iter().chain(leg.route()).collect();
    let posts: Vec<Option<Id>> = spots.iter().map(|spot| post_near(world, *spot)).collect();
    let (mut gaps, mut start) = (Vec::new(), posts.iter().position(Option::is_some));
    while let Some((first, post)) = start.and_then(|first| Some((first, posts[first]?))) {
        // Chains may get past a gap by the other way, or by posts that stand off the road.
        let joined = chain::network(world, post, |_| true);
        let last = posts.iter().rposition(|it| it.is_some_and(|it| joined.contains_key(&it))).unwrap_or(first);
        start = (last + 1..posts.len()).find(|next| posts[*next].is_some());
        match start {
            // Two posts can stand where they should, and yet have no chain between them.
            Some(next) if next == last + 1 => gaps.push(spots[last].midpoint(spots[next])),
            Some(next) => gaps.extend(&spots[last + 1..next]),
            None => {}
        }
    }
    gaps.into_iter().map(|gap| clear_ground_by(world, gap)).collect()
}

/// A skeleton, say, may have come to lie just where a post is wanted.
fn clear_ground_by(world: &World, gap: Vec2) -> Vec2 {
    let nearby = [1.2, 2.4].into_iter().flat_map(|away| grid::ring(Vec2::Y * away, 8)).map(|offset| gap + offset);
    [gap].into_iter().chain(nearby).find(|at| deploying::is_free_ground(world, *at, post::CLEARANCE)).unwrap_or(gap)
}

/// Starts a ripple, if chains now join the next waypost to the last.
pub(super) fn join(world: &mut World) -> Option<()> {
    let (behind, leg) = frontier(Expedition::of(world).filter(|expedition| expedition.ripple.is_empty())?)?;
    let came_from = chain::network(world, behind.waypost, |_| true);
    let back = |post: &Id| came_from.get(post).copied().filter(|before| *before != behind.waypost);
    let way = std::iter::successors(came_from.contains_key(&leg.waypost).then_some(leg.waypost), back).collect();
    Expedition::change(world, |expedition| expedition.ripple = way)
}

/// Returns `Some` as the light reaches a waypost.
pub(super) fn ripple(world: &mut World) -> Option<()> {
    let is_due = world.now().is_multiple_of(world.world_tuning::<ExpeditionTuning>().ripple.ticks().max(1));
    let (post, is_last) = Expedition::change(world, |Expedition { ripple, lit, .. }| {
        let post = is_due.then(|| ripple.pop())??;
        *lit += u32::from(ripple.is_empty());
        Some((post, ripple.is_empty()))
    })??;
    light_for_good(world, post);
    raise(world, post, if is_last { Event::WaypostLit } else { Event::Effect { effect: Effect::RoadRipple } });
    let Leg { spots, prize, .. } = Expedition::of(world)?.lit_legs().next_back().filter(|_| is_last)?.clone();
    offering::set_out(world, *spots.last()?, &prize);
    Some(())
}

/// Gives a post an everlasting bulb, in place of whatever it held.
pub fn light_for_good(world: &mut World, id: Id) {
    let fuel = post::fuel_of(world, id);
    let is_wanting = world.has::<Post>(id)
        && !world.is(id, Tags::BURNT)
        && fuel.is_none_or(|fuel| !world.is(fuel, Tags::FULLLIGHTER));
    if let Some(at) = world.position(id).filter(|_| is_wanting) {
        fuel.into_iter().for_each(|fuel| lifecycle::remove(world, fuel));
        let bulb = lifecycle::spawn(world, Kind::LightBulb, at);
        set_tag(world, bulb, Tags::FULLLIGHTER, true);
        post::fuel(world, id, bulb);
    }
}

/// For the ending, whatever has been trampled or robbed on the way.
pub(super) fn light_it_all(world: &mut World) {
    for id in world.ids() {
        light_for_good(world, id);
    }
}
