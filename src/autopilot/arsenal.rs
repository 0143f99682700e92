//! Choosing the weapon for the foe at hand.

use super::sight::Seen;
use super::{BotView, Wish, fighting, journey, objectives};
use crate::sim::core::{Access, Action, Id, Kind, Tags};
use crate::sim::rules::combat::estimate;
use crate::sim::rules::combat::weapon::WieldedWeapon;
use crate::sim::rules::items::inventory::{self, Inventory};

/// It goes this far for a weapon that is this many times as good as any that it has.
const DETOUR: f32 = 14.0;
const CLEARLY_BETTER: f32 = 1.25;

/// What it is striking at, or else the nearest that it may have to.
fn foe(bot: &BotView) -> Option<Id> {
    match fighting::wish(bot)? {
        Wish::Do(Action::Attack(foe)) => Some(foe),
        _ => bot.sight.nearest(|it| it.is(Tags::HOSTILE) && !it.is(Tags::DEAD | Tags::INVISIBLE)).map(|foe| foe.id),
    }
}

/// How much it wants each item in its hand just now. It uses nothing that is thrown or shot.
pub(super) fn worth(bot: &BotView) -> impl Fn(Id) -> f32 {
    let (world, me, foe) = (bot.world, bot.me, foe(bot).filter(|foe| bot.world.entity_of(*foe).is_some()));
    let wants_a_cage = foe.is_none() && journey::is_caging(world, me) || objectives::is_caging(world, me);
    move |item| match WieldedWeapon::of(world, item).filter(|arms| !arms.weapon.is_ranged()) {
        _ if wants_a_cage => f32::from(world.kind(item) == Some(Kind::GestaltCage)),
        Some(arms) => foe.map_or(arms.weapon.damage, |foe| estimate::damage_to(world, me, arms, foe)),
        None => 0.0,
    }
}

pub(super) fn fetch(bot: &BotView) -> Option<Wish> {
    let is_handy = |thing: &Seen| {
        thing.is(Tags::WEAPON) && thing.at.distance(bot.at) < DETOUR && inventory::is_loose(bot.world, thing.id)
    };
    bot.sight.nearest(is_handy)?;
    bot.world.read::<Inventory>(bot.me).filter(|bag| !bag.is_full()).and(foe(bot))?;
    let worth = worth(bot);
    let best = inventory::items_of(bot.world, bot.me).into_iter().map(&worth).fold(0.0, f32::max);
    objectives::take(bot, |thing| {
        is_handy(thing) && worth(thing.id) > CLEARLY_BETTER * best && bot.can_walk_to(thing.at)
    })
}
