//! Keeping the present run: a copy of the world twice a second, which is written now and then, and on leaving.

use std::time::Duration;

use bevy::prelude::*;

use super::waypost::Checkpoint;
use super::{SaveStore, platform, take_save};
use crate::client::screens::Menu;
use crate::client::session::{Mode, RunChoice, Session};
use crate::history::History;
use crate::save::runs::Claim;
use crate::sim::core::{Access, Secs, Ticks};
use crate::sim::goal::{Outcome, Progress, has_a_survivor};
use crate::tape::Tape;

/// The most that is lost by leaving in a way that gives no frame to say so in.
const COPY_PERIOD: Duration = Duration::from_millis(500);
/// The most that is lost by a power cut.
const WRITE_PERIOD: Secs = Secs(10.0);

#[derive(Resource, Default)]
pub struct Marks {
    /// How things stood at the last copy.
    copied: Option<Moment>,
    copied_at: Duration,
    written_on: Ticks,
}

/// The tick and the number of edits, since the inspector can change a world that is paused.
type Moment = (Ticks, usize);

fn moment(world: &World) -> Moment {
    (world.now(), world.resource::<Tape>().edit_count())
}

/// Not a lost run, whose autosave stays where it can still be played from. Nor one that is only being watched.
fn is_worth_keeping(world: &World) -> bool {
    let Some(scenario) = &world.resource::<Session>().scenario else { return false };
    let is_watched =
        scenario.has_autopilot() || scenario.replay().is_some() && !world.resource::<History>().has_branched;
    !is_watched && has_a_survivor(world) && world.resource::<Progress>().outcome != Some(Outcome::Defeat)
}

/// Hands the store a copy of the world, if that has changed.
fn copy(world: &mut World) {
    let (moment, now) = (moment(world), world.resource::<Time<Real>>().elapsed());
    let mut marks = world.resource_mut::<Marks>();
    marks.copied_at = now;
    if marks.copied.replace(moment) != Some(moment) {
        world.resource::<SaveStore>().set_unsaved(is_worth_keeping(world).then(|| take_save(world)).flatten());
    }
}

pub fn write_now(world: &mut World) {
    copy(world);
    world.resource::<SaveStore>().autosave();
    world.resource_mut::<Marks>().written_on = world.now();
}

pub fn keep_up(world: &mut World) {
    let marks = world.resource::<Marks>();
    let has_stopped = world.resource::<State<Menu>>().stops_time() && world.is_resource_changed::<State<Menu>>();
    if has_stopped || world.now().abs_diff(marks.written_on) >= WRITE_PERIOD.ticks() {
        write_now(world);
    } else if world.resource::<Time<Real>>().elapsed() >= marks.copied_at + COPY_PERIOD {
        copy(world);
    }
}

/// Before the world is replaced.
pub fn leave_run(world: &mut World) {
    if world.contains_resource::<SaveStore>() {
        copy(world);
        world.resource::<SaveStore>().flush();
    }
}

/// Once the next has been staged. A run that is not stored as it now stands is stored at once.
pub fn enter_run(world: &mut World, run: RunChoice) {
    let Some(save_store) = world.get_resource::<SaveStore>().cloned() else { return };
    let session = world.resource::<Session>();
    let is_a_run = session.scenario.is_some() && session.mode != Mode::Guest;
    let copied = matches!(run, RunChoice::Stored { is_newest: true, .. }).then(|| moment(world));
    if !matches!(run, RunChoice::Same) {
        world.insert_resource(Checkpoint::default());
    }
    match run {
        _ if !is_a_run => save_store.hold(None),
        RunChoice::New => save_store.hold(Some(Claim::new_run(platform::now()))),
        RunChoice::Stored { claim, .. } => save_store.hold(Some(claim)),
        RunChoice::Unsaved => save_store.hold(None),
        RunChoice::Same => {}
    }
    world.insert_resource(Marks { copied, ..default() });
    write_now(world);
}
