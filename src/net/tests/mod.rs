mod copying;
mod defaults;
mod foreseeing;
mod joining;
mod misbehaving;

use bevy::prelude::*;

use super::guest::mirror::Mirror;
use super::host::press::{Press, Reader};
use super::party::Party;
use super::protocol::{Dispatch, Obeyed, Request};
use crate::Scenario;
use crate::save::company;
use crate::scenario::{self, Backdrop};
use crate::sim::core::{Access, Cue, Id};

/// A server's world and one guest's, with no socket between them.
struct Pair {
    server: World,
    guest: World,
    player: Id,
    press: Press,
    mirror: Mirror,
}

impl Pair {
    fn of(scenario: &Scenario) -> Self {
        let [mut server, mut guest] = [(); 2].map(|()| scenario::empty_world());
        scenario::stage(&mut server, scenario);
        company::found(&mut server, scenario);
        let player = company::seat(&mut server, "a", "Ash").unwrap();
        Backdrop::of(&server, scenario).stage(&mut guest).unwrap();
        let mut pair = Self { server, guest, player, press: default(), mirror: default() };
        let first = pair.print(true, None);
        pair.mirror.apply(&mut pair.guest, &first).unwrap();
        pair
    }

    fn print(&mut self, is_new: bool, obeyed: Option<Obeyed>) -> Dispatch {
        let changes =
            self.press.print(&mut self.server, &[Reader { number: 0, player: self.player, is_new }]).remove(0);
        self.server.resource_mut::<Messages<Cue>>().clear();
        Dispatch { tick: self.server.now(), obeyed, changes }
    }

    fn catch_up(&mut self) {
        let dispatch = self.print(false, None);
        self.mirror.apply(&mut self.guest, &dispatch).unwrap();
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
