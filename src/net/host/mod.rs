//! Being a host: opening a port, obeying the guests before each tick, and telling them of it afterwards.

mod admission;
mod origins;
pub(super) mod password;
pub(super) mod replication;
mod tcp_relay;

use std::collections::{BTreeMap, BTreeSet};
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use aeronet_replicon::server::{AeronetRepliconServer, AeronetRepliconServerPlugin};
use aeronet_websocket::server::{HandshakeHandler, ServerConfig, WebSocketServer, WebSocketServerPlugin};
use aeronet_websocket::tungstenite::protocol::WebSocketConfig;
use bevy::prelude::*;
use bevy_replicon::prelude::{ClientId, SendTargets, ServerSystems, ToClients};

pub use self::origins::Origin;
use self::password::Guesses;
use self::replication::{Recipient, Replicator};
use self::tcp_relay::TcpRelay;
use super::protocol::{Obeyed, Request, TickUpdate, ToGuest};
use crate::Scenario;
use crate::save::players;
use crate::scenario::Backdrop;
use crate::sim::core::{Access, Id, Ticks};
use crate::sim::rules::player::{Intent, Intents};

pub fn plugin(app: &mut App) {
    app.add_plugins((WebSocketServerPlugin, AeronetRepliconServerPlugin))
        .add_systems(PreUpdate, admission::attend.after(ServerSystems::Receive).run_if(resource_exists::<Host>));
}

/// In bytes. A guest's packets are under 1,000.
const LARGEST_MESSAGE: usize = 2048;

#[derive(Clone)]
pub struct Terms {
    pub listen: SocketAddr,
    /// Empty for none.
    pub password: String,
    /// With no password, the only sites besides loopback whose pages may connect.
    pub origins: Vec<Origin>,
    pub is_pvp: bool,
    /// How many guests may play at once.
    pub seats: usize,
}

/// It exists from [`open`] until the last guest has gone after [`close`].
#[derive(Resource)]
pub struct Host {
    terms: Terms,
    relay: TcpRelay,
    /// aeronet's server, on a loopback port behind the gate.
    socket: Entity,
    peers: BTreeMap<Entity, Peer>,
    replicator: Replicator,
    guesses: Guesses,
    /// The sites whose pages have been refused since the last update. The handshakes run on another thread.
    refused_sites: Arc<Mutex<BTreeSet<String>>>,
    /// `None` until [`convene`].
    scenario: Option<Scenario>,
    /// Until [`close`].
    is_open: bool,
    /// Who has come, gone or been refused, for whoever shows it to take.
    pub log: Vec<String>,
    /// The guests have asked for the encounter to start again, and may have that.
    pub wants_another_go: bool,
}

struct Peer {
    /// Of the gate's end of the connection.
    address: SocketAddr,
    /// One with no seat is cut off then.
    deadline: Instant,
    standing: Standing,
}

enum Standing {
    Stranger,
    /// Its version is ours.
    Known,
    /// It has asked to join, and its password has yet to be looked at.
    Waiting(Request),
    Seated(Seat),
    Dismissed,
}

struct Seat {
    recipient: Recipient,
    ticket: String,
    /// What it asked to be called.
    name: String,
    /// What it has ordered since the last tick, and the beat of the latest.
    orders: Option<(u32, Vec<Intent>)>,
    /// The beat of the last orders to be obeyed, and the tick that did.
    obeyed: Option<(u32, Ticks)>,
    asks_again: bool,
}

impl Host {
    pub fn address(&self) -> SocketAddr {
        self.relay.address()
    }

    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn guests(&self) -> usize {
        self.seats().count()
    }

    fn seats(&self) -> impl Iterator<Item = (Entity, &Seat)> {
        self.peers.iter().filter_map(|(entity, peer)| match &peer.standing {
            Standing::Seated(seat) => Some((*entity, seat)),
            _ => None,
        })
    }

    fn seats_mut(&mut self) -> impl Iterator<Item = (Entity, &mut Seat)> {
        self.peers.iter_mut().filter_map(|(entity, peer)| match &mut peer.standing {
            Standing::Seated(seat) => Some((*entity, seat)),
            _ => None,
        })
    }
}

