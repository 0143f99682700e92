//! A client's own answers to "can I target, attack or hit this?", from replicated data alone.
//!
//! Who may fight whom is decided by the server's own [`Pair`] rules. Reach, cooldown and busyness differ on purpose.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::profile::{Facts, Profile};
use super::rules::{Pair, Verdict, refuse_if};
use super::{Combat, Fighter};
#[cfg(feature = "client")]
use crate::sim::core::TileMap;
use crate::sim::core::{Access, Id, Refusal, Tags, Ticks, grid};

/// Allows for the error in a predicted position.
const REACH_MARGIN: f32 = 0.5;

/// What a server sends one client about the fighting near it.
#[derive(Serialize, Deserialize, Debug, Clone, Default)]
pub struct CombatSnapshot {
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

impl CombatSnapshot {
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
    known: CombatSnapshot,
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
    pub fn receive(&mut self, snapshot: CombatSnapshot) {
        let owner = |known: &CombatSnapshot| known.private.map(|private| private.id);
        if owner(&snapshot) != owner(&self.known) || snapshot.tick < self.known.tick {
            self.cancel_attack();
        }
        self.known = snapshot;
    }

    #[cfg(any(feature = "client", test))]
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

    #[cfg(feature = "client")]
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

    #[cfg(feature = "client")]
    pub fn can_hit(&self) -> Verdict {
        self.facts.private(self.me.id).ok_or(Refusal::NotTheOwner)?;
        if !self.is_fire_job() {
            self.attackable()?;
        }
        refuse_if(self.distance() > self.cautious_reach(), Refusal::OutOfReach)
    }

    /// Whether it must still walk before it attacks. One that is flinching may already set off.
    #[cfg(feature = "client")]
    pub fn must_walk(&self, map: &TileMap) -> bool {
        (!self.me.is(Tags::BUSY) || self.me.is(Tags::HIT)) && !self.has_arrived(self.cautious_reach(), map)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Simulation;
    use crate::sim::core::{Secs, set_tag};
    use crate::sim::rules::combat::{attack, rules};

    const PLAYER: Id = Id(1);

    fn replica_of(world: &World, owned: Option<Id>) -> Replica {
        // By way of JSON, so that nothing but the data itself can reach the client.
        let sent = serde_json::to_string(&CombatSnapshot::gather(world, Vec2::ZERO, 40.0, owned)).unwrap();
        let mut replica = Replica::default();
        replica.receive(serde_json::from_str(&sent).unwrap());
        replica
    }

    fn dummy_at(x: f32) -> Simulation {
        Simulation::of(&format!("spawn = [{{ kind = 'player' }}, {{ kind = 'dummy', at = [{x}, 0] }}]"))
    }

    fn can_attack(replica: &Replica) -> Verdict {
        Pair::of(replica, PLAYER, Id(2))?.can_attack()
    }

    #[test]
    fn the_client_reaches_half_a_unit_less_than_the_server() {
        let mut simulation = dummy_at(2.25);
        assert_eq!(attack::can_attack(simulation.world_mut(), PLAYER, Id(2)), Ok(()));
        assert_eq!(can_attack(&replica_of(simulation.world_mut(), Some(PLAYER))), Err(Refusal::OutOfReach));
    }

    #[test]
    fn the_client_times_its_own_cooldown() {
        let mut simulation = dummy_at(2.0);
        let mut replica = replica_of(simulation.world_mut(), Some(PLAYER));
        replica.predict_attack();
        for tick in 1..=12 {
            assert_eq!(can_attack(&replica), Err(Refusal::Cooldown), "before tick {tick}");
            simulation.step();
            replica.receive(CombatSnapshot::gather(simulation.world_mut(), Vec2::ZERO, 9.0, Some(PLAYER)));
        }
        assert_eq!(can_attack(&replica), Ok(()));
        replica.predict_attack();
        replica.cancel_attack();
        assert_eq!(can_attack(&replica), Ok(()));
    }

    #[test]
    fn flinching_blanking_and_not_owning_each_forbid_the_clients_attack() {
        let mut simulation = dummy_at(2.0);
        let world = simulation.world_mut();
        assert_eq!(can_attack(&replica_of(world, None)), Err(Refusal::NotTheOwner));
        set_tag(world, PLAYER, Tags::BUSY | Tags::HIT, true);
        assert_eq!(
            (attack::can_attack(world, PLAYER, Id(2)), can_attack(&replica_of(world, Some(PLAYER)))),
            (Ok(()), Err(Refusal::Busy))
        );
        attack::blank(world, PLAYER, Secs(1.0));
        assert_eq!(can_attack(&replica_of(world, Some(PLAYER))), Err(Refusal::Blanked));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..default() })]

        #[test]
        fn what_the_client_can_attack_the_server_finds_valid_and_in_reach(
            seed in 0..1000_u64,
            weapon in prop::sample::select(vec!["hand_lantern", "spear", "fire_staff", "ice_staff", "bomb"]),
            tags in prop::collection::vec((1..16_u32, prop::sample::select(Tags::all().iter().collect::<Vec<_>>())), 0..40),
        ) {
            let others = ["player", "worm", "cave_beast", "glow_pup", "shadow_dummy", "tree", "pot"].map(|kind| format!("{{ kind = '{kind}', count = 2, radius = 4 }}"));
            let mut simulation = Simulation::of(&format!("seed = {seed}\nspawn = [{{ kind = 'player', equip = ['{weapon}'] }}, {}]", others.join(", ")));
            let world = simulation.world_mut();
            for (id, tag) in tags {
                set_tag(world, Id(id), tag, true);
            }
            let replica = replica_of(world, Some(PLAYER));
            for id in replica.ids() {
                let (client, server) = (Pair::of(&replica, PLAYER, id).unwrap(), Pair::of(&*world, PLAYER, id).unwrap());
                prop_assert_eq!(client.targetable(), rules::targetable(world, PLAYER, id));
                prop_assert!(client.can_attack().is_err() || server.valid().is_ok() && server.distance() <= server.reach());
            }
        }
    }
}
