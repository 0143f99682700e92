//! From a save to a world. No rule runs, but to mend what a later release or an edit by hand has left missing.

use bevy::prelude::*;

use super::{Globals, Save, Thing, players};
use crate::sim::catalog::KindExt;
use crate::sim::core::registry::Registry;
use crate::sim::core::tile_map::lay_ground;
use crate::sim::core::tuning::{self, Tuning};
use crate::sim::core::{
    Access, Clock, Cue, Facing, Id, Labels, LastId, Overlay, Tagged, Tags, TileMap, Variants, brain, graph, lifecycle,
};
use crate::sim::rules::items::Held;
use crate::sim::rules::riding::Mount;
use crate::sim::rules::vitals::health;
use crate::sim::script::Triggers;

/// An item, in the bag of a mount, under a rider, is two deep.
const DEEPEST_CARRY: usize = 8;

impl Save {
    /// Loads it into an empty world, and changes to `wanted` numbers if those are not its own.
    pub fn load_tuned(&self, world: &mut World, wanted: &Tuning) {
        self.load(world).expect("reading a save has already loaded it once");
        if serde_json::to_value(wanted).ok() != serde_json::to_value(&self.globals.tuning).ok() {
            tuning::retune(world, wanted.clone());
        }
    }

    pub(super) fn load(&self, world: &mut World) -> Result<(), String> {
        self.globals.load(world)?;
        self.resources.iter().for_each(|(_, resource)| resource.insert_into(world));
        world.insert_resource(self.script.clone());
        world.resource::<Triggers>().check_limits(world)?;
        world.resource::<Variants>().check(world)?;
        self.globals.progress.check_overlays(world)?;
        Triggers::label_the_awaited(world);
        let blame = |thing: &Thing, cause: String| format!("{}: {cause}", thing.id);
        self.things.iter().try_for_each(|it| it.load(world).map_err(|cause| blame(it, cause)))?;
        self.things.iter().try_for_each(|it| check_bearers(world, it.id).map_err(|cause| blame(it, cause)))?;
        self.things.iter().for_each(|thing| thing.start_what_is_missing(world));
        settle(world);
        world.insert_resource(self.company.clone());
        players::keep_one(world)?;
        world.resource_mut::<Messages<Cue>>().clear();
        Ok(())
    }
}

impl Globals {
    pub(super) fn load(&self, world: &mut World) -> Result<(), String> {
        world.insert_resource(Clock(self.tick));
        world.insert_resource(LastId(self.last_id));
        world.insert_resource(self.dice.clone());
        world.insert_resource(self.tuning.clone());
        world.insert_resource(self.switches);
        world.insert_resource(self.progress.clone());
        TileMap::from_letters(&self.map).map(|map| lay_ground(world, map))
    }
}

impl Thing {
    fn load(&self, world: &mut World) -> Result<(), String> {
        check_id(world, self.id, world.resource::<LastId>().0)?;
        let entity = lifecycle::adopt(world, self.id);
        let mut entity = world.entity_mut(entity);
        // A save that was edited by hand may lack its facing, without which it cannot be drawn or sent.
        entity.insert((self.kind, self.tags, Facing::default()));
        self.state.into_iter().for_each(|state| _ = entity.insert(state));
        self.brain.iter().for_each(|brain| _ = entity.insert(brain.clone()));
        self.components.iter().for_each(|(_, component)| component.insert_into(&mut entity));
        Overlay::of(world, self.id).map_or(Ok(()), |overlay| overlay.check(world))?;
        lifecycle::place(world, self.id, self.at);
        lifecycle::index(world, self.id);
        world.resource_mut::<Labels>().0.extend(self.label.clone().map(|label| (self.id, label)));
        Ok(())
    }

    /// One whose state this build lacks starts afresh, unless it was dying.
    fn start_what_is_missing(&self, world: &mut World) {
        let has_lost_its_state = self.state.is_none() && self.kind.graph().is_some();
        if self.brain.is_none() || has_lost_its_state {
            brain::start(world, self.id);
        }
        if has_lost_its_state {
            world.change(self.id, |tags: &mut Tagged| tags.state = Tags::empty());
            graph::start(world, self.id, None);
            health::resume_dying(world, self.id);
        }
    }
}

pub(super) fn check_id(world: &World, id: Id, last_id: u32) -> Result<(), String> {
    match (1..=last_id).contains(&id.0) && world.entity_of(id).is_none() {
        true => Ok(()),
        false => Err("the id is used twice, or was never given out".into()),
    }
}

/// Finding where a thing is follows whatever carries it, and must come to an end.
fn check_bearers(world: &World, id: Id) -> Result<(), String> {
    let bearer = |id: &Id| world.read::<Held>(*id).map(|held| held.0).or_else(|| world.read::<Mount>(*id)?.rider);
    std::iter::successors(Some(id), bearer).nth(DEEPEST_CARRY).map_or(Ok(()), |_| Err("it carries itself".into()))
}

/// The post-pass, by which time whatever a thing refers to exists if it ever will.
pub(super) fn settle(world: &mut World) {
    for rule in world.resource::<Registry>().on_load.clone() {
        world.ids().into_iter().for_each(|id| rule(world, id));
    }
    remove_the_placeless(world, &world.ids());
}

/// Whatever was held or ridden by something that is missing goes with it.
pub(super) fn remove_the_placeless(world: &mut World, ids: &[Id]) {
    for id in ids {
        if world.whereabouts(*id).is_none() {
            lifecycle::remove(world, *id);
        }
    }
}
