//! The expedition: following the goal line from task to task, and living off the land on the way.

use bevy::prelude::*;

use super::objectives::{self, take};
use super::sight::Seen;
use super::{BotView, Wish};
use crate::sim::core::{Access, Action, Id, Kind, Tags};
use crate::sim::creatures::gestalt::cage;
use crate::sim::expedition::aim::{self, Aim};
use crate::sim::expedition::road::Repair;
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::vitals::health::Health;

/// How many of each it likes to have. It leaves the scythe, which would turn the guards on it.
const STORES: [(Kind, u32); 9] = [
    (Kind::Salve, 20),
    (Kind::LanternPostKit, 4),
    (Kind::GlowBerry, 3),
    (Kind::Spear, 2),
    (Kind::Pickaxe, 1),
    (Kind::LogArmor, 2),
    (Kind::Helmet, 2),
    (Kind::MoonArmor, 1),
    (Kind::HandLantern, 1),
];
/// It goes this far out of its way for stores, and this far back to rest.
const DETOUR: f32 = 8.0;
const WAY_BACK: f32 = 45.0;
/// The goal's pointer leads to within this of a hidden worm.
const HAYSTACK: f32 = 10.0;

pub(super) fn wish(bot: &BotView) -> Option<Wish> {
    let aim = aim::of(bot.world, bot.me)?;
    let wish = (make_room(bot, &aim).or_else(|| forage(bot)).or_else(|| rest(bot)))
        .or_else(|| do_the_deed(bot, &aim))
        .or_else(|| travel(bot, aim.at))?;
    // A walker slides round whatever it does not meet squarely. The rest has to be stepped round.
    let goal = match wish {
        Wish::Do(action) => bot.place_for(action),
        Wish::TravelTo(goal) | Wish::StandAt(goal) => goal,
    };
    let aside = bot.at + (goal - bot.at).normalize_or_zero().perp() * 2.0;
    Some(if bot.dangers.bars(bot.at, goal) { Wish::StandAt(aside) } else { wish })
}

pub(super) fn is_caging(world: &World, me: Id) -> bool {
    let is_next = Expedition::of(world).and_then(Expedition::task).is_some_and(|it| matches!(it.deed, Deed::Cage(_)));
    is_next && inventory::first_of(world, me, Kind::GestaltCage).is_some()
}

fn is_short_of(bot: &BotView, kind: Kind) -> bool {
    STORES.iter().any(|&(it, most)| kind.answers_to(it) && inventory::count_of(bot.world, bot.me, it) < most)
}

fn make_room(bot: &BotView, aim: &Aim) -> Option<Wish> {
    let bag = bot.world.read::<Inventory>(bot.me).filter(|bag| bag.is_full())?;
    let is_kept = |kind: Kind| {
        STORES.iter().any(|(it, _)| kind.answers_to(*it))
            || matches!(aim.deed, Some(Deed::Gather(it, _)) if it == kind)
            || kind == Kind::GestaltCage && is_caging(bot.world, bot.me)
    };
    let junk = bag.slots.into_iter().flatten().find(|item| !bot.world.kind(*item).is_some_and(is_kept));
    junk.map(|item| Wish::Do(Action::Drop(item)))
}

fn forage(bot: &BotView) -> Option<Wish> {
    bot.world.read::<Inventory>(bot.me).filter(|bag| !bag.is_full())?;
    let is_handy = |thing: &Seen| thing.at.distance(bot.at) < DETOUR && bot.can_walk_to(thing.at);
    take(bot, |thing| is_handy(thing) && is_short_of(bot, thing.kind) && !thing.is(Tags::FIRE | Tags::SMOLDER))
        .or_else(|| objectives::pick_a_berry(bot, |plant| is_handy(plant) && is_short_of(bot, Kind::GlowBerry)))
}

/// It goes back for its health when that is low, and then stays until it is whole.
fn rest(bot: &BotView) -> Option<Wish> {
    let (world, home) = (bot.world, waypost::doorstep(bot.world)?);
    let (health, away) = (world.read::<Health>(bot.me)?.meter.fraction(), bot.at.distance(home));
    let is_worth_it = if away < DETOUR { health < 1.0 } else { away < WAY_BACK && health < 0.5 };
    travel(bot, home).filter(|_| is_worth_it)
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
        Some(Deed::Mend) => {
            let repair = Repair::of(bot.world)?;
            match objectives::set_a_post(bot, &repair.joined, repair.resumes_at)? {
                Wish::Do(Action::Deploy { at, .. }) if at.distance(bot.at) > DETOUR => travel(bot, at),
                wish => Some(wish),
            }
        }
        _ => None,
    }
}

fn travel(bot: &BotView, to: Vec2) -> Option<Wish> {
    Some(Wish::TravelTo(Expedition::of(bot.world)?.way(bot.at, to)))
}
