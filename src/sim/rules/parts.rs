//! Creatures made of several things: a whole, which owns the health, and its parts, which pass their wounds to it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::replication::{Audience, Companions};
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Listen, RegisterState, Saved, Sent, Tags, Turn, lifecycle, overlay,
};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_component::<Part>(Saved("part"), Sent::to_all().with_companions())
        .state_component::<Parts>(Saved("parts"), Sent::to_all().with_companions())
        .state_component::<StandsFor>(Saved("stands_for"), Sent::to_all())
        .listen_in(Turn::Parts, EventKind::Removed, part_company)
        .listen_in(Turn::Parts, EventKind::Death, die_together);
}

/// A save leaves it out, and its whole makes it again.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Part {
    pub whole: Id,
}

impl Companions for Part {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        vec![self.whole]
    }
}

/// What goes when it goes.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Parts(pub Vec<Id>);

impl Companions for Parts {
    fn companions(&self, _: EntityRef, _: Audience) -> Vec<Id> {
        self.0.clone()
    }
}

/// It can be seen but not struck, and a click on it means this other thing.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct StandsFor(pub Id);

pub fn spawn(world: &mut World, whole: Id, kind: Kind, at: Vec2) -> Id {
    let id = lifecycle::spawn_with(world, kind, overlay::for_a_part(world, whole), at);
    world.attach(id, Part { whole });
    world.change(whole, |parts: &mut Parts| parts.0.push(id));
    id
}

pub fn of(world: &World, whole: Id) -> Vec<Id> {
    world.read::<Parts>(whole).map_or(Vec::new(), |parts| parts.0.clone())
}

/// `None` for what is whole itself, and for a part that has outlived its whole.
pub fn whole_of(world: &World, id: Id) -> Option<Id> {
    world.read::<Part>(id).map(|part| part.whole).filter(|whole| world.has::<Parts>(*whole))
}

/// Its whole if it is a part, and else itself.
pub fn whole_or_self(world: &World, id: Id) -> Id {
    whole_of(world, id).unwrap_or(id)
}

pub fn meant_by_a_click(world: &World, id: Id) -> Id {
    world.read::<StandsFor>(id).map_or(id, |other| other.0)
}

/// Lets its parts outlive it, and returns them.
pub fn abandon(world: &mut World, whole: Id) -> Vec<Id> {
    world.write::<Parts>(whole).map_or(Vec::new(), |parts| std::mem::take(&mut parts.0))
}

fn part_company(world: &mut World, id: Id, _: &Event) {
    if let Some(whole) = whole_of(world, id) {
        world.change(whole, |parts: &mut Parts| parts.0.retain(|part| *part != id));
    }
    let parts = abandon(world, id);
    // Without it they find no whole, and so do not try to take it with them in turn.
    world.detach::<Parts>(id);
    for part in parts {
        lifecycle::remove(world, part);
    }
}

/// Only an edit can take a part's own health.
fn die_together(world: &mut World, id: Id, _: &Event) {
    if let Some(whole) = whole_of(world, id).filter(|_| health::is_dead(world, id)) {
        health::kill(world, whole);
    }
}

/// The boss that it is, or is a part of.
pub fn giant_of(world: &World, id: Id) -> Option<Id> {
    whole_of(world, id).or(world.is(id, Tags::EPIC).then_some(id))
}
