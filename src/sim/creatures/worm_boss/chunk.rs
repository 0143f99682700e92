//! A chunk is one arch: a start mound, an end mound, and the segments between. Arches never move.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::flow::Segment;
use crate::sim::core::{
    Access, Event, EventKind, Id, Kind, Listen, RegisterState, Saved, Sent, Ticks, Unit, lifecycle,
};
use crate::sim::rules::parts::{self, StandsFor};

pub fn plugin(app: &mut App) {
    app.state_component::<Arches>(Saved("arches"), Sent::to_all())
        .state_component::<InChunk>(Saved("in_chunk"), Sent::to_all())
        .listen(EventKind::Removed, lose_piece)
        .listen(EventKind::Teleported, follow_mound);
}

/// Ease is counted in sixtieths, and a segment gains that much progress a tick.
pub const FULL_EASE: u32 = 60;
/// The progress that takes a segment from mound to mound: one second's at full ease.
pub const CROSSING: u32 = 30 * FULL_EASE;

/// The worm's body.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Arches {
    /// The oldest first.
    pub chunks: Vec<Chunk>,
    /// Where it will surface next, from the dive until the warning.
    #[reflect(@Unit::Distance)]
    pub next: Option<Vec2>,
    /// The chunks so far, which numbers the next.
    #[reflect(@Unit::Count)]
    made: u32,
}

