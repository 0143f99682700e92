mod copying;
mod defaults;
mod foreseeing;
mod joining;
mod misbehaving;

use bevy::prelude::*;

use super::guest::mirror::Mirror;
use super::host::replication::{Recipient, Replicator};
use super::party::Party;
use super::protocol::{Obeyed, Request, TickUpdate};
use crate::Scenario;
use crate::save::players;
use crate::scenario::{self, Backdrop};
use crate::sim::core::{Access, Cue, Id};

/// A server's world and one guest's, with no socket between them.
struct Pair {
    server: World,
    guest: World,
    player: Id,
    replicator: Replicator,
    mirror: Mirror,
}

impl Pair {
    fn of(scenario: &Scenario) -> Self {
        let [mut server, mut guest] = [(); 2].map(|()| crate::save::empty_world());
        scenario::stage(&mut server, scenario);
        players::open_to_joiners(&mut server, || scenario.first_world());
        let player = players::seat(&mut server, "a", "Ash").unwrap();
        Backdrop::of(&server, scenario).stage(&mut guest).unwrap();
        let mut pair = Self { server, guest, player, replicator: default(), mirror: default() };
        let first = pair.encode(true, None);
        pair.mirror.apply(&mut pair.guest, &first).unwrap();
        pair
    }

    fn encode(&mut self, is_new: bool, obeyed: Option<Obeyed>) -> TickUpdate {
        let changes =
            self.replicator.encode(&mut self.server, &[Recipient { number: 0, player: self.player, is_new }]).remove(0);
        self.server.resource_mut::<Messages<Cue>>().clear();
        TickUpdate { tick: self.server.now(), obeyed, changes }
    }

    fn catch_up(&mut self) {
        let update = self.encode(false, None);
        self.mirror.apply(&mut self.guest, &update).unwrap();
    }
}

fn scene(text: &str) -> Scenario {
    Scenario::parse("test", text).unwrap()
}

fn named(name: &str) -> Request {
    Request { name: name.into(), ..default() }
}

impl Party {
    fn of(scenario: &Scenario, names: &[&str]) -> Self {
        let mut party = Self::open(scenario, "").unwrap();
        names.iter().for_each(|name| _ = party.join(named(name)).unwrap());
        party
    }

    /// The newcomer's player, or why they were refused.
    fn join(&mut self, request: Request) -> Result<Id, String> {
        self.invite(request);
        assert!(self.gather());
        let guest = self.guests.last().unwrap();
        guest.end.clone().map_or_else(|| Ok(guest.seat.as_ref().unwrap().0), Err)
    }

    fn world(&mut self) -> &mut World {
        self.server.app.world_mut()
    }

    fn seat(&self, guest: usize) -> (Id, String) {
        self.guests[guest].seat.clone().unwrap()
    }
}
