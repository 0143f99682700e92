//! An arena as the editor shows it: every thing in its place, those still to come too, and no tick run.

use bevy::prelude::*;

use super::format::File;
use super::{Scenario, parse, staging};
use crate::files::{InputError, Source};
use crate::save::clear;
use crate::sim::core::tile_map::lay_ground;
use crate::sim::core::{Id, TileMap, Variants};
use crate::sim::edit;
use crate::sim::spawn::Spawn;

pub struct AtRest {
    /// With every spawn there from the start, in the order of the file.
    scenario: Scenario,
    /// For each spawn, whether it really comes later.
    waits: Vec<bool>,
}

impl AtRest {
    /// The goal and the triggers are not read, so that an arena can be shown while they are half made.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        let (mut file, mut waits): (File, _) = (source.parse()?, Vec::new());
        if let Some(key) = file.expedition.as_ref().filter(|key| *key.get_ref()) {
            return Err(source.error(key.span(), "an expedition is made from its seed; start from one of its rooms"));
        }
        (file.goal, file.act, file.expect) = default();
        for spawn in &mut file.spawn {
            waits.push(spawn.when.is_some() || spawn.tick.is_some_and(|tick| tick.0 > 0));
            (spawn.tick, spawn.when, spawn.delay, spawn.repeat) = default();
        }
        Ok(Self { scenario: parse::read(source, file, parse::Numbers::OfAnArena)?, waits })
    }

    pub fn spawns(&self) -> &[Spawn] {
        &self.scenario.spawns
    }

    pub fn waits(&self, spawn: usize) -> bool {
        self.waits.get(spawn) == Some(&true)
    }

    pub fn map(&self) -> &TileMap {
        &self.scenario.map
    }

    pub fn variants(&self) -> &Variants {
        &self.scenario.variants
    }

    /// Empties the world and sets this up in it. Returns the things of each spawn.
    pub fn stage(&self, world: &mut World) -> Vec<Vec<Id>> {
        clear(world);
        staging::set_rules(world, &self.scenario);
        lay_ground(world, self.map().clone());
        // Those that wait go last, so that the dice scatter the others as they will in play.
        let mut order: Vec<usize> = (0..self.waits.len()).collect();
        order.sort_by_key(|index| self.waits[*index]);
        let mut things = vec![Vec::new(); order.len()];
        for index in order {
            let spawn = &self.spawns()[index];
            things[index] = (0..spawn.count).map(|_| spawn.place(world, None)).collect();
        }
        things.iter().flatten().for_each(|id| edit::assemble(world, *id));
        things
    }
}
