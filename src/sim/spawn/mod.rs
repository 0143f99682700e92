//! One `[[spawn]]` of a scenario, placing its things in a world, and describing a thing as one.

#[cfg(any(feature = "client", test))]
mod describing;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::catalog::Specimen;
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{self, COORDINATE, Limit, PLAIN, POSITIVE};
use crate::sim::core::{
    Access, Controls, Facing, Id, LastId, Meter, Overlay, Prefab, Tagged, Tags, TileMap, Variants, grid, lifecycle,
    physics, tuning,
};
use crate::sim::creatures::gestalt::projectile;
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::items::inventory;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Sanity;

/// That a scenario may put in a world.
pub const MAX_THINGS: usize = 100_000;
/// A gestalt projectile that is given a facing aims this far along it.
const PROJECTILE_AIM: f32 = 4.0;

#[derive(Serialize, Deserialize, Debug, Clone)]
#[serde(deny_unknown_fields)]
pub struct Spawn {
    /// Its `id`, from which each thing has its [label](Self::label).
    pub name: Option<String>,
    pub count: u32,
    pub kind: Prefab,
    /// Its own, which is laid over its variant's.
    #[serde(default, skip_serializing_if = "Overlay::is_empty")]
    pub overlay: Overlay,
    pub at: Vec2,
    pub radius: f32,
    pub facing: Option<Vec2>,
    pub state: Option<StateName>,
    pub health: Option<f32>,
    pub sanity: Option<f32>,
    pub invincible: bool,
    pub post: Option<Post>,
    pub is_deployed: bool,
    pub tags: Tags,
    pub equip: Vec<Prefab>,
    pub carry: Vec<Prefab>,
}

impl Spawn {
    pub const RADIUS: Limit = Limit(0.0, 1000.0);

    /// One of a kind, as that comes.
    pub fn plain(kind: Prefab, at: Vec2) -> Self {
        let (name, overlay, facing, state, health, sanity, post, tags, equip, carry) = default();
        let (count, radius, invincible, is_deployed) = (1, 0.0, false, false);
        Self {
            name,
            count,
            kind,
            overlay,
            at,
            radius,
            facing,
            state,
            health,
            sanity,
            invincible,
            post,
            is_deployed,
            tags,
            equip,
            carry,
        }
    }

    /// Several things with one `id` are numbered from 1: `w1`, `w2`, and so on.
    pub fn label(&self, index: u32) -> Option<String> {
        self.name.as_ref().map(|name| if self.count == 1 { name.clone() } else { format!("{name}{}", index + 1) })
    }

    /// For one that comes from a save.
    pub fn check_limits(&self) -> Result<(), String> {
        limits::check(&self.at, COORDINATE, "spawn.at")?;
        limits::check(&self.radius, Self::RADIUS, "spawn.radius")?;
        limits::check(&self.count, Limit(0.0, MAX_THINGS as f32), "spawn.count")?;
        limits::check(&self.facing, Limit(-1.001, 1.001), "spawn.facing")?;
        limits::check(&self.health, POSITIVE, "spawn.health")?;
        limits::check(&self.sanity, PLAIN, "spawn.sanity")?;
        limits::check(&self.post, PLAIN, "spawn.post")
    }

    /// How many things it makes, with all that they hold.
    pub fn things(&self) -> usize {
        (self.count as usize).saturating_mul(1 + self.equip.len() + self.carry.len())
    }

    pub fn fits_in(&self, world: &World) -> bool {
        world.ids().len().saturating_add(self.things()) <= MAX_THINGS
    }

    /// Each of these ids, with its label.
    pub fn labels(&self, ids: &[Id]) -> Vec<(Id, String)> {
        (0..).zip(ids).filter_map(|(index, id)| Some((*id, self.label(index)?))).collect()
    }

    /// All that sets its things apart from their kind, so that it lasts through a change of tuning.
    fn whole_overlay(&self, world: &World) -> Overlay {
        let own = Overlay { tags: self.overlay.tags | (self.tags - Tags::PLAYERGHOST), ..self.overlay.clone() };
        own.over(&world.resource::<Variants>().overlay(self.kind.variant))
    }

    /// Health above the maximum raises that, for good.
    fn raise_the_maximum(&self, world: &mut World, id: Id) -> Option<()> {
        let wanted = self.health.filter(|wanted| world.read::<Health>(id).is_some_and(|it| *wanted > it.meter.max))?;
        let path = Specimen::of(self.kind.kind).sources.get("/health/meter/max")?;
        let mut overlay = Overlay::to_edit(world, id);
        overlay.numbers.insert(path.clone(), wanted.into());
        overlay.into_component().map(|overlay| world.attach(id, overlay))
    }

    /// Places one of its things, under an id that has been kept for it or else under a new one.
    pub fn place(&self, world: &mut World, kept: Option<Id>) -> Id {
        let at = self.scatter(world);
        let id = kept.unwrap_or_else(|| world.resource_mut::<LastId>().issue());
        lifecycle::bring_back(world, id, self.kind.kind, self.whole_overlay(world).into_component(), at);
        self.raise_the_maximum(world, id);
        world.change(id, |tags: &mut Tagged| tags.own |= self.tags);
        world.change(id, |facing: &mut Facing| facing.0 = self.facing.unwrap_or(facing.0));
        world.change(id, |Health { meter, invincible, .. }: &mut Health| {
            *invincible = self.invincible;
            meter.value = self.health.unwrap_or(meter.value);
            meter.max = meter.max.max(meter.value);
        });
        if let Some(value) = self.sanity {
            world.change(id, |sanity: &mut Sanity| {
                *sanity = Sanity::new(Meter { value: value.min(sanity.meter.max), ..sanity.meter })
            });
        }
        for (index, prefab) in self.equip.iter().chain(&self.carry).enumerate() {
            let item = prefab.spawn(world, at);
            inventory::pick_up(world, id, item);
            if index < self.equip.len() {
                inventory::equip(world, id, item);
            }
        }
        if self.tags.contains(Tags::PLAYERGHOST) && world.has::<Controls>(id) {
            health::expire(world, id);
            tuning::tune(world, id);
        }
        if let Some(post) = &self.post {
            world.attach(id, post.clone());
        }
        if let Some(facing) = self.facing {
            projectile::set_aim(world, id, at + facing * PROJECTILE_AIM);
        }
        if self.is_deployed {
            post::set_up(world, id);
        }
        if let Some(state) = self.state {
            graph::enter(world, id, state, Cause::Forced);
        }
        id
    }

    /// A point on its disc: on land, and clear of other things, if a few tries can find one.
    fn scatter(&self, world: &mut World) -> Vec2 {
        const TRIES: usize = 12;
        const ELBOW_ROOM: f32 = 1.8;
        const WIDEST_BODY: f32 = 5.0;
        let tries = if self.radius > 0.0 { TRIES } else { 0 };
        let mut best = self.at;
        for _ in 0..tries {
            let point = self.at + world.dice().on_disc(self.radius);
            if world.resource::<TileMap>().is_land(point) {
                best = point;
                let is_in_the_way =
                    |id| world.distance_to(id, point) <= ELBOW_ROOM.max(physics::radius(world, id) + 0.5);
                if !grid::at_least(world, 1, point, WIDEST_BODY, is_in_the_way) {
                    break;
                }
            }
        }
        best
    }
}
