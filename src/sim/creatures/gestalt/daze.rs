//! A flare holds a spirit still, and draws more of them.

use bevy::prelude::*;

use super::GestaltTuning;
use super::spawner::Spawner;
use crate::sim::core::graph::StateName::{Dazed, Death, Dissolve, Idle, Petrified, Spawned};
use crate::sim::core::graph::{self, Graph, Reaction, State, cue};
use crate::sim::core::{Access, Effect, Event, EventKind, Id, Tags, locomotion};

impl Graph {
    #[rustfmt::skip]
    pub fn with_daze(self) -> Self {
        self.and([
            State::new(Dazed).tags(Tags::BUSY).mindless().then(Idle)
                .lasts_for(|world, id| Some(world.tuning::<GestaltTuning>(id).dazed_for.ticks()))
                .on_enter(locomotion::stop).on_enter(draw_others)
                .at(0, cue(Effect::Dazed)),
        ])
        .on(EventKind::Dazzled, hold)
    }
}

/// One that has melted away, or is in a cage's grip, is past holding.
fn hold(world: &mut World, id: Id, _: &Event) -> Reaction {
    let is_going = matches!(graph::state_of(world, id), Some(Spawned | Dissolve | Death | Petrified));
    Reaction::unless(is_going || world.is(id, Tags::HIDDEN | Tags::NOINTERRUPT), Dazed)
}

/// Brings the spawner's next round forward.
fn draw_others(world: &mut World, _: Id) {
    let now = world.now();
    if let Some(due) = &mut world.resource_mut::<Spawner>().next_round {
        *due = now;
    }
}
