//! `lurelight duel`: the damage calculator. Each case is a real blow between real things, in a world of its own.

mod case;
mod ring;

use std::path::Path;

use serde::Serialize;

use self::case::Case;
use self::ring::{Outcome, Ring};
use crate::InputError;
use crate::files::Source;

const MOST_CASES: usize = 100_000;
/// A case that gives every key is a few thousand bytes.
const LONGEST_LINE: usize = 64 << 10;

#[derive(Serialize)]
pub struct Line {
    name: String,
    result: Outcome,
}

/// Every line is read before any is fought, so a bad file prints no results.
pub fn run(path: &Path) -> Result<Vec<Line>, InputError> {
    let source = Source::read(path)?;
    let lines = (1..).zip(source.text.lines()).filter(|(_, line)| !line.trim().is_empty());
    if let Some((number, _)) = lines.clone().nth(MOST_CASES) {
        return Err(source.error_on_line(number, format!("a file may hold at most {MOST_CASES} cases")));
    }
    if let Some((number, _)) = lines.clone().find(|(_, line)| line.len() > LONGEST_LINE) {
        return Err(source.error_on_line(number, format!("a line may be at most {} KB", LONGEST_LINE >> 10)));
    }
    let cases = lines
        .map(|(number, line)| Case::parse(line).map_err(|cause| source.error_on_line(number, cause)))
        .collect::<Result<Vec<_>, _>>()?;
    let mut ring = Ring::new();
    Ok(cases.into_iter().map(|case| Line { result: ring.fight(&case), name: case.name }).collect())
}
