//! The simulation on its own: no window, and time only when asked.

use bevy::prelude::*;

use crate::files::{InputError, Source};
use crate::save::{Heading, Save};
use crate::scenario::report::{EntitySnapshot, Record, Snapshot};
use crate::scenario::{self, Scenario};
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::registry;
use crate::sim::core::{Access, Cue, step};
use crate::sim::goal::Progress;
use crate::tape::{self, Tape};

#[cfg(test)]
mod tests;
pub mod trial;

/// A running world. One build, one scenario and one seed always give the same run.
pub struct Simulation {
    world: World,
    heading: Heading,
    checked_archetypes: usize,
}

impl Simulation {
    /// Sets up the scenario and runs tick 0, or loads the save.
    pub fn new(scenario: &Scenario) -> Self {
        let mut world = crate::save::empty_world();
        scenario::stage(&mut world, scenario);
        if let Some(replay) = scenario.replay() {
            world.insert_resource(replay.tape.clone());
            tape::play_edits(&mut world);
        }
        Self { world, heading: scenario.heading(), checked_archetypes: 0 }
    }

    /// Runs one tick, a thirtieth of a second.
    pub fn step(&mut self) {
        if self.world.contains_resource::<Tape>() {
            tape::play_tick(&mut self.world);
            tape::play_edits(&mut self.world);
        } else {
            step(&mut self.world);
        }
        self.world.clear_trackers();
        // Here, so that every test that ticks is a check of the registry, and no player can meet the panic.
        registry::refuse_strays(&self.world, &mut self.checked_archetypes);
    }

    /// The last tick that ran.
    pub fn tick(&self) -> u32 {
        self.world.now()
    }

    /// Whether the scenario's goal has been won or lost.
    pub fn is_over(&self) -> bool {
        self.world.resource::<Progress>().outcome.is_some()
    }

    /// What has happened since this was last called. Events pile up until it is.
    pub fn take_records(&mut self) -> Vec<Record> {
        let cues: Vec<Cue> = self.world.resource_mut::<Messages<Cue>>().drain().collect();
        cues.iter().filter_map(|cue| Record::of(&self.world, cue)).collect()
    }

    /// Everything in the world, and the hash of all state.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.world)
    }

    /// The things of a snapshot alone, which is much quicker than hashing all state.
    pub fn entities(&self) -> Vec<EntitySnapshot> {
        EntitySnapshot::all(&self.world)
    }

    /// Does one act now, written as the body of a scenario's `[[act]]`. A player's act is obeyed on the next tick.
    pub fn act(&mut self, act: &str) -> Result<(), InputError> {
        scenario::act_now(&mut self.world, &Source::new("act", act))
    }

    /// The text of a save, which [`Scenario::parse`] reads back. The format is in `docs/saves.md`.
    pub fn save(&self) -> String {
        Save::of(&self.world, self.heading.clone()).write()
    }

    /// An exact copy of this moment.
    pub fn keyframe(&self) -> Keyframe {
        Keyframe::take(&self.world)
    }

    /// Goes back, or on, to a keyframe of the same scenario.
    pub fn restore(&mut self, keyframe: &Keyframe) {
        keyframe.restore(&mut self.world);
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }

    #[cfg(test)]
    pub(crate) fn of(scenario: &str) -> Self {
        Self::new(&Scenario::parse("test", scenario).unwrap())
    }
}
