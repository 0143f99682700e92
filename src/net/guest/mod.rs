//! Being a guest: connecting, keeping a copy of what the server tells, and sending it intents.

mod foreseen_moves;
pub(super) mod mirror;
pub(super) mod prediction;
mod queue;

use std::time::Duration;

use aeronet_io::Session;
use aeronet_io::connection::{DisconnectReason, Disconnected};
use aeronet_replicon::client::{AeronetRepliconClient, AeronetRepliconClientPlugin};
use aeronet_websocket::client::{ClientConfig, WebSocketClient, WebSocketClientPlugin};
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy_replicon::prelude::{ClientState, ClientSystems};

use self::mirror::Mirror;
use self::prediction::Prediction;
use self::queue::Queue;
use super::protocol::{self, Request, TickUpdate, ToGuest, ToHost};
use super::version::version;
use crate::Scenario;
use crate::scenario::Backdrop;
use crate::sim::core::{Cue, Id, Role};
use crate::sim::rules::player::Intent;

pub fn plugin(app: &mut App) {
    app.add_plugins((WebSocketClientPlugin, AeronetRepliconClientPlugin))
        .add_observer(note_disconnection)
        .add_systems(PreUpdate, (keep_in_touch, collect).chain().after(ClientSystems::Receive));
}

const PATIENCE: Duration = Duration::from_secs(20);

/// A server to join as the game starts, from the command line or the page's address.
pub struct Invitation {
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub url: String,
    /// With none, the name that was last used.
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub name: Option<String>,
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub password: String,
}

/// It exists from [`connect`] until [`leave`].
#[derive(Resource)]
pub struct Connection {
    url: String,
    link: Entity,
    /// What it says once it is connected.
    pub(super) greeting: Vec<ToHost>,
    /// How many packets had come, when that last changed.
    heard: (usize, Instant),
    welcome: Option<(String, Id, String, TickUpdate)>,
    queue: Queue,
    line: Option<String>,
    end: Option<String>,
    seat: Option<Seat>,
}

struct Seat {
    player: Id,
    mirror: Mirror,
    prediction: Prediction,
}

