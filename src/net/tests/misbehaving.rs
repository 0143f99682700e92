//! What one bad peer can and cannot do to a server that the test has started.

use std::io::{ErrorKind, Read, Write};
use std::net::TcpStream;

use aeronet_io::Session;
use aeronet_websocket::tungstenite::{self, Message};
use bevy::prelude::*;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::scene;
use crate::net::dedicated::Server;
use crate::net::is_well_formed;
use crate::net::party::Party;
use crate::net::protocol::ToHost;
use crate::sim::core::{Access, Action, Id, Kind, lifecycle};
use crate::sim::rules::items::inventory;
use crate::sim::rules::player::Intent;

fn party() -> Party {
    Party::of(&scene("spawn = [{ kind = 'player', carry = ['salve'] }]"), &["Ash", "Mal"])
}

impl Party {
    /// The first guest can still walk, and sees that it has.
    fn assert_unharmed(&mut self) {
        let (player, _) = self.seat(0);
        let to = self.world().position(player).unwrap() - Vec2::X * 3.0;
        self.guests[0].intents.push(Intent::MoveTo(to));
        assert!(self.until(Server::step, |party| {
            [party.server.app.world(), party.guests[0].app.world()].iter().all(|it| it.distance_to(player, to) < 0.1)
        }));
    }

    fn knock(&self) -> TcpStream {
        TcpStream::connect(self.server.host().unwrap().address()).unwrap()
    }

    fn send_raw(&mut self, guest: usize, packets: impl IntoIterator<Item = Vec<u8>>) {
        let world = self.guests[guest].app.world_mut();
        world.query::<&mut Session>().single_mut(world).unwrap().send.extend(packets.into_iter().map(Into::into));
    }
}

fn is_hung_up(mut stream: &TcpStream) -> bool {
    stream.set_nonblocking(true).unwrap();
    stream.read(&mut [0; 4096]).map_or_else(|error| error.kind() != ErrorKind::WouldBlock, |count| count == 0)
}

#[test]
fn orders_that_are_not_numbers_not_in_sight_or_not_ones_own_come_to_nothing() {
    let mut party = party();
    let [ash, mal] = [0, 1].map(|guest| party.seat(guest).0);
    let salve = inventory::first_of(party.world(), ash, Kind::Salve).unwrap();
    let far = lifecycle::spawn(party.world(), Kind::Spear, Vec2::Y * 60.0);
    let (own, at) = (inventory::first_of(party.world(), mal, Kind::Salve).unwrap(), party.world().position(mal));
    let intents = vec![
        Intent::Walk(Vec2::NAN),
        Intent::Walk(Vec2::splat(1e30)),
        Intent::MoveTo(Vec2::INFINITY),
        Intent::MoveTo(Vec2::Y * 400.0),
        Intent::Do(Action::Drop(salve)),
        Intent::Do(Action::Give { item: salve, to: mal }),
        Intent::Do(Action::Attack(Id(u32::MAX))),
        Intent::Do(Action::Throw { item: own, at: Vec2::NAN }),
        Intent::Do(Action::Pickup(far)),
        Intent::Do(Action::Drop(own)),
    ];
    party.guests[1].app.world_mut().write_message(ToHost::Orders { beat: u32::MAX, intents });
    assert!(party.until(Server::step, |party| party.world().position(own).is_some()));
    party.assert_unharmed();
    assert_eq!((party.world().position(mal), inventory::holds(party.world(), ash, salve)), (at, true));
}

#[test]
fn junk_from_a_player_harms_no_other_and_a_flood_or_a_huge_message_ends_only_their_visit() {
    let (mut party, mut dice) = (party(), ChaCha8Rng::seed_from_u64(1));
    let junk = (0..600).map(|number| {
        // Small bytes make lanes and lengths that pass for real ones.
        (0..number % 60).map(|_| (dice.next_u32() % if number % 2 == 0 { 3 } else { 256 }) as u8).collect()
    });
    party.send_raw(1, junk.collect::<Vec<_>>());
    party.assert_unharmed();

    for packets in [vec![vec![0; 900]; 2000], vec![vec![0; 5000]]] {
        let player = party.join(default()).unwrap();
        party.send_raw(party.guests.len() - 1, packets);
        assert!(party.until(Server::step, |party| party.world().kind(player).is_none()));
        party.assert_unharmed();
    }
}

#[test]
fn a_packet_with_a_byte_left_over_is_screened_out() {
    let header = [0; 8];
    assert!(is_well_formed(&header, true));
    assert!(!is_well_formed(&[&header[..], &[0]].concat(), true));
}

#[test]
fn strangers_who_say_nothing_or_nonsense_are_cut_off_and_so_is_a_player_who_stops_reading() {
    let mut party = party();
    let mut babbler = party.knock();
    babbler.write_all(b"\x00\xff not HTTP\r\n\r\n").unwrap();
    assert!(party.until(Server::step, |_| is_hung_up(&babbler)));

    let (stream, url) = (party.knock(), format!("ws://{}", party.server.host().unwrap().address()));
    let shaking = std::thread::spawn(move || tungstenite::client(url, stream).ok().unwrap().0);
    assert!(party.until(Server::step, |_| shaking.is_finished()));
    let mut chatterer = shaking.join().unwrap();
    chatterer.send(Message::text("hello?")).unwrap();

    let loiterers: Vec<TcpStream> = (0..40).map(|_| party.knock()).collect();
    let staying = || loiterers.iter().filter(|stream| !is_hung_up(stream)).count();
    assert!(party.until(Server::step, |_| staying() <= 21));
    party.assert_unharmed();

    let frozen = party.guests.pop().unwrap();
    let player = frozen.seat.as_ref().unwrap().0;
    assert!(party.until(Server::step, |party| {
        party.world().kind(player).is_none() && staying() == 0 && is_hung_up(chatterer.get_ref())
    }));
    party.assert_unharmed();
    assert!(party.join(default()).is_ok());
}

#[test]
fn a_held_pointer_crowds_out_no_key_press() {
    let (replicator, walk) = (Intent::Do(Action::Eat(Id(2))), |x: u8| Intent::MoveTo(Vec2::X * f32::from(x)));
    let mut intents = [replicator].into_iter().chain((0..=99).map(walk)).collect();
    crate::net::protocol::thin(&mut intents);
    assert_eq!(intents, [replicator, walk(99)]);
}
