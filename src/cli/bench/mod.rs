//! `lurelight bench`: our cost against a baseline's, as a ratio within one run.

#[cfg(feature = "client")]
mod frames;
mod ticks;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use include_dir::{Dir, include_dir};
use serde::Serialize;

use crate::Scenario;

static SCENARIOS: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/scenarios/bench");

#[derive(Serialize)]
struct Row {
    name: &'static str,
    ours_ms: f64,
    baseline_ms: f64,
    ratio: f64,
}

pub fn run(json: bool, out: &mut impl Write) -> io::Result<()> {
    if !json {
        writeln!(out, "{:10} {:>10} {:>12} {:>7}", "name", "ours ms", "baseline ms", "ratio")?;
    }
    let drawn = std::iter::once_with(|| {
        drawn_rows()
            .inspect_err(|cause| eprintln!("note: `lights` and `frame` are skipped: {cause}"))
            .unwrap_or_default()
    });
    for row in ticks::rows().chain(drawn.flatten()) {
        match json {
            true => writeln!(out, "{}", serde_json::to_string(&row)?)?,
            false => {
                writeln!(out, "{:10} {:>10.3} {:>12.3} {:>7.2}", row.name, row.ours_ms, row.baseline_ms, row.ratio)?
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
        Self { name, ours_ms: each(ours), baseline_ms: each(baseline), ratio: ours.div_duration_f64(baseline) }
    }
}

fn scenario(name: &str) -> Scenario {
    let text = SCENARIOS.get_file(format!("{name}.toml")).and_then(|file| file.contents_utf8());
    text.and_then(|text| Scenario::parse(name, text).ok()).expect("the built-in scenarios are valid")
}

fn time(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}
