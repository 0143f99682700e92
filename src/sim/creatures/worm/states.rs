//! The worm's state graph.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::{fit_body, lure};
use crate::sim::core::Effect::{WormBite, WormChew, WormDeath, WormDirt, WormEmerge, WormHurt, WormRetract};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, cue, tag};
use crate::sim::core::{Access, Action, Effect, Event, EventKind, Hook, Id, Tags, Ticks, lifecycle, locomotion};
use crate::sim::rules::actions::{interrupt, perform};
use crate::sim::rules::combat::{attack, cries};
use crate::sim::rules::common;
use crate::sim::rules::statuses::{self, fire};

pub const BITE_TICK: Ticks = 25;

const UNDERGROUND: Tags = Tags::INVISIBLE.union(Tags::NOELECTROCUTE);
const MOUND: Tags = UNDERGROUND.union(Tags::DIRT);
const BAIT: Tags = UNDERGROUND.union(Tags::LURE).union(Tags::PICKABLE);

pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| graph(|_, _| {}));

/// The lantern worm's: the earth puts its fire out, and keeps it from catching.
pub static WOODEN_GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let dive = |world: &mut World, id| {
        fire::extinguish(world, id);
        tag(Tags::FIREIMMUNE)(world, id);
    };
    graph(dive).on_every_entry(|world, id| {
        if world.is(id, Tags::INVISIBLE) {
            tag(Tags::FIREIMMUNE)(world, id);
        }
    })
});

#[rustfmt::skip]
fn graph(dive: Hook) -> Graph {
    Graph::new([
        State::new(Idle).tags(MOUND | Tags::IDLE),
        State::new(Settle).tags(MOUND | Tags::IDLE).lasts(10).then(Idle),
        State::new(WalkStart).tags(MOUND | Tags::MOVING | Tags::CANROTATE).lasts(8).then(Walk),
        State::new(Walk).tags(MOUND | Tags::MOVING | Tags::CANROTATE).loops(10)
            .at(0, cue(WormDirt)),
        State::new(WalkStop).tags(MOUND | Tags::CANROTATE).lasts(8).then(Settle),

        State::new(Grab).tags(Tags::BUSY).lasts(42).then(Idle)
            .on_exit(interrupt)
            .at(0, cue(WormEmerge))
            .at(10, tag(Tags::NOHIT))
            .at(15, cue(WormBite)).at(15, perform)
            .at(19, tag(Tags::NOELECTROCUTE))
            .at(20, dive)
            .at(23, cue(WormRetract)),
        State::new(Eat).lasts(95).then(Idle)
            .on_exit(interrupt)
            .at(0, cue(WormEmerge))
            .at(20, cue(WormChew)).at(30, cue(WormChew)).at(40, cue(WormChew))
            .at(60, tag(Tags::NOHIT)).at(60, perform)
            .at(65, tag(Tags::NOELECTROCUTE))
            .at(66, dive)
            .at(75, cue(WormRetract)),
        State::new(Taunt).tags(Tags::TAUNTING).lasts(52).then(Idle)
            .on_enter(cries::rest_voice)
            .at(0, cue(WormEmerge))
            .at(20, tag(Tags::NOHIT))
            .at(26, tag(Tags::NOELECTROCUTE))
            .at(27, dive)
            .at(30, cue(WormRetract)),

        State::new(WindUp).tags(UNDERGROUND | Tags::CANROTATE).lasts(10).then(Attack)
            .on(EventKind::DoAttack, |_, _, _| Reaction::Consume)
            .on(EventKind::BattleCry, |_, _, _| Reaction::Consume)
            .at(0, cue(Effect::LureStir)),
        State::new(Attack).tags(Tags::ATTACK | Tags::NOHIT).lasts(60).then(Idle)
            .on_enter(attack::start)
            .at(0, cue(WormEmerge))
            .at(BITE_TICK, cue(WormBite)).at(BITE_TICK, attack::land)
            .at(35, tag(Tags::NOELECTROCUTE))
            .at(36, dive)
            .at(40, cue(WormRetract)),
        State::new(Hit).tags(Tags::BUSY | Tags::HIT).lasts(40).then(Idle)
            .at(1, cue(WormHurt))
            .at(15, tag(Tags::NOELECTROCUTE))
            .at(16, dive)
            .at(20, cue(WormRetract)),

        State::new(Dazed).tags(Tags::BUSY).lasts(75).then(Idle)
            .on_enter(locomotion::stop)
            .at(0, cue(WormEmerge)).at(0, cue(Effect::Dazed))
            .at(61, tag(Tags::NOELECTROCUTE)).at(61, dive).at(61, cue(WormRetract)),

        State::new(LureRise).tags(BAIT).lasts(30).then(Lure)
            .on_enter(locomotion::stop)
            .at(1, cue(Effect::LureRise)),
        State::new(Lure).tags(BAIT).lasts_for(lure::roll_patience).then(LureSink)
            .on_exit(lure::stamp_time),
        State::new(LureSink).tags(BAIT).lasts(20).then(Settle)
            .at(1, cue(Effect::LureSink)),

        State::new(Death).tags(Tags::BUSY).ignores_all().lasts(90)
            .on_enter(common::die)
            .at(1, cue(WormDeath)).at(1, cue(WormRetract))
            .at(32, dive)
            .on_timeout(lifecycle::remove),
    ])
    .with_cold_and_shock(12)
    .with_sleep()
    .with_falling()
    .on_every_entry(fit_body)
    .on_every_entry(lure::fit_light)
    .actions(|_, _, action| Some(if matches!(action, Action::Eat(_)) { Eat } else { Grab }))
    .on(EventKind::Locomote, common::start_or_stop_walking)
    .on(EventKind::DoAttack, start_attack)
    .on(EventKind::BattleCry, taunt)
    .on(EventKind::Attacked, flinch)
    .on(EventKind::Dazzled, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), Dazed))
    .on(EventKind::DoLure, |_, _, _| Reaction::Go(LureRise))
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
}

fn start_attack(world: &mut World, id: Id, _: &Event) -> Reaction {
    match world.tags(id) {
        tags if tags.intersects(Tags::BUSY | Tags::ATTACK) => Reaction::Pass,
        tags if tags.contains(Tags::LURE) => Reaction::Go(WindUp),
        _ => Reaction::Go(Attack),
    }
}

fn taunt(world: &mut World, id: Id, _: &Event) -> Reaction {
    if world.is(id, Tags::BUSY | Tags::ATTACK) { Reaction::Pass } else { Reaction::Go(Taunt) }
}

fn flinch(world: &mut World, id: Id, event: &Event) -> Reaction {
    let usual =
        if world.is(id, Tags::INVISIBLE | Tags::BUSY | Tags::NOHIT) { Reaction::Pass } else { Reaction::Go(Hit) };
    statuses::react_to_hit(world, id, event).unwrap_or(usual)
}
