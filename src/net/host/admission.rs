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
use crate::sim::rules::player::moves::Move;
use crate::sim::rules::player::{Intent, PlayerName};

const TIME_TO_JOIN: Duration = Duration::from_secs(15);
/// Hanging up at once could overtake the farewell, so the guest is left this long to do it.
const TIME_TO_LEAVE: Duration = Duration::from_secs(3);
/// One who has not acknowledged this many updates cannot keep up.
const LONGEST_BACKLOG: usize = 20 * TICKS_PER_SEC as usize;
/// aeronet sends again whatever is not acknowledged, which without a cap would swamp the host for one stalled guest.
const MOST_BYTES_A_SECOND: usize = 512 << 10;
const TICKET_BYTES: usize = 16;

pub fn attend(world: &mut World) {
    let is_done = world.resource_scope(|world, mut host: Mut<Host>| {
        note_arrivals(world, &mut host);
        note_departures(world, &mut host);
        let inbox: Vec<_> = world.resource_mut::<Messages<FromClient<ToHost>>>().drain().collect();
        for FromClient { client_id, message } in inbox {
            if let Some(peer) = client_id.entity()
                && let Err(reason) = hear(world, &mut host, peer, message)
            {
                dismiss(world, &mut host, peer, &reason);
            }
        }
        admit_those_waiting(world, &mut host);
        if host.seats().any(|(_, seat)| seat.recipient.is_new) {
            host.publish(world);
        }
        !host.is_open() && host.peers.is_empty()
    });
    if is_done {
        shut(world);
    }
}

fn note_arrivals(world: &mut World, host: &mut Host) {
    if let Some(LocalAddr(server)) = world.get(host.socket).filter(|_| host.is_open()) {
        host.relay.admit(*server);
    }
    let sites = std::mem::take(&mut *host.refused_sites.lock().unwrap_or_else(PoisonError::into_inner));
    let advice = "To let its players in, set a password or, for `serve`, give --allow-origin.";
    host.log.extend(sites.iter().map(|site| format!("Refused a page from {site}. {advice}")));
    let connections = world.get::<Children>(host.socket).map_or(Vec::new(), |children| children.to_vec());
    for peer in connections {
        if let Some(&PeerAddr(address)) = world.get(peer).filter(|_| !host.peers.contains_key(&peer)) {
            world.entity_mut(peer).insert(TransportConfig { tx_bytes_per_sec: MOST_BYTES_A_SECOND, ..default() });
            // One that has come round the gate is given no time at all.
            let time = if host.relay.origin(address).is_some() { TIME_TO_JOIN } else { Duration::ZERO };
            host.peers.insert(peer, Peer { address, deadline: Instant::now() + time, standing: Standing::Stranger });
        }
    }
}

fn note_departures(world: &mut World, host: &mut Host) {
    let now = Instant::now();
    let backlog = |transport: &Transport| transport.send.lanes().iter().map(SendLane::num_queued_msgs).sum::<usize>();
    let is_gone = |entity: Entity, peer: &Peer| match peer.standing {
        _ if world.get_entity(entity).is_err() => true,
        Standing::Seated(_) => world.get(entity).is_some_and(|transport| backlog(transport) > LONGEST_BACKLOG),
        _ => peer.deadline <= now,
    };
    let gone: Vec<(Entity, Peer)> = host.peers.extract_if(.., |entity, peer| is_gone(*entity, peer)).collect();
    for (entity, peer) in gone {
        // A handshake that was refused has ended by itself, and its answer may still be on its way through the gate.
        if world.try_despawn(entity).is_ok() || !matches!(peer.standing, Standing::Stranger) {
            host.relay.cut(peer.address);
        }
        vacate(world, host, peer.standing);
    }
}

/// The error is why the peer is to be sent away.
fn hear(world: &mut World, host: &mut Host, peer: Entity, message: ToHost) -> Result<(), String> {
    let Some(Peer { standing, .. }) = host.peers.get_mut(&peer) else { return Ok(()) };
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
                is_plausible(world, seat.recipient.player, *intent, |id| host.replicator.has_told(seat.recipient, id))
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
                announce(world, host, line);
            }
            host.wants_another_go |= may_start_again(world, host);
        }
        _ => return Err("The client spoke out of turn.".into()),
    }
    Ok(())
}

/// An encounter may, once it is decided or everyone has asked. An expedition has its wayposts instead.
fn may_start_again(world: &World, host: &Host) -> bool {
    let Progress { outcome, expedition, .. } = world.resource();
    let players = world.ids().into_iter().filter(|id| world.has::<PlayerName>(*id)).count();
    expedition.is_none() && (outcome.is_some() || host.seats().filter(|(_, seat)| seat.asks_again).count() >= players)
}

/// Whether its numbers are numbers, and all that it names is in the player's sight. The rules then check the rest, as
/// they do in single play. One that fails may only be stale, so it is dropped and nothing more.
fn is_plausible(world: &World, player: Id, intent: Intent, is_known: impl Fn(Id) -> bool) -> bool {
    let is_near = |point| world.distance_to(player, point) <= 2.0 * SIGHT;
    match intent {
        Intent::Walk(way) => way.length() <= 1.5,
        Intent::Make(Move::Dash(way)) => way.length() <= 1.5,
        Intent::Make(_) => true,
        Intent::MoveTo(point) => is_near(point),
        Intent::Do(Action::Give { item, .. }) if !is_known(item) => false,
        Intent::Do(action) => {
            is_known(action.target()) && action.spot().or(world.whereabouts(action.target())).is_some_and(is_near)
        }
    }
}

