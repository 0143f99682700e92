//! Real servers and real guests, on loopback.

use bevy::prelude::*;

use super::{named, scene};
use crate::Scenario;
use crate::net::dedicated::Server;
use crate::net::guest::{self, Connection};
use crate::net::party::{Guest, Party};
use crate::net::protocol::{MOST_PLAYERS, Request, ToHost};
use crate::sim::core::{Access, Action, Id, Kind, Switches, Tags, TileMap, grid};
use crate::sim::creatures::worm_boss::Stomach;
use crate::sim::goal::{Outcome, Progress};
use crate::sim::rules::items::inventory;
use crate::sim::rules::player::{Intent, PlayerName};
use crate::sim::rules::vitals::health::{self, Health};

const MEADOW: &str = "
    goal = { reach = [400, 0], within = 1 }
    spawn = [{ kind = 'player', equip = ['spear'], carry = ['salve', 'salve'] }]";

fn health_of(world: &World, id: Id) -> f32 {
    world.read::<Health>(id).unwrap().meter.value
}

fn bag(world: &World, id: Id) -> Vec<(Id, Option<Kind>)> {
    inventory::items_of(world, id).into_iter().map(|item| (item, world.kind(item))).collect()
}

impl Party {
    /// Once the guests have caught up, each has all that is near it just as the server does, itself apart.
    fn assert_agreement(&mut self) {
        let agrees = |guest: &Guest, server: &World| {
            let own = guest.seat.as_ref().unwrap().0;
            let survey = |world: &World| {
                let near = grid::within(world, server.position(own).unwrap(), 40.0, |id| id != own);
                let health = |id| world.read::<Health>(id).map(|health| health.meter.value);
                let things = near.into_iter().map(|id| (id, world.position(id), world.tags(id), health(id)));
                (world.now(), health_of(world, own), things.collect::<Vec<_>>())
            };
            survey(guest.app.world()) == survey(server)
        };
        assert!(self.until(Server::attend, |party| party.guests.iter().all(|it| agrees(it, party.server.app.world()))));
    }

    /// Returns what it would join again with.
    fn hang_up(&mut self, guest: usize) -> Request {
        let (player, ticket) = self.seat(guest);
        guest::leave(self.guests.remove(guest).app.world_mut());
        assert!(self.until(Server::attend, |party| party.world().kind(player).is_none()));
        Request { ticket: Some(ticket), ..default() }
    }
}

#[test]
fn two_share_a_fight_and_agree_with_the_server_and_so_does_one_who_comes_late() {
    let mut party = Party::of(&Scenario::open("worm_boss").unwrap(), &["Ash", "Bo"]);
    let players = [0, 1].map(|guest| party.seat(guest).0);
    players.iter().for_each(|id| party.world().change(*id, |health: &mut Health| health.invincible = true));
    let boss = party.world().resource::<crate::sim::core::Labels>().id("boss").unwrap();
    let full = health_of(party.world(), boss);
    assert!(party.until(Server::step, |party| {
        party.guests.iter_mut().for_each(Guest::brawl);
        let world = party.world();
        let has_struck = |id: &Id| world.read::<crate::sim::rules::combat::Combat>(*id).unwrap().last_blow.is_some();
        players.iter().all(has_struck) && health_of(world, boss) < full - 200.0
    }));
    party.assert_agreement();

    let late = party.join(named("ash")).unwrap();
    party.assert_agreement();
    let world = party.guests[2].app.world();
    assert_eq!(world.read::<PlayerName>(late), Some(&PlayerName { name: "ash 2".into(), colour: 2 }));
    assert_eq!(inventory::count_of(world, late, Kind::Salve), 4);
}

