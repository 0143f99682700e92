//! Being swallowed whole, carried, and spat out.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::graph::StateName::{Devoured, Idle};
use crate::sim::core::graph::{self, Cause, Graph, State};
use crate::sim::core::{
    Access, Event, EventKind, Id, Knock, RegisterState, Saved, Sent, Tags, Ticks, TileMap, lifecycle, locomotion,
    physics, raise,
};
use crate::sim::rules::combat::targets;
use crate::sim::rules::ground::arrivals;
use crate::sim::rules::riding;

pub fn plugin(app: &mut App) {
    app.state_component::<Inside>(Saved("inside"), Sent::to_all());
}

/// What has swallowed it.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Inside(pub Id);

/// Nothing takes the health of the devoured below this.
pub const HEALTH_FLOOR: f32 = 1.0;

impl Graph {
    pub fn with_devouring(self) -> Self {
        let tags = Tags::DEVOURED | Tags::INVISIBLE | Tags::NOATTACK | Tags::BUSY | Tags::NOINTERRUPT;
        let state = State::new(Devoured).tags(tags).mindless().on_enter(go_limp).each_tick(ride_along);
        self.and([state.on_exit(set_free)])
    }
}

pub fn can_be_devoured(world: &World, id: Id) -> bool {
    world.is(id, Tags::PLAYER | Tags::DEVOURABLE) && graph::graph_of(world, id).is_some_and(|graph| graph.has(Devoured))
}

pub fn devour(world: &mut World, id: Id, by: Id) {
    world.attach(id, Inside(by));
    graph::enter(world, id, Devoured, Cause::Event(EventKind::Devoured));
    raise(world, id, Event::Devoured { by });
}

pub fn devourer_of(world: &World, id: Id) -> Option<Id> {
    world.read::<Inside>(id).map(|inside| inside.0)
}

/// Sets it down `shift` from the knock's origin, a random way, and throws it clear.
pub fn spit_out(world: &mut World, id: Id, knock: Knock, shift: f32) {
    let beside = knock.from + world.dice().heading() * shift;
    lifecycle::place(world, id, Some(if world.resource::<TileMap>().is_land(beside) { beside } else { knock.from }));
    raise(world, id, Event::Spitout);
    graph::enter(world, id, Idle, Cause::Event(EventKind::Spitout));
    raise(world, id, Event::Knockback(knock));
}

fn go_limp(world: &mut World, id: Id) {
    locomotion::stop(world, id);
    targets::drop_target(world, id);
    riding::dismount(world, id);
    physics::rebuild(world, id);
}

fn set_free(world: &mut World, id: Id) {
    world.detach::<Inside>(id);
    arrivals::put_ashore(world, id);
    physics::rebuild(world, id);
}

fn ride_along(world: &mut World, id: Id, _: Ticks) {
    match devourer_of(world, id).and_then(|devourer| world.position(devourer)) {
        Some(at) => lifecycle::carry(world, id, at),
        None => graph::enter(world, id, Idle, Cause::Event(EventKind::Removed)),
    }
}
