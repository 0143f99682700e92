//! The reasons behind what happens, for whoever asks why. It is no part of the state, and no rule reads it.

use bevy::prelude::*;

use super::graph::{Cause, StateName};
use super::timers::Timer;
use super::{Access, Event, EventKind, Id, Kind, Refusal, Ticks};
use crate::sim::core::damage::DamageLedger;

pub fn plugin(app: &mut App) {
    app.init_resource::<Trace>();
}

#[derive(Resource, Default)]
pub struct Trace {
    /// While it is off, nothing is noted.
    pub is_on: bool,
    pub entries: Vec<Entry>,
    origin: Origin,
}

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "client"), expect(dead_code, reason = "only the inspector reads all of it"))]
pub struct Entry {
    pub tick: Ticks,
    pub id: Id,
    pub kind: Kind,
    pub origin: Origin,
    pub note: Note,
}

/// What was running when something was noted.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Origin {
    /// One of the systems that run every tick.
    #[default]
    Rules,
    Edit,
    Timer(Id, Timer),
    /// With the behaviour's label.
    Brain(Id, &'static str),
    /// With the state's age.
    State(Id, StateName, Ticks),
    Listener(Id, EventKind),
}

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "client"), expect(dead_code, reason = "only the inspector reads all of it"))]
pub enum Note {
    Event(Event),
    Transition {
        from: Option<StateName>,
        to: StateName,
        cause: Cause,
    },
    /// Its brain has turned to another behaviour. `reasons` has a line for each node that was asked.
    Decision {
        behaviour: &'static str,
        reasons: String,
    },
    /// A rule of its own has chosen one of several courses.
    Choice(Box<Choice>),
    /// `lost` is `None` for a blow that was blocked.
    Blow {
        by: Option<Id>,
        ledger: DamageLedger,
        lost: Option<f32>,
        left: f32,
        passed_to: Option<Id>,
    },
    Refused {
        attempt: Attempt,
        other: Id,
        refusal: Refusal,
    },
}

#[derive(Debug, Clone)]
#[cfg_attr(not(feature = "client"), expect(dead_code, reason = "only the inspector reads all of it"))]
pub struct Choice {
    /// It follows the words "chooses to".
    pub course: &'static str,
    /// A line for each thing that it weighed.
    pub reasons: String,
    /// The places that it tried, in order, each with why it was refused if it was.
    pub points: Vec<(Vec2, Option<&'static str>)>,
}

#[derive(strum::Display, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[strum(serialize_all = "lowercase")]
pub enum Attempt {
    Target,
    Attack,
    Hit,
}

pub fn is_on(world: &World) -> bool {
    world.resource::<Trace>().is_on
}

pub fn note(world: &mut World, id: Id, note: impl FnOnce(&World) -> Note) {
    let Some(kind) = is_on(world).then(|| world.kind(id)).flatten() else { return };
    let entry = Entry { tick: world.now(), id, kind, origin: world.resource::<Trace>().origin, note: note(world) };
    world.resource_mut::<Trace>().entries.push(entry);
}

/// Notes a choice that no place was tried for.
pub fn explain(world: &mut World, id: Id, course: &'static str, reasons: impl FnOnce(&World) -> String) {
    note(world, id, |world| Note::Choice(Box::new(Choice { course, reasons: reasons(world), points: Vec::new() })));
}

/// Passes a verdict on, and notes it if it is a refusal.
pub fn allows(world: &mut World, id: Id, attempt: Attempt, other: Id, verdict: Result<(), Refusal>) -> bool {
    verdict.map_err(|refusal| note(world, id, |_| Note::Refused { attempt, other, refusal })).is_ok()
}

/// Names what is running from now on, and returns what was.
pub(super) fn set_origin(world: &mut World, origin: Origin) -> Origin {
    std::mem::replace(&mut world.resource_mut::<Trace>().origin, origin)
}

/// Whatever `work` notes is put down to `origin`.
#[inline]
pub fn during<T>(world: &mut World, origin: Origin, work: impl FnOnce(&mut World) -> T) -> T {
    let outer = is_on(world).then(|| set_origin(world, origin));
    let outcome = work(world);
    if let Some(outer) = outer {
        set_origin(world, outer);
    }
    outcome
}
