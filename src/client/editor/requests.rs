//! Going into the editor and out of it, and playing the arenas that it has made.

use std::sync::Arc;

use bevy::prelude::*;

use super::Editor;
use crate::Scenario;
use crate::arena::library::{ArenaId, Claim};
use crate::arena::{Document, templates};
use crate::client::Frame;
use crate::client::clipboard;
use crate::client::coop::Form;
use crate::client::messages::Notice;
use crate::client::saves::{self, SaveStore};
use crate::client::screens::Screen;
use crate::client::session::{Advance, EditACopy, RunChoice, Session, Start};

pub fn plugin(app: &mut App) {
    app.add_message::<EditorRequest>()
        .add_systems(OnExit(Screen::Loading), reopen)
        .add_systems(Update, (run.before(Advance).in_set(Frame::Session), note_the_arena.in_set(Frame::Present)));
}

#[derive(Message, Debug, Clone, Copy, PartialEq)]
pub enum EditorRequest {
    /// A new arena, from a built-in text.
    StartFrom(&'static str),
    Open(ArenaId),
    /// A new arena, from the scenario that is being played.
    EditACopy,
    /// Plays a copy of the document.
    Try,
    /// Back to the document.
    Stop,
    Leave,
    /// Gives up a document that could not be kept.
    Discard,
    Play(ArenaId),
    /// Plays the link that is on the clipboard.
    PlayALink,
}

/// Whether the run is a copy of the editor's document.
pub fn is_being_tried(world: &World) -> bool {
    let played = world.resource::<Session>().scenario.as_ref().and_then(|scenario| scenario.arena.as_ref());
    played.zip(world.get_resource::<Editor>()).is_some_and(|(text, editor)| Arc::ptr_eq(text, editor.document.text()))
}

impl EditorRequest {
    pub const NEW: Self = Self::StartFrom(templates::BLANK);
}

fn run(world: &mut World) {
    let mut outcomes = Vec::new();
    for EditACopy(scenario) in world.resource_mut::<Messages<EditACopy>>().drain().collect::<Vec<_>>() {
        outcomes.push(open_a_copy(world, &scenario));
    }
    for request in world.resource_mut::<Messages<EditorRequest>>().drain().collect::<Vec<_>>() {
        outcomes.push(run_one(world, request));
    }
    for words in outcomes.into_iter().filter_map(Result::err).map(|cause| format!("Not opened: {cause}.")) {
        match world.resource::<State<Screen>>().get() {
            Screen::Editing => world.resource_mut::<Editor>().news = Some(Err(words)),
            _ => _ = world.write_message(Notice::Fault(words)),
        }
    }
}

fn run_one(world: &mut World, request: EditorRequest) -> Result<(), String> {
    let stored = |id: ArenaId| id.text(&*world.get_resource::<SaveStore>().ok_or("nothing is kept here")?.store());
    let start = match request {
        EditorRequest::StartFrom(text) => return open(world, text, None),
        EditorRequest::Open(id) => return open(world, &stored(id)?, Some(id)),
        EditorRequest::EditACopy => {
            let scenario = world.resource::<Session>().latest().cloned();
            return scenario.map_or(Ok(()), |scenario| open_a_copy(world, &scenario));
        }
        EditorRequest::Stop => {
            enter(world);
            return Ok(());
        }
        EditorRequest::Try => {
            let scenario = world.get_resource::<Editor>().ok_or("no arena is open")?.document.playable()?.clone();
            Start { run: RunChoice::Unsaved, ..Start::new_run(Some(scenario)) }
        }
        EditorRequest::Leave => Start::TITLE,
        EditorRequest::Discard => {
            world.remove_resource::<Editor>();
            Start::TITLE
        }
        EditorRequest::Play(id) => {
            let document = Document::open(&stored(id)?).map_err(|error| error.to_string())?;
            Start::new_run(Some(document.playable()?.clone()))
        }
        EditorRequest::PlayALink => {
            Start::new_run(Some(Scenario::of_a_link(&clipboard::paste()?).map_err(|error| error.to_string())?))
        }
    };
    world.write_message(start);
    Ok(())
}

fn open_a_copy(world: &mut World, scenario: &Scenario) -> Result<(), String> {
    open(world, &scenario.to_an_arena().map_err(|error| error.to_string())?, None)
}

/// An arena with no id is kept once it has been changed.
fn open(world: &mut World, text: &str, id: Option<ArenaId>) -> Result<(), String> {
    let document = Document::open(text).map_err(|error| error.to_string())?;
    let is_at_risk = world.contains_resource::<SaveStore>();
    match world.get_resource_mut::<Editor>().filter(|editor| is_at_risk && !editor.is_kept()) {
        Some(mut editor) => {
            editor.news = Some(Err("This draft is not kept yet. Make room for it, or discard it, first.".into()));
        }
        None => {
            let claim = Claim { id, seen: Arc::clone(document.text()) };
            world.insert_resource(Editor::new(document, claim));
        }
    }
    enter(world);
    Ok(())
}

/// By way of the title screen, which puts the present run away.
fn enter(world: &mut World) {
    if let Some(mut editor) = world.get_resource_mut::<Editor>() {
        (editor.is_opening, editor.unkept) = (true, None);
        world.resource_mut::<Form>().will_host = false;
        world.write_message(Start::TITLE);
    }
}

fn reopen(mut requests: MessageWriter<EditorRequest>) {
    requests.write_batch(saves::noted_arena().map(EditorRequest::Open));
}

/// So that a page which is reloaded comes back to it.
fn note_the_arena(world: &World, mut noted: Local<Option<Option<ArenaId>>>) {
    let is_in_use = *world.resource::<State<Screen>>() == Screen::Editing || is_being_tried(world);
    let id = world.get_resource::<Editor>().and_then(|editor| editor.claim.id).filter(|_| is_in_use);
    if noted.replace(id) != Some(id) {
        saves::note_arena(id);
    }
}
