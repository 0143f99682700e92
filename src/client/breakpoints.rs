//! What time is to stop for. The inspector sets them, and `driver` asks after every tick.

use bevy::prelude::*;

use crate::history::Journal;
use crate::sim::core::graph::StateName;
use crate::sim::core::trace::{Attempt, Entry, Note};
use crate::sim::core::{Event, EventKind, Id, Kind, Ticks};

pub fn plugin(app: &mut App) {
    app.init_resource::<Breakpoints>();
}

#[derive(Resource, Default)]
pub struct Breakpoints {
    pub all: Vec<Breakpoint>,
    /// What time has just stopped for, until the inspector has shown it.
    pub hit: Option<Entry>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Breakpoint {
    pub subject: Subject,
    pub happening: Happening,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Subject {
    Thing(Id),
    Any(Kind),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Happening {
    Event(EventKind),
    State(StateName),
    /// With the behaviour's label.
    Decision(&'static str),
    Blow,
    Refusal(Attempt),
    HealthUnder(f32),
}

impl Happening {
    /// The same as a line of the log, whatever its numbers.
    pub fn like(note: &Note) -> Self {
        match note {
            Note::Event(event) => Self::Event(event.into()),
            Note::Transition { to, .. } => Self::State(*to),
            Note::Decision { behaviour, .. } => Self::Decision(behaviour),
            Note::Choice(choice) => Self::Decision(choice.course),
            Note::Blow { .. } => Self::Blow,
            Note::Refused { attempt, .. } => Self::Refusal(*attempt),
        }
    }
}

impl Breakpoint {
    fn is_hit_by(&self, entry: &Entry) -> bool {
        [Subject::Thing(entry.id), Subject::Any(entry.kind)].contains(&self.subject)
            && match (self.happening, &entry.note) {
                (Happening::HealthUnder(limit), Note::Event(Event::HealthDelta { old, new })) => {
                    *new < limit && limit <= *old
                }
                (wanted, note) => wanted == Happening::like(note),
            }
    }
}

impl Breakpoints {
    /// Adds one, or removes it if it is there.
    pub fn toggle(&mut self, breakpoint: Breakpoint) {
        match self.all.iter().position(|other| *other == breakpoint) {
            Some(place) => _ = self.all.remove(place),
            None => self.all.push(breakpoint),
        }
    }

    /// The first thing that happened on a tick and is waited for.
    pub fn first_hit(&self, journal: &Journal, tick: Ticks) -> Option<Entry> {
        let first = journal.count_until(tick.checked_sub(1).filter(|_| !self.all.is_empty())?);
        let mut entries = journal.entries.range(first..journal.count_until(tick));
        entries.find(|entry| self.all.iter().any(|breakpoint| breakpoint.is_hit_by(entry))).cloned()
    }
}
