//! Sharing this window's own world.

use std::net::Ipv4Addr;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::{Form, remember};
use crate::client::Frame;
use crate::client::messages::Notice;
use crate::client::session::{Playback, Session, Start};
use crate::net::address;
use crate::net::host::{self, Host, Terms};
use crate::net::protocol::{self, MOST_PLAYERS};
use crate::sim::core::Id;
use crate::{Scenario, history};

pub fn plugin(app: &mut App) {
    // So that the guests see what the inspector does while it holds time still.
    let is_due = (|playback: Res<Playback>| playback.paused).and_then(on_real_timer(Duration::from_millis(200)));
    app.add_systems(
        Update,
        (heed_the_guests, host::publish.run_if(is_due)).run_if(resource_exists::<Host>).in_set(Frame::Follow),
    );
}

/// Opens or closes the port, as the scenario that is about to start needs. The error says why it cannot be hosted.
pub fn prepare(world: &mut World, next: Option<&Scenario>) -> Result<(), String> {
    let form = world.resource::<Form>().clone();
    let is_open = world.get_resource::<Host>().is_some_and(Host::is_open);
    match next.filter(|_| form.will_host) {
        Some(scenario) if scenario.replay().is_some() => return Err("a replay is for one player".into()),
        Some(_) if !is_open => {
            protocol::check_name(&form.name)?;
            let interface = if form.is_public { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST };
            let listen = (interface, address::port(&form.port)?).into();
            let Form { password, is_pvp, .. } = form;
            host::open(world, Terms { listen, password, origins: Vec::new(), is_pvp, seats: MOST_PLAYERS - 1 })?;
            remember(world);
            world.write_message_batch(whereabouts(world).map(Notice::News));
        }
        None if is_open => host::close(world, "The host has ended the game."),
        _ => {}
    }
    Ok(())
}

/// The host's player, if the scene that has just been staged is to be hosted.
pub fn convene(world: &mut World, scene: &Scenario) -> Option<Id> {
    let name = world.resource::<Form>().name.trim().to_owned();
    world.get_resource::<Host>().filter(|host| host.is_open())?;
    host::convene(world, scene, Some(&name))
}

pub fn tick(world: &mut World) {
    host::around(world, history::advance);
}

pub fn whereabouts(world: &World) -> Option<String> {
    let address = world.get_resource::<Host>()?.address();
    Some(match address.ip().is_loopback() {
        true => format!("Others on this machine can join at {address}."),
        false => format!("Others can join at this machine's address, port {}.", address.port()),
    })
}

fn heed_the_guests(
    mut host: ResMut<Host>,
    session: Res<Session>,
    mut notices: MessageWriter<Notice>,
    mut start: MessageWriter<Start>,
) {
    notices.write_batch(host.log.drain(..).map(Notice::News));
    if std::mem::take(&mut host.wants_another_go) && host.is_open() {
        start.write(Start::again(session.latest().map(Scenario::afresh)));
    }
}
