//! Looking after itself: gear, wounds, nerves and lantern.

use super::{BotView, Wish, arsenal};
use crate::sim::core::{Access, Action, Id, Kind, Tags};
use crate::sim::rules::items::{Equippable, WornSlot, food, giving, inventory};
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;

const SALVES_BELOW: f32 = 0.6;
const CAPS_BELOW: f32 = 0.5;
/// No attack may be under way this near, while it heals or refuels.
const ELBOW_ROOM: f32 = 9.0;

/// `fight` is what it would otherwise do about its foes.
pub(super) fn wish(bot: &BotView, fight: Option<Wish>) -> Option<Wish> {
    let (world, me) = (bot.world, bot.me);
    let is_hurt = world.read::<Health>(me)?.meter.fraction() < SALVES_BELOW;
    let is_frayed = world.read::<Sanity>(me).is_some_and(|it| it.meter.fraction() < CAPS_BELOW && !it.is_lunatic);
    let foe = arsenal::foe(bot, fight);
    let worth = |item| arsenal::worth(bot, foe, item);
    let care = |item| match giving::lantern_in_need(world, me, item) {
        _ if is_better_gear(bot, item, worth) => Some(Action::Equip(item)),
        // These take a moment, in which it cannot dodge.
        _ if bot.sight.nearest(|thing| thing.is(Tags::ATTACK) && thing.at.distance(bot.at) < ELBOW_ROOM).is_some() => {
            None
        }
        _ if is_hurt && food::is_medicine(world, item) => Some(Action::Eat(item)),
        _ if is_frayed && world.kind(item) == Some(Kind::MushroomCap) => Some(Action::Eat(item)),
        lantern => lantern.map(|to| Action::Give { item, to }),
    };
    inventory::items_of(world, me).into_iter().find_map(care).map(Wish::Do).or_else(|| arsenal::fetch(bot, foe))
}

fn is_better_gear(bot: &BotView, item: Id, worth: impl Fn(Id) -> f32) -> bool {
    let world = bot.world;
    let Some(&Equippable(slot)) = world.read(item).filter(|_| inventory::can_equip(world, bot.me, item)) else {
        return false;
    };
    inventory::worn(world, bot.me, slot).is_none_or(|worn| slot == WornSlot::Hand && worth(item) > worth(worn))
}
