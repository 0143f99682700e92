//! The invaders' state graph.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::{glob, roaming};
use crate::sim::core::Effect::{GestaltMelt, GestaltTrail, InvaderEmerge, InvaderSwing, Petrify, ShardShatter};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, InState, Reaction, State, cue, untag};
use crate::sim::core::{Access, Event, EventKind, Id, Kind, Secs, Tags, Ticks, lifecycle, locomotion};
use crate::sim::creatures::gestalt::family::{self, MELTING};
use crate::sim::rules::combat::warnings::ComingBlow;
use crate::sim::rules::combat::{Combat, Fighter, attack};
use crate::sim::rules::items::loot::{self, Loot};
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::{common, statuses};

const SWING_LANDS: Ticks = 30;
const STRIKING: Tags = Tags::BUSY.union(Tags::ATTACK);

#[rustfmt::skip]
pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    Graph::new(family::walking_states(|world, id| cue(GestaltTrail)(world, id))).and([
        State::new(Emerge).tags(MELTING).lasts(20).then(Idle)
            .at(0, cue(InvaderEmerge)),
        State::new(Swing).tags(STRIKING).lasts(40).then(Idle)
            .on_enter(attack::start).on_enter(hurry_at_a_wall)
            .at(27, cue(InvaderSwing))
            .at(SWING_LANDS, attack::land).at(SWING_LANDS, untag(STRIKING)),
        State::new(Chop).tags(Tags::BUSY).lasts(60).then(Idle)
            .at(27, cue(InvaderSwing))
            .at(SWING_LANDS, roaming::strike_the_post),
        State::new(Hit).tags(Tags::BUSY | Tags::HIT).lasts(10).then(Idle),
        State::new(Spit).tags(STRIKING).lasts(36).then(Idle)
            .at(24, glob::spit),
        State::new(Petrified).tags(Tags::BUSY | Tags::NOATTACK).mindless().lasts(60)
            .on_enter(locomotion::stop)
            .at(0, cue(Petrify))
            .on_timeout(cue(ShardShatter)).on_timeout(shatter),
        State::new(Death).tags(Tags::BUSY | Tags::NOATTACK).ignores_all().lasts(20)
            .on_enter(common::die)
            .at(0, cue(GestaltMelt))
            .on_timeout(lifecycle::remove),
    ])
    .with_cold_and_shock(10)
    .with_sleep()
    .with_daze()
    .on(EventKind::Attacked, |world, id, event| statuses::react_to_hit(world, id, event).unwrap_or(Reaction::Pass))
    .on(EventKind::Locomote, family::locomote)
    .on(EventKind::DoAttack, start_swing)
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
});

pub(super) fn coming_blow(world: &World, id: Id) -> Option<ComingBlow> {
    let place = world.read::<InState>(id).filter(|it| it.name == Swing && world.kind(id) == Some(Kind::Invader))?;
    let reach = world.read::<Fighter>(id)?.hit_range + world.world_tuning::<PlayerTuning>().body.radius;
    Some(ComingBlow { reach, lands_in: place.tick_at(SWING_LANDS).checked_sub(world.now())? })
}

fn start_swing(world: &mut World, id: Id, event: &Event) -> Reaction {
    let (&Event::DoAttack { target }, false) = (event, world.is(id, Tags::BUSY)) else { return Reaction::Pass };
    attack::aim(world, id, target);
    Reaction::Go(Swing)
}

fn hurry_at_a_wall(world: &mut World, id: Id) {
    if world.read::<Combat>(id).and_then(|combat| combat.aside).is_some_and(|aside| world.is(aside, Tags::WALL)) {
        attack::cool_down(world, id, Secs(0.0));
    }
}

fn shatter(world: &mut World, id: Id) {
    world.attach(id, Loot::sure(&[(Kind::MoonGlass, 1)]));
    loot::drop_loot(world, id);
    lifecycle::remove(world, id);
}
