//! Times and runs, in the words that menus and notices share.

use crate::save::runs::Summary;
use crate::sim::core::{TICKS_PER_SEC, Ticks};

pub fn clock_time(ticks: Ticks) -> String {
    format!("{}:{:02}", ticks / TICKS_PER_SEC / 60, ticks / TICKS_PER_SEC % 60)
}

/// In letters. A scenario's name may be of any length.
const LONGEST_NAME: usize = 24;

pub fn name_of(summary: Option<&Summary>) -> String {
    let Some(Summary { name, .. }) = summary else { return "Unreadable saves".into() };
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    name.char_indices().nth(LONGEST_NAME).map_or(name.clone(), |(end, _)| format!("{}…", &name[..end]))
}

/// Where it has come to, and after how long.
pub fn progress_of(summary: &Summary) -> String {
    let place = if summary.is_won { Some("Won") } else { summary.region.map(|region| region.name()) };
    place.into_iter().chain([&*clock_time(summary.ticks)]).collect::<Vec<_>>().join(" · ")
}

pub fn describe(summary: Option<&Summary>) -> String {
    [name_of(summary)].into_iter().chain(summary.map(progress_of)).collect::<Vec<_>>().join(" · ")
}
