//! The gaps in the road, and the light that runs down it when the last of a leg's is closed.

use bevy::prelude::*;

use super::{Expedition, ExpeditionTuning, Leg};
use crate::sim::core::{Access, Effect, Event, Id, Kind, Tags, grid, lifecycle, raise, set_tag};
use crate::sim::lanterns::chain;
use crate::sim::lanterns::post::{self, Post};

/// A post this near to one of the road's spots stands for it.
const NEAR_ENOUGH: f32 = 4.0;

/// The first leg that is still dark.
pub struct Repair {
    /// The posts that chains join to the last lit waypost.
    pub joined: Vec<Id>,
    /// Where a post is wanted, the nearest first.
    pub gaps: Vec<Vec2>,
    /// Where the road goes on, beyond the first gap.
    pub resumes_at: Vec2,
}

fn dark_leg(expedition: &Expedition) -> Option<(&Leg, &Leg)> {
    expedition.lit_legs().next_back().zip(expedition.legs.get(expedition.lit as usize))
}

fn post_near(world: &World, spot: Vec2, suits: impl Fn(Id) -> bool) -> Option<Id> {
    grid::nearest(world, spot, NEAR_ENOUGH, |id| world.has::<Post>(id) && !world.is(id, Tags::BURNT) && suits(id))
}

impl Repair {
    /// The place of the waypost that is to be lit next.
    pub(super) fn end(expedition: &Expedition) -> Option<&Vec2> {
        dark_leg(expedition)?.1.spots.last()
    }

    pub fn of(world: &World) -> Option<Self> {
        let (behind, leg) = dark_leg(Expedition::of(world)?)?;
        let joined = chain::network(world, behind.waypost, |_| true);
        let spots: Vec<Vec2> = behind.spots.last().into_iter().chain(&leg.spots).copied().collect();
        let front = spots.iter().rposition(|spot| post_near(world, *spot, |id| joined.contains_key(&id)).is_some());
        let (from, ahead) = spots[front.unwrap_or(0)..].split_first()?;
        let is_empty = |spot: &Vec2| post_near(world, *spot, |_| true).is_none();
        // Two posts can stand where they should, and yet have no chain between them.
        let unchained = ahead.first().filter(|next| !is_empty(next)).map(|next| from.midpoint(*next));
        let gaps = unchained.into_iter().chain(ahead.iter().copied().filter(is_empty));
        Some(Self {
            gaps: gaps.filter(|_| !joined.contains_key(&leg.waypost)).collect(),
            resumes_at: ahead.iter().copied().find(|spot| !is_empty(spot)).unwrap_or(*from),
            joined: joined.into_keys().collect(),
        })
    }
}

/// Starts a ripple, if chains now join the next waypost to the last.
pub(super) fn join(world: &mut World) -> Option<()> {
    let (behind, leg) = dark_leg(Expedition::of(world).filter(|expedition| expedition.ripple.is_empty())?)?;
    let came_from = chain::network(world, behind.waypost, |_| true);
    let back = |post: &Id| came_from.get(post).copied().filter(|before| *before != behind.waypost);
    let way = std::iter::successors(came_from.contains_key(&leg.waypost).then_some(leg.waypost), back).collect();
    Expedition::change(world, |expedition| expedition.ripple = way)
}

pub(super) fn ripple(world: &mut World) -> Option<()> {
    let is_due = world.now().is_multiple_of(world.world_tuning::<ExpeditionTuning>().ripple.ticks().max(1));
    let (post, is_last) = Expedition::change(world, |Expedition { ripple, lit, .. }| {
        let post = is_due.then(|| ripple.pop())??;
        *lit += u32::from(ripple.is_empty());
        Some((post, ripple.is_empty()))
    })??;
    light_for_good(world, post);
    raise(world, post, if is_last { Event::WaypostLit } else { Event::Effect { effect: Effect::RoadRipple } });
    Some(())
}

/// Gives a post an everlasting bulb, in place of whatever it held.
pub(super) fn light_for_good(world: &mut World, id: Id) {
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