#[test]
fn one_who_drops_while_devoured_returns_with_their_things_and_nobody_else_can() {
    let mut party = Party::of(&Scenario::open("worm_boss").unwrap(), &["Ash", "Bo"]);
    let ((victim, _), (friend, _)) = (party.seat(0), party.seat(1));
    let boss = party.world().resource::<crate::sim::core::Labels>().id("boss").unwrap();
    party.world().change(friend, |health: &mut Health| health.invincible = true);
    assert!(party.until(Server::step, |party| {
        let mound = party.world().position(boss);
        party.guests[0].intents.extend(mound.map(Intent::MoveTo));
        health::add(party.world(), victim, 5.0, default());
        party.world().is(victim, Tags::DEVOURED)
    }));
    let (things, health, at) =
        (bag(party.world(), victim), health_of(party.world(), victim), party.world().position(victim));
    let again = party.hang_up(0);
    let until = party.world().now() + 300;
    assert!(party.until(Server::step, |party| party.world().now() >= until));
    assert!(!party.world().read::<Stomach>(boss).unwrap().victims.contains(&victim));

    let impostor = party.join(Request { ticket: Some("0".repeat(32)), ..named("Ash") }).unwrap();
    assert_ne!(impostor, victim);
    assert_eq!(party.join(again), Ok(victim));
    let world = party.guests[2].app.world();
    assert_eq!((bag(world, victim), health_of(world, victim), world.position(victim)), (things, health, at));
    assert!(!world.is(victim, Tags::DEVOURED) && world.resource::<TileMap>().is_land(at.unwrap()));
}

#[test]
fn a_stopped_server_tells_its_guests_and_resumes_from_its_save() {
    let mut party = Party::of(&scene(MEADOW), &["Ash", "Bo"]);
    let ((ash, ticket), (bo, _)) = (party.seat(0), party.seat(1));
    let salve = inventory::first_of(party.world(), bo, Kind::Salve).unwrap();
    party.guests[1].intents.push(Intent::Do(Action::Drop(salve)));
    party.guests[0].intents.push(Intent::MoveTo(Vec2::X * 6.0));
    assert!(party.until(Server::step, |party| {
        party.world().distance_to(ash, Vec2::X * 6.0) < 0.1 && party.world().position(salve).is_some()
    }));
    let before = [ash, bo].map(|id| (party.world().position(id), bag(party.world(), id)));
    let away = party.hang_up(1);
    let (save, tick) = (party.server.save().write(), party.world().now());
    party.server.close();
    assert!(party.until(Server::attend, |party| party.server.host().is_none() && party.guests[0].end.is_some()));
    assert_eq!(party.guests[0].end.as_deref(), Some("The server has stopped. Your place is kept."));

    let alone = crate::Simulation::new(&scene(&save)).entities();
    assert_eq!(alone.iter().filter(|thing| thing.kind == "player").map(|it| &it.id).collect::<Vec<_>>(), ["#1"]);
    let mut party = Party::of(&scene(&save), &[]);
    assert_eq!([party.join(away), party.join(Request { ticket: Some(ticket), ..default() })], [Ok(bo), Ok(ash)]);
    assert_eq!(
        ([ash, bo].map(|id| (party.world().position(id), bag(party.world(), id))), party.world().now()),
        (before, tick)
    );
    let newcomer = party.join(default()).unwrap();
    assert_eq!(inventory::count_of(party.world(), newcomer, Kind::Salve), 2);

    crate::net::host::close(party.world(), "");
    party.world().remove_resource::<crate::net::host::Host>();
    assert!(party.until(|_| {}, |party| party.guests[0].end.is_some()));
    assert_eq!(party.guests[0].end.as_deref(), Some("The connection to the server was lost. Your place is kept."));
}

