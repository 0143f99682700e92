//! A client's own answers to "can I target, attack or hit this?", from replicated data alone.
//!
//! Who may fight whom is decided by the server's own [`Pair`] rules. Reach, cooldown and busyness differ on purpose.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::profile::{Facts, Profile};
use super::rules::{Pair, Refusal, Verdict, refuse_if};
use super::{Combat, Fighter};
use crate::sim::core::{Access, Id, Tags, Ticks, grid};
use crate::sim::world::TileMap;

/// Allows for the error in a predicted position.
const REACH_MARGIN: f32 = 0.5;

/// What a server sends one client about the fighting near it.
#[derive(Serialize, Deserialize, Debug, Clone, Default)]
pub struct Bulletin {
    tick: Ticks,
    is_pvp: bool,
    profiles: BTreeMap<Id, Profile>,
    private: Option<Private>,
}

/// What only a player's owner is told.
#[derive(Serialize, Deserialize, Debug, Clone, Copy)]
struct Private {
    id: Id,
    last_target: Option<Id>,
    period: Ticks,
    is_blanked: bool,
}

impl Bulletin {
    /// Covers all within `range` of `centre`, and their leaders. `owned` is the client's own player.
    pub fn gather(world: &World, centre: Vec2, range: f32, owned: Option<Id>) -> Self {
        let mut profiles = BTreeMap::new();
        let mut wanted = grid::within(world, centre, range, |_| true);
        while let Some(id) = wanted.pop() {
            if let Some(profile) = world.profile(id).filter(|_| !profiles.contains_key(&id)) {
                wanted.extend(profile.leader.into_iter().chain(profile.holder));
                profiles.insert(id, profile);
            }
        }
        let private = owned.and_then(|id| {
            let (combat, fighter) = world.read::<Combat>(id).zip(world.read::<Fighter>(id))?;
            Some(Private {
                id,
                last_target: combat.last_target,
                period: fighter.period.ticks(),
                is_blanked: world.now() < combat.blanked_until,
            })
        });
        Self { tick: world.now(), is_pvp: world.is_pvp(), profiles, private }
    }
}

#[derive(Resource, Default)]
pub struct Replica {
    known: Bulletin,
    /// The tick on which it predicted that its own attack started.
    started: Option<Ticks>,
}

impl Facts for Replica {
    fn profile(&self, id: Id) -> Option<Profile> {
        self.known.profiles.get(&id).copied()
    }

    fn is_pvp(&self) -> bool {
        self.known.is_pvp
    }
}

impl Replica {
    pub fn receive(&mut self, bulletin: Bulletin) {
        let owner = |known: &Bulletin| known.private.map(|private| private.id);
        if owner(&bulletin) != owner(&self.known) || bulletin.tick < self.known.tick {
            self.cancel_attack();
        }
        self.known = bulletin;
    }

    pub fn ids(&self) -> impl Iterator<Item = Id> {
        self.known.profiles.keys().copied()
    }

    pub fn predict_attack(&mut self) {
        self.started = Some(self.known.tick);
    }

    pub fn cancel_attack(&mut self) {
        self.started = None;
    }

    fn private(&self, id: Id) -> Option<Private> {
        self.known.private.filter(|private| private.id == id)
    }
}

impl Pair<'_, Replica> {
    fn cautious_reach(&self) -> f32 {
        (self.reach() - REACH_MARGIN).max(0.0)
    }

    pub fn is_recent_target(&self) -> bool {
        [self.me.target, self.facts.private(self.me.id).and_then(|private| private.last_target)]
            .contains(&Some(self.it.id))
    }

    pub fn can_attack(&self) -> Verdict {
        let private = self.facts.private(self.me.id).ok_or(Refusal::NotTheOwner)?;
        self.valid()?;
        refuse_if(private.is_blanked, Refusal::Blanked)?;
        refuse_if(
            self.facts.started.is_some_and(|start| self.facts.known.tick < start + private.period),
            Refusal::Cooldown,
        )?;
        refuse_if(self.me.is(Tags::BUSY), Refusal::Busy)?;
        refuse_if(self.distance() > self.cautious_reach(), Refusal::OutOfReach)
    }

    pub fn can_hit(&self) -> Verdict {
        self.facts.private(self.me.id).ok_or(Refusal::NotTheOwner)?;
        if !self.is_fire_job() {
            self.attackable()?;
        }
        refuse_if(self.distance() > self.cautious_reach(), Refusal::OutOfReach)
    }

    /// Whether it must still walk before it attacks. One that is flinching may already set off.
    pub fn must_walk(&self, map: &TileMap) -> bool {
        (!self.me.is(Tags::BUSY) || self.me.is(Tags::HIT)) && !self.has_arrived(self.cautious_reach(), map)
    }
}
