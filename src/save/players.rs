//! The players of a co-op world. One who is away is kept as an outline, so nothing can befall them or their things.

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::loading;
use super::outline::{self, Outline};
#[cfg(not(target_arch = "wasm32"))]
use crate::sim::core::TileMap;
use crate::sim::core::{Access, Controls, Id, Kind, LastId, Switches, Tags, lifecycle};
#[cfg(not(target_arch = "wasm32"))]
use crate::sim::expedition::waypost;
use crate::sim::rules::items::inventory;
#[cfg(not(target_arch = "wasm32"))]
use crate::sim::rules::player::{Intent, Intents, PlayerName, revival};
use crate::sim::rules::riding;
#[cfg(not(target_arch = "wasm32"))]
use crate::sim::rules::vitals::health;

/// The ticket of whoever hosts from their own window. No client can present it.
pub const HOST: &str = "host";
#[cfg(not(target_arch = "wasm32"))]
const MOST_MEMBERS: usize = 100;

#[derive(Resource, Serialize, Deserialize, Clone, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Players {
    /// The scenario's player as it first stood, of which each newcomer is a copy.
    newcomer: Option<Belongings>,
    members: Vec<Member>,
    /// The host has let players strike each other, for this sitting alone.
    #[serde(skip)]
    is_pvp_by_the_host: bool,
}

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
struct Member {
    /// Of the secret by which the player is claimed, so that a save gives nobody's player away.
    ticket_hash: String,
    id: Id,
    /// One who has only ever joined is forgotten when their place is needed.
    #[serde(default)]
    has_played: bool,
    away: Option<Belongings>,
}

/// A player, and then all that it holds.
#[derive(Serialize, Deserialize, Clone)]
struct Belongings(Vec<Outline>);

impl Players {
    pub(super) fn is_empty(&self) -> bool {
        self.newcomer.is_none() && self.members.is_empty()
    }

    /// The switches as they would be without the host's terms.
    pub(super) fn own_switches(&self, switches: Switches) -> Switches {
        Switches { pvp: switches.pvp && !self.is_pvp_by_the_host, ..switches }
    }

    /// Makes room for a newcomer, if there is none, by forgetting the earliest who came, never played and left.
    #[cfg(not(target_arch = "wasm32"))]
    fn make_room(&mut self) -> Result<(), String> {
        if self.members.len() >= MOST_MEMBERS {
            let idler = self.members.iter().position(|member| !member.has_played && member.away.is_some());
            self.members.remove(idler.ok_or("This world has no room for another newcomer.")?);
        }
        Ok(())
    }
}

/// A ticket is 128 random bits, so a plain hash cannot be guessed back.
pub(super) fn hash_ticket(ticket: &str) -> String {
    blake3::hash(ticket.as_bytes()).to_string()
}

#[cfg(not(target_arch = "wasm32"))]
pub fn allow_pvp(world: &mut World) {
    let was_allowed = std::mem::replace(&mut world.resource_mut::<Switches>().pvp, true);
    world.resource_mut::<Players>().is_pvp_by_the_host = !was_allowed;
}

#[cfg(not(target_arch = "wasm32"))]
pub fn note_play(world: &mut World, player: Id) {
    if let Some(member) = world.resource_mut::<Players>().members.iter_mut().find(|member| member.id == player) {
        member.has_played = true;
    }
}

/// Readies a world that has just been staged for players to join. For one that was loaded, `first_world` is the run as
/// it began, which says what a newcomer starts with.
#[cfg(not(target_arch = "wasm32"))]
pub fn open_to_joiners(world: &mut World, first_world: impl FnOnce() -> Option<World>) {
    if world.resource::<Players>().is_empty() {
        let first_player = |start: &World| unclaimed(start).map(|player| Belongings::of(start, player));
        let newcomer = match first_world() {
            Some(start) => first_player(&start),
            None => first_player(world),
        };
        world.resource_mut::<Players>().newcomer = newcomer;
    }
    send_away(world, None);
}

/// Leaves one member in a world that has been loaded, for whoever plays it alone: the host, or else the first to have played.
pub(super) fn keep_one(world: &mut World) -> Result<(), String> {
    let members = &mut world.resource_mut::<Players>().into_inner().members;
    let host = hash_ticket(HOST);
    let Some(one) = members.iter_mut().min_by_key(|member| (member.ticket_hash != host, !member.has_played)) else {
        return Ok(());
    };
    let (id, away) = (one.id, one.away.take());
    send_away(world, Some(id));
    away.map_or(Ok(()), |belongings| belongings.unpack(world).map(drop).map_err(|cause| format!("company: {cause}")))
}

