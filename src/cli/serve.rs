//! `lurelight serve`: a co-op server with no window.

use std::io::Write;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ScopedJoinHandle};
use std::time::{Duration, Instant};

use clap::{Args, value_parser};

use super::{Failure, Numbers, What};
use crate::net::address;
use crate::net::dedicated::Server;
use crate::net::host::{Origin, Terms};
use crate::net::protocol::{self, MOST_PLAYERS};
use crate::save::folder::SaveFile;
use crate::sim::core::{Access, Switches, TICK_SECS};
use crate::{InputError, Scenario};

const AUTOSAVE_PERIOD: Duration = Duration::from_secs(30);

#[derive(Args)]
pub struct Options {
    /// A built-in scenario's name (see `list`), a scenario file or a save
    #[arg(default_value = "expedition")]
    what: String,
    /// Where to listen. 0.0.0.0 lets other machines in
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1", value_parser = address::to_listen_on)]
    listen: SocketAddr,
    /// Ask players for this. LURELIGHT_PASSWORD does the same, out of other users' sight
    #[arg(long, value_parser = protocol::check_password)]
    password: Option<String>,
    /// With no password, also take players from this site's pages, such as https://example.org. It may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = Origin::parse)]
    allow_origin: Vec<Origin>,
    /// How many may play at once
    #[arg(long, value_name = "N", default_value_t = MOST_PLAYERS as u8, value_parser = value_parser!(u8).range(1..=MOST_PLAYERS as i64))]
    players: u8,
    /// Let players strike each other
    #[arg(long)]
    pvp: bool,
    /// Where to save, and to resume from if it exists [default: lurelight-WHAT.json, or WHAT if that is a save]
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Use this seed instead of the scenario's
    #[arg(long)]
    seed: Option<u64>,
    #[command(flatten)]
    numbers: Numbers,
}

/// The flag's, or else the environment's, or else none.
pub fn password(flag: Option<String>) -> Result<String, InputError> {
    const VARIABLE: &str = "LURELIGHT_PASSWORD";
    let given = flag.or_else(|| Some(std::env::var_os(VARIABLE)?.to_string_lossy().into())).unwrap_or_default();
    protocol::check_password(&given).map_err(|cause| InputError::new(VARIABLE, cause))
}

pub fn run(options: Options, out: &mut impl Write) -> Result<(), Failure> {
    // The players must not suffer for it if nobody reads the log.
    let mut log = |line: &str| _ = writeln!(out, "{line}").and_then(|()| out.flush());
    let Options { what, listen, password: flag, allow_origin, players, pvp, save, seed, numbers } = options;
    let open = |what: &str, seed| {
        What { what: what.into(), seed, numbers: numbers.clone(), autopilot: false, style: None }.open()
    };
    let asked = open(&what, seed)?;
    let path = save.unwrap_or_else(|| usual_save(&what, &asked));
    let file = SaveFile::claim(&path)?;
    let is_resumed = path.metadata().is_ok_and(|file| file.len() > 0);
    // A resumed world keeps its own dice, whatever the seed.
    let is_open_already = path == Path::new(&what) && asked.is_a_save() && seed.is_none();
    let scenario = if is_resumed && !is_open_already { open(&path.to_string_lossy(), None)? } else { asked.clone() };
    // A scenario with no `name` is named for its file, by whichever path was typed.
    if scenario.name != asked.name && !same_file::is_same_file(&scenario.name, &asked.name).unwrap_or(false) {
        let cause = format!("it is a save of {}, not of {}; give another file with --save", scenario.name, asked.name);
        return Err(InputError::new(path.display(), cause).into());
    }

    let is_stopping = Arc::new(AtomicBool::new(false));
    let signal = Arc::clone(&is_stopping);
    ctrlc::set_handler(move || signal.store(true, Ordering::Relaxed))
        .map_err(|it| Failure::CannotServe(it.to_string()))?;
    let terms = Terms { listen, password: password(flag)?, origins: allow_origin, is_pvp: pvp, seats: players.into() };
    let fresh = scenario.saved_from().unwrap_or_else(|| asked.clone().tuned_like(&scenario));
    let mut server = Server::open(scenario, fresh, terms).map_err(Failure::CannotServe)?;
    // Now, so that a folder that cannot be written is found before anyone has played.
    file.write(&server.save().write())?;
    let (name, shown, tick) = (&asked.name, path.display(), server.app.world().now());
    log(&match is_resumed {
        true => format!("Resuming {name} at tick {tick} from {shown}. Remove that file to start afresh."),
        false => format!("Starting {name}. It is saved to {shown}."),
    });
    log(&format!("Listening on {}", server.host().map_or(listen, |host| host.address())));
    if server.app.world().resource::<Switches>().pvp {
        log("Players can strike each other.");
    }

    serve(&mut server, &file, &is_stopping, &mut log);
    let saved = file.write(&server.save().write());
    server.close();
    while server.host().is_some() {
        server.attend();
        thread::sleep(Duration::from_millis(10));
    }
    saved?;
    log(&format!("Saved to {shown} at tick {}.", server.app.world().now()));
    Ok(())
}

fn usual_save(what: &str, scenario: &Scenario) -> PathBuf {
    let stem = Path::new(what).file_stem().unwrap_or_default().to_string_lossy();
    match scenario.is_a_save() {
        true => what.into(),
        false => format!("lurelight-{}.json", scenario.key().as_deref().unwrap_or(&stem)).into(),
    }
}

fn serve(server: &mut Server, file: &SaveFile, is_stopping: &AtomicBool, log: &mut impl FnMut(&str)) {
    /// After a longer stall the lost time is let go, and not raced through.
    const LONGEST_CATCH_UP: Duration = Duration::from_millis(250);
    thread::scope(|scope| {
        let (mut next_tick, mut last_save) = (Instant::now(), (Instant::now(), server.app.world().now()));
        let mut writing: Option<ScopedJoinHandle<Result<(), InputError>>> = None;
        while !is_stopping.load(Ordering::Relaxed) {
            server.step();
            server.take_log().iter().for_each(|line| log(line));
            if let Some(Ok(Err(error))) = writing.take_if(|writer| writer.is_finished()).map(ScopedJoinHandle::join) {
                log(&format!("Not saved: {error}"));
            }
            let tick = server.app.world().now();
            if last_save.0.elapsed() >= AUTOSAVE_PERIOD && last_save.1 != tick && writing.is_none() {
                let save = server.save();
                (writing, last_save) = (Some(scope.spawn(move || file.write(&save.write()))), (Instant::now(), tick));
            }
            next_tick += Duration::from_secs_f32(TICK_SECS);
            if next_tick.elapsed() > LONGEST_CATCH_UP {
                next_tick = Instant::now();
            }
            thread::sleep(next_tick.saturating_duration_since(Instant::now()));
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::link;

    #[test]
    fn each_link_has_a_save_of_its_own_whatever_its_name_and_its_page() {
        let [first, same, other] = [("a", 1), ("b", 1), ("a", 2)].map(|(page, seed)| {
            let link = link::write(page, &format!("name = 'New Arena'\nseed = {seed}"));
            usual_save(&link, &Scenario::open(&link).unwrap())
        });
        assert!(first == same && first != other, "{first:?} {same:?} {other:?}");
    }
}
