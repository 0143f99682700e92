//! Recording a run, and going back in it.
//!
//! A moment is reached by restoring the last keyframe before it and playing the [`Tape`] from there.

mod journal;

use std::collections::VecDeque;

use bevy::platform::time::Instant;
use bevy::prelude::*;

pub use self::journal::Journal;
#[cfg(feature = "client")]
pub use self::journal::Series;
use crate::Scenario;
#[cfg(any(feature = "client", test))]
use crate::sim::core::Cue;
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::trace::Trace;
use crate::sim::core::{Access, Id, TICKS_PER_SEC, Ticks};
#[cfg(any(feature = "client", test))]
use crate::sim::edit::{Edit, Refused};
use crate::sim::rules::player::Intent;
use crate::tape::{self, Tape};

/// How far back the history reaches, if memory allows.
const SPAN: Ticks = 120 * TICKS_PER_SEC;
/// In a world so large that this much does not fit, the keyframes are spaced out until it does.
const LEAST_SPAN: Ticks = 60 * TICKS_PER_SEC;
const KEYFRAME_PERIOD: Ticks = 2 * TICKS_PER_SEC;
/// They are spaced out as far as this, to keep within [`USUAL_BYTES`].
const SPARSE_PERIOD: Ticks = 3 * KEYFRAME_PERIOD;
const USUAL_BYTES: usize = 16 << 20;
const KEYFRAME_BUDGET: usize = 64 << 20;

#[derive(Resource, Default)]
pub struct History {
    /// An edit, or an intent in the past, has made the run other than it was recorded.
    pub has_branched: bool,
    /// Oldest first. Each was taken before the edits of its tick.
    moments: VecDeque<Moment>,
    /// The journal is complete up to this tick.
    journalled_until: Ticks,
    /// What the player has asked for since the last tick.
    offered: Vec<(Id, Intent)>,
    /// The edits that can be undone, oldest first.
    made: Vec<Made>,
}

struct Moment {
    tick: Ticks,
    #[cfg_attr(not(any(feature = "client", test)), expect(dead_code))]
    keyframe: Keyframe,
    bytes: usize,
}

/// An edit, by the tick that it is filed under and its place in the journal.
struct Made {
    tick: Ticks,
    /// It goes with the one before it, as the steps of a drag do.
    #[cfg_attr(not(any(feature = "client", test)), expect(dead_code))]
    continues: bool,
    /// How many entries of the journal it caused.
    #[cfg_attr(not(any(feature = "client", test)), expect(dead_code))]
    entries: usize,
}

impl History {
    /// The earliest tick that can be gone back to.
    pub fn first_tick(&self) -> Ticks {
        self.moments.front().map_or(0, |moment| moment.tick)
    }

    pub fn bytes(&self) -> usize {
        self.moments.iter().map(|moment| moment.bytes).sum()
    }

    #[cfg(any(feature = "client", test))]
    pub fn can_undo(&self) -> bool {
        !self.made.is_empty()
    }

    /// Queues an intent for the next tick. If that is in the past, the player thereby takes over from the recording.
    #[cfg(any(feature = "client", test))]
    pub fn offer(&mut self, player: Id, intent: Intent) {
        // A held button asks on every frame, and while time is stopped nothing takes the requests.
        if self.offered.last() != Some(&(player, intent)) {
            self.offered.push((player, intent));
        }
    }

    /// For a client, whose intents go to the server.
    #[cfg(feature = "client")]
    pub fn take_offered(&mut self) -> Vec<Intent> {
        self.offered.drain(..).map(|(_, intent)| intent).collect()
    }

    /// Only the [`LEAST_SPAN`] may take more than [`USUAL_BYTES`].
    fn is_the_oldest_spare(&self, now: Ticks) -> bool {
        let span = if self.bytes() > USUAL_BYTES { LEAST_SPAN } else { SPAN };
        self.moments.get(1).is_some_and(|next| next.tick + span <= now || self.bytes() > KEYFRAME_BUDGET)
    }

    fn is_keyframe_due(&self, now: Ticks) -> bool {
        self.moments.back().is_none_or(|last| {
            let that_fit = |bytes: usize| (bytes / last.bytes).saturating_sub(1).max(1) as Ticks;
            let usual = SPAN.div_ceil(that_fit(USUAL_BYTES)).clamp(KEYFRAME_PERIOD, SPARSE_PERIOD);
            now >= last.tick + usual.max(LEAST_SPAN.div_ceil(that_fit(KEYFRAME_BUDGET)))
        })
    }
}

/// Starts recording a scenario that has just been staged, or playing it if it is a replay.
pub fn begin(world: &mut World, scenario: &Scenario) {
    let now = world.now();
    world.insert_resource(scenario.replay().map_or(Tape::starting_at(now), |replay| replay.tape.clone()));
    world.insert_resource(Journal::default());
    world.insert_resource(History { journalled_until: now, ..default() });
    keep_keyframe(world);
    journalled(world, tape::play_edits);
}

/// Whether the next tick is one that has been recorded.
#[cfg(any(feature = "client", test))]
pub fn is_replaying(world: &World) -> bool {
    world.now() < world.resource::<Tape>().last_tick && world.resource::<History>().offered.is_empty()
}