#[test]
fn each_refusal_says_why() {
    let mut party = Party::open(&scene(MEADOW), "moth").unwrap();
    let knowing = |name| Request { password: "moth".into(), ..named(name) };
    for (request, reason) in [
        (named("Ash"), "This server needs a password."),
        (Request { password: "math".into(), ..default() }, "The password is wrong."),
        (knowing("Seventeen letters"), "The name was refused: a name has at most 16 letters."),
        (knowing("A\u{1b}[2J"), "The name was refused: a name must be plain text."),
    ] {
        assert_eq!(party.join(request), Err(reason.into()));
    }
    party.invite(knowing(""));
    party.guests[4].app.world_mut().resource_mut::<Connection>().greeting[0] = ToHost::Version("0.0.1".into());
    assert!(party.gather());
    assert!(party.guests[4].end.as_ref().unwrap().starts_with("The server runs another version of Lurelight: 0."));

    party.guests.clear();
    (0..MOST_PLAYERS).for_each(|_| _ = party.join(knowing("")).unwrap());
    assert_eq!(party.join(knowing("Late")), Err("The server is full.".into()));
    let (player, ticket) = party.seat(0);
    assert_eq!(party.join(Request { ticket: Some(ticket), ..knowing("") }), Ok(player));
    assert!(party.until(Server::attend, |party| party.guests[0].end.is_some()));
    assert_eq!(party.guests[0].end.as_deref(), Some("You have joined this server from somewhere else."));
}

#[test]
fn players_hurt_each_other_only_with_pvp_and_a_ghost_is_revived_by_a_friend() {
    let mut party = Party::of(&scene(MEADOW), &["Ash", "Bo"]);
    let [ash, bo] = [0, 1].map(|guest| party.seat(guest).0);
    crate::sim::core::set_tag(party.world(), bo, Tags::SPAWNPROTECTION, false);
    let mut strike = |party: &mut Party| {
        party.guests[0].intents.push(Intent::Do(Action::Attack(bo)));
        party.world().now() >= 60 && !party.world().resource::<Switches>().pvp
            || party.world().is(bo, Tags::PLAYERGHOST)
    };
    assert!(party.until(Server::step, &mut strike));
    assert_eq!(health_of(party.world(), bo), 150.0);
    party.world().resource_mut::<Switches>().pvp = true;
    assert!(party.until(Server::step, &mut strike));
    assert_eq!(party.world().resource::<Progress>().outcome, None);

    party.world().resource_mut::<Switches>().pvp = false;
    party.guests[1].intents.push(Intent::Do(Action::Haunt(ash)));
    assert!(party.until(Server::step, |party| health::is_alive(party.guests[1].app.world(), bo)));
    assert_eq!(party.world().read::<Health>(bo).unwrap().meter.max, 112.5);
}

#[test]
fn an_encounter_starts_again_for_everyone_once_it_is_over_or_all_have_asked() {
    let mut party = Party::of(&scene(MEADOW), &["Ash", "Bo"]);
    party.guests[1].app.world_mut().write_message(ToHost::Again);
    assert!(
        party.until(Server::step, |party| party.world().now() >= 60 && party.server.host().unwrap().log.len() == 3)
    );
    assert_eq!(party.server.take_log(), ["Ash has joined.", "Bo has joined.", "Bo asks to start again."]);
    party.guests[0].app.world_mut().write_message(ToHost::Again);
    assert!(party.until(Server::attend, |party| party.guests.iter().all(|guest| guest.app.world().now() == 0)));

    for (player, _) in [party.seat(0), party.seat(1)] {
        health::add(party.world(), player, -1000.0, default());
        health::expire(party.world(), player);
    }
    let outcome = |guest: &Guest| guest.app.world().resource::<Progress>().outcome;
    assert!(
        party.until(Server::step, |party| party.guests.iter().all(|guest| outcome(guest) == Some(Outcome::Defeat)))
    );
    party.guests[1].app.world_mut().write_message(ToHost::Again);
    assert!(party.until(Server::attend, |party| party.guests.iter().all(|guest| outcome(guest).is_none())));
    assert_eq!([0, 1].map(|guest| health_of(party.guests[guest].app.world(), party.seat(guest).0)), [150.0; 2]);
}
