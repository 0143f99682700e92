//! A guest's world: the server's things under the server's ids, with no rule ever run on them.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::net::entity_state;
use crate::net::protocol::{self, Change, Obeyed, TickUpdate};
use crate::sim::catalog;
use crate::sim::core::graph::{InState, StateName};
use crate::sim::core::limits::{self, IDS, TICK};
use crate::sim::core::trace::{self, Note};
use crate::sim::core::{Access, Clock, Id, Switches, Ticks, lifecycle};
use crate::sim::goal::Progress;

#[derive(Default)]
pub struct Mirror {
    known: HashMap<Id, Known>,
    pub obeyed: Option<Obeyed>,
}

#[derive(Default)]
struct Known {
    encoded: Vec<u8>,
    numbers: Vec<u8>,
    /// As it was last told, for the inspector to learn of a change.
    state: Option<(StateName, Ticks)>,
}

impl Mirror {
    /// The error is what was wrong with it.
    pub fn apply(&mut self, world: &mut World, update: &TickUpdate) -> Result<(), String> {
        limits::check(&update.tick, TICK, "tick")?;
        world.insert_resource(Clock(update.tick));
        self.obeyed = update.obeyed;
        let mut changes = update.changes.as_slice();
        while !changes.is_empty() {
            match protocol::read(&mut changes)? {
                Change::Appeared(id, encoded) => {
                    limits::check(&id.0, IDS, "id")?;
                    self.known.entry(id).or_default().encoded = encoded;
                    self.restore(world, id)?;
                }
                Change::Altered(id, patch) => {
                    let known = self.known.get_mut(&id).ok_or("a change to an unknown thing")?;
                    known.encoded = patch.apply(&known.encoded).ok_or("a change that does not fit")?;
                    self.restore(world, id)?;
                }
                Change::Vanished(id) => {
                    self.known.remove(&id);
                    lifecycle::forget(world, id);
                }
                Change::Happened(report) => {
                    let Some(cue) = report.into_cue(update.tick) else { continue };
                    if !cue.event.is_routine() {
                        trace::note(world, cue.id, |_| Note::Event(cue.event));
                    }
                    world.write_message(cue);
                }
                Change::Standing(json) => {
                    let (switches, progress): (Switches, Progress) = parse(&json)?;
                    world.insert_resource(switches);
                    world.insert_resource(progress);
                }
                Change::Retuned(json) => {
                    let tuning = catalog::read_tuning(&mut serde_json::Deserializer::from_str(&json));
                    let tuning = tuning.map_err(|error| error.to_string())?;
                    tuning.check_limits()?;
                    world.insert_resource(tuning);
                }
            }
        }
        Ok(())
    }

    /// Makes a thing as the server last told it, whatever prediction has done to it since.
    pub fn restore(&mut self, world: &mut World, id: Id) -> Result<(), String> {
        let Some(Known { encoded, numbers, state }) = self.known.get_mut(&id) else { return Ok(()) };
        let entity = lifecycle::adopt(world, id);
        entity_state::apply(&mut world.entity_mut(entity), encoded, numbers)?;
        lifecycle::locate(world, id);
        if let Some(&InState { name, since, cause, .. }) = world.read(id)
            && let Some((from, _)) = state.replace((name, since)).filter(|before| *before != (name, since))
        {
            trace::note(world, id, |_| Note::Transition { from: Some(from), to: name, cause });
        }
        Ok(())
    }
}

fn parse<T: serde::de::DeserializeOwned>(json: &str) -> Result<T, String> {
    serde_json::from_str(json).map_err(|error| error.to_string())
}