/// Runs one tick.
pub fn advance(world: &mut World) {
    let (now, offered) = (world.now(), std::mem::take(&mut world.resource_mut::<History>().offered));
    if !offered.is_empty() {
        if now < world.resource::<Tape>().last_tick {
            world.resource_mut::<Tape>().cut(now);
            world.resource_mut::<History>().made.retain(|made| made.tick <= now);
            forget_after(world, now);
        }
        world.resource_mut::<Tape>().intents.insert(now, offered);
    }
    if now < world.resource::<History>().journalled_until {
        tape::play_tick(world);
        return tape::play_edits(world);
    }
    journalled(world, |world| {
        let start = Instant::now();
        tape::play_tick(world);
        world.resource_mut::<Journal>().tick_time.set(now + 1, start.elapsed().as_secs_f32() * 1000.0);
        keep_keyframe(world);
        tape::play_edits(world);
    });
    world.resource_mut::<History>().journalled_until = now + 1;
}

/// Journals what `work` learns from a server, in place of running a tick.
#[cfg(feature = "client")]
pub fn witness(world: &mut World, work: impl FnOnce(&mut World)) {
    journalled(world, work);
    world.resource_mut::<Tape>().last_tick = world.now();
    world.resource_mut::<History>().journalled_until = world.now();
    keep_keyframe(world);
}

/// Goes to a tick, or as near to it as the history reaches. Nothing on the way is seen or heard.
#[cfg(any(feature = "client", test))]
pub fn seek(world: &mut World, tick: Ticks) {
    let tick = tick.min(world.resource::<Tape>().last_tick).max(world.resource::<History>().first_tick());
    go_to(world, tick, false);
}

/// With `is_stale`, the present is not to be built on.
#[cfg(any(feature = "client", test))]
fn go_to(world: &mut World, tick: Ticks, is_stale: bool) {
    let is_restored = world.resource_scope(|world, mut history: Mut<History>| {
        history.offered.clear();
        let nearest = history.moments.iter().rfind(|moment| moment.tick <= tick);
        let is_needed = |moment: &&Moment| is_stale || !(moment.tick..=tick).contains(&world.now());
        nearest.filter(is_needed).map(|moment| moment.keyframe.restore(world)).is_some()
    });
    if is_restored {
        tape::play_edits(world);
    }
    (world.now()..tick).for_each(|_| advance(world));
    world.resource_mut::<Messages<Cue>>().clear();
}

/// Applies an edit now, and records it. What was recorded of later intents and edits still plays.
#[cfg(any(feature = "client", test))]
pub fn edit(world: &mut World, edit: Edit, continues: bool) -> Result<(), Refused> {
    let now = world.now();
    world.resource_mut::<Trace>().is_on = true;
    let outcome = edit.clone().apply(world);
    world.resource_mut::<Trace>().is_on = false;
    outcome?;
    forget_after(world, now);
    let entries = world.resource::<Trace>().entries.len();
    journalled(world, |_| {});
    world.resource_mut::<Tape>().edits.entry(now).or_default().push(edit);
    world.resource_mut::<History>().made.push(Made { tick: now, continues, entries });
    Ok(())
}

/// Takes back the last edit, or the last drag, and returns to the moment at which it was made.
#[cfg(any(feature = "client", test))]
pub fn undo(world: &mut World) {
    let mut earliest = None;
    while let Some(Made { tick, continues, entries }) = world.resource_mut::<History>().made.pop() {
        world.resource_mut::<Tape>().edits.entry(tick).or_default().pop();
        forget_after(world, tick);
        let log = &mut world.resource_mut::<Journal>().into_inner().entries;
        for _ in 0..entries {
            log.pop_back_if(|entry| entry.tick == tick);
        }
        earliest = Some(earliest.map_or(tick, |other: Ticks| other.min(tick)));
        if !continues {
            break;
        }
    }
    if let Some(tick) = earliest {
        world.resource_mut::<Tape>().edits.retain(|_, edits| !edits.is_empty());
        go_to(world, tick, true);
        journalled(world, |_| {});
    }
}

fn journalled(world: &mut World, work: impl FnOnce(&mut World)) {
    world.resource_mut::<Trace>().is_on = true;
    work(world);
    world.resource_mut::<Trace>().is_on = false;
    world.run_system_cached(journal::take_notes).expect("a history has all that the journal reads");
}

/// Drops all that was worked out from a past that has changed.
fn forget_after(world: &mut World, tick: Ticks) {
    world.resource_mut::<Tape>().doubt_after(tick);
    let mut history = world.resource_mut::<History>();
    history.has_branched = true;
    if tick < history.journalled_until {
        history.moments.retain(|moment| moment.tick <= tick);
        history.journalled_until = tick;
        world.resource_mut::<Journal>().trim(0, tick);
    }
}

fn keep_keyframe(world: &mut World) {
    let tick = world.now();
    if !world.resource::<History>().is_keyframe_due(tick) {
        return;
    }
    let keyframe = Keyframe::take(world);
    let mut history = world.resource_mut::<History>();
    history.moments.push_back(Moment { tick, bytes: keyframe.bytes(), keyframe });
    while history.is_the_oldest_spare(tick) {
        history.moments.pop_front();
    }
    let first = history.first_tick();
    history.made.retain(|made| made.tick >= first);
    world.resource_mut::<Journal>().trim(first, tick);
}

#[cfg(test)]
mod tests;
