//! Who is let in, what is believed of what they say, and who is sent away.

use std::sync::PoisonError;
use std::time::{Duration, Instant};

use aeronet_io::connection::{LocalAddr, PeerAddr};
use aeronet_transport::send::SendLane;
use aeronet_transport::{Transport, TransportConfig};
use bevy::prelude::*;
use bevy_replicon::prelude::FromClient;
use rand::TryRng;
use rand::rngs::SysRng;
use subtle::ConstantTimeEq;

use super::replication::{Recipient, SIGHT};
use super::{Host, Peer, Seat, Standing, send, shut};
use crate::net::protocol::{self, MOST_PLAYERS, Request, ToGuest, ToHost};
use crate::net::version::version;
use crate::save::players;
use crate::sim::core::{Access, Action, Id, TICKS_PER_SEC};
use crate::sim::goal::Progress;
use crate::sim::rules::player::{Intent, PlayerName};

const TIME_TO_JOIN: Duration = Duration::from_secs(15);
/// Hanging up at once could overtake the farewell, so the guest is left this long to do it.
const TIME_TO_LEAVE: Duration = Duration::from_secs(3);
/// One who has not acknowledged this many dispatches cannot keep up.
const LONGEST_BACKLOG: usize = 20 * TICKS_PER_SEC as usize;
/// aeronet sends again whatever is not acknowledged, which without a cap would swamp the host for one stalled guest.
const MOST_BYTES_A_SECOND: usize = 512 << 10;
const TICKET_BYTES: usize = 16;

pub fn attend(world: &mut World) {
    let is_done = world.resource_scope(|world, mut hub: Mut<Host>| {
        note_arrivals(world, &mut hub);
        note_departures(world, &mut hub);
        let inbox: Vec<_> = world.resource_mut::<Messages<FromClient<ToHost>>>().drain().collect();
        for FromClient { client_id, message } in inbox {
            if let Some(peer) = client_id.entity()
                && let Err(reason) = hear(world, &mut hub, peer, message)
            {
                dismiss(world, &mut hub, peer, &reason);
            }
        }
        admit_those_waiting(world, &mut hub);
        if hub.seats().any(|(_, seat)| seat.recipient.is_new) {
            hub.publish(world);
        }
        !hub.is_open() && hub.peers.is_empty()
    });
    if is_done {
        shut(world);
    }
}

fn note_arrivals(world: &mut World, hub: &mut Host) {
    if let Some(LocalAddr(server)) = world.get(hub.socket).filter(|_| hub.is_open()) {
        hub.relay.admit(*server);
    }
    let sites = std::mem::take(&mut *hub.refused_sites.lock().unwrap_or_else(PoisonError::into_inner));
    let advice = "To let its players in, set a password or, for `serve`, give --allow-origin.";
    hub.log.extend(sites.iter().map(|site| format!("Refused a page from {site}. {advice}")));
    let connections = world.get::<Children>(hub.socket).map_or(Vec::new(), |children| children.to_vec());
    for peer in connections {
        if let Some(&PeerAddr(address)) = world.get(peer).filter(|_| !hub.peers.contains_key(&peer)) {
            world.entity_mut(peer).insert(TransportConfig { tx_bytes_per_sec: MOST_BYTES_A_SECOND, ..default() });
            // One that has come round the gate is given no time at all.
            let time = if hub.relay.origin(address).is_some() { TIME_TO_JOIN } else { Duration::ZERO };
            hub.peers.insert(peer, Peer { address, deadline: Instant::now() + time, standing: Standing::Stranger });
        }
    }
}

fn note_departures(world: &mut World, hub: &mut Host) {
    let now = Instant::now();
    let backlog = |transport: &Transport| transport.send.lanes().iter().map(SendLane::num_queued_msgs).sum::<usize>();
    let is_gone = |entity: Entity, peer: &Peer| match peer.standing {
        _ if world.get_entity(entity).is_err() => true,
        Standing::Seated(_) => world.get(entity).is_some_and(|transport| backlog(transport) > LONGEST_BACKLOG),
        _ => peer.deadline <= now,
    };
    let gone: Vec<(Entity, Peer)> = hub.peers.extract_if(.., |entity, peer| is_gone(*entity, peer)).collect();
    for (entity, peer) in gone {
        // A handshake that was refused has ended by itself, and its answer may still be on its way through the gate.
        if world.try_despawn(entity).is_ok() || !matches!(peer.standing, Standing::Stranger) {
            hub.relay.cut(peer.address);
        }
        vacate(world, hub, peer.standing);
    }
}

