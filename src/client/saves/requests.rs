//! What the menus ask of the saves.

use bevy::prelude::*;

use super::{SaveStore, autosave, platform, take_save, waypost};
use crate::Scenario;
use crate::arena::library::ArenaId;
use crate::client::messages::Notice;
use crate::client::screens::Menu;
use crate::client::session::{RunChoice, Session, Start};
use crate::client::wording::{clock_time, describe};
use crate::save::Save;
use crate::save::runs::{Claim, RunId, SaveName, Slot};
use crate::tape::Tape;

#[derive(Message, Debug, Clone, Copy, PartialEq)]
pub enum SaveRequest {
    Save,
    Continue(RunId),
    /// As `Continue`, but paused, for a page that has been reloaded.
    #[cfg(any(target_arch = "wasm32", test))]
    Reopen(RunId),
    Load(RunId, SaveName),
    /// Shows one page of the list of runs.
    List(usize),
    /// Shows one run's saves.
    Show(RunId),
    Delete(RunId),
    /// Shows one page of the list of arenas.
    ListArenas(usize),
    ShowArena(ArenaId),
    DeleteArena(ArenaId),
    /// Starts the scenario again.
    Retry,
    /// Back to the last waypost of this expedition.
    Retreat,
    /// The answer yes to the [`Question`].
    Agree,
    ExportRun(RunId),
    /// The world as it stands.
    Export,
    Import,
}

/// Where the player is among the pages about runs and arenas.
#[derive(Resource, Default)]
pub struct Browsing {
    pub page: usize,
    pub run: Option<RunId>,
    pub arena: Option<ArenaId>,
    pub question: Option<Question>,
}

/// What is asked before any progress is given up.
pub struct Question {
    pub heading: &'static str,
    pub words: String,
    pub yes: &'static str,
    /// Where the answer no leads.
    pub asked_from: Menu,
    confirmed: Confirmed,
}

pub enum Confirmed {
    Start(Box<Start>),
    Delete(RunId),
    DeleteArena(ArenaId),
}

