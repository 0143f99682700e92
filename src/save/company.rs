//! The players of a co-op world. One who is away is kept as a save keeps them, so nothing can befall them or their things.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use subtle::ConstantTimeEq;

use super::{Thing, loading};
use crate::scenario::Labels;
use crate::sim::core::{Access, Id, LastId, Tags, lifecycle};
use crate::sim::creatures::riding;
use crate::sim::expedition::waypost;
use crate::sim::items::inventory;
use crate::sim::kinds::Kind;
use crate::sim::player::{Badge, Controls, revival};
use crate::sim::vitals::health;
use crate::sim::world::TileMap;
use crate::{Scenario, Simulation};

/// The ticket of whoever hosts from their own window. No client can present it.
pub const HOST: &str = "host";
const MOST_MEMBERS: usize = 100;

#[derive(Resource, Serialize, Deserialize, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Company {
    /// The scenario's player as it first stood, of which each newcomer is a copy.
    newcomer: Option<Belongings>,
    members: Vec<Member>,
}

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
struct Member {
    /// The secret by which the player is claimed.
    ticket: String,
    id: Id,
    away: Option<Belongings>,
}

/// A player, and then all that it holds.
#[derive(Serialize, Deserialize, Clone)]
struct Belongings(Vec<Thing>);

impl Company {
    pub(super) fn is_empty(&self) -> bool {
        self.newcomer.is_none() && self.members.is_empty()
    }
}

/// Readies a world that has just been staged for players to join.
pub fn found(world: &mut World, scenario: &Scenario) {
    if world.resource::<Company>().is_empty() {
        let first_player = |start: &World| unclaimed(start).map(|player| Belongings::of(start, player));
        let newcomer = match scenario.saved_from() {
            Some(encounter) => first_player(Simulation::new(&encounter).world_mut()),
            None => first_player(world),
        };
        world.resource_mut::<Company>().newcomer = newcomer;
    }
    send_away(world, None);
}

/// Leaves one member in a world that has been loaded, for whoever plays it alone: the host, or else the first.
pub(super) fn keep_one(world: &mut World) -> Result<(), String> {
    let members = &mut world.resource_mut::<Company>().into_inner().members;
    let Some(one) = members.iter_mut().min_by_key(|member| member.ticket != HOST) else { return Ok(()) };
    let (id, away) = (one.id, one.away.take());
    send_away(world, Some(id));
    away.map_or(Ok(()), |belongings| belongings.unpack(world).map(drop).map_err(|cause| format!("company: {cause}")))
}

fn send_away(world: &mut World, spared: Option<Id>) {
    let members: Vec<Id> = world.resource::<Company>().members.iter().map(|member| member.id).collect();
    members.into_iter().filter(|id| Some(*id) != spared).for_each(|id| leave(world, id));
}

/// Brings in everyone who is away, and a newcomer, to prove that they can come. It spoils the world.
pub(super) fn try_out(world: &mut World) -> Result<(), String> {
    let Company { newcomer, members } = world.resource::<Company>().clone();
    let copy = newcomer.map(|newcomer| newcomer.copied(world)).transpose()?;
    let mut all = members.into_iter().filter_map(|member| member.away).chain(copy);
    all.try_for_each(|belongings| belongings.unpack(world).map(drop)).map_err(|cause| format!("company: {cause}"))
}

/// Brings in the player whose ticket this is or, if it is nobody's, a new one. The error is worded for them.
pub fn seat(world: &mut World, ticket: &str, name: &str) -> Result<Id, String> {
    let members = &world.resource::<Company>().members;
    let place = members.iter().position(|member| is_the_secret(&member.ticket, ticket));
    let id = match place.map(|place| members[place].clone()) {
        None if members.len() >= MOST_MEMBERS => return Err("This world has no room for another newcomer.".into()),
        Some(Member { away: Some(belongings), .. }) => arrive(world, &belongings)?,
        Some(Member { id, .. }) if world.has::<Controls>(id) => id,
        _ => match unclaimed(world) {
            Some(player) => player,
            None => recruit(world)?,
        },
    };
    let (member, members) =
        (Member { ticket: ticket.into(), id, away: None }, &mut world.resource_mut::<Company>().into_inner().members);
    match place {
        Some(place) => members[place] = member,
        None => members.push(member),
    }
    let others = world.resource::<Company>().members.iter().filter(|member| member.id != id);
    let others: Vec<&Badge> = others.filter_map(|member| world.read(member.id)).collect();
    let badge = Badge::unlike(&others, name, world.read::<Badge>(id).map_or(0, |badge| badge.colour));
    world.attach(id, badge);
    Ok(id)
}

