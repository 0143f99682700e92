//! Two windows, one hosting the other over a port of this machine's own.

use super::*;
use crate::client::coop::{self, Form};
use crate::client::session::Mode;
use crate::net::host::Host;

fn hosting(password: &str) -> Window {
    let mut host = Window::open(&MemoryStore::default());
    let (name, port, password) = ("Ada".into(), "0".into(), password.into());
    host.0.insert_resource(Form { name, port, password, will_host: true, ..default() });
    host.play("sandbox");
    host
}

fn joining(host: &Window) -> Window {
    let mut guest = Window::open(&MemoryStore::default());
    let address = host.world().resource::<Host>().address().to_string();
    guest.0.insert_resource(Form { name: "Bo".into(), address, ..default() });
    coop::join(guest.0.world_mut());
    guest
}

/// Runs both until `holds`. The bytes cross on other threads, so it cannot be said on which frame.
#[track_caller]
fn until(host: &mut Window, guest: &mut Window, mut holds: impl FnMut(&mut Window, &mut Window) -> bool) {
    for _ in 0..3000 {
        if holds(host.frames(1), guest.frames(1)) {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never came about");
}

#[test]
fn a_guest_walks_in_the_hosts_world_saves_nothing_and_leaves_when_the_host_does() {
    let mut host = hosting("");
    let mut guest = joining(&host);
    until(&mut host, &mut guest, |_, guest| {
        guest.session().player.is_some_and(|id| guest.world().position(id).is_some())
    });
    assert_eq!((host.session().mode, guest.session().mode), (Mode::Host, Mode::Guest));

    // The host's menu stops nobody's time.
    let (player, start) = (guest.session().player.unwrap(), guest.player_at());
    guest.key(KeyCode::KeyD, ButtonState::Pressed);
    until(host.pause(), &mut guest, |host, _| host.world().position(player).is_some_and(|at| at.x > start.x + 1.0));

    until(host.send(Start::TITLE), &mut guest, |_, guest| guest.menu() == Menu::Title);
    assert_eq!((guest.session().mode, guest.runs().len(), host.runs().len()), (Mode::Alone, 0, 1));
    assert!(guest.world().contains_resource::<coop::CutOff>(), "it cannot rejoin");
    assert!(!guest.play("sandbox").frames(1).world().contains_resource::<coop::CutOff>());
}

#[test]
fn a_guest_without_the_password_is_told_so() {
    let mut host = hosting("moth and lamp");
    let mut guest = joining(&host);
    until(&mut host, &mut guest, |_, guest| guest.last_notice().is_some_and(|words| words.contains("password")));
    assert_eq!((guest.frames(2).menu(), guest.session().mode), (Menu::Coop, Mode::Alone));
}

#[test]
fn a_host_with_a_bad_port_is_told_so_and_starts_nothing() {
    let mut host = Window::open(&MemoryStore::default());
    host.0.insert_resource(Form { will_host: true, port: "99999".into(), ..default() });
    host.0.world_mut().write_message(Start::new_run(Scenario::open("sandbox").ok()));
    assert!(host.frames(1).last_notice().unwrap().starts_with("Not hosted: a port is"));
    assert_eq!(host.frames(2).menu(), Menu::Title);
}
