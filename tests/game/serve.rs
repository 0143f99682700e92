//! `serve` as a process: its signals, its save and its refusals. What it does for players is tested in `src/net/`.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::process::{Command, Stdio};

use crate::cli::lurelight;
use crate::run::{Run, scratch_file};

/// Its log, after it has been started and then sent a signal.
fn serve_until(signal: &str, arguments: &[&str]) -> Vec<String> {
    serve_during(signal, arguments, || {})
}

fn serve_during(signal: &str, arguments: &[&str], meanwhile: impl FnOnce()) -> Vec<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lurelight"));
    let mut server =
        command.arg("serve").args(arguments).args(["--listen", "0"]).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut log: Vec<String> = lines.by_ref().take(2).collect();
    meanwhile();
    let sent = Command::new("sh").arg("-c").arg(format!("kill -s {signal} {}", server.id())).status().unwrap();
    log.extend(lines);
    let status = if signal == "KILL" { None } else { Some(0) };
    assert_eq!((sent.code(), server.wait().unwrap().code()), (Some(0), status), "{log:?}");
    log
}

#[test]
fn a_second_server_on_one_save_is_refused_until_the_first_has_ended_in_any_way() {
    let (save, mut refusals) = (scratch_file("served.json", ""), Vec::new());
    serve_during("KILL", &["lure_grove", "--save", &save], || {
        refusals.push(lurelight(&["serve", "lure_grove", "--listen", "0", "--save", &save]));
        refusals.push(lurelight(&["sim", "lure_grove", "--save", &save]));
    });
    for (status, _, errors) in refusals {
        assert!(status == 2 && errors.contains("another Lurelight is saving to it"), "{errors}");
    }
    assert!(serve_until("TERM", &[&save])[0].starts_with("Resuming Lure Grove"));
}

#[test]
fn a_scenario_is_one_world_by_any_path_and_keeps_its_acts_though_nobody_came() {
    let text = "spawn = [{ id = 'w', kind = 'worm' }]\nact = [{ tick = 9, who = 'w', do = 'remove' }]";
    let (file, save) = (scratch_file("my.toml", text), scratch_file("served.json", ""));
    serve_until("TERM", &[&file, "--save", &save]);
    assert!(serve_until("TERM", &[&file.replace("my.toml", "./my.toml"), "--save", &save])[0].starts_with("Resuming"));
    let mut run = Run::of(&lurelight::Scenario::open(&save).unwrap());
    assert_eq!([run.wait(8).count("worm"), run.wait(1).count("worm")], [1, 0]);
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
        (&["serve", "--allow-origin", "example.org"], "an origin looks like https://example.org"),
        (&["join", "https://localhost"], "starts with ws:// or wss://"),
        (&["join", "localhost", "--name", "Seventeen letters"], "at most 16 letters"),
    ] {
        let (status, _, errors) = lurelight(arguments);
        assert!(status == 2 && errors.contains(cause), "{arguments:?}: {errors}");
    }
}
