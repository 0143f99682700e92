//! `lurelight sweep`: how the bot fares over many seeds, for each combination of some numbers.

use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use clap::Args;
use serde::Serialize;

use super::{Failure, sim, tick_parser};
use crate::autopilot::Style;
use crate::scenario::report::round;
use crate::sim::core::{TICKS_PER_SEC, Ticks};
use crate::sim::goal::Outcome;
use crate::simulation::trial::{Score, Trial};
use crate::{InputError, Scenario};

const MOST_RUNS: u64 = 100_000;
/// A bot that has neither won nor lost by then is stuck.
const PATIENCE: Ticks = 30 * 60 * TICKS_PER_SEC;

#[derive(Args)]
pub struct Options {
    /// A built-in scenario's name (see `list`), a scenario file or a save
    what: String,
    /// The seeds to play, such as 0..20. The end is left out
    #[arg(long, value_name = "FROM..TO", default_value = "0..10", value_parser = parse_seeds)]
    seeds: Range<u64>,
    /// Lay a preset (classic, lamplighter) or a tuning file over the scenario's numbers
    #[arg(long, value_name = "PRESET|FILE")]
    tuning: Vec<String>,
    /// Try each of these values of a number, such as worm_boss.health=3000,4000. It may be repeated
    #[arg(long, value_name = "KEY=A,B,C", value_parser = parse_axis)]
    set: Vec<Axis>,
    /// How the bot plays
    #[arg(long, ignore_case = true, default_value = "careful")]
    style: Style,
    /// Give a run up after this many ticks [default: 54000, or with no goal the scenario's own number]
    #[arg(long, value_name = "N", value_parser = tick_parser())]
    ticks: Option<Ticks>,
    /// Print a line of JSON for each combination, in place of the table
    #[arg(long)]
    json: bool,
}

/// A number's key, and the values to try.
#[derive(Clone)]
struct Axis(String, Vec<toml::Value>);

fn parse_seeds(text: &str) -> Result<Range<u64>, &'static str> {
    let ends = text.split_once("..").and_then(|(from, to)| from.trim().parse().ok().zip(to.trim().parse().ok()));
    ends.map(|(from, to)| from..to)
        .filter(|seeds| !seeds.is_empty())
        .ok_or("expected seeds like 0..20, the end left out")
}

fn parse_axis(text: &str) -> Result<Axis, &'static str> {
    let (key, values) = text.split_once('=').unwrap_or_default();
    match format!("[{values}]").parse() {
        Ok(toml::Value::Array(values)) if !values.is_empty() => Ok(Axis(key.trim().into(), values)),
        _ => Err("expected a key and its values, such as worm.health=100,200"),
    }
}

/// One value of each axis.
type Combination = Vec<(String, toml::Value)>;

/// The fields are the output of `--json`.
#[derive(Serialize)]
struct Row {
    set: toml::Table,
    runs: usize,
    wins: usize,
    defeats: usize,
    median_ticks: f64,
    mean_damage_taken: f64,
}

pub fn run(options: &Options, out: &mut impl Write) -> Result<(), Failure> {
    let combinations = combinations(options)?;
    let base = options.tuning.iter().try_fold(Scenario::open(&options.what)?, |base, name| base.with_tuning(name))?;
    if base.replay().is_some() {
        return Err(InputError::new(&options.what, "a replay has been played already; give its scenario").into());
    }
    let base = base.with_bot(options.style);
    let tuned = |set: &Combination| {
        set.iter().try_fold(base.clone(), |it, (key, value)| it.with_number(&format!("{key}={value}")))
    };
    // So that a bad number is refused before any run.
    combinations.iter().try_for_each(|set| tuned(set).map(drop))?;

    let seeds = (options.seeds.end - options.seeds.start) as usize;
    let runs = on_all_cores(combinations.len() * seeds, |job| {
        let seed = options.seeds.start + (job % seeds) as u64;
        tuned(&combinations[job / seeds]).map(|scenario| play(&scenario.with_seed(seed), options.ticks))
    });
    let runs: Vec<Score> = runs.into_iter().collect::<Result<_, _>>()?;
    let rows: Vec<Row> = combinations.iter().zip(runs.chunks(seeds)).map(|(set, runs)| sum_up(set, runs)).collect();
    match options.json {
        true => rows.iter().try_for_each(|row| sim::print(out, row))?,
        false => print_table(&rows, out)?,
    }
    Ok(())
}

