//! Co-op from a window: joining a server, or being one.

mod form;
#[cfg(not(target_arch = "wasm32"))]
pub mod hosting;

use bevy::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

pub use self::form::{Field, Form, Term};
use super::Launch;
use super::messages::Notice;
use super::saves::SaveStore;
use super::screens::Menu;
use super::session::{self, Mode, Session, Start};
use super::settings::Settings;
use crate::net::address;
use crate::net::guest::{self, Invitation, News};
use crate::net::protocol::{self, Request};

/// A browser cannot listen.
#[cfg(target_arch = "wasm32")]
pub mod hosting {
    use bevy::prelude::*;

    use crate::Scenario;
    use crate::sim::core::Id;

    pub use crate::history::advance as tick;

    pub fn prepare(_: &mut World, _: Option<&Scenario>) -> Result<(), String> {
        Ok(())
    }

    pub fn convene(_: &mut World, _: &Scenario) -> Option<Id> {
        None
    }

    pub fn whereabouts(_: &World) -> Option<String> {
        None
    }
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Form>()
        .add_systems(OnEnter(Menu::Host), |mut form: ResMut<Form>| form.will_host = true)
        .add_systems(OnEnter(Menu::Coop), |mut form: ResMut<Form>| form.will_host = false)
        .add_systems(OnEnter(Menu::Title), |mut form: ResMut<Form>| form.will_host = false);
    #[cfg(not(target_arch = "wasm32"))]
    app.add_plugins(hosting::plugin);
}

/// The name under which the ticket for the present visit is kept.
#[derive(Resource)]
struct TicketName(String);

/// Joins the server that the form names.
pub fn join(world: &mut World) {
    let words = match dial(world) {
        Ok(url) => format!("Joining {url}"),
        Err(cause) => format!("Not joined: {cause}."),
    };
    world.write_message(Notice(words));
}

fn dial(world: &mut World) -> Result<String, String> {
    let form = world.resource::<Form>().clone();
    let (url, name) = (address::to_join(&form.address)?, protocol::check_name(&form.name)?);
    // One for each server, so that none can pass for the player at another; and each name, so that two can share a desk.
    let ticket_name = format!("ticket-{:016x}", xxh3_64(format!("{url} {name}").as_bytes()));
    let ticket =
        world.get_resource::<SaveStore>().and_then(|save_store| save_store.store().get(&ticket_name).ok().flatten());
    guest::connect(world, &url, Request { name, password: form.password, ticket: ticket.map(|it| it.trim().into()) });
    world.insert_resource(TicketName(ticket_name));
    remember(world);
    Ok(url)
}

fn remember(world: &mut World) {
    let Form { name, address, .. } = world.resource::<Form>().clone();
    let mut settings = world.resource_mut::<Settings>();
    (settings.name, settings.server) = (name, address);
}

pub fn attend(world: &mut World, mut has_begun: Local<bool>) {
    if !std::mem::replace(&mut *has_begun, true) {
        fill_in_the_form(world);
    }
    match guest::news(world) {
        Some(News::Welcomed { scenario, player, ticket }) => {
            let session =
                Session { scenario: Some((*scenario).clone()), player: Some(player), mode: Mode::Guest, ..default() };
            session::begin(world, &scenario, session);
            world.write_message(Notice(String::new()));
            keep_ticket(world, &ticket);
        }
        Some(News::Line(words)) => _ = world.write_message(Notice(words)),
        Some(News::Ended(reason)) => {
            match world.resource::<Session>().mode {
                Mode::Guest => _ = world.write_message(Start::TITLE),
                _ => NextState::set_if_neq(&mut *world.resource_mut::<NextState<Menu>>(), Menu::Coop),
            }
            world.write_message(Notice(reason));
        }
        None => {}
    }
}

fn fill_in_the_form(world: &mut World) {
    let Settings { name, server, .. } = world.resource::<Settings>().clone();
    let invitation = world.resource_mut::<Launch>().invitation.take();
    let mut form = world.resource_mut::<Form>();
    form.name = name;
    if !server.is_empty() {
        form.address = server;
    }
    if let Some(Invitation { url, name, password }) = invitation {
        (form.address, form.password) = (url, password);
        form.name = name.unwrap_or(form.name.clone());
        join(world);
    }
}

fn keep_ticket(world: &mut World, ticket: &str) {
    let kept = world
        .get_resource::<SaveStore>()
        .map(|save_store| save_store.store().put(&world.resource::<TicketName>().0, ticket));
    if let Some(Err(cause)) = kept {
        world.write_message(Notice(format!("If you leave, you will come back as a newcomer: {cause}.")));
    }
}
