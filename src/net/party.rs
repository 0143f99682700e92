//! A server and its guests in one process, over real loopback sockets, for the benchmark and the tests.

use std::net::Ipv4Addr;
use std::thread;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::dedicated::{Server, bare_app};
use super::guest::{self, News};
use super::host::Terms;
use super::protocol::{MOST_PLAYERS, Request};
use crate::Scenario;
use crate::sim::core::{Access, Action, Id, Tags, grid};
use crate::sim::rules::combat::rules;
use crate::sim::rules::player::Intent;

pub struct Party {
    pub server: Server,
    pub guests: Vec<Guest>,
}

pub struct Guest {
    pub app: App,
    /// Its player and its ticket, once it is in.
    pub seat: Option<(Id, String)>,
    /// Why it is out.
    pub end: Option<String>,
    /// To be sent on its next tick.
    pub intents: Vec<Intent>,
}

impl Party {
    pub fn open(scenario: &Scenario, password: &str) -> Result<Self, String> {
        let listen = (Ipv4Addr::LOCALHOST, 0).into();
        let terms =
            Terms { listen, password: password.into(), origins: Vec::new(), is_pvp: false, seats: MOST_PLAYERS };
        Ok(Self { server: Server::open(scenario.clone(), scenario.afresh(), terms)?, guests: Vec::new() })
    }

    /// Adds a guest who has begun to connect.
    pub fn invite(&mut self, request: Request) {
        let mut app = bare_app();
        let url = self.server.host().map_or(String::new(), |host| format!("ws://{}", host.address()));
        guest::connect(app.world_mut(), &url, request);
        self.guests.push(Guest { app, seat: None, end: None, intents: Vec::new() });
    }

    /// With no tick run, until every guest is in or out. Returns whether that came to pass.
    pub fn gather(&mut self) -> bool {
        self.until(Server::attend, |party| party.guests.iter().all(|guest| guest.seat.is_some() || guest.end.is_some()))
    }

    /// Takes rounds until something holds, and returns whether it did within a minute.
    pub fn until(&mut self, serve: fn(&mut Server), mut holds: impl FnMut(&mut Self) -> bool) -> bool {
        let start = Instant::now();
        while start.elapsed() < Duration::from_secs(60) {
            if holds(self) {
                return true;
            }
            serve(&mut self.server);
            self.tick_guests();
        }
        false
    }

    pub fn tick_guests(&mut self) {
        /// Lets the packets cross, and keeps each guest under the server's rate.
        const BREATH: Duration = Duration::from_millis(2);
        thread::sleep(BREATH);
        self.guests.iter_mut().for_each(Guest::tick);
        thread::sleep(BREATH);
    }
}

impl Guest {
    fn tick(&mut self) {
        guest::advance(self.app.world_mut(), std::mem::take(&mut self.intents));
        self.app.update();
        match guest::news(self.app.world_mut()) {
            Some(News::Welcomed { player, ticket, .. }) => self.seat = Some((player, ticket)),
            Some(News::Ended(reason)) => self.end = Some(reason),
            Some(News::Line(_)) | None => {}
        }
    }

    /// Holds the attack key, by what it knows of the world.
    pub fn brawl(&mut self) {
        let (world, Some((player, _))) = (self.app.world(), &self.seat) else { return };
        let is_foe = |id| world.is(id, Tags::HOSTILE) && rules::targetable(world, *player, id).is_ok();
        let at = world.position(*player).filter(|_| !world.is(*player, Tags::ATTACK | Tags::BUSY));
        let foe = at.and_then(|at| grid::nearest(world, at, 30.0, is_foe));
        self.intents.extend(foe.map(|foe| Intent::Do(Action::Attack(foe))));
    }
}