fn send_away(world: &mut World, spared: Option<Id>) {
    let members: Vec<Id> = world.resource::<Players>().members.iter().map(|member| member.id).collect();
    members.into_iter().filter(|id| Some(*id) != spared).for_each(|id| leave(world, id));
}

/// Brings in everyone who is away, and a newcomer, to prove that they can come. It spoils the world.
pub(super) fn try_out(world: &mut World) -> Result<(), String> {
    let Players { newcomer, members, .. } = world.resource::<Players>().clone();
    let copy = newcomer.map(|newcomer| newcomer.copied(world)).transpose()?;
    let mut all = members.into_iter().filter_map(|member| member.away).chain(copy);
    all.try_for_each(|belongings| belongings.unpack(world).map(drop)).map_err(|cause| format!("company: {cause}"))
}

/// Brings in the player whose ticket this is or, if it is nobody's, a new one. The error is worded for them.
#[cfg(not(target_arch = "wasm32"))]
pub fn seat(world: &mut World, ticket: &str, name: &str) -> Result<Id, String> {
    let (ticket_hash, mut players) = (hash_ticket(ticket), world.resource_mut::<Players>());
    let place = players.members.iter().position(|member| member.ticket_hash == ticket_hash);
    if place.is_none() {
        players.make_room()?;
    }
    let known = place.map(|place| players.members[place].clone());
    let has_played = ticket == HOST || known.as_ref().is_some_and(|member| member.has_played);
    let id = match known {
        Some(Member { away: Some(belongings), .. }) => arrive(world, &belongings)?,
        Some(Member { id, .. }) if world.has::<Controls>(id) => id,
        _ => match unclaimed(world) {
            Some(player) => player,
            None => recruit(world)?,
        },
    };
    // A save may have been made while a key was held.
    if world.read::<Controls>(id).is_some_and(|controls| controls.held != Vec2::ZERO) {
        world.resource_mut::<Intents>().0.push((id, Intent::Walk(Vec2::ZERO)));
    }
    let (member, members) =
        (Member { ticket_hash, id, has_played, away: None }, &mut world.resource_mut::<Players>().into_inner().members);
    match place {
        Some(place) => members[place] = member,
        None => members.push(member),
    }
    let others = world.resource::<Players>().members.iter().filter(|member| member.id != id);
    let others: Vec<&PlayerName> = others.filter_map(|member| world.read(member.id)).collect();
    let badge = PlayerName::unlike(&others, name, world.read::<PlayerName>(id).map_or(0, |badge| badge.colour));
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
    if let Some(member) = world.resource_mut::<Players>().members.iter_mut().find(|member| member.id == id) {
        member.away = Some(belongings);
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn unclaimed(world: &World) -> Option<Id> {
    let members = &world.resource::<Players>().members;
    world.ids().into_iter().find(|id| world.has::<Controls>(*id) && members.iter().all(|member| member.id != *id))
}

#[cfg(not(target_arch = "wasm32"))]
fn recruit(world: &mut World) -> Result<Id, String> {
    const ELBOW_ROOM: f32 = 1.4;
    let id = match world.resource::<Players>().newcomer.clone() {
        Some(newcomer) => {
            let copy = newcomer.copied(world)?;
            arrive(world, &copy)?
        }
        None => lifecycle::spawn(world, Kind::Player, Vec2::ZERO),
    };
    let start = waypost::doorstep(world).or(world.position(id)).unwrap_or_default();
    let aside = Vec2::from_angle(world.resource::<Players>().members.len() as f32 * -1.1) * ELBOW_ROOM;
    let has_room = world.resource::<TileMap>().has_room(start + aside, 1.0);
    lifecycle::place(world, id, Some(if has_room { start + aside } else { start }));
    Ok(id)
}

/// On land, since they may have left in a fall or in a stomach, and protected from whatever has come by since.
#[cfg(not(target_arch = "wasm32"))]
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
        Self(ids.filter_map(|id| Outline::of(world, id)).collect())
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
        Outline::make_all(world, &self.0)?;
        let ids: Vec<Id> = self.0.iter().map(|thing| thing.id).collect();
        outline::mend(world, &ids);
        loading::remove_the_placeless(world, &ids);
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
