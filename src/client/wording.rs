//! Times, runs and things, in the words that menus and notices share.

use bevy::prelude::*;

use crate::save::runs::Summary;
use crate::sim::catalog::KindExt;
use crate::sim::core::{Access, Id, Overlay, TICKS_PER_SEC, Ticks};

/// What a player is told that it is called. A disguise hides its own name too.
pub fn name_of_thing(world: &World, id: Id) -> Option<&str> {
    let blueprint = world.kind(id)?.blueprint();
    let shown = blueprint.text(world.tags(id)).name;
    let own = Overlay::of(world, id).and_then(|overlay| overlay.name.as_deref());
    Some(own.filter(|_| shown == blueprint.text.name).unwrap_or(shown))
}

/// Whatever it passes for just now.
pub fn true_name(world: &World, id: Id) -> Option<&str> {
    let own = Overlay::of(world, id).and_then(|overlay| overlay.name.as_deref());
    own.or(world.kind(id).map(|kind| kind.blueprint().text.name))
}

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
