//! What everyone may know about a thing. The rules of who may fight whom read nothing else, so a client can run them.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::allies::Follower;
use super::weapon::WieldedWeapon;
use super::{Combat, EngagementRules, Fighter};
use crate::sim::core::locomotion::Walker;
use crate::sim::core::physics::Body;
use crate::sim::core::{Access, Altitude, Id, Position, Switches, Tagged, Tags};
use crate::sim::rules::items::{Held, Item};
use crate::sim::rules::riding::Riding;
use crate::sim::rules::vitals::health::Health;

#[derive(Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Profile {
    pub id: Id,
    pub tags: Tags,
    /// Its height is z. `None` for what is out of the world.
    pub at: Option<Vec3>,
    pub radius: f32,
    pub is_mobile: bool,
    pub is_fighter: bool,
    pub is_alive: bool,
    pub is_panicking: bool,
    pub is_item: bool,
    pub attack_range: f32,
    pub target: Option<Id>,
    pub leader: Option<Id>,
    pub holder: Option<Id>,
    pub weapon: Option<WeaponProfile>,
    /// The tags of what it rides.
    pub mount: Tags,
}

#[derive(Serialize, Deserialize, Debug, Clone, Copy)]
pub struct WeaponProfile {
    pub tags: Tags,
    pub attack_range: f32,
    pub is_ranged: bool,
}

impl From<WieldedWeapon> for WeaponProfile {
    fn from(WieldedWeapon { tags, weapon, .. }: WieldedWeapon) -> Self {
        Self { tags, attack_range: weapon.attack_range, is_ranged: weapon.is_ranged() }
    }
}

impl Profile {
    pub fn is(&self, any: Tags) -> bool {
        self.tags.intersects(any)
    }

    pub fn wields(&self, any: Tags) -> bool {
        self.weapon.is_some_and(|weapon| weapon.tags.intersects(any))
    }

    pub fn has_ranged_weapon(&self) -> bool {
        self.weapon.is_some_and(|weapon| weapon.is_ranged)
    }

    /// Centre to centre, height included. Infinite if either is out of the world.
    pub fn distance(&self, other: &Self) -> f32 {
        self.at.zip(other.at).map_or(f32::INFINITY, |(here, there)| here.distance(there))
    }

    /// How near the target's centre must be to start an attack.
    pub fn reach(&self, target: &Self) -> f32 {
        target.radius + (self.attack_range + self.weapon.map_or(0.0, |weapon| weapon.attack_range)).max(0.0)
    }
}

/// Where profiles come from: the world itself, or a client's replica of it.
pub trait Facts {
    fn profile(&self, id: Id) -> Option<Profile>;
    fn is_pvp(&self) -> bool;

    fn is_player(&self, id: Option<Id>) -> bool {
        id.and_then(|id| self.profile(id)).is_some_and(|profile| profile.is(Tags::PLAYER))
    }
}

impl Facts for World {
    fn profile(&self, id: Id) -> Option<Profile> {
        let thing = self.entity(self.entity_of(id)?);
        let (fighter, health) = (thing.get::<Fighter>(), thing.get::<Health>().map(|health| health.meter));
        Some(Profile {
            id,
            tags: thing.get::<Tagged>()?.all(),
            at: thing.get::<Position>().map(|at| at.0.extend(thing.get::<Altitude>().map_or(0.0, |height| height.0))),
            radius: thing.get::<Body>().map_or(0.0, |body| body.radius),
            is_mobile: thing.contains::<Walker>(),
            is_fighter: fighter.is_some(),
            is_alive: health.is_some_and(|health| !health.is_empty()),
            is_panicking: health
                .zip(thing.get::<EngagementRules>())
                .is_some_and(|(health, temper)| health.fraction() < temper.panics_below),
            is_item: thing.contains::<Item>(),
            attack_range: fighter.map_or(0.0, |fighter| fighter.attack_range),
            target: thing.get::<Combat>().and_then(|combat| combat.target),
            leader: thing.get::<Follower>().and_then(|follower| follower.leader),
            holder: thing.get::<Held>().map(|held| held.0),
            weapon: WieldedWeapon::wielded(self, id).map(Into::into),
            mount: thing.get::<Riding>().map_or(Tags::empty(), |riding| self.tags(riding.0)),
        })
    }

    fn is_pvp(&self) -> bool {
        self.resource::<Switches>().pvp
    }
}
