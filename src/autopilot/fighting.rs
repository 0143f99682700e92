//! Whom to strike, and where to wait for the chance.

use bevy::prelude::*;

use super::danger::MARGIN;
use super::sight::Seen;
use super::{BotView, Wish};
use crate::sim::core::graph::StateName::{Dazed, Death, Petrified, Rumble, Swell};
use crate::sim::core::{Access, Action, Kind, Tags, Ticks, TileMap};
use crate::sim::creatures::worm_boss::{POUND_TICKS, WormBossTuning};
use crate::sim::rules::combat::weapon::WieldedWeapon;

/// How far from a foe's edge it stands to strike.
pub const REACH: f32 = 1.9;
/// It does not set out for a mound that is further off than this, since the chance will be gone.
const WORTH_A_DASH: f32 = 7.0;

/// A blow would end these, so such a foe is left for last.
const OUT_COLD: Tags = Tags::FROZEN.union(Tags::SLEEPING);

pub(super) fn wish(bot: &BotView) -> Option<Wish> {
    strike_the_dazed(bot)
        .or_else(|| fight_the_boss(bot))
        .or_else(|| fight_the_centipede(bot))
        .or_else(|| fight_the_guardian(bot))
        .or_else(|| fight_a_worm(bot))
        .or_else(|| fight_a_gestalt(bot))
}

fn keep_at(bot: &BotView, distance: f32, thing: &Seen) -> Wish {
    Wish::StandAt(thing.at + (bot.at - thing.at).normalize_or(Vec2::X) * distance)
}

/// A worm that a flare has forced up beside a giant is best dealt with at once.
fn strike_the_dazed(bot: &BotView) -> Option<Wish> {
    let is_open =
        |thing: &Seen| thing.is(Tags::WORM) && thing.is_in(&[Dazed]) && thing.at.distance(bot.at) < WORTH_A_DASH;
    bot.sight.nearest(is_open).map(|worm| Wish::Do(Action::Attack(worm.id)))
}

fn fight_a_worm(bot: &BotView) -> Option<Wish> {
    let is_worm = |thing: &Seen| thing.is(Tags::WORM) && !thing.is_in(&[Death]);
    let is_up = |thing: &Seen| is_worm(thing) && !thing.is(Tags::INVISIBLE);
    match bot.sight.nearest(|thing| is_up(thing) && !thing.is(OUT_COLD)).or_else(|| bot.sight.nearest(is_up)) {
        Some(worm) => Some(Wish::Do(Action::Attack(worm.id))),
        None => bot.sight.nearest(is_worm).map(|mound| keep_at(bot, mound.at.distance(bot.at).min(3.0), mound)),
    }
}

fn fight_the_guardian(bot: &BotView) -> Option<Wish> {
    let guardian = bot.sight.nearest(|thing| thing.is(Tags::GESTALT_BOSS))?;
    Some(match guardian.is(Tags::NOATTACK) || guardian.is_in(&[Death]) {
        true => keep_at(bot, 3.0 + REACH, guardian),
        false => Wish::Do(Action::Attack(guardian.id)),
    })
}

/// With someone to defend, the foe that is nearest to them comes first, unless another is at hand.
fn fight_a_gestalt(bot: &BotView) -> Option<Wish> {
    let ward = bot.sight.nearest(|thing| thing.is(Tags::RESEARCHER)).map_or(bot.at, |ward| ward.at);
    let is_foe =
        |thing: &&Seen| thing.tags.contains(Tags::ANY_GESTALT | Tags::HOSTILE) && !thing.is_in(&[Death, Petrified]);
    let urgency = |foe: &Seen| foe.at.distance(ward) + foe.at.distance(bot.at) + 100.0 * f32::from(foe.is(OUT_COLD));
    let foe = bot.sight.things.iter().filter(is_foe).min_by(|a, b| urgency(a).total_cmp(&urgency(b)))?;
    Some(match foe.is(Tags::NOATTACK) {
        true => keep_at(bot, REACH, foe),
        false => Wish::Do(Action::Attack(foe.id)),
    })
}

/// It waits just outside the pound, which is near enough to make the head stop, and then runs in.
fn fight_the_boss(bot: &BotView) -> Option<Wish> {
    let is_mound = |thing: &Seen| thing.kind == Kind::WormBossDirt;
    let is_open = |mound: &Seen| {
        is_mound(mound) && !mound.is(Tags::NOTARGET) && !mound.is_flowing && mound.at.distance(bot.at) < WORTH_A_DASH
    };
    if let Some(mound) = bot.sight.nearest(is_open) {
        return Some(Wish::Do(Action::Attack(mound.id)));
    }
    let pound = bot.world.world_tuning::<WormBossTuning>().pound.outer.1;
    match bot.sight.nearest(|thing| thing.is_in(&[Rumble, Swell])) {
        Some(mound) if mound.until.is_some_and(|burst| bot.world.now() > burst + POUND_TICKS) => {
            Some(keep_at(bot, 3.0, mound))
        }
        Some(mound) => Some(keep_at(bot, pound + 2.0 * MARGIN, mound)),
        None => {
            bot.sight.nearest(|mound| is_mound(mound) && !mound.is(Tags::NOTARGET))?;
            Some(Wish::StandAt(open_ground(bot)))
        }
    }
}

/// It needs a tough weapon, and then walks beside the body and strikes whichever piece is passing.
fn fight_the_centipede(bot: &BotView) -> Option<Wish> {
    const SWING: Ticks = 9;
    let pieces = || bot.sight.things.iter().filter(|thing| thing.is(Tags::SHADOWTHRALL) && !thing.is(Tags::DEAD));
    let away = |piece: &Seen, ticks| piece.heading_for(ticks).distance(bot.at);
    let passing = pieces().min_by(|a, b| away(a, SWING).total_cmp(&away(b, SWING)))?;
    if !passing.is(Tags::STRUGGLING) && !WieldedWeapon::wielded(bot.world, bot.me).is_some_and(|arms| arms.weapon.tough)
    {
        return bot
            .sight
            .nearest(|thing| thing.kind == Kind::Pickaxe)
            .map(|pickaxe| Wish::Do(Action::Pickup(pickaxe.id)));
    }
    let reach = REACH + passing.radius;
    let at = passing.heading_for(SWING);
    Some(match away(passing, SWING).max(away(passing, 0)) <= reach {
        true => Wish::Do(Action::Attack(passing.id)),
        false => Wish::StandAt(at + (bot.at - at).normalize_or(Vec2::X) * (reach - 0.6)),
    })
}

/// A step away from the land's edges, so that it is not driven against one.
fn open_ground(bot: &BotView) -> Vec2 {
    const LOOKS: f32 = 9.0;
    let map = bot.world.resource::<TileMap>();
    let compass = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];
    bot.at - compass.into_iter().filter(|way| !map.is_clear(bot.at, bot.at + way * LOOKS)).sum::<Vec2>()
}
