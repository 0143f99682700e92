//! The expedition: following the goal line from task to task, with a look into each room and stall on the way.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::objectives::{self, take};
use super::sight::Seen;
use super::{BotView, Wish, stores};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Action, Kind};
use crate::sim::creatures::gestalt::cage;
use crate::sim::expedition::aim::{self, Aim};
use crate::sim::expedition::fork::{Place, Way};
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::rules::items::inventory;
use crate::sim::rules::vitals::health::Health;

/// It goes this far back to rest.
const WAY_BACK: f32 = 45.0;
const AT_HAND: f32 = 8.0;
/// The goal's pointer leads to within this of a hidden worm.
const HAYSTACK: f32 = 10.0;

/// The expedition's places that it has been to, by their numbers.
pub type Visited = BTreeSet<usize>;

pub(super) fn wish(bot: &BotView, visited: &mut Visited) -> Option<Wish> {
    let (expedition, aim) = (Expedition::of(bot.world)?, aim::of(bot.world, bot.me)?);
    (stores::wish(bot, &aim).or_else(|| rest(bot)))
        .or_else(|| visit(bot, expedition, visited))
        .or_else(|| do_the_deed(bot, &aim))
        .or_else(|| travel(bot, take_the_short_way(expedition, &aim).unwrap_or(aim.at)))
}

/// At every third fork, counted from a place that the seed sets. The pointer leads up the long way.
fn take_the_short_way(expedition: &Expedition, aim: &Aim) -> Option<Vec2> {
    let leg = expedition.dark_leg().filter(|leg| leg.open_fork().and(leg.mouth_of(Way::Long)) == Some(aim.at))?;
    leg.mouth_of(Way::Short).filter(|_| (expedition.seed % 3 + u64::from(expedition.lit)).is_multiple_of(3))
}

/// It goes back for its health when that is low, and then stays until it is whole.
fn rest(bot: &BotView) -> Option<Wish> {
    let (world, home) = (bot.world, waypost::doorstep(bot.world)?);
    let (health, away) = (world.read::<Health>(bot.me)?.meter.fraction(), bot.at.distance(home));
    let is_worth_it = if away < AT_HAND { health < 1.0 } else { away < WAY_BACK && health < 0.5 };
    travel(bot, home).filter(|_| is_worth_it)
}

fn visit(bot: &BotView, expedition: &Expedition, visited: &mut Visited) -> Option<Wish> {
    const TURNS_OFF_WITHIN: f32 = 25.0;
    const ARRIVED: f32 = 5.0;
    let leg = expedition.dark_leg()?;
    // The way round an obstacle may first lead further off.
    let bound_for = locomotion::goal(bot.world, bot.me);
    let is_on_its_way = |place: &Place| {
        place.region == leg.region
            && leg.fork.as_ref().is_some_and(|fork| fork.taken == Some(place.way))
            && (place.at.distance(bot.at) < TURNS_OFF_WITHIN || bound_for == Some(Goal::Point(place.at)))
    };
    let (number, place) =
        (0..).zip(&expedition.places).find(|(it, place)| !visited.contains(it) && is_on_its_way(place))?;
    visited.extend((place.at.distance(bot.at) < ARRIVED).then_some(number));
    Some(Wish::TravelTo(place.at))
}

fn do_the_deed(bot: &BotView, aim: &Aim) -> Option<Wish> {
    let is_there = |thing: &Seen, range| thing.at.distance(aim.at) <= range;
    match aim.deed {
        None => take(bot, |thing| is_there(thing, 0.5) && inventory::is_loose(bot.world, thing.id)),
        Some(Deed::Gather(kind, _)) => take(bot, |thing| thing.kind.answers_to(kind))
            .or_else(|| objectives::pick_a_berry(bot, |_| kind == Kind::GlowBerry)),
        Some(Deed::Slay(Kind::Worm)) => objectives::pick_a_berry(bot, |plant| is_there(plant, HAYSTACK)),
        Some(Deed::Cage(_)) if cage::in_hand(bot.world, bot.me).is_some() => objectives::leap_on_a_gestalt(bot),
        Some(Deed::Defend) if bot.at.distance(aim.at) < HAYSTACK => {
            objectives::stand_guard(bot, Expedition::of(bot.world)?.subject?)
        }
        Some(Deed::Mend) if bot.at.distance(aim.at) < AT_HAND => {
            let item = inventory::first_of(bot.world, bot.me, Kind::LanternPostKit)?;
            Some(Wish::Do(Action::Deploy { item, at: aim.at }))
        }
        _ => None,
    }
}

fn travel(bot: &BotView, to: Vec2) -> Option<Wish> {
    Some(Wish::TravelTo(Expedition::of(bot.world)?.way(bot.at, to)))
}
