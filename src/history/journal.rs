//! What happened lately and why, kept for the inspector's log, tracks and plots.

use std::collections::{BTreeMap, VecDeque};

use bevy::prelude::*;

use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::trace::{Attempt, Entry, Note, Trace};
use crate::sim::core::{Clock, Event, Id, Refusal, Ticks};
use crate::sim::rules::vitals::health::Health;
use crate::sim::rules::vitals::sanity::Sanity;

/// With their words, these come to under 25 MB.
const MOST_ENTRIES: usize = 60_000;

#[derive(Resource, Default)]
pub struct Journal {
    /// In the order in which they happened.
    pub entries: VecDeque<Entry>,
    pub states: BTreeMap<Id, Series<StateName>>,
    pub health: BTreeMap<Id, Series<f32>>,
    pub sanity: BTreeMap<Id, Series<f32>>,
    /// How long each tick took, in milliseconds.
    pub tick_time: Series<f32>,
    /// A creature asks again several times a second, and only a change of answer is news.
    refusals: BTreeMap<(Id, Attempt), (Id, Refusal)>,
}

/// A value over time: each tick on which it changed, and what to.
pub struct Series<T>(Vec<(Ticks, T)>);

impl<T> Default for Series<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy + PartialEq> Series<T> {
    #[cfg(feature = "client")]
    pub fn points(&self) -> &[(Ticks, T)] {
        &self.0
    }

    #[cfg(any(feature = "client", test))]
    pub fn at(&self, tick: Ticks) -> Option<T> {
        Some(self.0[..self.count_until(tick)].last()?.1)
    }

    pub(super) fn set(&mut self, tick: Ticks, value: T) {
        self.0.pop_if(|(last, _)| *last == tick);
        if self.0.last().is_none_or(|(_, last)| *last != value) {
            self.0.push((tick, value));
        }
    }

    fn count_until(&self, tick: Ticks) -> usize {
        self.0.partition_point(|(changed, _)| *changed <= tick)
    }

    /// Keeps enough to give its value from `first` to `last`, and returns whether that is anything.
    fn trim(&mut self, first: Ticks, last: Ticks) -> bool {
        self.0.truncate(self.count_until(last));
        self.0.drain(..self.count_until(first).saturating_sub(1));
        !self.0.is_empty()
    }
}

impl Journal {
    /// How many of the entries had been made by the end of a tick.
    pub fn count_until(&self, tick: Ticks) -> usize {
        self.entries.partition_point(|entry| entry.tick <= tick)
    }

    /// Forgets all outside a span of ticks, and what had left the world before it.
    pub(super) fn trim(&mut self, first: Ticks, last: Ticks) {
        self.entries.truncate(self.count_until(last));
        let stale = first.checked_sub(1).map_or(0, |before| self.count_until(before));
        for entry in self.entries.drain(..stale) {
            if matches!(entry.note, Note::Event(Event::Removed)) {
                self.states.remove(&entry.id);
                self.health.remove(&entry.id);
                self.sanity.remove(&entry.id);
            }
        }
        self.states.retain(|_, series| series.trim(first, last));
        self.health.retain(|_, series| series.trim(first, last));
        self.sanity.retain(|_, series| series.trim(first, last));
        self.tick_time.trim(first, last);
        self.refusals.clear();
    }

    fn is_news(&mut self, entry: &Entry) -> bool {
        match entry.note {
            Note::Refused { attempt: Attempt::Hit, .. } => true,
            Note::Refused { attempt, other, refusal } => {
                self.refusals.insert((entry.id, attempt), (other, refusal)) != Some((other, refusal))
            }
            _ => true,
        }
    }
}

pub(super) fn take_notes(
    clock: Res<Clock>,
    states: Query<(&Id, &InState), Changed<InState>>,
    healths: Query<(&Id, &Health), Changed<Health>>,
    sanities: Query<(&Id, &Sanity), Changed<Sanity>>,
    mut trace: ResMut<Trace>,
    mut journal: ResMut<Journal>,
) {
    for entry in trace.entries.drain(..) {
        if journal.is_news(&entry) {
            journal.entries.push_back(entry);
        }
    }
    let excess = journal.entries.len().saturating_sub(MOST_ENTRIES);
    journal.entries.drain(..excess);

    // To a tenth, so that a slow drift does not need a point on every tick.
    let rough = |value: f32| (value * 10.0).round() / 10.0;
    for (id, state) in &states {
        journal.states.entry(*id).or_default().set(clock.0, state.name);
    }
    for (id, health) in &healths {
        journal.health.entry(*id).or_default().set(clock.0, rough(health.meter.value));
    }
    for (id, sanity) in &sanities {
        journal.sanity.entry(*id).or_default().set(clock.0, rough(sanity.meter.value));
    }
}
