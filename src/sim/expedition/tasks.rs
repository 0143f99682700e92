//! The tasks, one after another: calling up each one's foe, judging it, and paying for it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Expedition, ExpeditionTuning, road};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{COORDINATE, COUNT};
use crate::sim::core::{
    Access, Effect, Event, EventKind, Id, Kind, Listen, Prefab, Region, Tags, Turn, Unit, Variants, grid, lifecycle,
    raise,
};
use crate::sim::goal::{self, Outcome, Progress};
use crate::sim::rules::ground::picking;
use crate::sim::rules::items::{Equippable, WornSlot, inventory, loot};

pub fn plugin(app: &mut App) {
    app.listen_in(Turn::Game, EventKind::Defended, |world, id, _| note_win(world, id))
        .listen_in(Turn::Game, EventKind::GestaltCaptured, |world, _, event| {
            if let &Event::GestaltCaptured { creature, .. } = event {
                note_win(world, creature);
            }
        })
        .listen_in(Turn::Game, EventKind::Death, |world, id, _| {
            // The spire rises again, and a researcher's fall is no win.
            if !matches!(world.kind(id), Some(Kind::Guardian | Kind::Researcher)) {
                note_win(world, id);
            }
        });
}

/// How near a player must come to a task for whomever it is about to appear.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct EntranceTuning {
    pub worm: f32,
    pub worm_boss: f32,
    pub evolved_guard: f32,
    pub guardian: f32,
    pub researcher: f32,
    pub others: f32,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Task {
    pub region: Region,
    pub deed: Deed,
    /// The goal line.
    pub line: String,
    #[reflect(@COORDINATE, @Unit::Distance)]
    pub at: Vec2,
    pub reward: Vec<Kind>,
    /// Without it, whomever the deed is about is of the plain kind.
    #[serde(default)]
    pub subject: Option<Subject>,
}

