//! Co-op: a [`host`] runs the world and tells each [`guest`] of what is near them, and guests send back intents.

pub mod address;
#[cfg(not(target_arch = "wasm32"))]
pub mod dedicated;
mod entity_state;
pub mod guest;
#[cfg(not(target_arch = "wasm32"))]
pub mod host;
#[cfg(not(target_arch = "wasm32"))]
pub mod party;
mod patch;
pub mod protocol;
#[cfg(test)]
mod tests;
mod version;

use aeronet_io::{IoSystems, Session};
use aeronet_transport::TransportSystems;
use aeronet_transport::packet::{Fragment, PacketHeader};
use bevy::prelude::*;
use bevy_replicon::prelude::*;
use octs::Read;

use self::protocol::{ToGuest, ToHost};

/// It opens no socket until [`guest::connect`] or [`host::open`] is called.
pub fn plugin(app: &mut App) {
    app.add_plugins(RepliconPlugins.set(RepliconSharedPlugin { auth_method: AuthMethod::Custom }))
        .add_client_message::<ToHost>(Channel::Ordered)
        .add_server_message::<ToGuest>(Channel::Ordered)
        .make_message_independent::<ToGuest>()
        .add_plugins(guest::plugin)
        .add_systems(PreUpdate, screen_packets.after(IoSystems::Poll).before(TransportSystems::Poll));
    #[cfg(not(target_arch = "wasm32"))]
    app.add_plugins(host::plugin);
}

/// aeronet 0.21 loops for ever on a packet that has one byte left over.
fn screen_packets(mut sessions: Query<(&mut Session, Has<ChildOf>)>) {
    for (mut session, is_from_a_guest) in &mut sessions {
        session.recv.retain(|packet| is_well_formed(&packet.payload, is_from_a_guest));
    }
}

/// All that a guest has to say fits in one fragment, so no room is ever set aside for the rest of a message.
fn is_well_formed(mut packet: &[u8], is_from_a_guest: bool) -> bool {
    let is_sound = |fragment: Fragment| !is_from_a_guest || usize::from(fragment.header.position.index()) == 0;
    let mut is_whole = packet.read::<PacketHeader>().is_ok();
    while is_whole && !packet.is_empty() {
        is_whole = packet.read::<Fragment>().is_ok_and(is_sound);
    }
    is_whole
}