pub fn ask(world: &mut World, [heading, yes]: [&'static str; 2], words: String, confirmed: Confirmed) {
    let asked_from = **world.resource::<State<Menu>>();
    world.resource_mut::<Browsing>().question = Some(Question { heading, words, yes, asked_from, confirmed });
    open_menu(world, Menu::Question);
}

fn open_menu(world: &mut World, menu: Menu) {
    world.resource_mut::<NextState<Menu>>().set(menu);
}

pub fn run(world: &mut World) {
    for request in world.resource_mut::<Messages<SaveRequest>>().drain().collect::<Vec<_>>() {
        if let Err(cause) = run_one(world, request) {
            world.write_message(Notice::Fault(format!("{cause}.")));
        }
    }
}

fn run_one(world: &mut World, request: SaveRequest) -> Result<(), String> {
    let save_store = world.resource::<SaveStore>().clone();
    match request {
        SaveRequest::Save => {
            // Continuing opens the autosave, which must be no older.
            autosave::write_now(world);
            take_save(world).into_iter().for_each(|save| save_store.write(Slot::Manual, save));
            save_store.flush();
        }
        SaveRequest::Continue(id) => load(world, id, None, false).inspect_err(|_| show(world, id))?,
        #[cfg(any(target_arch = "wasm32", test))]
        SaveRequest::Reopen(id) => load(world, id, None, true)?,
        SaveRequest::Load(id, name) => load(world, id, Some(name), false)?,
        SaveRequest::List(page) => {
            world.resource_mut::<Browsing>().page = page;
            open_menu(world, Menu::Load);
        }
        SaveRequest::Show(id) => show(world, id),
        SaveRequest::Delete(id) => {
            let words = format!(
                "{}\nAll its saves will be gone for good.",
                describe(id.summary(&*save_store.store()).as_ref())
            );
            ask(world, ["Delete this run?", "Delete it"], words, Confirmed::Delete(id));
        }
        SaveRequest::ListArenas(page) => {
            world.resource_mut::<Browsing>().page = page;
            open_menu(world, Menu::Arenas);
        }
        SaveRequest::ShowArena(id) => {
            world.resource_mut::<Browsing>().arena = Some(id);
            open_menu(world, Menu::Arena);
        }
        SaveRequest::DeleteArena(id) => {
            let words = format!("{}\nIt will be gone for good.", id.name(&*save_store.store()));
            ask(world, ["Delete this arena?", "Delete it"], words, Confirmed::DeleteArena(id));
        }
        SaveRequest::Retry => retry(world),
        SaveRequest::Retreat => waypost::retreat(world),
        SaveRequest::Agree => match world.resource_mut::<Browsing>().question.take().map(|question| question.confirmed)
        {
            Some(Confirmed::Start(start)) => _ = world.write_message(*start),
            Some(Confirmed::Delete(id)) => {
                open_menu(world, Menu::Load);
                id.delete(&*save_store.store()).map_err(|cause| format!("Not deleted: {cause}"))?;
            }
            Some(Confirmed::DeleteArena(id)) => {
                open_menu(world, Menu::Arenas);
                id.delete(&*save_store.store()).map_err(|cause| format!("Not deleted: {cause}"))?;
            }
            None => {}
        },
        SaveRequest::ExportRun(id) => {
            let store = save_store.store();
            let text = id.newest(&*store).and_then(|name| id.text(&*store, name)).ok_or("It has no save")??;
            // Writing it again leaves no old ticket in it. One that cannot be read may be of use to another release.
            export(world, &Save::read(&text).map_or(text, |save| save.write()))?;
        }
        SaveRequest::Export => take_save(world).map_or(Ok(()), |save| export(world, &save.write()))?,
        SaveRequest::Import => platform::import(),
    }
    Ok(())
}

fn retry(world: &mut World) {
    let start = Start::again(world.resource::<Session>().latest().map(Scenario::afresh));
    let session = world.resource::<Session>();
    if world.resource::<Tape>().edit_count() > session.reloaded_edits {
        let words =
            "What you changed in the inspector will be lost.\nTo keep it, export a scenario first, under Files.";
        ask(world, ["Start again?", "Start again"], words.into(), Confirmed::Start(Box::new(start)));
    } else {
        world.write_message(start);
    }
}

fn show(world: &mut World, id: RunId) {
    world.resource_mut::<Browsing>().run = Some(id);
    open_menu(world, Menu::Run);
}

fn export(world: &mut World, text: &str) -> Result<(), String> {
    let words = platform::export("lurelight-save", "json", text).map_err(|cause| format!("Not exported: {cause}"))?;
    world.write_message(Notice::News(words));
    Ok(())
}

/// With no name, the run's newest save.
fn load(world: &mut World, id: RunId, name: Option<SaveName>, is_paused: bool) -> Result<(), String> {
    let save_store = world.resource::<SaveStore>();
    let store = save_store.store();
    let (claim, newest) = (Claim::resume(&*store, id), id.newest(&*store));
    let name = name.or(newest);
    let save =
        name.and_then(|name| Scenario::stored(id, &*store, name)).unwrap_or(Err("the run has been deleted".into()));
    let save = save.map_err(|cause| format!("Not loaded: {cause}"))?;

    let summary = id.summary(&*store).filter(|summary| summary.is_an_unfinished_expedition() && name != newest);
    let lost = summary.map_or(0, |summary| summary.ticks.saturating_sub(save.first_tick()));
    let run = match save_store.present_run() == Some(id) {
        true => RunChoice::Same,
        false => RunChoice::Stored { claim, is_newest: name == newest },
    };
    let start = Start { scenario: Some(save), run, is_paused };
    if lost == 0 {
        world.write_message(start);
    } else {
        let words = format!("You will lose your last {} of play.", clock_time(lost));
        ask(world, ["Go back to this save?", "Go back"], words, Confirmed::Start(Box::new(start)));
    }
    Ok(())
}
