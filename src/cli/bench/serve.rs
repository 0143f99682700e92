//! The row that times a server: six clients fight the worm boss, against the same fight with no network.

use std::time::Duration;

use aeronet_io::Session;
use bevy::prelude::*;

use super::ticks::time_tick;
use super::{Row, time};
use crate::Scenario;
use crate::net::party::{Guest, Party};
use crate::net::protocol::MOST_PLAYERS;
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::{Access, Id, TICKS_PER_SEC, step};
use crate::sim::goal::Progress;
use crate::sim::rules::player::{Intent, Intents};
use crate::sim::rules::vitals::health::Health;

pub const NAME: &str = "serve";
const MOST_TICKS: u32 = 1800;

/// What the server's last tick obeyed, for the baseline to obey too.
#[derive(Resource, Default)]
struct Obeyed(Vec<(Id, Intent)>);

pub fn row() -> Result<Row, String> {
    let mut party = Party::open(&Scenario::open("worm_boss").map_err(|error| error.to_string())?, "")?;
    (0..MOST_PLAYERS).for_each(|_| party.invite(default()));
    party.gather();
    for guest in &party.guests {
        let (player, _) = guest.seat.as_ref().ok_or("a client could not join")?;
        party.server.app.world_mut().change(*player, |health: &mut Health| health.invincible = true);
    }
    let mut plain = crate::save::empty_world();
    Keyframe::take(party.server.app.world()).restore(&mut plain);

    let sent_before = most_sent(party.server.app.world_mut());
    let (mut ours, mut baseline, mut ticks) = (Duration::ZERO, Duration::ZERO, 0);
    while ticks < MOST_TICKS && plain.resource::<Progress>().outcome.is_none() {
        party.guests.iter_mut().for_each(Guest::brawl);
        party.tick_guests();
        // Whichever goes first warms the caches for the other, so they take turns. The baseline is a tick behind.
        let mut run_plain = || baseline += time_tick(&mut plain, step);
        if ticks % 2 == 1 {
            run_plain();
        }
        ours += time(|| party.server.step_by(noted_step));
        if ticks % 2 == 0 && ticks > 0 {
            run_plain();
        }
        let Obeyed(intents) = party.server.app.world_mut().remove_resource().unwrap_or_default();
        plain.resource_mut::<Intents>().0 = intents;
        ticks += 1;
    }
    let sent = (most_sent(party.server.app.world_mut()) - sent_before) as f64;
    let kb_per_second = Some(sent / 1000.0 * f64::from(TICKS_PER_SEC) / f64::from(ticks));
    Ok(Row { kb_per_second, ..Row::new(NAME, ours, baseline, ticks) })
}

fn noted_step(world: &mut World) {
    world.insert_resource(Obeyed(world.resource::<Intents>().0.clone()));
    step(world);
}

/// To any one client, with the four bytes at most that WebSocket adds to each packet.
fn most_sent(world: &mut World) -> usize {
    let sent = |session: &Session| session.stats.bytes_sent.0 + 4 * session.stats.packets_sent.0;
    world.query::<&Session>().iter(world).map(sent).max().unwrap_or(0)
}
