//! Co-op from a window: joining a server, or being one.

mod form;
#[cfg(not(target_arch = "wasm32"))]
pub mod hosting;

use bevy::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

pub use self::form::{Field, Form, Term};
use super::messages::Notice;
use super::saves::{self, SaveStore};
use super::screens::{Menu, Screen};
use super::session::{self, Mode, Session, Start};
use super::settings::Settings;
use super::{Launch, page};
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
        .add_systems(OnEnter(Screen::Playing), |mut commands: Commands| commands.remove_resource::<CutOff>())
        .add_systems(OnEnter(Menu::Host), |mut form: ResMut<Form>| form.will_host = true)
        .add_systems(OnEnter(Menu::Coop), |mut form: ResMut<Form>| form.will_host = false)
        .add_systems(OnEnter(Menu::Title), |mut form: ResMut<Form>| form.will_host = false);
    #[cfg(not(target_arch = "wasm32"))]
    app.add_plugins(hosting::plugin);
}

/// The server that was last dialled.
#[derive(Resource)]
struct Visit {
    url: String,
    name: String,
    /// What the ticket is kept under.
    ticket_name: String,
}

/// The last game was a visit that the player did not end.
#[derive(Resource)]
pub struct CutOff;

/// Joins the server that the form names.
pub fn join(world: &mut World) {
    let outcome = dial(world).map(|url| format!("Joining {url}")).map_err(|cause| format!("Not joined: {cause}."));
    world.write_message(Notice::from(outcome));
}

/// For whatever is started in place of a visit.
pub fn leave(world: &mut World) {
    guest::leave(world);
    saves::note_visit(None);
}

/// A browser refuses such a connection without a word of why.
fn check_from_https(url: &str) -> Result<(), String> {
    match url.starts_with("ws://") && !address::is_loopback(url) {
        true => Err(format!("this page is on https, so the browser allows only a wss:// address, and not {url}")),
        false => Ok(()),
    }
}

fn dial(world: &mut World) -> Result<String, String> {
    let form = world.resource::<Form>().clone();
    let (url, name) = (address::to_join(&form.address)?, protocol::check_name(&form.name)?);
    if page::is_on_https() {
        check_from_https(&url)?;
    }
    // One for each server, so that none can pass for the player at another; and each name, so that two can share a desk.
    let ticket_name = format!("ticket-{:016x}", xxh3_64(format!("{url} {name}").as_bytes()));
    let ticket =
        world.get_resource::<SaveStore>().and_then(|save_store| save_store.store().get(&ticket_name).ok().flatten());
    world.insert_resource(Visit { url: url.clone(), name: name.clone(), ticket_name });
    guest::connect(world, &url, Request { name, password: form.password, ticket: ticket.map(|it| it.trim().into()) });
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
            world.write_message(Notice::Clear);
            let Visit { url, name, .. } = world.resource();
            saves::note_visit(Some([url, name]));
            keep_ticket(world, &ticket);
        }
        Some(News::Line(words)) => _ = world.write_message(Notice::News(words)),
        Some(News::Ended(reason)) => {
            match world.resource::<Session>().mode {
                Mode::Guest => {
                    world.insert_resource(CutOff);
                    world.write_message(Start::TITLE);
                }
                _ => NextState::set_if_neq(&mut *world.resource_mut::<NextState<Menu>>(), Menu::Coop),
            }
            world.write_message(Notice::Fault(reason));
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
        .map(|save_store| save_store.store().put(&world.resource::<Visit>().ticket_name, ticket));
    if let Some(Err(cause)) = kept {
        world.write_message(Notice::News(format!("If you leave, you will come back as a newcomer: {cause}.")));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_on_https_may_join_only_over_tls_or_on_its_own_machine() {
        let allowed = [
            "wss://example.test",
            "ws://localhost:7330",
            "ws://cave.localhost",
            "ws://127.0.0.1:7330",
            "ws://[::1]:7330",
        ];
        assert_eq!(allowed.map(check_from_https), [const { Ok(()) }; 5]);
        assert!(check_from_https("ws://example.test:7330").unwrap_err().contains("on https"));
    }
}