/// The error is why the peer is to be sent away.
fn hear(world: &mut World, hub: &mut Host, peer: Entity, message: ToHost) -> Result<(), String> {
    let Some(Peer { standing, .. }) = hub.peers.get_mut(&peer) else { return Ok(()) };
    match (message, standing) {
        (_, Standing::Dismissed) => {}
        (ToHost::Version(theirs), standing @ Standing::Stranger) if theirs == version() => {
            *standing = Standing::Known;
        }
        (ToHost::Version(_), Standing::Stranger) => {
            return Err(format!("The server runs another version of Lurelight: {}.", version()));
        }
        (ToHost::Join(request), standing @ Standing::Known) => *standing = Standing::Waiting(request),
        (ToHost::Orders { beat, mut intents }, Standing::Seated(seat)) => {
            intents.retain(|intent| {
                is_plausible(world, seat.recipient.player, *intent, |id| hub.replicator.has_told(seat.recipient, id))
            });
            if intents.iter().any(|intent| *intent != Intent::Walk(Vec2::ZERO)) {
                players::note_play(world, seat.recipient.player);
            }
            let (latest, waiting) = seat.orders.get_or_insert_default();
            *latest = beat;
            waiting.extend(intents);
            protocol::thin(waiting);
        }
        (ToHost::Again, Standing::Seated(seat)) => {
            if !std::mem::replace(&mut seat.asks_again, true) {
                let line = format!("{} asks to start again.", name_of(world, seat.recipient.player));
                announce(world, hub, line);
            }
            hub.wants_another_go |= may_start_again(world, hub);
        }
        _ => return Err("The client spoke out of turn.".into()),
    }
    Ok(())
}

/// An encounter may, once it is decided or everyone has asked. An expedition has its wayposts instead.
fn may_start_again(world: &World, hub: &Host) -> bool {
    let Progress { outcome, expedition, .. } = world.resource();
    let players = world.ids().into_iter().filter(|id| world.has::<PlayerName>(*id)).count();
    expedition.is_none() && (outcome.is_some() || hub.seats().filter(|(_, seat)| seat.asks_again).count() >= players)
}

/// Whether its numbers are numbers, and all that it names is in the player's sight. The rules then check the rest, as
/// they do in single play. One that fails may only be stale, so it is dropped and nothing more.
fn is_plausible(world: &World, player: Id, intent: Intent, is_known: impl Fn(Id) -> bool) -> bool {
    let is_near = |point| world.distance_to(player, point) <= 2.0 * SIGHT;
    match intent {
        Intent::Walk(way) => way.length() <= 1.5,
        Intent::MoveTo(point) => is_near(point),
        Intent::Do(Action::Give { item, .. }) if !is_known(item) => false,
        Intent::Do(action) => {
            is_known(action.target()) && action.spot().or(world.whereabouts(action.target())).is_some_and(is_near)
        }
    }
}

/// In the order in which they came, so that one who guesses without end cannot keep the others out.
fn admit_those_waiting(world: &mut World, hub: &mut Host) {
    let waiting = hub.peers.iter().filter_map(|(entity, peer)| match &peer.standing {
        Standing::Waiting(request) => {
            Some((peer.deadline, *entity, hub.relay.origin(peer.address)?.ip(), request.clone()))
        }
        _ => None,
    });
    let (mut waiting, now): (Vec<_>, _) = (waiting.collect(), Instant::now());
    waiting.sort_by_key(|(deadline, ..)| *deadline);
    for (_, peer, from, request) in waiting {
        if hub.guesses.must_wait(from, now) {
            continue;
        }
        let checked = hub.guesses.check(&hub.terms.password, &request.password, from, now);
        if let Err(reason) = checked.and_then(|()| admit(world, hub, peer, request)) {
            dismiss(world, hub, peer, &reason);
        }
    }
}

