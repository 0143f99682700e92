//! The trap: once set, it springs on the first hostile to come near.

use std::sync::LazyLock;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::supplies::item;
use crate::sim::core::tuning::RegisterTuning;
use crate::sim::core::{Damage, Kind, Turn};
use crate::sim::rules::RegisterBlueprint;
use crate::sim::rules::combat::blow::Blow;

use crate::sim::core::graph::StateName::{Armed, Idle, Sprung};
use crate::sim::core::graph::{self, Cause, Graph, State};
use crate::sim::core::{Access, Event, EventKind, Id, Listen, Tags, grid, lifecycle, raise};
use crate::sim::rules::Blueprint;
use crate::sim::rules::blueprint::Deployment;
use crate::sim::rules::combat::{receiving, rules};

pub fn plugin(app: &mut App) {
    app.tuning_table::<TrapTuning>("trap").blueprint(Kind::Trap, &TRAP);
    app.listen_in(Turn::Items, EventKind::EnterLimbo, |world, id, _| {
        if world.is(id, Tags::TRAP) {
            graph::enter(world, id, Idle, Cause::Event(EventKind::EnterLimbo));
        }
    });
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct TrapTuning {
    pub range: f32,
    pub damage: f32,
}

pub const TRAP: Blueprint = Blueprint {
    tags: Tags::TRAP,
    tune: |world, id| item(world, id, 1),
    graph: Some(&GRAPH),
    deploy: Some(Deployment {
        clearance: 1.0,
        set_down: |world, id, at| {
            lifecycle::place(world, id, Some(at));
            graph::enter(world, id, Armed, Cause::Action);
        },
    }),
    ..Blueprint::new("Trap", "It bites once. Then I must take it up and set it again.")
};

static GRAPH: LazyLock<Graph> =
    LazyLock::new(|| Graph::new([State::new(Armed).loops(6).at(3, feel), State::new(Sprung), State::new(Idle)]));

fn feel(world: &mut World, id: Id) {
    let TrapTuning { range, damage } = world.tuning::<TrapTuning>(id);
    let is_prey = |other| world.is(other, Tags::HOSTILE) && rules::can_be_blasted(world, other);
    if let Some(victim) = world.position(id).and_then(|at| grid::nearest(world, at, range, is_prey)) {
        graph::enter(world, id, Sprung, Cause::Event(EventKind::Sprung));
        raise(world, id, Event::Sprung { victim });
        receiving::receive(world, victim, Blow::plain(Some(id), Damage::physical(damage), None));
    }
}
