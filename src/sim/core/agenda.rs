//! A queue of deadlines, so that waiting costs nothing.

use std::collections::BTreeMap;

use super::{Id, Ticks};

/// Who to look at, and when. The truth is in components: a booking may be stale, and is never cancelled.
#[derive(Default)]
pub struct Agenda(BTreeMap<Ticks, Vec<Id>>);

impl Agenda {
    pub fn book(&mut self, tick: Ticks, id: Id) {
        self.0.entry(tick).or_default().push(id);
    }

    /// Everyone booked for `now` or earlier, once each, in order.
    pub fn take_due(&mut self, now: Ticks) -> Vec<Id> {
        let mut due = Vec::new();
        while let Some(entry) = self.0.first_entry().filter(|entry| *entry.key() <= now) {
            due.extend(entry.remove());
        }
        due.sort_unstable();
        due.dedup();
        due
    }
}
