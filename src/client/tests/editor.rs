use super::*;
use crate::arena::{Table, library};
use crate::client::editor::{Editor, EditorRequest};
use crate::client::saves::SaveRequest;
use crate::save::store::Store;
use crate::sim::core::Kind;

impl Window {
    fn editor(&mut self) -> &mut Editor {
        self.0.world_mut().resource_mut::<Editor>().into_inner()
    }

    fn add_a_worm(&mut self) -> &mut Self {
        self.editor().edit(|toml| toml.place(Kind::Worm.into(), Vec2::X)).unwrap();
        self.frames(2)
    }

    fn screen(&self) -> Screen {
        **self.world().resource::<State<Screen>>()
    }

    fn places_of_worms(&self) -> Vec<Vec2> {
        let worms = self.world().ids().into_iter().filter(|id| self.world().kind(*id) == Some(Kind::Worm));
        worms.filter_map(|id| self.world().position(id)).collect()
    }
}

#[test]
fn play_runs_a_copy_and_stop_returns_to_the_document_which_outlives_the_window() {
    let store = MemoryStore::default();
    let mut window = Window::open(&store);
    window.send(EditorRequest::NEW).add_a_worm().frames(30);
    assert_eq!((window.screen(), window.now(), window.places_of_worms()), (Screen::Editing, 0, vec![Vec2::X]));
    window.send(EditorRequest::Try).frames(200);
    assert!(window.screen() == Screen::Playing && window.places_of_worms() != [Vec2::X]);
    window.send(EditorRequest::Stop);
    assert_eq!((window.screen(), window.now(), window.places_of_worms()), (Screen::Editing, 0, vec![Vec2::X]));
    assert!(window.editor().document.can_undo() && window.runs().is_empty());

    let mut next = Window::open(&store);
    next.send(EditorRequest::Open(library::list(&store).unwrap()[0]));
    assert_eq!(next.editor().document.text(), window.editor().document.text());
}

#[test]
fn a_draft_that_does_not_fit_stays_in_memory_and_is_kept_once_there_is_room() {
    let store = MemoryStore { room: 3000, ..default() };
    store.put("filler", &"x".repeat(1400)).unwrap();
    let store = MemoryStore { room: store.used() + 200, ..store };
    let mut window = Window::open(&store);
    window.send(EditorRequest::NEW).add_a_worm().send(EditorRequest::Leave).send(EditorRequest::NEW);
    assert_eq!((window.places_of_worms(), library::list(&store)), (vec![Vec2::X], Ok(vec![])));
    assert!(window.editor().news.as_ref().is_some_and(Result::is_err));
    store.remove("filler").unwrap();
    window.send(EditorRequest::Leave).send(EditorRequest::NEW);
    assert!(library::list(&store).unwrap()[0].text(&store).unwrap().contains("worm"));
}

#[test]
fn a_run_of_an_arena_that_is_loaded_can_still_be_tried_again_and_edited() {
    let store = MemoryStore::default();
    let mut window = Window::open(&store);
    window.send(EditorRequest::NEW).editor().edit(|toml| toml.set(&Table::Top, "name", "Mine")).unwrap();
    window.frames(2).send(EditorRequest::Play(library::list(&store).unwrap()[0])).frames(40).send(Start::TITLE);
    let run = window.runs()[0].id;
    assert!(window.send(SaveRequest::Continue(run)).now() > 40);
    assert!(window.send(SaveRequest::Retry).now() < 5);
    assert_eq!(window.send(EditorRequest::EditACopy).editor().document.name(), "Mine");
}

#[test]
fn trying_again_asks_before_it_throws_the_inspectors_edits_away() {
    let mut window = Window::open(&MemoryStore::default());
    let edit = crate::sim::edit::Edit::Spawn { kind: Kind::Worm.into(), at: Vec2::X };
    crate::history::edit(window.play_text("[[spawn]]\nkind = 'player'").0.world_mut(), edit, false).unwrap();
    assert_eq!((window.send(SaveRequest::Retry).menu(), window.places_of_worms().len()), (Menu::Question, 1));
    assert_eq!(window.send(SaveRequest::Agree).places_of_worms(), []);
}
