//! Saving, autosaving and loading, wherever this platform keeps saves.

#[cfg(target_arch = "wasm32")]
#[deny(dead_code, unused_imports)]
#[path = "browser.rs"]
mod platform;
#[cfg(not(target_arch = "wasm32"))]
#[path = "desktop.rs"]
mod platform;
mod waypost;

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;

pub use self::platform::{Shelf, export};
use super::Frame;
use super::audio::Play;
use super::session::{Jumped, Mode, Session, Start};
use super::ui::{Menu, Notice};
use crate::Scenario;
use crate::save::Save;
use crate::save::store::{Store, previous};
use crate::sim::core::{Access, Secs, Ticks};
use crate::sim::goal::{Progress, has_a_survivor};

pub fn plugin(app: &mut App) {
    app.init_resource::<LastAutosave>()
        .init_resource::<waypost::Checkpoint>()
        .add_message::<Errand>()
        .add_plugins(platform::plugin)
        .add_systems(
            Update,
            (
                (autosave, waypost::save, run_errands, report)
                    .chain()
                    .run_if(resource_exists::<Shelf>)
                    .after(Frame::Input)
                    .before(Frame::Session),
                start_counting.run_if(on_message::<Jumped>).in_set(Frame::Follow),
            ),
        );
}

const AUTOSAVE_PERIOD: Secs = Secs(10.0);
/// Holds the name of whichever slot was written last.
const LATEST: &str = "latest";

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    Manual,
    Auto,
    Waypost,
}

impl Slot {
    fn name(self) -> &'static str {
        match self {
            Self::Manual => "save.json",
            Self::Auto => "autosave.json",
            Self::Waypost => "waypost.json",
        }
    }
}

/// What came of writing to a slot.
type Outcome = (Slot, Result<(), String>);

/// What the menus ask for.
#[derive(Message, Clone, Copy, PartialEq)]
pub enum Errand {
    Save,
    Continue,
    /// By its place in [`Shelf::entries`].
    Load(usize),
    /// Back to the last waypost of this expedition.
    Retreat,
    Export,
    Import,
}

/// A save that exists, and what came of reading it.
pub struct Entry {
    pub title: &'static str,
    pub reading: Result<Scenario, String>,
}

impl Shelf {
    /// The latest first, each followed by the one before it.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let store = self.store();
        let mut slots = [
            (Slot::Auto, ["Autosave", "Earlier autosave"]),
            (Slot::Manual, ["Save", "Earlier save"]),
            (Slot::Waypost, ["Waypost", "Earlier waypost"]),
        ];
        let latest = store.get(LATEST).ok().flatten();
        slots.sort_by_key(|(slot, _)| latest.as_deref() != Some(slot.name()));
        let names = slots
            .into_iter()
            .flat_map(|(slot, titles)| [slot.name().to_owned(), previous(slot.name())].into_iter().zip(titles));
        let read = move |(name, title): (String, _)| {
            Some(Entry { title, reading: store.get(&name).transpose()?.and_then(|text| read_save(&text)) })
        };
        names.filter_map(read)
    }

    pub fn is_empty(&self) -> bool {
        [Slot::Manual, Slot::Auto, Slot::Waypost].iter().all(|slot| matches!(self.store().get(slot.name()), Ok(None)))
    }
}

/// Unlike [`Scenario::parse`], it never takes a damaged save for a scenario.
fn read_save(text: &str) -> Result<Scenario, String> {
    match Save::is_one(text.trim_start_matches('\u{feff}')) {
        true => Scenario::parse("save", text).map_err(|error| error.cause().to_owned()),
        false => Err("this is not a Lurelight save".into()),
    }
}

/// The slow half of saving, which a desktop does off the main thread.
fn write(store: &dyn Store, slot: Slot, save: &Save) -> Result<(), String> {
    store.keep(slot.name(), &save.write())?;
    // Continue goes on from where the player stood, and not from a waypost.
    if slot == Slot::Waypost { Ok(()) } else { store.put(LATEST, slot.name()) }
}

/// A guest has only a part of the world.
fn take_save(world: &World) -> Option<Save> {
    let session = world.resource::<Session>();
    Some(Save::of(world, session.scenario.as_ref().filter(|_| session.mode != Mode::Guest)?.heading()))
}

#[derive(Resource, Default)]
struct LastAutosave(Ticks);

fn start_counting(world: &mut World) {
    world.insert_resource(LastAutosave(world.now()));
}

/// Every so often, on pausing, and on leaving. Never once every player is dead or the run is over.
fn autosave(world: &mut World) {
    let (now, last) = (world.now(), world.resource::<LastAutosave>().0);
    let is_stopping = *world.resource::<State<Menu>>() == Menu::Pause && world.is_resource_changed::<State<Menu>>()
        || !world.resource::<Messages<WindowCloseRequested>>().is_empty();
    let is_due = now >= last + AUTOSAVE_PERIOD.ticks() || is_stopping && now > last;
    let is_going_well = || has_a_survivor(world) && world.resource::<Progress>().outcome.is_none();
    if let Some(save) = (is_due && is_going_well()).then(|| take_save(world)).flatten() {
        world.insert_resource(LastAutosave(now));
        world.resource_mut::<Shelf>().write(Slot::Auto, save);
    }
}

fn run_errands(world: &mut World) {
    for errand in world.resource_mut::<Messages<Errand>>().drain().collect::<Vec<_>>() {
        match (errand, matches!(errand, Errand::Save | Errand::Export).then(|| take_save(world)).flatten()) {
            (Errand::Save, Some(save)) => world.resource_mut::<Shelf>().write(Slot::Manual, save),
            (Errand::Retreat, _) => waypost::retreat(world),
            (Errand::Continue, _) => load(world, 0),
            (Errand::Load(index), _) => load(world, index),
            (_, save) => platform::exchange(save),
        }
    }
}

/// A save that cannot be read opens the list, which says why and offers the one before.
fn load(world: &mut World, index: usize) {
    let entry = world.resource::<Shelf>().entries().nth(index);
    match entry {
        Some(Entry { reading: Ok(scenario), .. }) => drop(world.write_message(Start(Some(scenario)))),
        _ => world.resource_mut::<NextState<Menu>>().set(Menu::Load),
    }
}

/// Plays what has come from outside: an imported file, or one dropped on the window.
fn open_foreign(
    reading: Result<Scenario, String>,
    start: &mut MessageWriter<Start>,
    notices: &mut MessageWriter<Notice>,
) {
    match reading {
        Ok(scenario) => drop(start.write(Start(Some(scenario)))),
        Err(cause) => drop(notices.write(Notice(format!("Not opened: {cause}")))),
    }
}

fn report(
    mut shelf: ResMut<Shelf>,
    mut notices: MessageWriter<Notice>,
    mut sounds: MessageWriter<Play>,
    mut was_failing: Local<bool>,
) {
    for (slot, outcome) in shelf.take_outcomes() {
        // A failing autosave is reported once, and not every few seconds.
        let is_news = !std::mem::replace(&mut *was_failing, outcome.is_err()) || slot == Slot::Manual;
        match outcome {
            Ok(()) if slot != Slot::Auto => {
                notices.write(Notice(if slot == Slot::Manual { "Saved." } else { "Saved at the waypost." }.into()));
                sounds.write(Play::here("saved"));
            }
            Err(cause) if is_news => drop(notices.write(Notice(format!("Not saved: {cause}")))),
            _ => {}
        }
    }
}