/// Whomever a task is about, as their room has them.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct Subject {
    /// It is kept for them however often they come, since the room's triggers name it.
    pub id: Id,
    pub kind: Prefab,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Deed {
    Wear(Kind),
    Gather(Kind, #[reflect(@COUNT, @Unit::Count)] u32),
    Slay(Kind),
    /// Come to the moon pool.
    Bathe,
    Cage(#[reflect(@COUNT, @Unit::Count)] u32),
    Defend,
    /// Light the region's waypost.
    Mend,
}

impl Deed {
    /// What a player must hold to do it.
    pub(super) fn needs(self) -> Vec<Kind> {
        let tool = match self {
            Self::Wear(kind) => return vec![kind],
            Self::Slay(Kind::Centipede) => Some(Kind::Pickaxe),
            Self::Cage(_) => Some(Kind::GestaltCage),
            Self::Mend => Some(Kind::LanternPostKit),
            _ => None,
        };
        [Kind::HandLantern, Kind::Spear].into_iter().chain(tool).collect()
    }

    /// Whom it is about, the state in which they appear, and how near a player must come for that. Whatever does not
    /// make an entrance appears out of sight.
    fn subject(self, within: EntranceTuning) -> Option<(Kind, Option<StateName>, f32)> {
        Some(match self {
            Self::Slay(kind @ Kind::Worm) => (kind, Some(StateName::LureRise), within.worm),
            Self::Slay(kind @ Kind::WormBoss) => (kind, None, within.worm_boss),
            Self::Slay(kind @ Kind::EvolvedGuard) => (kind, Some(StateName::Spawned), within.evolved_guard),
            Self::Slay(kind @ Kind::Guardian) => (kind, Some(StateName::Spawn), within.guardian),
            Self::Slay(kind) => (kind, None, within.others),
            Self::Defend => (Kind::Researcher, None, within.researcher),
            _ => return None,
        })
    }
}

const OUT_OF_SIGHT: f32 = 30.0;
/// For posts that are pulled down later, so that nobody walks back to a waypost for one.
const SPARE_KITS: usize = 2;

fn note_win(world: &mut World, id: Id) {
    if Expedition::of(world).is_some_and(|expedition| expedition.subject == Some(id)) {
        world.resource_mut::<Progress>().to_come.remove(&id);
        Expedition::change(world, |expedition| expedition.is_won = true);
    }
}

pub(super) fn pursue(world: &mut World, players: &[Id]) -> Option<()> {
    open_gates(world);
    let expedition = Expedition::of(world)?;
    let task = expedition.task()?;
    // A boss cannot be worn down by dying at it.
    let is_unopposed = players.is_empty() && matches!(task.deed, Deed::Slay(_)) && !expedition.is_won;
    if let Some(foe) = expedition.subject.filter(|foe| is_unopposed && world.kind(*foe).is_some()) {
        let is_watched = |at| grid::at_least(world, 1, at, OUT_OF_SIGHT, |id| world.is(id, Tags::PLAYER));
        return (!is_watched(world.position(foe)?)).then(|| lifecycle::leave(world, foe));
    }
    let doers = players.iter().copied().filter(|player| is_done(world, expedition, task, *player));
    // A foe's fall is everyone's deed, and is put down to whoever was there.
    match doers.min_by(|a, b| world.distance_to(*a, task.at).total_cmp(&world.distance_to(*b, task.at))) {
        Some(player) => finish(world, player, players),
        None => call_up(world, players),
    }
}

pub(super) fn is_done(world: &World, expedition: &Expedition, task: &Task, player: Id) -> bool {
    let is_lit = expedition.lit_legs().skip(1).any(|leg| leg.region == task.region);
    match task.deed {
        // One who has lit the camp's road needs none of its lessons.
        _ if is_lit && task.region == Region::Camp => true,
        Deed::Mend => is_lit,
        Deed::Wear(kind) => inventory::equipment(world, player).into_iter().any(|item| world.kind(item) == Some(kind)),
        Deed::Gather(kind, count) => inventory::count_of(world, player, kind) >= count,
        Deed::Bathe => world.distance_to(player, task.at) <= world.world_tuning::<ExpeditionTuning>().pool_range,
        Deed::Cage(count) => world.resource::<Progress>().caged >= count,
        Deed::Defend => expedition.is_won,
        Deed::Slay(_) => expedition.is_won && expedition.subject.is_none_or(|foe| goal::is_beaten(world, foe)),
    }
}

/// A foe that has left, or a thing to gather that has been lost, comes back when a player does.
fn call_up(world: &mut World, players: &[Id]) -> Option<()> {
    let expedition = Expedition::of(world).filter(|expedition| !expedition.is_won)?;
    let &Task { deed, at, subject, .. } = expedition.task()?;
    let tuning = world.world_tuning::<ExpeditionTuning>();
    let is_visited = |range| players.iter().any(|player| world.distance_to(*player, at) <= range);
    if let Deed::Gather(kind, _) = deed {
        let room = tuning.gathers_within;
        let is_source = |id| world.kind(id).is_some_and(|it| it.answers_to(kind)) || is_ripe_with(world, id, kind);
        return (is_visited(room) && !grid::at_least(world, 1, at, room, is_source)).then(|| {
            let spare = lifecycle::spawn(world, kind, at);
            raise(world, spare, Event::Effect { effect: Effect::LanternPop });
        });
    }
    let is_absent = expedition.subject.is_none_or(|subject| world.kind(subject).is_none());
    let (kind, entrance, _) =
        deed.subject(tuning.appears_within).filter(|(.., range)| is_absent && is_visited(*range))?;
    let subject = match subject {
        Some(Subject { id, kind }) => {
            let overlay = world.resource::<Variants>().overlay(kind.variant).into_component();
            lifecycle::bring_back(world, id, kind.kind, overlay, at);
            id
        }
        None => lifecycle::spawn(world, kind, at),
    };
    entrance.into_iter().for_each(|state| graph::enter(world, subject, state, Cause::Spawned));
    raise(world, subject, Event::Entrance);
    Expedition::change(world, |expedition| expedition.subject = Some(subject))
}

fn is_ripe_with(world: &World, plant: Id, kind: Kind) -> bool {
    kind == Kind::GlowBerry && world.kind(plant) == Some(Kind::GlowBerryPlant) && picking::is_ready(world, plant)
}

fn finish(world: &mut World, doer: Id, players: &[Id]) -> Option<()> {
    let (task, is_last) = Expedition::change(world, |expedition| {
        let task = expedition.task().cloned();
        (expedition.done, expedition.subject, expedition.is_won) = (expedition.done + 1, None, false);
        (task, expedition.task().is_none())
    })?;
    let Task { region, reward, .. } = task?;
    raise(world, doer, Event::TaskDone { region });
    for &player in players {
        // First, so that they are the last to be left out of a full tray.
        let kits = std::iter::repeat_n(Kind::LanternPostKit, kits_short(world, player));
        pay(world, player, &kits.chain(reward.iter().copied()).collect::<Vec<_>>());
    }
    open_gates(world);
    if is_last {
        road::light_it_all(world);
        world.resource_mut::<Progress>().outcome = Some(Outcome::Victory);
        raise(world, doer, Event::Victory);
    }
    Some(())
}

/// A gate falls once the next task lies beyond it. The road always runs east.
fn open_gates(world: &mut World) -> Option<()> {
    let expedition = Expedition::of(world)?;
    let next = expedition.task().map_or(f32::INFINITY, |task| task.at.x);
    let (fallen, standing): (Vec<Id>, _) =
        expedition.gate.iter().partition(|piece| world.position(**piece).is_none_or(|at| at.x < next));
    for piece in fallen {
        raise(world, piece, Event::Effect { effect: Effect::Shatter });
        lifecycle::remove(world, piece);
    }
    Expedition::change(world, |expedition| expedition.gate = standing)
}

/// So that there are always kits enough, however much of the road has been trampled. Those that lie about do not
/// count, since nothing points to them until the player has run out, far down the road. The camp's own kits do lie on the
/// ground, to teach picking up.
fn kits_short(world: &World, player: Id) -> usize {
    let held = inventory::count_of(world, player, Kind::LanternPostKit) as usize;
    let has_set_out = Expedition::of(world).is_some_and(|expedition| expedition.lit > 1);
    match road::gaps(world).len() {
        gaps @ 1.. if has_set_out => (gaps + SPARE_KITS).saturating_sub(held),
        _ => 0,
    }
}

/// Supplies go into the tray, since one who follows the arrow walks away from whatever falls. Weapons are a choice.
fn pay(world: &mut World, player: Id, reward: &[Kind]) {
    let Some(at) = world.position(player).filter(|_| !reward.is_empty()) else { return };
    raise(world, player, Event::Effect { effect: Effect::Reward });
    for &kind in reward {
        let item = lifecycle::spawn(world, kind, at);
        loot::fling(world, item, player);
        if !matches!(world.read(item), Some(Equippable(WornSlot::Hand))) {
            inventory::pick_up(world, player, item);
        }
    }
}
