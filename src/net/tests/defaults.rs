//! What a server refuses and forgets when it is given no flags.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::thread;
use std::time::Instant;

use bevy::prelude::*;

use super::{named, scene};
use crate::net::dedicated::Server;
use crate::net::host::password::PAUSE;
use crate::net::host::{Origin, Terms};
use crate::net::party::Party;
use crate::net::protocol::Request;
use crate::save::players;
use crate::sim::core::{Access, Id, Switches};
use crate::sim::rules::player::Intent;
use crate::{Scenario, Simulation, scenario};

const ALONE: &str = "spawn = [{ kind = 'player', carry = ['salve'] }]";

fn serving(scenario: &Scenario, change: impl FnOnce(&mut Terms)) -> Server {
    let listen = "127.0.0.1:0".parse().unwrap();
    let mut terms = Terms { listen, password: String::new(), origins: Vec::new(), is_pvp: false, seats: 6 };
    change(&mut terms);
    Server::open(scenario.clone(), scenario.afresh(), terms).unwrap()
}

/// The status with which it answers a page's handshake.
fn answer(server: &mut Server, origin: &'static str) -> String {
    let address = server.host().unwrap().address();
    let page = thread::spawn(move || {
        let mut socket = TcpStream::connect(address).unwrap();
        let upgrade = "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13";
        let key = "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==";
        write!(socket, "GET / HTTP/1.1\r\nHost: {address}\r\n{upgrade}\r\n{key}\r\nOrigin: {origin}\r\n\r\n").unwrap();
        BufReader::new(socket).lines().next().unwrap().unwrap()
    });
    while !page.is_finished() {
        server.attend();
    }
    server.attend();
    page.join().unwrap().split(' ').nth(1).unwrap().into()
}

#[test]
fn with_no_password_a_page_from_another_site_is_refused_unless_it_is_allowed() {
    let sites = ["http://localhost:8080", "https://games.example", "https://stranger.example"];
    let mut open = serving(&scene(ALONE), |_| {});
    assert_eq!(sites.map(|site| answer(&mut open, site)), ["101", "403", "403"]);
    assert!(open.take_log()[0].starts_with("Refused a page from https://games.example."));

    let mut allowing = serving(&scene(ALONE), |terms| terms.origins.push(Origin::parse(sites[1]).unwrap()));
    assert_eq!(sites.map(|site| answer(&mut allowing, site)), ["101", "101", "403"]);
    let mut locked = serving(&scene(ALONE), |terms| terms.password = "moth".into());
    assert_eq!(sites.map(|site| answer(&mut locked, site)), ["101"; 3]);
}

#[test]
fn guesses_that_come_at_once_are_answered_one_at_a_time_and_so_is_the_right_one() {
    let (mut party, start) = (Party::open(&scene(ALONE), "moth").unwrap(), Instant::now());
    ["math", "myth"].iter().for_each(|guess| party.invite(Request { password: (*guess).into(), ..default() }));
    assert!(party.gather());
    assert!(party.join(Request { password: "moth".into(), ..default() }).is_ok());
    assert!(start.elapsed() >= 2 * PAUSE);
}

#[test]
fn those_who_never_played_make_way_and_those_who_did_are_never_forgotten() {
    let mut party = Party::of(&scene(ALONE), &["Ash"]);
    let (ash, ticket) = party.seat(0);
    party.guests[0].intents.push(Intent::MoveTo(Vec2::X * 3.0));
    assert!(party.until(Server::step, |party| party.world().distance_to(ash, Vec2::X * 3.0) < 0.1));
    let save = party.server.save().write();
    assert!(!save.contains(&ticket));

    let mut party = Party::of(&scene(&save), &[]);
    let visit = |world: &mut World, number: u32, plays: bool| {
        let player = players::seat(world, &number.to_string(), "")?;
        if plays {
            players::note_play(world, player);
        }
        players::leave(world, player);
        Ok::<Id, String>(player)
    };
    (0..250).for_each(|number| _ = visit(party.world(), number, false).unwrap());
    (1000..1099).for_each(|number| _ = visit(party.world(), number, true).unwrap());
    assert_eq!(party.join(named("Late")), Err("This world has no room for another newcomer.".into()));
    assert_eq!(party.join(Request { ticket: Some(ticket), ..named("Ash") }), Ok(ash));
}

#[test]
fn pvp_lasts_for_the_sitting_that_asked_for_it_unless_it_is_the_scenario_s() {
    for (text, stays) in [(ALONE.to_owned(), false), (format!("{ALONE}\nworld.pvp = true"), true)] {
        let server = serving(&scene(&text), |terms| terms.is_pvp = true);
        assert!(server.app.world().resource::<Switches>().pvp);
        assert_eq!(serving(&scene(&server.save().write()), |_| {}).app.world().resource::<Switches>().pvp, stays);
    }
}

#[test]
fn trying_again_after_a_load_keeps_the_seed_and_the_tuning_and_sets_no_best_time() {
    let tuned = Scenario::open("lure_grove").unwrap().with_seed(9).with_tuning("classic").unwrap();
    let loaded = scene(&Simulation::of(&Simulation::new(&tuned).save()).save());
    assert_eq!(Simulation::new(&loaded.afresh()).snapshot(), Simulation::new(&tuned).snapshot());
    assert_eq!([loaded.contest(), loaded.afresh().contest()], [None, None]);

    let plain = scene(&Simulation::new(&Scenario::open("lure_grove").unwrap()).save());
    let again = plain.with_tuning("classic").unwrap().afresh();
    assert_eq!(again.tuning().numbers(), tuned.tuning().numbers());
}

#[test]
fn a_released_server_s_save_gives_each_player_back_by_their_ticket_and_holds_it_no_more() {
    let text = include_str!("../../../tests/fixtures/version-1/served.json");
    let old: serde_json::Value = serde_json::from_str(text).unwrap();
    let (member, scenario) = (&old["save"]["company"]["members"][0], scene(text));
    let ticket = member["ticket"].as_str().unwrap();
    let mut party = Party::of(&scenario, &[]);
    assert_eq!(party.join(Request { ticket: Some(ticket.into()), ..default() }).unwrap().to_string(), member["id"]);
    assert!(old["save"]["switches"]["pvp"] == true && !party.world().resource::<Switches>().pvp);

    let mut world = crate::save::empty_world();
    scenario::stage(&mut world, &scenario);
    crate::history::begin(&mut world, &scenario);
    let replay = crate::scenario::replay::Replay::of(&world, &scenario).write();
    assert!(!party.server.save().write().contains(ticket) && !replay.contains(ticket));
}
