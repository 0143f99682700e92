//! The pages about runs: the list of them, one run's saves, and the question that comes before any is lost.

use bevy::prelude::*;

use super::menu::Choice;
use super::pages::Contents;
use crate::Scenario;
use crate::client::saves::{self, Browsing, SaveRequest, SaveStore};
use crate::client::wording::{clock_time, describe, name_of, progress_of};
use crate::save::runs::{self, Run, SaveName, Slot};

const RUNS_A_PAGE: usize = 8;
pub fn runs(world: &World) -> Result<Vec<Run>, String> {
    world.get_resource::<SaveStore>().map_or(Ok(Vec::new()), |save_store| runs::list(&*save_store.store()))
}

/// The unfinished expedition that was played last or, with none, the last of the other unfinished runs.
pub fn offer_to_continue(world: &World) -> Contents {
    let is_unfinished = |run: &Run| run.summary.as_ref().is_some_and(|summary| !summary.is_won);
    match runs(world).unwrap_or_default().into_iter().find(is_unfinished) {
        Some(Run { id, summary }) => Contents::default().offer_in_detail(
            "Continue",
            describe(summary.as_ref()),
            Choice::Saves(SaveRequest::Continue(id)),
        ),
        None => Contents::default(),
    }
}

pub fn list(world: &World) -> Contents {
    let mut page = Contents::new("Load").say(saves::whereabouts());
    let runs = match runs(world) {
        Ok(runs) if runs.is_empty() => return page.say("There are none yet."),
        Ok(runs) => runs,
        Err(cause) => return page.say(format!("They cannot be listed: {cause}.")),
    };
    let (present, count) = (world.get_resource().and_then(SaveStore::present_run), runs.len().div_ceil(RUNS_A_PAGE));
    let number = world.resource::<Browsing>().page.min(count - 1);
    for Run { id, summary } in runs.iter().skip(number * RUNS_A_PAGE).take(RUNS_A_PAGE) {
        let choice = Choice::Saves(SaveRequest::Show(*id));
        let detail = summary.iter().map(progress_of).chain((present == Some(*id)).then(|| "this run".into()));
        page.tiles.push((name_of(summary.as_ref()), choice));
        page.details.push((choice, detail.collect::<Vec<_>>().join(" · ")));
    }
    let more = Choice::Saves(SaveRequest::List((number + 1) % count));
    page.offer_if(count > 1, &format!("More ({} of {count})", number + 1), more)
}

pub fn one_run(world: &World) -> Option<Contents> {
    let (save_store, id) = (world.get_resource::<SaveStore>()?, world.resource::<Browsing>().run?);
    let store = save_store.store();
    let summary = id.summary(&*store);
    let mut page = Contents::new(&name_of(summary.as_ref())).say(summary.as_ref().map_or(default(), progress_of));
    let mut names: Vec<SaveName> = SaveName::all().collect();
    names.sort_by_key(|name| name.slot);
    for name in names {
        match Scenario::stored(id, &*store, name) {
            Some(Ok(save)) => {
                let choice = Choice::Saves(SaveRequest::Load(id, name));
                page.tiles.push((title_of(name).into(), choice));
                page.details.push((choice, clock_time(save.first_tick())));
            }
            Some(Err(cause)) => page.lines.push(format!("{} refused: {cause}.", title_of(name))),
            None => {}
        }
    }
    let page = page.offer("Export", Choice::Saves(SaveRequest::ExportRun(id)));
    // Its next autosave would only bring it back.
    Some(page.offer_if(save_store.present_run() != Some(id), "Delete", Choice::Saves(SaveRequest::Delete(id))))
}

fn title_of(name: SaveName) -> &'static str {
    match (name.slot, name.is_earlier) {
        (Slot::Auto, false) => "Autosave",
        (Slot::Auto, true) => "Earlier autosave",
        (Slot::Manual, false) => "Save",
        (Slot::Manual, true) => "Earlier save",
        (Slot::Waypost, false) => "Waypost",
        (Slot::Waypost, true) => "Earlier waypost",
    }
}

/// No comes first, so that a second press of the same key loses nothing.
pub fn question(world: &World) -> Option<Contents> {
    let question = world.resource::<Browsing>().question.as_ref()?;
    let page = Contents::new(question.heading).say(&question.words).offer("Cancel", Choice::Back);
    Some(page.offer(question.yes, Choice::Saves(SaveRequest::Agree)))
}