#[derive(Reflect, Serialize, Deserialize, strum::Display, Debug, Clone, Copy, PartialEq, Default)]
#[strum(serialize_all = "snake_case")]
pub enum Flow {
    #[default]
    Emerge,
    Moving,
    Idle,
    TransitionToSegmented,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub enum Drain {
    #[default]
    No,
    /// Its next launch is its last.
    Due,
    Spent,
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Chunk {
    #[reflect(@Unit::Number)]
    pub number: u32,
    pub flow: Flow,
    pub drain: Drain,
    #[reflect(@Unit::Distance)]
    pub start: Vec2,
    #[reflect(@Unit::Distance)]
    pub end: Option<Vec2>,
    pub start_mound: Option<Id>,
    pub end_mound: Option<Id>,
    pub head: Option<Id>,
    pub tail: Option<Id>,
    /// The nearest to the end first.
    pub segments: Vec<Id>,
    /// Out of [`FULL_EASE`].
    #[reflect(@Unit::Points)]
    pub ease: u32,
    /// The progress that its first segment would have by now.
    #[reflect(@Unit::Points)]
    pub travelled: u32,
    /// The tick on which one of its mounds was last hit.
    #[reflect(@Unit::Tick)]
    pub struck: Option<Ticks>,
    /// The progress still to be made before its next launch.
    #[reflect(@Unit::Points)]
    pub(super) gap: u32,
    /// The segments so far.
    #[reflect(@Unit::Count)]
    pub(super) launched: u32,
}

impl Chunk {
    pub fn is_occupied(&self) -> bool {
        self.head.is_some() || self.tail.is_some()
    }

    pub fn has_live_thorns(&self) -> bool {
        self.flow != Flow::Emerge && !self.is_occupied() && self.ease >= FULL_EASE / 2
    }

    pub fn is_draining(&self) -> bool {
        self.drain != Drain::No
    }

    /// The mound that a click on any of its other pieces means.
    fn hit_box(&self) -> Option<Id> {
        self.end_mound.or(self.start_mound)
    }

    fn landmarks(&self) -> [Option<Id>; 4] {
        [self.start_mound, self.end_mound, self.head, self.tail]
    }
}

/// Names a chunk. As a component, it is the chunk that a piece belongs to, which may since have been dropped.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
pub struct InChunk {
    pub worm: Id,
    #[reflect(@Unit::Number)]
    pub number: u32,
}

impl InChunk {
    pub fn of(world: &World, piece: Id) -> Option<Self> {
        world.read(piece).copied()
    }

    pub fn get(self, world: &World) -> Option<&Chunk> {
        world.read::<Arches>(self.worm)?.chunks.iter().find(|chunk| chunk.number == self.number)
    }

    /// Whether this is a piece of an arch that is running at speed.
    pub fn is_thorny(world: &World, piece: Id) -> bool {
        Self::of(world, piece).and_then(|link| link.get(world)).is_some_and(Chunk::has_live_thorns)
    }

    pub fn change<T>(self, world: &mut World, change: impl FnOnce(&mut Chunk) -> T) -> Option<T> {
        world.write::<Arches>(self.worm)?.chunks.iter_mut().find(|chunk| chunk.number == self.number).map(change)
    }

    pub(super) fn spawn(self, world: &mut World, kind: Kind, at: Vec2) -> Id {
        let id = parts::spawn(world, self.worm, kind, at);
        world.attach(id, self);
        if let Some(mound) = self.get(world).and_then(Chunk::hit_box).filter(|_| kind != Kind::WormBossDirt) {
            world.attach(id, StandsFor(mound));
        }
        id
    }

    pub(super) fn clear_segments(self, world: &mut World) {
        for segment in self.change(world, |chunk| std::mem::take(&mut chunk.segments)).unwrap_or_default() {
            lifecycle::remove(world, segment);
        }
    }

    /// Takes it off the worm. Its pieces stay, and must see themselves out.
    pub(super) fn drop(self, world: &mut World) {
        world.change(self.worm, |arches: &mut Arches| arches.chunks.retain(|chunk| chunk.number != self.number));
    }
}

pub fn add(world: &mut World, worm: Id, start: Vec2) -> Option<InChunk> {
    let arches = world.write::<Arches>(worm)?;
    (arches.made, arches.next) = (arches.made + 1, None);
    arches.chunks.push(Chunk { number: arches.made, start, ease: FULL_EASE, ..default() });
    let link = InChunk { worm, number: arches.made };
    lifecycle::carry(world, worm, start);
    Some(link)
}

/// The oldest first.
pub(super) fn all(world: &World, worm: Id) -> Vec<InChunk> {
    list(world, worm).iter().map(|chunk| InChunk { worm, number: chunk.number }).collect()
}

pub(super) fn list(world: &World, worm: Id) -> &[Chunk] {
    world.read::<Arches>(worm).map_or(&[], |arches| &arches.chunks)
}

pub(super) fn head_of(world: &World, worm: Id) -> Option<Id> {
    list(world, worm).last()?.head
}

pub(super) fn tail_of(world: &World, worm: Id) -> Option<Id> {
    list(world, worm).first()?.tail
}

/// The rules unhook a piece before they remove it, so this is an edit. A worm can do without a segment, and no more.
fn lose_piece(world: &mut World, id: Id, _: &Event) {
    let Some(link) = InChunk::of(world, id).filter(|_| parts::whole_of(world, id).is_some()) else { return };
    if world.has::<Segment>(id) {
        link.change(world, |chunk| chunk.segments.retain(|segment| *segment != id));
    } else if link.get(world).is_some_and(|chunk| chunk.landmarks().contains(&Some(id))) {
        link.drop(world);
        // The piece is on its way out already, and must not be removed twice.
        world.change(link.worm, |parts: &mut parts::Parts| parts.0.retain(|part| *part != id));
        lifecycle::remove(world, link.worm);
    }
}

/// An arch goes where its mound is put, with whatever stands in it.
fn follow_mound(world: &mut World, id: Id, event: &Event) {
    let (&Event::Teleported { to }, Some(link)) = (event, InChunk::of(world, id)) else { return };
    let occupant = link.change(world, |chunk| match Some(id) {
        mound if mound == chunk.start_mound => {
            chunk.start = to;
            chunk.head
        }
        mound if mound == chunk.end_mound => {
            chunk.end = Some(to);
            chunk.tail
        }
        _ => None,
    });
    if let Some(occupant) = occupant.flatten() {
        lifecycle::carry(world, occupant, to);
    }
}
