//! Choosing the weapon for the foe at hand.

use super::sight::Seen;
use super::{BotView, Wish, objectives};
use crate::sim::core::{Access, Action, Id, Kind, Tags};
use crate::sim::rules::combat::estimate;
use crate::sim::rules::combat::weapon::{Delivery, WieldedWeapon};
use crate::sim::rules::items::inventory::{self, Inventory};
use crate::sim::rules::items::weapons::ArsenalTuning;
use crate::sim::rules::parts;
use crate::sim::rules::statuses::cold::Freezable;
use crate::sim::rules::statuses::fire::Flammable;
use crate::sim::rules::statuses::sleep::Sleeper;

/// It goes this far for a weapon that is this many times as good as any that it has.
const DETOUR: f32 = 14.0;
const CLEARLY_BETTER: f32 = 1.25;
/// Beyond this distance a shot is worth so many blows, since it spares the walk. A giant outlasts the walk.
const FAR: f32 = 4.5;
const SHOT_FROM_AFAR: f32 = 2.0;
/// The damage that it would give up to set a foe alight, or to take one of several out of the fight.
const A_STATUS: f32 = 30.0;

/// What it is striking at, or else the nearest that it may have to.
pub(super) fn foe<'a>(bot: &BotView<'a>, fight: Option<Wish>) -> Option<&'a Seen> {
    let seen = match fight? {
        Wish::Do(Action::Attack(foe)) => bot.sight.find(foe),
        _ => bot.sight.nearest(|it| it.is(Tags::HOSTILE) && !it.is(Tags::DEAD | Tags::INVISIBLE)),
    };
    seen.filter(|foe| bot.world.entity_of(foe.id).is_some())
}

/// How much it wants an item in its hand just now.
pub(super) fn worth(bot: &BotView, foe: Option<&Seen>, item: Id) -> f32 {
    match (WieldedWeapon::of(bot.world, item), foe) {
        _ if objectives::wants_a_cage(bot, foe.is_some()) => f32::from(bot.world.kind(item) == Some(Kind::GestaltCage)),
        _ if bot.world.is(item, Tags::SHADOW_ITEM)
            && bot.sight.nearest(|it| it.kind == Kind::GestaltGuard).is_some() =>
        {
            0.0
        }
        (Some(arms), Some(foe)) => worth_against(bot, arms, foe),
        (Some(arms), None) if !arms.weapon.is_ranged() => arms.weapon.damage,
        _ => 0.0,
    }
}

fn worth_against(bot: &BotView, arms: WieldedWeapon, foe: &Seen) -> f32 {
    let (world, tuning) = (bot.world, bot.world.tuning::<ArsenalTuning>(arms.id));
    let others_within = |range: f32| {
        let is_another = |it: &&Seen| it.id != foe.id && it.is_a_threat() && it.at.distance(foe.at) <= range;
        bot.sight.things.iter().filter(is_another).count() as f32
    };
    let (away, is_in_company) = (foe.at.distance(bot.at), others_within(tuning.bounce.range) > 0.0);
    let blows = match arms.weapon.delivery {
        Delivery::Melee => 1.0 + arms.area.map_or(0.0, |area| area.percent * others_within(area.radius)),
        Delivery::Lobbed if away < tuning.lob.blast_radius + 2.0 => 0.0,
        Delivery::Lobbed => others_within(tuning.lob.blast_radius).min(1.0),
        Delivery::Shoots(_, shot) | Delivery::Thrown(shot) if is_in_company => shot.hits as f32,
        _ => 1.0,
    };
    let lays_a_status = match arms.kind {
        Kind::Torch | Kind::FireStaff => world.has::<Flammable>(foe.id) && !foe.is(Tags::FIRE),
        Kind::IceStaff => is_in_company && world.has::<Freezable>(foe.id) && !foe.is(Tags::FROZEN),
        Kind::SleepDart => is_in_company && world.has::<Sleeper>(foe.id) && !foe.is(Tags::SLEEPING),
        _ => false,
    };
    let ease = if arms.weapon.is_ranged() && away > FAR && parts::giant_of(world, foe.id).is_none() {
        SHOT_FROM_AFAR
    } else {
        1.0
    };
    ease * (blows * estimate::damage_to(world, bot.me, arms, foe.id) + A_STATUS * f32::from(lays_a_status))
}

pub(super) fn fetch(bot: &BotView, foe: Option<&Seen>) -> Option<Wish> {
    let is_handy = |thing: &Seen| {
        thing.is(Tags::WEAPON) && thing.at.distance(bot.at) < DETOUR && inventory::is_loose(bot.world, thing.id)
    };
    bot.sight.nearest(is_handy)?;
    bot.world.read::<Inventory>(bot.me).filter(|bag| !bag.is_full()).and(foe)?;
    let best = inventory::items_of(bot.world, bot.me).into_iter().map(|item| worth(bot, foe, item)).fold(0.0, f32::max);
    objectives::take(bot, |thing| {
        is_handy(thing) && worth(bot, foe, thing.id) > CLEARLY_BETTER * best && bot.can_walk_to(thing.at)
    })
}
