//! All that has come into a run from outside, tick by tick. With its scenario, that is the whole run.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use crate::sim::core::dormancy::Dormant;
use crate::sim::core::{Access, Dice, Id, Position, Ticks, step};
use crate::sim::edit::Edit;
use crate::sim::rules::player::{Intent, Intents};

/// What is filed under a tick came in after that tick had run: first its edits, and then its intents.
#[derive(Resource, Serialize, Deserialize, Clone, Default)]
#[serde(deny_unknown_fields)]
pub struct Tape {
    pub first_tick: Ticks,
    /// The furthest that the run has been.
    pub last_tick: Ticks,
    pub edits: BTreeMap<Ticks, Vec<Edit>>,
    pub intents: BTreeMap<Ticks, Vec<(Id, Intent)>>,
    /// One for each tick after the first, as far as the run is known. An edit makes what follows it unknown.
    checksums: Vec<u16>,
    /// The first tick that did not go as it was recorded.
    #[serde(skip)]
    pub divergence: Option<Ticks>,
}

impl Tape {
    #[cfg(feature = "client")]
    pub fn edit_count(&self) -> usize {
        self.edits.values().map(Vec::len).sum()
    }

    pub fn starting_at(tick: Ticks) -> Self {
        Self { first_tick: tick, last_tick: tick, ..default() }
    }

    /// The last tick that has a checksum.
    pub fn known_until(&self) -> Ticks {
        self.first_tick + self.checksums.len() as Ticks
    }

    pub fn doubt_after(&mut self, tick: Ticks) {
        self.checksums.truncate(tick.saturating_sub(self.first_tick) as usize);
        self.divergence.take_if(|first| *first > tick);
    }

    /// Ends the recording as it stands at this tick, before any intent.
    pub fn cut(&mut self, tick: Ticks) {
        self.doubt_after(tick);
        self.intents.split_off(&tick);
        self.edits.split_off(&(tick + 1));
        self.last_tick = tick;
    }

    fn check(&mut self, tick: Ticks, checksum: u16) {
        self.last_tick = self.last_tick.max(tick);
        match self.checksums.get_mut((tick - self.first_tick - 1) as usize) {
            Some(recorded) if *recorded == checksum => {}
            Some(recorded) => (*recorded, self.divergence) = (checksum, self.divergence.or(Some(tick))),
            None => self.checksums.push(checksum),
        }
    }
}

/// Runs one tick with the intents that were recorded for it.
pub fn play_tick(world: &mut World) {
    let intents = world.resource::<Tape>().intents.get(&world.now()).cloned().unwrap_or_default();
    world.resource_mut::<Intents>().0.extend(intents);
    step(world);
    let (tick, checksum) = (world.now(), world.run_system_cached(checksum).unwrap_or_default());
    world.resource_mut::<Tape>().check(tick, checksum);
}

/// Applies the edits recorded for the present tick. One that a changed past has made senseless comes to nothing.
pub fn play_edits(world: &mut World) {
    for edit in world.resource::<Tape>().edits.get(&world.now()).cloned().unwrap_or_default() {
        edit.apply(world).ok();
    }
}

/// Of the dice and of where all that is awake stands. It is a sum, so the order of the query does not matter.
fn checksum(dice: Res<Dice>, things: Query<(&Id, &Position), Without<Dormant>>) -> u16 {
    let digest = |(id, Position(at)): (&Id, &Position)| {
        xxh3_64([id.0, at.x.to_bits(), at.y.to_bits()].map(u32::to_le_bytes).as_flattened())
    };
    things.iter().map(digest).fold(dice.position(), u64::wrapping_add) as u16
}
