//! `lurelight sim`: a run as JSON Lines.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, value_parser};
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::{Failure, tell, tick_parser};
use crate::save::folder::SaveFile;
use crate::scenario::replay::Replay;
use crate::{Scenario, Simulation};

#[derive(Args)]
pub struct Options {
    /// Run this many ticks, at 30 a second, instead of the scenario's own number
    #[arg(long, value_name = "N", value_parser = tick_parser())]
    ticks: Option<u32>,
    /// Also print a snapshot every N ticks
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    every: Option<u32>,
    /// Write a save after the last tick
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Print snapshots only
    #[arg(long)]
    quiet: bool,
}

/// Returns a line for each expectation that failed.
pub fn run(scenario: &Scenario, options: &Options, out: &mut impl Write) -> Result<Vec<String>, Failure> {
    let save_file = options.save.as_deref().map(SaveFile::claim).transpose()?;
    let mut simulation = Simulation::new(scenario);
    let mut failures = Vec::new();
    let first_tick = simulation.tick();
    let last_tick = first_tick + options.ticks.unwrap_or(scenario.ticks);
    // A save of a finished run may be run on, and a replay goes as far as its player did.
    let was_over = first_tick > 0 && simulation.is_over() || scenario.replay().is_some();
    if let Some(doubt) = scenario.replay().and_then(Replay::doubt) {
        tell(&format!("note: {doubt}"));
    }
    loop {
        for record in simulation.take_records().iter().filter(|_| !options.quiet) {
            print(out, record)?;
        }
        let tick = simulation.tick();
        let is_last = tick >= last_tick || simulation.is_over() && !was_over;
        let is_printed = is_last || tick > first_tick && options.every.is_some_and(|every| tick.is_multiple_of(every));
        let mut due =
            scenario.expectations.iter().filter(|expect| expect.tick.map_or(is_last, |due| due == tick)).peekable();
        if is_printed || due.peek().is_some() {
            let snapshot = simulation.snapshot();
            failures.extend(due.flat_map(|expect| expect.failures(&snapshot)));
            if is_printed {
                print(out, &snapshot)?;
            }
        }
        if is_last {
            break;
        }
        simulation.step();
    }

    failures.extend(scenario.replay().and_then(|replay| replay.departure(simulation.world_mut())));
    if let Some(file) = save_file {
        file.write(&simulation.save())?;
    }

    for expect in &scenario.expectations {
        let Some(due) = expect.tick.filter(|due| *due > simulation.tick()) else { continue };
        let note = format!("{}: the run ended at tick {}, before tick {due}", expect.origin, simulation.tick());
        // Whoever cuts a run short on purpose has not broken the scenario.
        match options.ticks.is_some_and(|ticks| ticks < due) {
            true => tell(&format!("not checked: {note}")),
            false => failures.push(note),
        }
    }
    Ok(failures)
}

pub fn print(out: &mut impl Write, line: &impl Serialize) -> io::Result<()> {
    line.serialize(&mut Serializer::with_formatter(&mut *out, PlainNumbers))?;
    writeln!(out)
}

/// Writes 75 rather than 75.0.
struct PlainNumbers;

impl Formatter for PlainNumbers {
    fn write_f64<W: ?Sized + Write>(&mut self, writer: &mut W, number: f64) -> io::Result<()> {
        write!(writer, "{number}")
    }
}