/// Listens. [`convene`] must follow, in the same update. The error says why it cannot.
pub fn open(world: &mut World, terms: Terms) -> Result<(), String> {
    shut(world);
    let relay = TcpRelay::open(terms.listen).map_err(|error| format!("cannot listen on {}: {error}", terms.listen))?;
    let limits =
        WebSocketConfig::default().max_message_size(Some(LARGEST_MESSAGE)).max_frame_size(Some(LARGEST_MESSAGE));
    let config = ServerConfig::builder().with_bind_address((Ipv4Addr::LOCALHOST, 0).into()).with_no_encryption();
    let refused_sites = Arc::<Mutex<BTreeSet<String>>>::default();
    let (allowed, refused) = (terms.password.is_empty().then(|| terms.origins.clone()), Arc::clone(&refused_sites));
    let handshake = HandshakeHandler::new(move |request, response| {
        let Some(Err(site)) = allowed.as_ref().map(|allowed| origins::check(request, allowed)) else {
            return Ok(response);
        };
        refused.lock().unwrap_or_else(PoisonError::into_inner).insert(site);
        Err(origins::refusal())
    });
    let listening = WebSocketServer::open(config.with_socket_config(limits).with_handshake_handler(handshake));
    let socket = world.commands().spawn(AeronetRepliconServer).queue(listening).id();
    world.flush();
    let (peers, replicator, guesses, log) = default();
    world.insert_resource(Host {
        terms,
        relay,
        socket,
        peers,
        replicator,
        guesses,
        refused_sites,
        scenario: None,
        is_open: true,
        log,
        wants_another_go: false,
    });
    Ok(())
}

/// Shares a world that has just been staged, with those who are connected and those who come. With a `name`, the
/// host plays too, and this returns their player.
pub fn convene(world: &mut World, scenario: &Scenario, name: Option<&str>) -> Option<Id> {
    world.resource_scope(|world, mut host: Mut<Host>| {
        if host.terms.is_pvp {
            players::allow_pvp(world);
        }
        players::open_to_joiners(world, || scenario.first_world());
        let own = name.and_then(|name| players::seat(world, players::HOST, name).ok());
        (host.scenario, host.replicator, host.wants_another_go) = (Some(scenario.clone()), default(), false);
        admission::seat_everyone_again(world, &mut host);
        host.publish(world);
        own
    })
}

/// Says goodbye to everyone, and leaves the world as it is.
pub fn close(world: &mut World, reason: &str) {
    world.try_resource_scope(|world, mut host: Mut<Host>| {
        host.is_open = false;
        for peer in host.peers.keys().copied().collect::<Vec<_>>() {
            admission::dismiss(world, &mut host, peer, reason);
        }
    });
}

fn shut(world: &mut World) {
    if let Some(host) = world.remove_resource::<Host>() {
        world.try_despawn(host.socket).ok();
    }
}

/// Runs `tick` with the guests' orders, and tells them what came of it.
pub fn around(world: &mut World, tick: impl FnOnce(&mut World)) {
    world.try_resource_scope(|world, mut host: Mut<Host>| {
        for (_, seat) in host.seats_mut() {
            if let Some((beat, intents)) = seat.orders.take() {
                seat.obeyed = Some((beat, world.now() + 1));
                world.resource_mut::<Intents>().0.extend(intents.into_iter().map(|it| (seat.recipient.player, it)));
            }
        }
    });
    tick(world);
    publish(world);
}

/// Tells the guests of what has changed without a tick, as by an edit.
pub fn publish(world: &mut World) {
    world.try_resource_scope(|world, mut host: Mut<Host>| host.publish(world));
}

impl Host {
    fn publish(&mut self, world: &mut World) {
        let recipients: Vec<Recipient> = self.seats().map(|(_, seat)| seat.recipient).collect();
        let packets = self.replicator.encode(world, &recipients);
        let is_anyone_new = recipients.iter().any(|recipient| recipient.is_new);
        let backdrop = self.scenario.as_ref().filter(|_| is_anyone_new).map(|scenario| Backdrop::of(world, scenario));
        let backdrop = backdrop.and_then(|backdrop| serde_json::to_string(&backdrop).ok()).unwrap_or_default();
        for ((peer, seat), changes) in self.seats_mut().zip(packets) {
            let tick = world.now();
            let obeyed = seat.obeyed.map(|(beat, then)| Obeyed { beat, ago: tick.saturating_sub(then) });
            let update = TickUpdate { tick, obeyed, changes };
            let message = match std::mem::take(&mut seat.recipient.is_new) {
                true => ToGuest::Welcome {
                    backdrop: backdrop.clone(),
                    player: seat.recipient.player,
                    ticket: seat.ticket.clone(),
                    first: update,
                },
                false => ToGuest::TickUpdate(update),
            };
            send(world, peer, message);
        }
    }
}

fn send(world: &mut World, peer: Entity, message: ToGuest) {
    if world.get_entity(peer).is_ok() {
        world.write_message(ToClients { targets: SendTargets::Single(ClientId::Client(peer)), message });
    }
}
