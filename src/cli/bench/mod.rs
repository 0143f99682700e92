//! `lurelight bench`: our cost against a baseline's, as a ratio within one run.

#[cfg(feature = "client")]
mod frames;
mod paths;
mod serve;
mod ticks;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use include_dir::{Dir, include_dir};
use serde::Serialize;

use super::tell;
use crate::Scenario;

static SCENARIOS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/scenarios/bench");

const DRAWN: [&str; 2] = ["lights", "frame"];

#[derive(Serialize)]
struct Row {
    name: &'static str,
    ours_ms: f64,
    baseline_ms: f64,
    ratio: f64,
    /// What the busiest client is sent, in thousands of bytes.
    #[serde(skip_serializing_if = "Option::is_none")]
    kb_per_second: Option<f64>,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ticks::ROWS.map(|(name, _)| name).into_iter().chain(DRAWN).chain([serve::NAME])
}

/// With no names, every row.
pub fn run(only: &[String], json: bool, out: &mut impl Write) -> io::Result<()> {
    if !json {
        writeln!(out, "{:10} {:>10} {:>12} {:>7}", "name", "ours ms", "baseline ms", "ratio")?;
    }
    let is_wanted = |name: &str| only.is_empty() || only.iter().any(|wanted| wanted == name);
    let timed = ticks::ROWS.into_iter().filter(|(name, _)| is_wanted(name)).map(|(_, row)| row());
    let drawn = DRAWN.into_iter().find(|name| is_wanted(name)).into_iter().flat_map(|_| {
        drawn_rows()
            .inspect_err(|cause| tell(&format!("note: `lights` and `frame` are skipped: {cause}")))
            .unwrap_or_default()
    });
    // Last, since a server gives the process its one worker thread, which would starve the renderer.
    let served = [serve::NAME]
        .into_iter()
        .filter(|name| is_wanted(name))
        .filter_map(|_| serve::row().inspect_err(|cause| tell(&format!("note: `serve` is skipped: {cause}"))).ok());
    for row in timed.chain(drawn.filter(|row| is_wanted(row.name))).chain(served) {
        match json {
            true => writeln!(out, "{}", serde_json::to_string(&row)?)?,
            false => {
                let Row { name, ours_ms, baseline_ms, ratio, kb_per_second } = row;
                let traffic = kb_per_second.map_or(String::new(), |rate| format!("  {rate:.1} KB/s to a client"));
                writeln!(out, "{name:10} {ours_ms:>10.3} {baseline_ms:>12.3} {ratio:>7.2}{traffic}")?;
            }
        }
        out.flush()?;
    }
    Ok(())
}

#[cfg(feature = "client")]
use self::frames::rows as drawn_rows;

#[cfg(not(feature = "client"))]
fn drawn_rows() -> Result<Vec<Row>, String> {
    Err("this build has no `client` feature".into())
}

impl Row {
    fn new(name: &'static str, ours: Duration, baseline: Duration, runs: u32) -> Self {
        let each = |total: Duration| total.as_secs_f64() * 1000.0 / f64::from(runs);
        Self {
            name,
            ours_ms: each(ours),
            baseline_ms: each(baseline),
            ratio: ours.div_duration_f64(baseline),
            kb_per_second: None,
        }
    }

    /// Each round times ours and the baseline in turn, so that a busy machine slows both alike.
    fn by_turns(
        name: &'static str,
        warm_up_rounds: u32,
        rounds: u32,
        runs_a_round: u32,
        mut round: impl FnMut(u32) -> [Duration; 2],
    ) -> Self {
        (0..warm_up_rounds).for_each(|number| _ = round(number));
        let times: Vec<[Duration; 2]> = (warm_up_rounds..warm_up_rounds + rounds).map(round).collect();
        let total = |side: usize| times.iter().map(|pair| pair[side]).sum();
        Self::new(name, total(0), total(1), rounds * runs_a_round)
    }
}

fn text_of(name: &str) -> &'static str {
    let text = SCENARIOS.get_file(format!("{name}.toml")).and_then(|file| file.contents_utf8());
    text.expect("each benchmark's scenario is built in")
}

fn scenario(name: &str) -> Scenario {
    Scenario::parse(name, text_of(name)).expect("the built-in scenarios are valid")
}

/// One of the game's own scenarios, played by the bot.
fn played_by_the_bot(name: &str) -> Scenario {
    Scenario::open(name).expect("the built-in scenarios are valid").with_autopilot()
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}
