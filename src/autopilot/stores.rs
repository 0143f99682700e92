//! What it carries through an expedition: foraging, buying, choosing among offerings, and making room.

use super::objectives::{self, take};
use super::sight::Seen;
use super::{BotView, Wish};
use crate::sim::core::{Access, Action, Id, Kind, PendingAction, Tags, navigation};
use crate::sim::expedition::aim::Aim;
use crate::sim::expedition::offering::{self, Offering};
use crate::sim::expedition::stall::Goods;
use crate::sim::expedition::tasks::Deed;
use crate::sim::rules::items::inventory::{self, Inventory};

/// How many of each it likes to have. With a full tray, it gives up the last first.
const STORES: [(Kind, u32); 24] = [
    (Kind::HandLantern, 1),
    (Kind::LanternPostKit, 4),
    (Kind::Salve, 8),
    (Kind::GlowBerry, 4),
    (Kind::Spear, 1),
    (Kind::Pickaxe, 1),
    (Kind::LogArmor, 2),
    (Kind::LuckyNugget, 40),
    (Kind::MushroomCap, 3),
    (Kind::MoonArmor, 1),
    (Kind::Helmet, 1),
    (Kind::ShadowScythe, 1),
    (Kind::Shovel, 1),
    (Kind::MoonBlade, 1),
    (Kind::BounceStaff, 1),
    (Kind::FireStaff, 1),
    (Kind::Hammer, 1),
    (Kind::ShockRod, 1),
    (Kind::Bomb, 5),
    (Kind::ThornArmor, 1),
    (Kind::IceStaff, 1),
    (Kind::Axe, 1),
    (Kind::SleepDart, 5),
    (Kind::Torch, 1),
];
/// It goes this far out of its way for them.
const DETOUR: f32 = 8.0;
const ARMS_LENGTH: f32 = 0.6;

pub(super) fn wish(bot: &BotView, aim: &Aim) -> Option<Wish> {
    match bot.world.read::<Inventory>(bot.me)?.is_full() {
        true => make_room(bot, aim),
        false => choose(bot).or_else(|| buy(bot)).or_else(|| forage(bot)),
    }
}

fn is_bound_for(bot: &BotView, thing: &Seen) -> bool {
    bot.world.read::<PendingAction>(bot.me).and_then(|it| it.wanted).is_some_and(|it| it.target() == thing.id)
}

/// The way round an obstacle may first lead further off, so what it has set out for stays near enough.
fn is_within(bot: &BotView, thing: &Seen, range: f32) -> bool {
    thing.at.distance(bot.at) < range || is_bound_for(bot, thing)
}

fn rank(kind: Kind) -> Option<usize> {
    STORES.iter().position(|(it, _)| *it == kind || *it == Kind::GlowBerry && kind.answers_to(*it))
}

/// It keeps two slots free for whatever a task may give or ask for, unless more of this would stack.
fn is_short_of(bot: &BotView, kind: Kind) -> bool {
    const NECESSITIES: usize = 7;
    let Some((rank, bag)) = rank(kind).zip(bot.world.read::<Inventory>(bot.me)) else { return false };
    let held = inventory::count_of(bot.world, bot.me, STORES[rank].0);
    let has_room = rank < NECESSITIES || held > 0 || bag.slots.iter().filter(|slot| slot.is_none()).count() > 2;
    held < STORES[rank].1 && has_room
}

fn make_room(bot: &BotView, aim: &Aim) -> Option<Wish> {
    let is_for_the_task = |kind: Kind| {
        matches!(aim.deed, Some(Deed::Gather(it, _)) if it == kind)
            || kind == Kind::GestaltCage && objectives::wants_a_cage(bot, false)
    };
    let carried = bot.world.read::<Inventory>(bot.me)?.slots.into_iter().flatten();
    let spare = carried.filter_map(|item| Some((item, bot.world.kind(item).filter(|kind| !is_for_the_task(*kind))?)));
    let is_surplus =
        |kind| rank(kind).is_some_and(|it| inventory::count_of(bot.world, bot.me, kind) > STORES[it].1 && it > 3);
    let least = spare.max_by_key(|&(_, kind)| (rank(kind).is_none(), is_surplus(kind), rank(kind)));
    least.map(|(item, _)| Wish::Do(Action::Drop(item)))
}

/// A weapon or armour that it lacks from every other choice, and otherwise a charm.
fn choose(bot: &BotView) -> Option<Wish> {
    let is_open = |thing: &&Seen| {
        thing.kind == Kind::Offering
            && is_within(bot, thing, 2.0 * DETOUR)
            && offering::is_open_to(bot.world, bot.me, thing.id)
    };
    let liking = |id: Id| match offering::sample(bot.world, id).and_then(|item| bot.world.kind(item)) {
        _ if bot.world.read::<Offering>(id).is_some_and(|it| it.charm.is_some()) => 1,
        Some(kind) if id.0.is_multiple_of(2) && is_short_of(bot, kind) => 2,
        _ => 0,
    };
    let best = bot.sight.things.iter().filter(is_open).map(|thing| thing.id).max_by_key(|id| (liking(*id), *id));
    best.map(|id| Wish::Do(Action::Buy(id)))
}

fn buy(bot: &BotView) -> Option<Wish> {
    let is_wanted = |goods: &Goods| {
        goods.kind() != Kind::LanternPostKit
            && goods.price(bot.world) <= inventory::count_of(bot.world, bot.me, Kind::LuckyNugget)
            && is_short_of(bot, goods.kind())
    };
    let ware = bot.sight.nearest(|it| is_within(bot, it, DETOUR) && bot.world.read(it.id).is_some_and(is_wanted));
    ware.map(|ware| Wish::Do(Action::Buy(ware.id)))
}

fn forage(bot: &BotView) -> Option<Wish> {
    let is_handy = |thing: &Seen| {
        is_within(bot, thing, DETOUR)
            && !thing.is(Tags::FIRE | Tags::SMOLDER)
            && (is_bound_for(bot, thing) || bot.can_walk_to(thing.at))
            && navigation::can_reach(bot.world, bot.me, thing.at, ARMS_LENGTH)
    };
    let is_a_cap = |thing: &Seen| thing.kind == Kind::Mushroom && thing.is(Tags::PICKABLE) && is_handy(thing);
    take(bot, |thing| is_short_of(bot, thing.kind) && is_handy(thing))
        .or_else(|| objectives::pick_a_berry(bot, |plant| is_short_of(bot, Kind::GlowBerry) && is_handy(plant)))
        .or_else(|| {
            let mushroom = is_short_of(bot, Kind::MushroomCap).then(|| bot.sight.nearest(is_a_cap))?;
            mushroom.map(|mushroom| Wish::Do(Action::Pick(mushroom.id)))
        })
}
