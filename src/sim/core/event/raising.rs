//! Raising an event, and listening for one.

use std::panic::Location;
use std::path::Path;

use bevy::prelude::*;
use strum::EnumCount;

use super::{Event, EventKind};
use crate::sim::core::trace::{self, Note, Origin};
use crate::sim::core::{Access, Id, Kind, Overlaid, Position, Symbol, Ticks, graph};

pub fn plugin(app: &mut App) {
    app.add_message::<Cue>().insert_resource(Listeners(vec![Vec::new(); EventKind::COUNT]));
}

/// An event as the world outside the simulation learns of it. Rules never read these.
#[derive(Message, Debug, Clone, Copy)]
pub struct Cue {
    pub tick: Ticks,
    pub id: Id,
    pub kind: Kind,
    pub variant: Option<Symbol>,
    pub at: Option<Vec2>,
    pub event: Event,
}

type Listener = fn(&mut World, Id, &Event);

/// When a listener hears an event, among the others that listen to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    Items,
    Targets,
    Allies,
    Statuses,
    Riding,
    /// What is joined to the thing.
    Parts,
    /// The rules of one kind, which see what the shared rules have made of the event.
    Own,
    /// Goals and tasks, which see how it all came out.
    Game,
}

/// Observers would do, but their order is unspecified. These run by their [`Turn`], and within one by where they are in
/// the source, so that the order of the plugins makes no difference.
#[derive(Resource)]
struct Listeners(Vec<Vec<Entry>>);

#[derive(Clone, Copy)]
struct Entry {
    rank: (Turn, &'static Path, u32),
    listener: Listener,
}

pub trait Listen {
    /// Listens in [`Turn::Own`].
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self;
    fn listen_in(&mut self, turn: Turn, to: EventKind, listener: Listener) -> &mut Self;
}

impl Listen for App {
    #[track_caller]
    fn listen(&mut self, to: EventKind, listener: Listener) -> &mut Self {
        self.listen_in(Turn::Own, to, listener)
    }

    #[track_caller]
    fn listen_in(&mut self, turn: Turn, to: EventKind, listener: Listener) -> &mut Self {
        let (caller, all) = (Location::caller(), self.world_mut().resource_mut::<Listeners>().into_inner());
        let (entries, rank) = (&mut all.0[to as usize], (turn, Path::new(caller.file()), caller.line()));
        entries.insert(entries.partition_point(|entry| entry.rank <= rank), Entry { rank, listener });
        self
    }
}

pub fn raise(world: &mut World, id: Id, event: Event) {
    announce(world, id, event);
    graph::enqueue(world, id, event);
}

/// Tells everyone but the state graph.
pub fn announce(world: &mut World, id: Id, event: Event) {
    let Some(thing) = world.entity_of(id).and_then(|entity| world.get_entity(entity).ok()) else { return };
    let Some(&kind) = thing.get::<Kind>() else { return };
    let variant = thing.get::<Overlaid>().and_then(|overlaid| overlaid.0.variant);
    let at = thing.get::<Position>().map(|at| at.0).or_else(|| world.whereabouts(id));
    world.write_message(Cue { tick: world.now(), id, kind, variant, at, event });
    if !event.is_routine() {
        trace::note(world, id, |_| Note::Event(event));
    }
    let mut next = 0;
    while let Some(&Entry { listener, .. }) = world.resource::<Listeners>().0[EventKind::from(event) as usize].get(next)
    {
        trace::during(world, Origin::Listener(id, event.into()), |world| listener(world, id, &event));
        next += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listeners_keep_their_order() {
        let world = crate::save::empty_world();
        let order = |event: EventKind| {
            let entries = world.resource::<Listeners>().0[event as usize].iter();
            entries.map(|entry| entry.rank.1.file_stem().unwrap().to_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(
            order(EventKind::Attacked),
            "targets allies sleep bond brain mod mod pup wounds wounds effects tally triggers"
        );
        assert_eq!(
            order(EventKind::Removed),
            "mod targets allies riding shackles parts ending cage chunk chain chain triggers"
        );
        assert_eq!(order(EventKind::Death), "riding parts ending tally tasks triggers");
        assert_eq!(order(EventKind::NewCombatTarget), "allies plain hunting triggers");
    }

    #[test]
    fn the_turn_outranks_the_order_of_registration() {
        let mut app = App::new();
        app.add_plugins(plugin).listen_in(Turn::Game, EventKind::Death, |_, _, _| {});
        app.listen(EventKind::Death, |_, _, _| {}).listen_in(Turn::Items, EventKind::Death, |_, _, _| {});
        let entries = &app.world().resource::<Listeners>().0[EventKind::Death as usize];
        assert_eq!(entries.iter().map(|entry| entry.rank.0).collect::<Vec<_>>(), [Turn::Items, Turn::Own, Turn::Game]);
    }
}