pub enum News {
    /// The world is now the server's.
    Welcomed {
        #[cfg_attr(not(feature = "client"), expect(dead_code))]
        scenario: Box<Scenario>,
        player: Id,
        ticket: String,
    },
    Line(#[cfg_attr(not(feature = "client"), expect(dead_code))] String),
    /// The visit is over, for this reason.
    Ended(String),
}

/// The world is left alone until [`news`] brings a welcome.
pub fn connect(world: &mut World, url: &str, request: Request) {
    leave(world);
    let dialling = WebSocketClient::connect(config(url), url.to_owned());
    let link = world.commands().spawn(AeronetRepliconClient).queue(dialling).id();
    world.flush();
    world.insert_resource(Connection {
        url: url.into(),
        link,
        greeting: vec![ToHost::Version(version()), ToHost::Join(request)],
        heard: (0, Instant::now()),
        welcome: None,
        queue: default(),
        line: None,
        end: None,
        seat: None,
    });
}

#[cfg(target_arch = "wasm32")]
fn config(_: &str) -> ClientConfig {
    ClientConfig
}

#[cfg(not(target_arch = "wasm32"))]
fn config(url: &str) -> ClientConfig {
    let builder = ClientConfig::builder();
    if url.starts_with("wss:") { builder.with_native_certs() } else { builder.with_no_encryption() }.disable_nagle()
}

pub fn leave(world: &mut World) {
    if let Some(visit) = world.remove_resource::<Connection>() {
        world.try_despawn(visit.link).ok();
        world.insert_resource(Role::Server);
    }
}

/// Call it once a frame.
pub fn news(world: &mut World) -> Option<News> {
    let visit = world.get_resource_mut::<Connection>()?.into_inner();
    if let Some(reason) = visit.end.take() {
        leave(world);
        return Some(News::Ended(reason));
    }
    let Some((backdrop, player, ticket, first)) = visit.welcome.take() else {
        return visit.line.take().map(News::Line);
    };
    let mut mirror = Mirror::default();
    let staged = (serde_json::from_str::<Backdrop>(&backdrop).map_err(|error| error.to_string()))
        .and_then(|backdrop| backdrop.stage(world))
        .and_then(|scenario| mirror.apply(world, &first).map(|()| Box::new(scenario)));
    world.resource_mut::<Messages<Cue>>().clear();
    world.insert_resource(Role::Client);
    world.resource_mut::<Connection>().seat = Some(Seat { player, mirror, prediction: default() });
    Some(match staged {
        Ok(scenario) => News::Welcomed { scenario, player, ticket },
        Err(cause) => {
            leave(world);
            News::Ended(garbled(&cause))
        }
    })
}

/// One tick of a guest: sends these intents, shows the server's next tick, and puts its own player ahead of that.
pub fn advance(world: &mut World, mut intents: Vec<Intent>) {
    world.try_resource_scope(|world, visit: Mut<Connection>| {
        let Connection { seat: Some(seat), welcome: None, queue, end, .. } = visit.into_inner() else { return };
        protocol::thin(&mut intents);
        let (due, missed) = queue.take_due();
        let beat = seat.prediction.begin_beat(missed, &intents);
        if !intents.is_empty() {
            world.write_message(ToHost::Orders { beat, intents });
        }
        let outcome = due.iter().try_for_each(|update| seat.mirror.apply(world, update));
        match outcome.and_then(|()| seat.mirror.restore(world, seat.player)) {
            Ok(()) => seat.prediction.foresee(world, seat.player, seat.mirror.obeyed),
            Err(cause) => *end = Some(garbled(&cause)),
        }
    });
}

fn garbled(cause: &str) -> String {
    format!("The server sent something that makes no sense ({cause}).")
}

fn keep_in_touch(
    mut visit: If<ResMut<Connection>>,
    state: Res<State<ClientState>>,
    sessions: Query<&Session>,
    mut outbox: MessageWriter<ToHost>,
) {
    let session = sessions.get(visit.link).ok();
    if *state == ClientState::Connected && session.is_some() {
        outbox.write_batch(visit.greeting.drain(..));
    }
    match session.map(|session| session.stats.packets_recv.0).filter(|count| *count != visit.heard.0) {
        Some(count) => visit.heard = (count, Instant::now()),
        None if visit.heard.1.elapsed() > PATIENCE => visit.lose_touch(""),
        None => {}
    }
}

fn collect(mut inbox: ResMut<Messages<ToGuest>>, mut visit: If<ResMut<Connection>>) {
    let plain = |words: String| words.chars().filter(|letter| crate::names::is_plain(*letter)).take(200).collect();
    for message in inbox.drain() {
        match message {
            ToGuest::Farewell(reason) => visit.end = Some(plain(reason)),
            ToGuest::News(line) => visit.line = Some(plain(line)),
            ToGuest::TickUpdate(update) => visit.queue.push(update),
            ToGuest::Welcome { backdrop, player, ticket, first } => {
                visit.welcome = Some((backdrop, player, ticket, first));
                visit.queue = default();
            }
        }
    }
}

fn note_disconnection(gone: On<Disconnected>, visit: Option<ResMut<Connection>>) {
    let Some(mut visit) = visit.filter(|visit| visit.link == gone.entity) else { return };
    visit.lose_touch(&match &gone.reason {
        // A browser keeps the cause to itself.
        DisconnectReason::ByError(error) if !cfg!(target_arch = "wasm32") => format!(": {}", error.root_cause()),
        DisconnectReason::ByError(_) => ", or it has no password and so takes no players from this site".into(),
        _ => String::new(),
    });
}

impl Connection {
    fn lose_touch(&mut self, cause: &str) {
        let words = match self.seat {
            Some(_) => "The connection to the server was lost. Your place is kept.".into(),
            None => format!("No server answered at {}{cause}.", self.url),
        };
        self.end.get_or_insert(words);
    }
}
