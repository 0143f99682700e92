//! Raising an event, and listening for one.

use bevy::prelude::*;
use strum::EnumCount;

use super::{Event, EventKind};
use crate::sim::core::trace::{self, Note, Origin};
use crate::sim::core::{Access, Id, Ticks, graph};
use crate::sim::kinds::Kind;

pub fn plugin(app: &mut App) {
    app.add_message::<Cue>().insert_resource(Listeners(vec![Vec::new(); EventKind::COUNT]));
}

/// An event as the world outside the simulation learns of it. Rules never read these.
#[derive(Message, Debug, Clone, Copy)]
pub struct Cue {
    pub tick: Ticks,
    pub id: Id,
    pub kind: Kind,
    pub at: Option<Vec2>,
    pub event: Event,
}

type Listener = fn(&mut World, Id, &Event);

/// Observers would do, but their order is unspecified. These run in the order of registration.
#[derive(Resource)]
struct Listeners(Vec<Vec<Listener>>);

pub trait Listen {
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self;
}

impl Listen for App {
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self {
        self.world_mut().resource_mut::<Listeners>().0[to as usize].push(listener);
        self
    }
}

pub fn raise(world: &mut World, id: Id, event: Event) {
    announce(world, id, event);
    graph::enqueue(world, id, event);
}

/// Tells everyone but the state graph.
pub fn announce(world: &mut World, id: Id, event: Event) {
    let Some(kind) = world.kind(id) else { return };
    world.write_message(Cue { tick: world.now(), id, kind, at: world.whereabouts(id), event });
    if !event.is_routine() {
        trace::note(world, id, |_| Note::Event(event));
    }
    let mut next = 0;
    while let Some(&listener) = world.resource::<Listeners>().0[EventKind::from(event) as usize].get(next) {
        trace::during(world, Origin::Listener(id, event.into()), |world| listener(world, id, &event));
        next += 1;
    }
}
