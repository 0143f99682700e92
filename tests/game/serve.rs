//! `serve` as a process: its signals, its save and its refusals. What it does for players is tested in `src/net/`.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::process::{Command, Stdio};

use crate::cli::lurelight;
use crate::run::scratch_file;

/// Its log, after it has been started and then sent a signal.
fn serve_until(signal: &str, arguments: &[&str]) -> Vec<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lurelight"));
    let mut server =
        command.arg("serve").args(arguments).args(["--listen", "0"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut log: Vec<String> = lines.by_ref().take(2).collect();
    let sent = Command::new("sh").arg("-c").arg(format!("kill -s {signal} {}", server.id())).status().unwrap();
    log.extend(lines);
    assert_eq!((sent.code(), server.wait().unwrap().code()), (Some(0), Some(0)), "{log:?}");
    log
}

#[test]
fn it_listens_on_loopback_saves_on_either_signal_and_resumes() {
    let save = scratch_file("served.json", "");
    let log = serve_until("TERM", &["lure_grove", "--save", &save]);
    assert!(log[0].starts_with("Starting Lure Grove.") && log[1].starts_with("Listening on 127.0.0.1:"), "{log:?}");
    assert_eq!(log[2], format!("Saved to {save} at tick 0."));

    assert_eq!(lurelight(&["sim", &save, "--ticks", "45", "--save", &save]).0, 0);
    for arguments in [&["lure_grove", "--save", &save][..], &[&save]] {
        assert!(serve_until("INT", arguments)[0].starts_with("Resuming Lure Grove at tick 45"));
    }
    let (status, _, errors) = lurelight(&["serve", "guardian", "--listen", "0", "--save", &save]);
    assert!(status == 2 && errors.contains("it is a save of Lure Grove"), "{errors}");
}

#[test]
fn bad_arguments_name_their_cause() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let (port, save) = (taken.local_addr().unwrap().port().to_string(), scratch_file("unserved.json", ""));
    for (arguments, cause) in [
        (&["serve", "armoury", "--save", &save, "--listen", &port][..], "cannot listen on 127.0.0.1:"),
        (&["serve", "--listen", "70000"], "a port is a whole number up to 65535"),
        (&["serve", "--players", "7"], "7 is not in 1..=6"),
        (&["join", "https://localhost"], "starts with ws:// or wss://"),
        (&["join", "localhost", "--name", "Seventeen letters"], "at most 16 letters"),
    ] {
        let (status, _, errors) = lurelight(arguments);
        assert!(status == 2 && errors.contains(cause), "{arguments:?}: {errors}");
    }
}