fn admit(world: &mut World, hub: &mut Host, peer: Entity, request: Request) -> Result<(), String> {
    let name = protocol::check_name(&request.name).map_err(|cause| format!("The name was refused: {cause}."))?;
    let is_a_ticket = |text: &String| text.len() == 2 * TICKET_BYTES && text.bytes().all(|it| it.is_ascii_hexdigit());
    let ticket = request.ticket.filter(is_a_ticket).map_or_else(new_ticket, Ok)?;
    // Their last connection may have died without a word.
    let earlier = hub
        .seats()
        .find(|(_, seat)| seat.ticket.as_bytes().ct_eq(ticket.as_bytes()).into())
        .map(|(earlier, _)| earlier);
    if let Some(earlier) = earlier {
        dismiss(world, hub, earlier, "You have joined this server from somewhere else.");
    }
    let is_free = |number: &usize| hub.seats().all(|(_, seat)| seat.recipient.number != *number);
    let number = (0..hub.terms.seats.min(MOST_PLAYERS)).find(is_free).ok_or("The server is full.")?;
    let player = players::seat(world, &ticket, &name)?;
    let arrival = format!("{} has joined.", name_of(world, player));
    announce(world, hub, arrival);
    let seat = Seat {
        recipient: Recipient { number, player, is_new: true },
        ticket,
        name,
        orders: None,
        obeyed: None,
        asks_again: false,
    };
    hub.peers.entry(peer).and_modify(|peer| peer.standing = Standing::Seated(seat));
    Ok(())
}

fn new_ticket() -> Result<String, String> {
    let mut bytes = [0; TICKET_BYTES];
    SysRng.try_fill_bytes(&mut bytes).map_err(|error| format!("The server cannot make a ticket: {error}."))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

/// In a world that has just been staged.
pub fn seat_everyone_again(world: &mut World, hub: &mut Host) {
    let mut refused = Vec::new();
    for (peer, seat) in hub.seats_mut() {
        (seat.orders, seat.obeyed, seat.asks_again) = (None, None, false);
        match players::seat(world, &seat.ticket, &seat.name) {
            Ok(player) => seat.recipient = Recipient { player, is_new: true, ..seat.recipient },
            Err(reason) => refused.push((peer, reason)),
        }
    }
    for (peer, reason) in refused {
        // Its player was of the last world, so there is none to take out of this one.
        hub.peers.entry(peer).and_modify(|peer| peer.standing = Standing::Known);
        dismiss(world, hub, peer, &reason);
    }
}

pub fn dismiss(world: &mut World, hub: &mut Host, entity: Entity, reason: &str) {
    let Some(peer) = hub.peers.get_mut(&entity) else { return };
    let standing = std::mem::replace(&mut peer.standing, Standing::Dismissed);
    peer.deadline = Instant::now() + TIME_TO_LEAVE;
    if let (Standing::Stranger | Standing::Known | Standing::Waiting(_), Some(origin)) =
        (&standing, hub.relay.origin(peer.address))
    {
        hub.log.push(format!("Refused {origin}. {reason}"));
    }
    send(world, entity, ToGuest::Farewell(reason.into()));
    vacate(world, hub, standing);
}

/// Once the hub is closed, the world may be another altogether.
fn vacate(world: &mut World, hub: &mut Host, standing: Standing) {
    if let Standing::Seated(Seat { recipient, .. }) = standing
        && hub.is_open()
    {
        let departure = format!("{} has left.", name_of(world, recipient.player));
        players::leave(world, recipient.player);
        announce(world, hub, departure);
    }
}

fn name_of(world: &World, player: Id) -> &str {
    world.read::<PlayerName>(player).map_or("A player", |badge| &badge.name)
}

fn announce(world: &mut World, hub: &mut Host, line: String) {
    for (peer, _) in hub.seats() {
        send(world, peer, ToGuest::News(line.clone()));
    }
    hub.log.push(line);
}
