//! Working toward the goal while nothing is attacking.

use std::collections::BTreeSet;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::sight::Seen;
use super::{BotView, Wish};
use crate::sim::core::graph::StateName;
use crate::sim::core::{Access, Action, Id, Kind, TILE, Tags, TileMap, navigation};
use crate::sim::creatures::gestalt::cage;
use crate::sim::expedition::Expedition;
use crate::sim::expedition::tasks::Deed;
use crate::sim::goal::{Goal, Progress};
use crate::sim::lanterns::chain;
use crate::sim::lanterns::post::{self, PostTuning};
use crate::sim::rules::items::{WornSlot, deploying, inventory};

#[derive(Serialize, Deserialize, Clone, Default)]
pub struct Explored {
    /// The cells of the map that it has had a good look at.
    cells: BTreeSet<(i32, i32)>,
    /// It keeps to one place until it has seen it, or it would dither between two.
    bound_for: Option<IVec2>,
}

pub(super) fn wish(bot: &BotView, explored: &mut Explored) -> Option<Wish> {
    let Progress { goal: Some(goal), outcome: None, .. } = bot.world.resource::<Progress>() else { return None };
    let is_unarmed = inventory::worn(bot.world, bot.me, WornSlot::Hand).is_none();
    (take(bot, |thing| is_unarmed && thing.is(Tags::SHARP) && goal.cage == 0))
        .or_else(|| build_the_road(bot, goal))
        .or_else(|| take(bot, |thing| goal.gather.is_some_and(|(kind, _)| thing.kind.answers_to(kind.kind))))
        .or_else(|| cage_a_gestalt(bot, goal))
        .or_else(|| stand_guard(bot, goal.defend?))
        .or_else(|| pick_a_berry(bot, |_| !goal.kill.is_empty()))
        .or(goal.reach.map(|(point, _)| Wish::TravelTo(point)))
        .or_else(|| explored.next(bot).map(Wish::TravelTo))
}

pub(super) fn take(bot: &BotView, is_wanted: impl Fn(&Seen) -> bool) -> Option<Wish> {
    bot.sight.nearest(is_wanted).map(|thing| Wish::Do(Action::Pickup(thing.id)))
}

/// In an expedition a foe comes first. Under a goal of cages, the foes are what it cages.
pub(super) fn wants_a_cage(bot: &BotView, has_a_foe: bool) -> bool {
    let is_the_task =
        Expedition::of(bot.world).and_then(Expedition::task).is_some_and(|task| matches!(task.deed, Deed::Cage(_)));
    let is_the_goal =
        matches!(bot.world.resource(), Progress { goal: Some(Goal { cage: 1.., .. }), outcome: None, .. });
    (is_the_goal || is_the_task && !has_a_foe) && inventory::first_of(bot.world, bot.me, Kind::GestaltCage).is_some()
}

fn cage_a_gestalt(bot: &BotView, goal: &Goal) -> Option<Wish> {
    match cage::in_hand(bot.world, bot.me) {
        _ if goal.cage == 0 => None,
        Some(_) => leap_on_a_gestalt(bot),
        None => take(bot, |thing| thing.kind == Kind::GestaltCage),
    }
}

pub(super) fn leap_on_a_gestalt(bot: &BotView) -> Option<Wish> {
    let is_quarry = |thing: &Seen| thing.is(Tags::GESTALTCAPTURABLE) && bot.can_walk_to(thing.at);
    bot.sight.nearest(is_quarry).map(|spirit| Wish::Do(Action::Capture(spirit.id)))
}

pub(super) fn stand_guard(bot: &BotView, ward: Id) -> Option<Wish> {
    Some(match bot.sight.find(ward) {
        Some(seen) if seen.is_in(&[StateName::Ready]) => Wish::Do(Action::Begin(ward)),
        _ => Wish::StandAt(bot.world.position(ward)? - Vec2::Y * 1.5),
    })
}

/// Which is also how it finds a lure.
pub(super) fn pick_a_berry(bot: &BotView, suits: impl Fn(&Seen) -> bool) -> Option<Wish> {
    let is_ripe = |thing: &Seen| thing.kind == Kind::GlowBerryPlant && thing.is(Tags::PICKABLE);
    bot.sight.nearest(|thing| is_ripe(thing) && suits(thing)).map(|plant| Wish::Do(Action::Pick(plant.id)))
}

fn build_the_road(bot: &BotView, goal: &Goal) -> Option<Wish> {
    const FETCHES_WITHIN: f32 = 6.0;
    let (world, &[first, .., last]) = (bot.world, goal.light.as_slice()) else { return None };
    let road = chain::lit_network(world, first);
    let next = goal.light.iter().copied().find(|post| !road.contains(post)).unwrap_or(last);
    let has_none = inventory::first_of(world, bot.me, Kind::LanternPostKit).is_none();
    take(bot, |thing| thing.kind == Kind::LanternPostKit && (has_none || thing.at.distance(bot.at) < FETCHES_WITHIN))
        .or_else(|| set_a_post(bot, &road, world.position(next)?))
}

/// From the end of the road, it sets a post where the preview shows a link back, as far on as it can.
fn set_a_post(bot: &BotView, road: &[Id], destination: Vec2) -> Option<Wish> {
    let (world, item) = (bot.world, inventory::first_of(bot.world, bot.me, Kind::LanternPostKit)?);
    let left = |post: &Id| world.distance_to(*post, destination);
    let front = *road.iter().min_by(|a, b| left(a).total_cmp(&left(b)))?;
    let (from, post_type) = (world.position(front)?, &world.read::<post::Post>(front)?.post_type);
    let stride = (destination - from).clamp_length_max(world.world_tuning::<PostTuning>().link_range * 0.95);
    let spots = [1.0, 0.8, 0.6]
        .into_iter()
        .flat_map(|share| [0.0, 0.3, -0.3, 0.6, -0.6].map(|turn| from + Vec2::from_angle(turn).rotate(stride * share)));
    let left_after = |spot: Vec2| {
        let partners = post::partners_for(world, spot, post_type, None);
        let is_sound =
            deploying::can_deploy(world, item, spot) && partners.iter().any(|partner| road.contains(partner));
        is_sound.then(|| (spot, partners.iter().map(left).fold(spot.distance(destination), f32::min)))
    };
    let (at, _) = spots.filter_map(left_after).min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(Wish::Do(Action::Deploy { item, at }))
}

impl Explored {
    pub fn note(&mut self, map: &TileMap, at: Vec2) {
        self.cells.extend(square(map.cell_at(at), 2).map(<(i32, i32)>::from));
    }

    /// The nearest land that it has not looked at.
    fn next(&mut self, bot: &BotView) -> Option<Vec2> {
        let (map, at) = (bot.world.resource::<TileMap>(), bot.at);
        let is_new = |cell: &IVec2| map.tile(*cell).is_land() && !self.cells.contains(&(*cell).into());
        self.bound_for = self.bound_for.filter(is_new).or_else(|| {
            let mut unknown: Vec<IVec2> = square(map.cell_at(at), 30).filter(is_new).collect();
            unknown.sort_by_key(|cell| cell.distance_squared(map.cell_at(at)));
            unknown.into_iter().find(|cell| navigation::can_reach(bot.world, bot.me, map.centre_of(*cell), TILE))
        });
        // What it seeks may move, so when it has been everywhere it starts again.
        if self.bound_for.is_none() {
            self.cells.clear();
        }
        self.bound_for.map(|cell| map.centre_of(cell))
    }
}

fn square(middle: IVec2, reach: i32) -> impl Iterator<Item = IVec2> {
    (-reach..=reach).flat_map(move |y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y)))
}