/// The last axis changes fastest.
fn combinations(Options { seeds, set: axes, .. }: &Options) -> Result<Vec<Combination>, InputError> {
    if axes.iter().fold(seeds.end - seeds.start, |runs, axis| runs.saturating_mul(axis.1.len() as u64)) > MOST_RUNS {
        return Err(InputError::new("sweep", format!("the seeds and values come to more than {MOST_RUNS} runs")));
    }
    let mut all = vec![Combination::new()];
    for Axis(key, values) in axes {
        if all[0].iter().any(|(other, _)| other == key) {
            return Err(InputError::new(key, "is set twice; give all its values to one --set"));
        }
        let with_each = |set: &Combination| {
            values.iter().map(|value| [set.as_slice(), &[(key.clone(), value.clone())]].concat()).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(with_each).collect();
    }
    Ok(all)
}

/// The results are in the order of the jobs, whichever core did each.
fn on_all_cores<T: Send>(jobs: usize, work: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            let (next, work, sender) = (&next, &work, sender.clone());
            scope.spawn(move || {
                let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                taken.take_while(|job| *job < jobs).try_for_each(|job| sender.send((job, work(job))).ok())
            });
        }
        drop(sender);
        show_progress(0, jobs);
        let mut results = Vec::new();
        for result in finished {
            results.push(result);
            show_progress(results.len(), jobs);
        }
        results.sort_by_key(|(job, _)| *job);
        results.into_iter().map(|(_, result)| result).collect()
    })
}

/// Only on a terminal, where it is wiped at the end.
fn show_progress(done: usize, of: usize) {
    const WIDTH: usize = 30;
    let bar = format!("[{:WIDTH$}] {done} of {of} runs", "#".repeat(WIDTH * done / of));
    if io::stderr().is_terminal() {
        write!(io::stderr(), "\r{}\r", if done < of { bar } else { " ".repeat(bar.len()) }).ok();
    }
}

fn play(scenario: &Scenario, limit: Option<Ticks>) -> Score {
    let mut trial =
        Trial::new(scenario, |has_a_goal| limit.unwrap_or(if has_a_goal { PATIENCE } else { scenario.ticks }));
    loop {
        if let Some(score) = trial.advance() {
            return score;
        }
    }
}

fn sum_up(set: &Combination, runs: &[Score]) -> Row {
    Row {
        set: set.iter().cloned().collect(),
        runs: runs.len(),
        wins: Score::count(runs, Outcome::Victory),
        defeats: Score::count(runs, Outcome::Defeat),
        median_ticks: Score::median_ticks(runs),
        mean_damage_taken: round(Score::mean_damage_taken(runs)),
    }
}

fn print_table(rows: &[Row], out: &mut impl Write) -> io::Result<()> {
    let figures = ["runs", "wins", "defeats", "median ticks", "mean damage taken"].map(String::from);
    let mut lines: Vec<Vec<String>> = vec![rows[0].set.keys().cloned().chain(figures).collect()];
    for Row { set, runs, wins, defeats, median_ticks, mean_damage_taken } in rows {
        let counts = [runs, wins, defeats].map(usize::to_string);
        let means = [format!("{median_ticks:.0}"), format!("{mean_damage_taken:.1}")];
        lines.push(set.values().map(ToString::to_string).chain(counts).chain(means).collect());
    }
    let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..lines[0].len()).map(width).collect();
    for line in &lines {
        let cells: Vec<String> = line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
        writeln!(out, "{}", cells.join("  "))?;
    }
    Ok(())
}
