//! The expedition: following the goal line from task to task, and living off the land on the way.

use bevy::prelude::*;

use super::errands::{self, take};
use super::sight::Seen;
use super::{Mind, Wish};
use crate::sim::core::action::Action;
use crate::sim::core::{Access, Id, Tags};
use crate::sim::creatures::gestalt::cage;
use crate::sim::expedition::aim::{self, Aim};
use crate::sim::expedition::road::Repair;
use crate::sim::expedition::tasks::Deed;
use crate::sim::expedition::{Expedition, waypost};
use crate::sim::items::inventory::{self, Inventory};
use crate::sim::kinds::Kind;
use crate::sim::vitals::health::Health;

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

pub(super) fn wish(mind: &Mind) -> Option<Wish> {
    let aim = aim::of(mind.world, mind.me)?;
    let wish = (make_room(mind, &aim).or_else(|| forage(mind)).or_else(|| rest(mind)))
        .or_else(|| do_the_deed(mind, &aim))
        .or_else(|| travel(mind, aim.at))?;
    // A walker slides round whatever it does not meet squarely. The rest has to be stepped round.
    let goal = match wish {
        Wish::Do(action) => mind.place_for(action),
        Wish::TravelTo(goal) | Wish::StandAt(goal) => goal,
    };
    let aside = mind.at + (goal - mind.at).normalize_or_zero().perp() * 2.0;
    Some(if mind.dangers.bars(mind.at, goal) { Wish::StandAt(aside) } else { wish })
}

pub(super) fn is_caging(world: &World, me: Id) -> bool {
    let is_next = Expedition::of(world).and_then(Expedition::task).is_some_and(|it| matches!(it.deed, Deed::Cage(_)));
    is_next && inventory::first_of(world, me, Kind::GestaltCage).is_some()
}

fn is_short_of(mind: &Mind, kind: Kind) -> bool {
    STORES.iter().any(|&(it, most)| kind.answers_to(it) && inventory::count_of(mind.world, mind.me, it) < most)
}

fn make_room(mind: &Mind, aim: &Aim) -> Option<Wish> {
    let bag = mind.world.read::<Inventory>(mind.me).filter(|bag| bag.is_full())?;
    let is_kept = |kind: Kind| {
        STORES.iter().any(|(it, _)| kind.answers_to(*it))
            || matches!(aim.deed, Some(Deed::Gather(it, _)) if it == kind)
            || kind == Kind::GestaltCage && is_caging(mind.world, mind.me)
    };
    let junk = bag.slots.into_iter().flatten().find(|item| !mind.world.kind(*item).is_some_and(is_kept));
    junk.map(|item| Wish::Do(Action::Drop(item)))
}

fn forage(mind: &Mind) -> Option<Wish> {
    mind.world.read::<Inventory>(mind.me).filter(|bag| !bag.is_full())?;
    let is_handy = |thing: &Seen| thing.at.distance(mind.at) < DETOUR && mind.can_walk_to(thing.at);
    take(mind, |thing| is_handy(thing) && is_short_of(mind, thing.kind) && !thing.is(Tags::FIRE | Tags::SMOLDER))
        .or_else(|| errands::pick_a_berry(mind, |plant| is_handy(plant) && is_short_of(mind, Kind::GlowBerry)))
}

/// It goes back for its health when that is low, and then stays until it is whole.
fn rest(mind: &Mind) -> Option<Wish> {
    let (world, home) = (mind.world, waypost::doorstep(mind.world)?);
    let (health, away) = (world.read::<Health>(mind.me)?.meter.fraction(), mind.at.distance(home));
    let is_worth_it = if away < DETOUR { health < 1.0 } else { away < WAY_BACK && health < 0.5 };
    travel(mind, home).filter(|_| is_worth_it)
}

fn do_the_deed(mind: &Mind, aim: &Aim) -> Option<Wish> {
    let is_there = |thing: &Seen, range| thing.at.distance(aim.at) <= range;
    match aim.deed {
        None => take(mind, |thing| is_there(thing, 0.5) && inventory::is_loose(mind.world, thing.id)),
        Some(Deed::Gather(kind, _)) => take(mind, |thing| thing.kind.answers_to(kind))
            .or_else(|| errands::pick_a_berry(mind, |_| kind == Kind::GlowBerry)),
        Some(Deed::Slay(Kind::Worm)) => errands::pick_a_berry(mind, |plant| is_there(plant, HAYSTACK)),
        Some(Deed::Cage(_)) if cage::in_hand(mind.world, mind.me).is_some() => errands::leap_on_a_spirit(mind),
        Some(Deed::Defend) if mind.at.distance(aim.at) < HAYSTACK => {
            errands::stand_guard(mind, Expedition::of(mind.world)?.subject?)
        }
        Some(Deed::Mend) => {
            let repair = Repair::of(mind.world)?;
            match errands::set_a_post(mind, &repair.joined, repair.resumes_at)? {
                Wish::Do(Action::Deploy { at, .. }) if at.distance(mind.at) > DETOUR => travel(mind, at),
                wish => Some(wish),
            }
        }
        _ => None,
    }
}

fn travel(mind: &Mind, to: Vec2) -> Option<Wish> {
    Some(Wish::TravelTo(Expedition::of(mind.world)?.way(mind.at, to)))
}
