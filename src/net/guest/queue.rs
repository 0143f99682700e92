//! Tick updates come unevenly, and are shown one a tick.

use std::collections::VecDeque;

use crate::net::protocol::TickUpdate;
use crate::sim::core::{TICKS_PER_SEC, Ticks};

/// More than this is not jitter: the guest itself has stalled.
const LONGEST: usize = 12;

/// Running dry makes it a tick longer. A second in which it never ran low makes it shorter again.
#[derive(Default)]
pub struct Queue {
    waiting: VecDeque<TickUpdate>,
    /// For how many ticks it has had one to spare.
    ample_for: Ticks,
}

impl Queue {
    pub fn push(&mut self, update: TickUpdate) {
        self.waiting.push_back(update);
    }

    /// What to show on this tick, and how many ticks the guest's own clock has missed.
    pub fn take_due(&mut self) -> (Vec<TickUpdate>, u32) {
        let length = self.waiting.len();
        self.ample_for = if length > 2 { self.ample_for + 1 } else { 0 };
        let missed = if length > LONGEST { length - 2 } else { 0 };
        let is_trimmed = missed == 0 && self.ample_for > TICKS_PER_SEC && self.ample_for.is_multiple_of(4);
        (self.waiting.drain(..length.min(1 + missed + usize::from(is_trimmed))).collect(), missed as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many are shown on each tick, when so many arrive before it.
    fn shown(arrivals: impl Iterator<Item = usize>) -> (Vec<usize>, usize) {
        let mut queue = Queue::default();
        let tick = |count| {
            (0..count).for_each(|_| queue.push(TickUpdate { tick: 0, obeyed: None, changes: Vec::new() }));
            queue.take_due().0.len()
        };
        (arrivals.map(tick).collect(), queue.waiting.len())
    }

    #[test]
    fn bursts_are_shown_evenly_and_a_backlog_is_worked_off() {
        assert_eq!(shown([4, 0, 0, 0].into_iter().cycle().take(120)), (vec![1; 120], 0));
        assert_eq!(shown([8].into_iter().chain([1; 90])).1, 1);
        assert_eq!(shown([100].into_iter()), (vec![99], 1));
    }
}
