//! When the careful bot dashes, and when it flares.

use bevy::prelude::*;

use super::sight::Seen;
use super::{BotView, Wish};
use crate::sim::core::graph::StateName::{Dazed, Dissolve, Erupt, Rumble, Swell};
use crate::sim::core::{Access, Action, Kind, TICK_SECS, Tags, Ticks, grid, navigation};
use crate::sim::creatures::centipede::{CentipedeTuning, shying, spine};
use crate::sim::rules::items::{inventory, lantern};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::player::moves::{Move, MoveTuning, flare};

/// The share of its lantern that it keeps for seeing by, and what it must have to spend any on lesser foes.
const RESERVE: f32 = 0.2;
const PLENTY: f32 = 0.75;

pub(super) fn choose(bot: &BotView, wish: Wish) -> Option<Move> {
    let (world, me) = (bot.world, bot.me);
    let can_dash = Move::Dash(Vec2::ZERO).is_ready(world, me);
    let can_flare = Move::Flare.is_ready(world, me) && fuel(bot) > RESERVE && flare::has_fuel(world, me);
    let is_caught_after = |delay| bot.dangers.would_catch(world, bot.at, delay, speed(bot));
    if can_flare && is_beset(bot, is_caught_after(0) && !can_dash) {
        return Some(Move::Flare);
    }
    if is_caught_after(0) {
        return can_dash.then(|| escape(bot)).flatten();
    }
    if can_flare && (can_dash || !is_caught_after(flare::BUSY_TICKS)) && has_an_opening(bot) {
        return Some(Move::Flare);
    }
    can_dash.then(|| close_in(bot, wish)).flatten()
}

/// Units a tick.
fn speed(bot: &BotView) -> f32 {
    bot.world.tuning::<PlayerTuning>(bot.me).speed * TICK_SECS
}

fn fuel(bot: &BotView) -> f32 {
    lantern::fuel_on_belt(bot.world, bot.me).map_or(0.0, |fuel| fuel.fraction())
}

fn landing(bot: &BotView, heading: Vec2) -> Vec2 {
    navigation::slide(bot.world, bot.me, heading * bot.world.tuning::<MoveTuning>(bot.me).dash.distance)
}

fn escape(bot: &BotView) -> Option<Move> {
    let landings = grid::ring(Vec2::X, 16).map(|heading| (heading, landing(bot, heading)));
    let peril = |at: Vec2| bot.dangers.at(at) - 0.05 * at.distance(bot.at);
    landings.min_by(|a, b| peril(a.1).total_cmp(&peril(b.1))).map(|(heading, _)| Move::Dash(heading))
}

/// Toward a foe that is open for only a moment.
fn close_in(bot: &BotView, wish: Wish) -> Option<Move> {
    let Wish::Do(action @ Action::Attack(foe)) = wish else { return None };
    bot.sight.find(foe).filter(|foe| foe.is_in(&[Dazed]) || foe.is(Tags::STRUGGLING))?;
    let way = bot.place_for(action) - bot.at;
    let heading = way.try_normalize().filter(|_| way.length() > 3.0)?;
    (bot.dangers.at(landing(bot, heading)) == 0.0).then_some(Move::Dash(heading))
}

fn lit<'a>(bot: &'a BotView, share: f32) -> impl Iterator<Item = &'a Seen> {
    let range = share * bot.world.tuning::<MoveTuning>(bot.me).flare.radius;
    bot.sight.things.iter().filter(move |thing| thing.heading_for(0).distance(bot.at) < range)
}

/// By so many guards or spikes that a flare is the better answer, or by any if nothing else will do.
fn is_beset(bot: &BotView, is_cornered: bool) -> bool {
    const CROWD: usize = 6;
    let is_coming = |thing: &&Seen| {
        thing.is(Tags::PSEUDOPROJECTILE) && thing.is(Tags::LUNAR_ALIGNED) && !thing.is_in(&[Dissolve])
            || thing.kind == Kind::SpikeTrail && thing.is_in(&[Erupt])
    };
    lit(bot, 0.95).filter(is_coming).count() >= if is_cornered { 1 } else { CROWD }
}

fn has_an_opening(bot: &BotView) -> bool {
    /// Any sooner, and it would flare twice at a mound that is slow to burst.
    const SOON: Ticks = 45;
    let now = bot.world.now();
    let has_plenty = fuel(bot) > PLENTY || inventory::count_of(bot.world, bot.me, Kind::GlowBerry) > 2;
    let is_about_to_burst = |mound: &Seen| {
        mound.is_in(&[Rumble, Swell]) && mound.until.is_some_and(|end| (now + 1..now + SOON).contains(&end))
    };
    lit(bot, 0.8).any(|thing| match thing.kind {
        Kind::WormBossDirt => is_about_to_burst(thing),
        Kind::CentipedeHead => would_bolt_into_a_rock(bot, thing),
        Kind::EvolvedGuard => !thing.is(Tags::NOATTACK) && !thing.is_in(&[Dazed]),
        _ => has_plenty && thing.is(Tags::WORM) && thing.is(Tags::DIRT) && thing.at.distance(bot.at) < 4.0,
    })
}

fn would_bolt_into_a_rock(bot: &BotView, head: &Seen) -> bool {
    let CentipedeTuning { speed, bolts_for, .. } = bot.world.tuning(head.id);
    let from = head.heading_for(0);
    let heading = (from - bot.at).normalize_or_zero();
    let is_in_its_way = |rock: &Seen| {
        let offset = rock.at - from;
        shying::would_trip(bot.world, rock.id)
            && (0.0..0.8 * speed * bolts_for.0).contains(&offset.dot(heading))
            && offset.perp_dot(heading).abs() < 0.8 * (head.radius + rock.radius)
    };
    spine::lead_of(bot.world, head.id) == Some(head.id)
        && !head.is(Tags::STRUGGLING | Tags::DEAD)
        && bot.sight.nearest(is_in_its_way).is_some()
}
