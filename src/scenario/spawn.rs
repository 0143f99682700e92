//! A scenario's spawns: reading each, and placing it in a world.

use bevy::prelude::*;
use strum::VariantArray;
use toml::Spanned;

use super::format::{Name, SpawnTable};
use super::parse::Reader;
use crate::files::InputError;
use crate::names;
use crate::sim::catalog::{KindExt, Traits};
use crate::sim::core::graph::{self, Cause, StateName};
use crate::sim::core::limits::{Limit, POSITIVE, SIGNED};
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Controls, Facing, Id, Kind, Meter, Tagged, Tags, TileMap, grid, lifecycle};
use crate::sim::creatures::gestalt::projectile;
use crate::sim::lanterns::post::{self, Post};
use crate::sim::rules::items::inventory;
use crate::sim::rules::player::PlayerTuning;
use crate::sim::rules::vitals::health::{self, Health};
use crate::sim::rules::vitals::sanity::Sanity;

const RADIUS: Limit = Limit(0.0, 1000.0);
/// A gestalt projectile that is given a facing aims this far along it.
const PROJECTILE_AIM: f32 = 4.0;

#[derive(Clone)]
pub(super) struct Spawn {
    /// One for each thing spawned; `None` leaves it unnamed.
    pub labels: Vec<Option<String>>,
    pub kind: Kind,
    at: Vec2,
    radius: f32,
    facing: Option<Vec2>,
    state: Option<StateName>,
    health: Option<f32>,
    sanity: Option<f32>,
    invincible: bool,
    post: Option<Post>,
    is_deployed: bool,
    tags: Tags,
    equip: Vec<Kind>,
    carry: Vec<Kind>,
}

impl Reader<'_> {
    pub fn spawn(&mut self, table: &SpawnTable, count: usize, tuning: &Tuning) -> Result<Spawn, InputError> {
        let kind = self.kind(&table.kind)?;
        let forms =
            Kind::VARIANTS.iter().filter(|other| other.listed() == kind).map(|other| (other.form().to_owned(), *other));
        let kind = table.form.as_ref().map_or(Ok(kind), |form| self.source.choose("form", form, forms))?;
        // Each of the `count` things gets a copy.
        if let Some(name) =
            table.id.iter().chain(&table.post_type).find(|name| name.get_ref().chars().count() > names::LONGEST)
        {
            return Err(self.source.error(name.span(), format!("a name may be at most {} letters", names::LONGEST)));
        }
        let traits = Traits::of(kind);
        let lacks = [
            ("health", (table.health.is_some() || table.invincible) && !traits.has_health),
            (
                "`slots`, `post_type` or `deployed`",
                (table.slots.is_some() || table.post_type.is_some() || table.deployed) && kind != Kind::LanternPost,
            ),
            (
                "room for more than one item",
                kind == Kind::LanternPost && table.equip.len() + table.carry.len() + usize::from(table.deployed) > 1,
            ),
            ("sanity", table.sanity.is_some() && !traits.has_sanity),
            ("inventory", table.equip.len() + table.carry.len() > 0 && !traits.has_inventory),
        ];
        if let Some((part, _)) = lacks.iter().find(|(_, lacking)| *lacking) {
            return Err(self.source.error(table.kind.span(), format!("a {kind} has no {part}")));
        }
        let wearable = |name: &Name| match self.item(name)? {
            kind if Traits::of(kind).is_equippable => Ok(kind),
            kind => Err(self.source.error(name.span(), format!("a {kind} cannot be equipped; use `carry`"))),
        };
        let spawn = Spawn {
            labels: Vec::new(),
            kind,
            at: table.at.map_or(Vec2::ZERO, |at| at.0),
            radius: self.number("radius", table.radius.as_ref(), RADIUS)?.unwrap_or(0.0),
            facing: self.number("facing", table.facing.as_ref(), SIGNED)?.map(|deg| Vec2::from_angle(deg.to_radians())),
            state: table.state.as_ref().map(|name| self.state(name, |other| other == kind)).transpose()?,
            health: self.number("health", table.health.as_ref(), POSITIVE)?,
            sanity: self.number("sanity", table.sanity.as_ref(), Limit(0.0, tuning.table::<PlayerTuning>().sanity))?,
            invincible: table.invincible,
            post: (kind == Kind::LanternPost).then(|| self.post(table)).transpose()?,
            is_deployed: table.deployed,
            tags: self.tags(&table.tags)?,
            equip: table.equip.iter().map(wearable).collect::<Result<_, _>>()?,
            carry: table.carry.iter().map(|name| self.item(name)).collect::<Result<_, _>>()?,
        };
        Ok(Spawn { labels: self.enrol(table.id.as_ref(), kind, count)?, ..spawn })
    }

    fn post(&self, table: &SpawnTable) -> Result<Post, InputError> {
        let slots = table.slots.as_ref().map(|slots| Spanned::new(slots.span(), slots.get_ref().0 as f32));
        let slot_count = self.number("slots", slots.as_ref(), Post::SLOTS)?.unwrap_or(0.0) as u32;
        let post_type = table.post_type.as_ref().map_or(Post::default().post_type, |name| name.get_ref().clone());
        Ok(Post { slot_count, post_type })
    }

    /// Several things with one `id` are numbered: `w1`, `w2`, and so on.
    fn enrol(&mut self, id: Option<&Name>, kind: Kind, count: usize) -> Result<Vec<Option<String>>, InputError> {
        let Some(id) = id else { return Ok(vec![None; count]) };
        let fault = |cause| Err(self.source.error(id.span(), cause));
        if id.get_ref().is_empty() || id.get_ref().starts_with('#') {
            return fault("an id cannot be empty or start with `#`".to_owned());
        }
        let label = |n| if count == 1 { id.get_ref().clone() } else { format!("{}{n}", id.get_ref()) };
        if let Some(taken) = (1..=count).map(label).find(|label| self.cast.contains_key(label)) {
            return fault(format!("the id `{taken}` is already taken"));
        }
        self.cast.extend((1..=count).map(|n| (label(n), kind)));
        Ok((1..=count).map(|n| Some(label(n))).collect())
    }
}

impl Spawn {
    pub fn place(&self, world: &mut World) -> Id {
        let at = self.scatter(world);
        let id = lifecycle::spawn(world, self.kind, at);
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
        for (index, &kind) in self.equip.iter().chain(&self.carry).enumerate() {
            let item = lifecycle::spawn(world, kind, at);
            inventory::pick_up(world, id, item);
            if index < self.equip.len() {
                inventory::equip(world, id, item);
            }
        }
        if self.tags.contains(Tags::PLAYERGHOST) && world.has::<Controls>(id) {
            health::expire(world, id);
            (self.kind.blueprint().tune)(world, id);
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
        let tries = if self.radius > 0.0 { TRIES } else { 0 };
        let mut best = self.at;
        for _ in 0..tries {
            let point = self.at + world.dice().on_disc(self.radius);
            if world.resource::<TileMap>().is_land(point) {
                best = point;
                if !grid::at_least(world, 1, point, ELBOW_ROOM, |_| true) {
                    break;
                }
            }
        }
        best
    }
}
