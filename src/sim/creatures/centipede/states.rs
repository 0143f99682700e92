//! The state graph that heads and torsos share.

use std::sync::LazyLock;

use bevy::prelude::*;

use super::piece::spread;
use super::spine::{self, FORMING};
use super::{ending, feeding, flip, shying};
use crate::sim::core::Effect::{CentipedeDeath, CentipedeFlip, CentipedeGrow, CentipedeRight, CentipedeStep};
use crate::sim::core::graph::StateName::*;
use crate::sim::core::graph::{Graph, Reaction, State, cue};
use crate::sim::core::{Access, Effect, EventKind, Id, Tags, Ticks, locomotion};
use crate::sim::rules::combat::flinch;
use crate::sim::rules::common;

/// How long it takes to roll over, and to right itself.
pub const ROLL: Ticks = 20;
pub const RIGHTING: Ticks = 30;

#[rustfmt::skip]
pub static GRAPH: LazyLock<Graph> = LazyLock::new(|| {
    let struggling = |name, ticks| State::new(name).tags(Tags::BUSY | Tags::STRUGGLING).lasts(ticks);
    let step = cue_at_the_lead(CentipedeStep);
    Graph::new([
        State::new(Idle).tags(Tags::IDLE | Tags::CANROTATE),
        State::new(WalkStart).tags(Tags::MOVING | Tags::CANROTATE).lasts(6).then(Walk),
        State::new(Walk).tags(Tags::MOVING | Tags::CANROTATE).loops(32)
            .at(1, step).at(17, step).at(19, step),
        State::new(WalkStop).tags(Tags::CANROTATE).lasts(6).then(Idle),

        State::new(Eat).tags(Tags::BUSY).lasts(45).then(Idle)
            .on_enter(spread)
            .at(30, feeding::take_meal)
            .on_exit(feeding::drop_meal),
        State::new(Hit).tags(Tags::BUSY | Tags::HIT).lasts(12).then(Idle),
        State::new(Grow).tags(Tags::BUSY | Tags::NOINTERRUPT | Tags::FORMING).lasts(FORMING).then(Idle)
            .at(0, cue(CentipedeGrow)),

        struggling(StrugglePre, ROLL).then(StruggleLoop)
            .on_enter(locomotion::stop)
            .on_enter(spread)
            .at(ROLL - 4, cue_at_the_lead(CentipedeFlip)),
        struggling(StruggleLoop, 4 * 45).then(StrugglePst),
        struggling(StrugglePst, RIGHTING).then(Idle)
            .at(0, cue_at_the_lead(CentipedeRight)),

        State::new(Death).tags(Tags::BUSY | Tags::DEAD).ignores_all()
            .on_enter(ending::die)
            .on_enter(spread)
            .at(0, cue_at_the_lead(CentipedeDeath)),
    ])
    .on_every_entry(flip::fit_hides)
    .on(EventKind::Locomote, common::start_or_stop_walking)
    .on(EventKind::Attacked, flinch::flinch)
    .on(EventKind::Dazzled, shying::shy)
    .on(EventKind::GrowSegment, |world, id, _| Reaction::unless(world.is(id, Tags::BUSY), Grow))
    .on(EventKind::StartStruggle, |world, id, _| Reaction::unless(world.is(id, Tags::STRUGGLING), StrugglePre))
    .on(EventKind::Death, |_, _, _| Reaction::Go(Death))
});

/// Twenty pieces that each made the sound would drown everything else.
fn cue_at_the_lead(effect: Effect) -> impl Fn(&mut World, Id) + Copy {
    move |world, id| {
        if spine::lead_of(world, id) == Some(id) {
            cue(effect)(world, id);
        }
    }
}