/// Takes a player out of the world, with all that they hold but the irreplaceable.
pub fn leave(world: &mut World, id: Id) {
    if !world.has::<Controls>(id) {
        return;
    }
    riding::dismount(world, id);
    for item in inventory::items_of(world, id) {
        if world.is(item, Tags::IRREPLACEABLE) {
            inventory::drop_item(world, item);
        }
    }
    let belongings = Belongings::of(world, id);
    lifecycle::remove(world, id);
    if let Some(member) = world.resource_mut::<Company>().members.iter_mut().find(|member| member.id == id) {
        member.away = Some(belongings);
    }
}

/// It takes as long for a near guess as for a wild one.
pub fn is_the_secret(secret: &str, guess: &str) -> bool {
    secret.as_bytes().ct_eq(guess.as_bytes()).into()
}

fn unclaimed(world: &World) -> Option<Id> {
    let members = &world.resource::<Company>().members;
    world.ids().into_iter().find(|id| world.has::<Controls>(*id) && members.iter().all(|member| member.id != *id))
}

fn recruit(world: &mut World) -> Result<Id, String> {
    const ELBOW_ROOM: f32 = 1.4;
    let id = match world.resource::<Company>().newcomer.clone() {
        Some(newcomer) => {
            let copy = newcomer.copied(world)?;
            arrive(world, &copy)?
        }
        None => lifecycle::spawn(world, Kind::Player, Vec2::ZERO),
    };
    let start = waypost::doorstep(world).or(world.position(id)).unwrap_or_default();
    let aside = Vec2::from_angle(world.resource::<Company>().members.len() as f32 * -1.1) * ELBOW_ROOM;
    let has_room = world.resource::<TileMap>().has_room(start + aside, 1.0);
    lifecycle::place(world, id, Some(if has_room { start + aside } else { start }));
    Ok(id)
}

/// On land, since they may have left in a fall or in a stomach, and protected from whatever has come by since.
fn arrive(world: &mut World, belongings: &Belongings) -> Result<Id, String> {
    let id = belongings.unpack(world)?;
    if let Some(at) = world.position(id).filter(|_| health::is_alive(world, id)) {
        let at = world.resource::<TileMap>().ashore(at);
        revival::protect(world, id);
        lifecycle::place(world, id, Some(at));
    }
    Ok(id)
}

impl Belongings {
    fn of(world: &World, player: Id) -> Self {
        let ids = std::iter::once(player).chain(inventory::items_of(world, player));
        Self(ids.filter_map(|id| Thing::of(world, id)).collect())
    }

    /// The same things under new ids, and with no labels.
    fn copied(mut self, world: &mut World) -> Result<Self, String> {
        self.0.iter_mut().for_each(|thing| thing.label = None);
        let mut ids = world.resource_mut::<LastId>();
        let new_ids = self.0.iter().map(|thing| (thing.id, ids.issue())).collect();
        let mut value = serde_json::json!(self);
        renumber(&mut value, &new_ids);
        serde_json::from_value(value).map_err(|error| error.to_string())
    }

    fn unpack(&self, world: &mut World) -> Result<Id, String> {
        let player = self.0.first().filter(|thing| thing.kind == Kind::Player && thing.at.is_some());
        let player = player.ok_or("the belongings do not begin with a player")?;
        Thing::make_all(world, &self.0)?;
        loading::settle(world, |_| self.0.iter().map(|thing| thing.id).collect());
        world.resource_mut::<Labels>().0.extend(player.label.clone().map(|label| (player.id, label)));
        Ok(player.id)
    }
}

fn renumber(value: &mut Value, new_ids: &BTreeMap<Id, Id>) {
    match value {
        Value::String(text) => {
            if let Some(id) = Id::parse(text).and_then(|old| new_ids.get(&old)) {
                *text = id.to_string();
            }
        }
        Value::Array(values) => values.iter_mut().for_each(|value| renumber(value, new_ids)),
        Value::Object(fields) => fields.values_mut().for_each(|value| renumber(value, new_ids)),
        _ => {}
    }
}
