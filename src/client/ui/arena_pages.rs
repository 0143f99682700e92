//! The pages about the player's own arenas: the list of them, and one by itself.

use bevy::prelude::*;

use super::menu::Choice;
use super::pages::Contents;
use crate::arena::{Document, library};
use crate::client::coop::Form;
use crate::client::editor::EditorRequest;
use crate::client::saves::{Browsing, SaveRequest, SaveStore};

const ARENAS_A_PAGE: usize = 10;

pub fn list(world: &World) -> Contents {
    let mut page = Contents::new("My arenas");
    let store = world.get_resource::<SaveStore>().map(SaveStore::store);
    let ids = match store.as_deref().map_or(Ok(Vec::new()), library::list) {
        Ok(ids) => ids,
        Err(cause) => return page.say(format!("They cannot be listed: {cause}.")),
    };
    let count = ids.len().div_ceil(ARENAS_A_PAGE).max(1);
    let number = world.resource::<Browsing>().page.min(count - 1);
    for &id in ids.iter().skip(number * ARENAS_A_PAGE).take(ARENAS_A_PAGE) {
        page.tiles.extend(store.as_deref().map(|store| (id.name(store), Choice::Saves(SaveRequest::ShowArena(id)))));
    }
    let more = Choice::Saves(SaveRequest::ListArenas((number + 1) % count));
    page.say(if ids.is_empty() { "Make a fight of your own, and send it to a friend as a link." } else { "" })
        .offer_if(!world.resource::<Form>().will_host, "New arena", Choice::Editor(EditorRequest::NEW))
        .offer("Play a link", Choice::Editor(EditorRequest::PlayALink))
        .offer_if(count > 1, &format!("More ({} of {count})", number + 1), more)
}

pub fn one_arena(world: &World) -> Option<Contents> {
    let (store, id) = (world.get_resource::<SaveStore>()?.store(), world.resource::<Browsing>().arena?);
    let document = id.text(&*store).and_then(|text| Document::open(&text).map_err(|error| error.to_string()));
    let (words, can_be_played) = match document.as_ref().map(Document::playable) {
        Ok(Ok(scenario)) => (scenario.briefing.clone(), true),
        Ok(Err(problem)) => (format!("It cannot be played yet: {problem}."), false),
        Err(cause) => (format!("It cannot be read: {cause}."), false),
    };
    let page = (Contents::new(&id.name(&*store)).say(words))
        .offer_if(can_be_played, "Play", Choice::Editor(EditorRequest::Play(id)))
        .offer_if(document.is_ok(), "Edit", Choice::Editor(EditorRequest::Open(id)));
    Some(page.offer("Delete", Choice::Saves(SaveRequest::DeleteArena(id))))
}
