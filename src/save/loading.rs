//! From a save to a world. Everything is made afresh by its kind, given what was saved, and then put through the
//! post-pass, by which time whatever it refers to exists.

use bevy::prelude::*;
use serde_json::Value;

use super::{Save, Thing, company, merge};
use crate::files::{names, reword};
use crate::scenario::Labels;
use crate::sim::core::limits::{self, COORDINATE, IDS, PLAIN, TICK};
use crate::sim::core::registry::Registry;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{Access, Clock, Cue, Id, LastId, Saved, Tagged, Tags, graph, lifecycle};
use crate::sim::tuning::{self, Tuning};
use crate::sim::world::{TileMap, lay_ground};

impl Save {
    /// Loads it into an empty world, and changes to `wanted` numbers if those are not its own.
    pub fn load_tuned(&self, world: &mut World, wanted: &Tuning) {
        self.load(world).expect("reading a save has already loaded it once");
        if serde_json::to_value(wanted).ok() != serde_json::to_value(&self.tuning).ok() {
            tuning::retune(world, wanted.clone());
        }
    }

    pub(super) fn load(&self, world: &mut World) -> Result<(), String> {
        limits::check(&self.tick, TICK, "tick")?;
        limits::check(&self.last_id, IDS, "last_id")?;
        limits::check(&self.tuning, PLAIN, "tuning")?;
        world.insert_resource(Clock(self.tick));
        world.insert_resource(self.tuning.clone());
        world.insert_resource(self.switches);
        world.insert_resource(self.progress.clone());
        world.insert_resource(Labels(
            self.things.iter().filter_map(|thing| Some((thing.id, thing.label.clone()?))).collect(),
        ));
        lay_ground(world, TileMap::from_letters(&self.map)?);

        world.insert_resource(LastId(self.last_id));
        Thing::make_all(world, &self.things)?;
        world.insert_resource(self.dice.clone());
        settle(world, World::ids);
        world.insert_resource(self.company.clone());
        company::keep_one(world)?;
        world.resource_mut::<Messages<Cue>>().clear();
        Ok(())
    }
}

/// The post-pass, over whichever things `ids` lists as each rule begins.
pub(super) fn settle(world: &mut World, ids: impl Fn(&World) -> Vec<Id>) {
    for rule in world.resource::<Registry>().on_load.clone() {
        ids(world).into_iter().for_each(|id| rule(world, id));
    }
    // Whatever was held or ridden by something that is missing goes with it.
    for id in ids(world) {
        if world.whereabouts(id).is_none() {
            lifecycle::remove(world, id);
        }
    }
}

impl Thing {
    /// Under their own ids, which must have been given out and not be in use.
    pub(super) fn make_all(world: &mut World, things: &[Self]) -> Result<(), String> {
        // In the order of their ids, so that the order in the file can make no difference.
        let mut things: Vec<&Self> = things.iter().collect();
        things.sort_by_key(|thing| thing.id);
        let blame = |thing: &Self, cause: String| format!("{}: {cause}", thing.id);
        let last_id = world.resource::<LastId>().0;
        let spawned = things.iter().try_for_each(|it| it.spawn(world, last_id).map_err(|cause| blame(it, cause)));
        world.insert_resource(LastId(last_id));
        spawned?;
        things.iter().try_for_each(|thing| thing.dress(world).map_err(|cause| blame(thing, cause)))
    }

    fn spawn(&self, world: &mut World, last_id: u32) -> Result<(), String> {
        if !(1..=last_id).contains(&self.id.0) || world.entity_of(self.id).is_some() {
            return Err("the id is used twice, or was never given out".into());
        }
        limits::check(&self.at, COORDINATE, "at")?;
        world.insert_resource(LastId(self.id.0 - 1));
        lifecycle::spawn(world, self.kind, self.at.unwrap_or_default());
        lifecycle::place(world, self.id, self.at);
        Ok(())
    }

    fn dress(&self, world: &mut World) -> Result<(), String> {
        let tags = |names: &[String]| {
            names.iter().map(|name| names::choose("tag", name, Tags::all().named())).collect::<Result<Tags, _>>()
        };
        let (gained, lost) = (tags(&self.tags)?, tags(&self.lacks)?);
        world.change(self.id, |tags: &mut Tagged| tags.own = (tags.own | gained) - lost);
        for (key, saved) in &self.components {
            self.attach(world, key, saved.clone())?;
        }
        if let Some(state) = self.state {
            limits::check(&state.lasts, TICK, "state.lasts")?;
            graph::resume(world, self.id, state.name, state.age, state.lasts);
        }
        for timer in Timer::SAVED {
            timers::cancel(world, self.id, timer);
            if let Some(left) = self.timers.get(&timer) {
                limits::check(left, TICK, "timers")?;
                timers::start(world, self.id, timer, *left);
            }
        }
        Ok(())
    }

    fn attach(&self, world: &mut World, key: &str, saved: Value) -> Result<(), String> {
        let entity = world.entity_of(self.id).ok_or("it is gone")?;
        let known = world.resource::<Registry>().components.iter().filter_map(|component| match component.keeping {
            Saved(key) => Some((key.to_owned(), component)),
            _ => None,
        });
        let component = names::choose("component", key, known)?;
        let mut value =
            (component.copy)(world.entity(entity)).and_then(|fresh| fresh.to_json().ok()).unwrap_or_default();
        merge(&mut value, saved);
        let mut copy = (component.parse)(value).map_err(|error| format!("`{key}`: {}", reword(&error.to_string())))?;
        limits::check(copy.reflected().as_partial_reflect(), PLAIN, key)?;
        copy.insert_into(&mut world.entity_mut(entity));
        Ok(())
    }
}
