//! A thing by its lasting facts alone, from which its kind makes it afresh: at rest, and with no tie to the world's
//! clock or to other things. A co-op player who is away is kept so, and so was everything in format version 1.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::merge;
use crate::files::{parse_json_at, reword};
use crate::names;
use crate::sim::catalog::KindExt;
use crate::sim::core::graph::{self, InState, StateName};
use crate::sim::core::limits::{self, COORDINATE, PLAIN, TICK};
use crate::sim::core::registry::Registry;
use crate::sim::core::timers::{self, Timer};
use crate::sim::core::{
    Access, Controls, Hook, Id, Kind, Labels, LastId, Lasting, Overlay, Tagged, Tags, Ticks, lifecycle, set_tag,
};
use crate::sim::rules::items::food::{self, Glow};
use crate::sim::rules::items::lantern::Lantern;
use crate::sim::rules::items::red_lantern::PaperLanternFuel;
use crate::sim::rules::items::{Held, Item, inventory, shining};
use crate::sim::rules::player;
use crate::sim::rules::statuses::fire;
use crate::sim::rules::vitals::health;

/// The tags of statuses that an outline forgets. Fire is kept for [`put_out`].
const PASSING: Tags = Tags::SMOLDER.union(Tags::HAUNTED).union(Tags::GROGGY).union(Tags::ACIDINFUSED);
/// Other timers are started again by the thing's kind, or belong to what an outline forgets.
const LASTING_TIMERS: [Timer; 1] = [Timer::Spoil];

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Outline {
    pub id: Id,
    pub kind: Kind,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    /// None for what is held or ridden.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<Vec2>,
    /// The tags that it has beyond its kind's, and those of its kind's that it has lost.
    #[serde(default)]
    tags: Tags,
    #[serde(default)]
    lacks: Tags,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    state: Option<StateAndAge>,
    /// The ticks left on each.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    timers: BTreeMap<Timer, Ticks>,
    #[serde(default)]
    pub components: BTreeMap<String, Value>,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(deny_unknown_fields)]
struct StateAndAge {
    name: StateName,
    age: Ticks,
    lasts: Option<Ticks>,
}

impl Outline {
    pub fn of(world: &World, id: Id) -> Option<Self> {
        let (kind, own, entity) =
            (world.kind(id)?, world.read::<Tagged>(id)?.own - PASSING, world.entity(world.entity_of(id)?));
        // A trap in a bag must not come back armed.
        let state = world.read::<InState>(id).filter(|_| world.has::<Item>(id));
        let components = world.resource::<Registry>().components.iter().filter_map(|component| {
            let Lasting(key) = component.persistence else { return None };
            Some((key.to_owned(), component.json(entity)?))
        });
        let time_left = |timer| Some((timer, timers::time_left(world, id, timer)?));
        Some(Self {
            id,
            kind,
            label: world.resource::<Labels>().0.get(&id).cloned(),
            // Only a ghost can have drifted further.
            at: world.position(id).map(|at| at.clamp(Vec2::splat(COORDINATE.0), Vec2::splat(COORDINATE.1))),
            tags: own - kind.blueprint().tags,
            lacks: kind.blueprint().tags - own,
            state: state.map(|it| StateAndAge { name: it.name, age: graph::age(world, id), lasts: it.lasts }),
            timers: LASTING_TIMERS.into_iter().filter_map(time_left).collect(),
            components: components.collect(),
        })
    }

    /// Under their own ids, which must have been given out and not be in use. [`mend`] must follow.
    pub fn make_all(world: &mut World, things: &[Self]) -> Result<(), String> {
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
        super::loading::check_id(world, self.id, last_id)?;
        limits::check(&self.at, COORDINATE, "at")?;
        world.insert_resource(LastId(self.id.0 - 1));
        let overlay =
            self.components.get("overlay").map(|json| parse_json_at::<Overlay>("overlay", json)).transpose()?;
        overlay.iter().try_for_each(|overlay| overlay.check(world))?;
        lifecycle::spawn_with(world, self.kind, overlay.and_then(Overlay::into_component), self.at.unwrap_or_default());
        lifecycle::place(world, self.id, self.at);
        world.resource_mut::<Labels>().0.extend(self.label.clone().map(|label| (self.id, label)));
        Ok(())
    }

    fn dress(&self, world: &mut World) -> Result<(), String> {
        world.change(self.id, |tags: &mut Tagged| tags.own = (tags.own | self.tags) - self.lacks);
        for (key, saved) in &self.components {
            self.attach(world, key, saved.clone())?;
        }
        if let Some(state) = self.state {
            limits::check(&state.lasts, TICK, "state.lasts")?;
            graph::resume(world, self.id, state.name, state.age, state.lasts);
        }
        for timer in LASTING_TIMERS {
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
        let known =
            world.resource::<Registry>().components.iter().filter_map(|component| match component.persistence {
                Lasting(key) => Some((key.to_owned(), component)),
                _ => None,
            });
        let component = names::choose("component", key, known)?;
        let mut value = component.json(world.entity(entity)).unwrap_or_default();
        merge(&mut value, saved);
        let mut copy = (component.parse)(&value).map_err(|error| format!("`{key}`: {}", reword(&error.to_string())))?;
        limits::check(copy.reflected().as_partial_reflect(), PLAIN, key)?;
        copy.insert_into(&mut world.entity_mut(entity));
        Ok(())
    }
}

/// Works out what follows from the lasting facts. Each rule is run for all these things before the next begins.
pub fn mend(world: &mut World, ids: &[Id]) {
    const RULES: [Hook; 5] = [health::resume_dying, inventory::reclaim, relight, put_out, fit_body];
    for rule in RULES {
        ids.iter().for_each(|id| rule(world, *id));
    }
}

fn relight(world: &mut World, id: Id) {
    if world.has::<Controls>(id)
        || !world.has::<Held>(id) && (world.has::<Lantern>(id) || world.has::<PaperLanternFuel>(id))
    {
        shining::shine(world, id);
    }
    if world.has::<Glow>(id) {
        food::shine(world, id);
    }
}

/// A structure that was burning is burnt. Any other fire is out.
fn put_out(world: &mut World, id: Id) {
    if world.tags(id).contains(Tags::FIRE | Tags::STRUCTURE) {
        fire::burn_out(world, id);
    } else if world.is(id, Tags::BURNT) {
        fire::char_through(world, id);
    }
    set_tag(world, id, Tags::FIRE, false);
}

fn fit_body(world: &mut World, id: Id) {
    if world.has::<Controls>(id) {
        player::fit_body(world, id);
    }
}