/// In the order in which they came, so that one who guesses without end cannot keep the others out.
fn admit_those_waiting(world: &mut World, host: &mut Host) {
    let waiting = host.peers.iter().filter_map(|(entity, peer)| match &peer.standing {
        Standing::Waiting(request) => {
            Some((peer.deadline, *entity, host.relay.origin(peer.address)?.ip(), request.clone()))
        }
        _ => None,
    });
    let (mut waiting, now): (Vec<_>, _) = (waiting.collect(), Instant::now());
    waiting.sort_by_key(|(deadline, ..)| *deadline);
    for (_, peer, from, request) in waiting {
        if host.guesses.must_wait(from, now) {
            continue;
        }
        let checked = host.guesses.check(&host.terms.password, &request.password, from, now);
        if let Err(reason) = checked.and_then(|()| admit(world, host, peer, request)) {
            dismiss(world, host, peer, &reason);
        }
    }
}

fn admit(world: &mut World, host: &mut Host, peer: Entity, request: Request) -> Result<(), String> {
    let name = protocol::check_name(&request.name).map_err(|cause| format!("The name was refused: {cause}."))?;
    let is_a_ticket = |text: &String| text.len() == 2 * TICKET_BYTES && text.bytes().all(|it| it.is_ascii_hexdigit());
    let ticket = request.ticket.filter(is_a_ticket).map_or_else(new_ticket, Ok)?;
    // Their last connection may have died without a word.
    let earlier = host
        .seats()
        .find(|(_, seat)| seat.ticket.as_bytes().ct_eq(ticket.as_bytes()).into())
        .map(|(earlier, _)| earlier);
    if let Some(earlier) = earlier {
        dismiss(world, host, earlier, "You have joined this server from somewhere else.");
    }
    let is_free = |number: &usize| host.seats().all(|(_, seat)| seat.recipient.number != *number);
    let number = (0..host.terms.seats.min(MOST_PLAYERS)).find(is_free).ok_or("The server is full.")?;
    let player = players::seat(world, &ticket, &name)?;
    let arrival = format!("{} has joined.", name_of(world, player));
    announce(world, host, arrival);
    let seat = Seat {
        recipient: Recipient { number, player, is_new: true },
        ticket,
        name,
        orders: None,
        obeyed: None,
        asks_again: false,
    };
    host.peers.entry(peer).and_modify(|peer| peer.standing = Standing::Seated(seat));
    Ok(())
}

fn new_ticket() -> Result<String, String> {
    let mut bytes = [0; TICKET_BYTES];
    SysRng.try_fill_bytes(&mut bytes).map_err(|error| format!("The server cannot make a ticket: {error}."))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}

/// In a world that has just been staged.
pub fn seat_everyone_again(world: &mut World, host: &mut Host) {
    let mut refused = Vec::new();
    for (peer, seat) in host.seats_mut() {
        (seat.orders, seat.obeyed, seat.asks_again) = (None, None, false);
        match players::seat(world, &seat.ticket, &seat.name) {
            Ok(player) => seat.recipient = Recipient { player, is_new: true, ..seat.recipient },
            Err(reason) => refused.push((peer, reason)),
        }
    }
    for (peer, reason) in refused {
        // Its player was of the last world, so there is none to take out of this one.
        host.peers.entry(peer).and_modify(|peer| peer.standing = Standing::Known);
        dismiss(world, host, peer, &reason);
    }
}

pub fn dismiss(world: &mut World, host: &mut Host, entity: Entity, reason: &str) {
    let Some(peer) = host.peers.get_mut(&entity) else { return };
    let standing = std::mem::replace(&mut peer.standing, Standing::Dismissed);
    peer.deadline = Instant::now() + TIME_TO_LEAVE;
    if let (Standing::Stranger | Standing::Known | Standing::Waiting(_), Some(origin)) =
        (&standing, host.relay.origin(peer.address))
    {
        host.log.push(format!("Refused {origin}. {reason}"));
    }
    send(world, entity, ToGuest::Farewell(reason.into()));
    vacate(world, host, standing);
}

/// Once the host is closed, the world may be another altogether.
fn vacate(world: &mut World, host: &mut Host, standing: Standing) {
    if let Standing::Seated(Seat { recipient, .. }) = standing
        && host.is_open()
    {
        let departure = format!("{} has left.", name_of(world, recipient.player));
        players::leave(world, recipient.player);
        announce(world, host, departure);
    }
}

fn name_of(world: &World, player: Id) -> &str {
    world.read::<PlayerName>(player).map_or("A player", |badge| &badge.name)
}

fn announce(world: &mut World, host: &mut Host, line: String) {
    for (peer, _) in host.seats() {
        send(world, peer, ToGuest::News(line.clone()));
    }
    host.log.push(line);
}
