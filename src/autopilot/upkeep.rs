//! Looking after itself: gear, wounds and lantern.

use super::{BotView, Wish, fighting, journey};
use crate::sim::core::{Access, Action, Id, Kind, Tags};
use crate::sim::rules::combat::weapon::Weapon;
use crate::sim::rules::items::{Equippable, WornSlot, food, giving, inventory};
use crate::sim::rules::vitals::health::Health;

const SALVES_BELOW: f32 = 0.6;

pub(super) fn wish(bot: &BotView) -> Option<Wish> {
    let (world, me) = (bot.world, bot.me);
    let is_hurt = world.read::<Health>(me)?.meter.fraction() < SALVES_BELOW;
    let care = |item| match giving::lantern_in_need(world, me, item) {
        _ if is_better_gear(bot, item) => Some(Action::Equip(item)),
        // These take a moment, in which it cannot dodge.
        _ if bot.sight.nearest(|thing| thing.is(Tags::ATTACK)).is_some() => None,
        _ if is_hurt && food::is_medicine(world, item) => Some(Action::Eat(item)),
        lantern => lantern.map(|to| Action::Give { item, to }),
    };
    inventory::items_of(world, me).into_iter().find_map(care).map(Wish::Do)
}

fn is_better_gear(bot: &BotView, item: Id) -> bool {
    let world = bot.world;
    let Some(&Equippable(slot)) = world.read(item).filter(|_| inventory::can_equip(world, bot.me, item)) else {
        return false;
    };
    let faces_plates =
        bot.sight.nearest(|thing| thing.is(Tags::SHADOWTHRALL)).is_some_and(|piece| !piece.is(Tags::STRUGGLING));
    let wants_a_cage = journey::is_caging(world, bot.me) && fighting::wish(bot).is_none();
    let damage = |item| match world.read::<Weapon>(item).filter(|weapon| weapon.tough || !faces_plates) {
        _ if wants_a_cage => f32::from(world.kind(item) == Some(Kind::GestaltCage)),
        weapon => weapon.map_or(0.0, |weapon| weapon.damage),
    };
    inventory::worn(world, bot.me, slot).is_none_or(|worn| slot == WornSlot::Hand && damage(item) > damage(worn))
}
