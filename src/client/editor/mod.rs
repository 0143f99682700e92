//! The arena editor: an [`arena::Document`](Document) shown at rest in the cave, with tools and forms that change it.

mod cave;
mod fields;
mod marks;
mod panels;
mod pictures;
mod requests;
mod tabs;
mod timing;
mod trials;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use bevy::prelude::*;

pub use self::panels::plugin as panels_plugin;
pub use self::requests::{EditorRequest, is_being_tried};
use super::Frame;
use super::saves::{self, SaveStore};
use super::screens::{Menu, Screen};
use super::session::{self, Advance};
use super::view::CameraView;
use crate::arena::library::Claim;
use crate::arena::{Document, Table, Text};
use crate::sim::core::{Id, Switches};

/// All but the panels, which need a renderer.
pub fn plugin(app: &mut App) {
    app.add_plugins(requests::plugin).add_systems(
        Update,
        (show, keep.run_if(resource_exists::<SaveStore>))
            .run_if(resource_exists::<Editor>)
            .after(Advance)
            .in_set(Frame::Session),
    );
}

/// The arena that was last opened. It stays while that is played, and after the editor is left.
#[derive(Resource)]
pub struct Editor {
    pub document: Document,
    claim: Claim,
    /// The text that could not be kept, and why.
    unkept: Option<(Arc<str>, String)>,
    /// What came of the last thing asked of it, if that needs saying.
    pub news: Option<Result<String, String>>,
    /// Where its widgets are, for scripts that click them.
    pub landmarks: Vec<(String, Vec2)>,
    is_opening: bool,
    scene: Scene,
    /// Spawns, by their places in the file.
    selection: BTreeSet<usize>,
    tab: tabs::Tab,
    tools: cave::Tools,
    /// The stage point that the camera is on, and its zoom.
    camera: (Vec2, f32),
    shows_the_dark: bool,
    trials: Option<trials::Trials>,
    /// The widget that is being dragged or typed in, and whether it has made an edit. Its edits are undone as one.
    busy_with: Option<(bevy_egui::egui::Id, bool)>,
}

/// The document as it stands in the world.
#[derive(Default)]
struct Scene {
    /// `None` once the world no longer shows it.
    text: Option<Arc<str>>,
    /// Of each spawn.
    things: Vec<Vec<Id>>,
    /// The spawn of each thing, and the thing of each id.
    spawns: BTreeMap<Id, usize>,
    cast: BTreeMap<String, Id>,
}

impl Editor {
    fn new(document: Document, claim: Claim) -> Self {
        Self {
            camera: cave::camera_on_all(&document),
            document,
            claim,
            unkept: None,
            news: None,
            landmarks: Vec::new(),
            is_opening: true,
            scene: default(),
            selection: default(),
            tab: default(),
            tools: default(),
            shows_the_dark: false,
            trials: None,
            busy_with: None,
        }
    }

    /// `None` if it is refused, which the news then says.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Text) -> T) -> Option<T> {
        let before = Arc::clone(self.document.text());
        let outcome = self.document.edit(self.busy_with.is_some_and(|(_, has_edited)| has_edited), change);
        if let Some((_, has_edited)) = &mut self.busy_with {
            *has_edited |= !Arc::ptr_eq(&before, self.document.text());
        }
        self.news = outcome.as_ref().err().map(|cause| Err(format!("Refused: {cause}.")));
        outcome.ok()
    }

    /// Undoes or redoes. The spawns may then be in other places of the file.
    fn travel(&mut self, travel: fn(&mut Document)) {
        let count = self.document.at_rest().spawns().len();
        travel(&mut self.document);
        if self.document.at_rest().spawns().len() != count {
            self.selection.clear();
        }
        (self.tools.pick, self.busy_with, self.news) = default();
    }

    fn toml(&self) -> &Text {
        self.document.toml()
    }

    fn selected_tables(&self) -> Vec<Table> {
        self.selection.iter().copied().map(Table::spawn).collect()
    }

    fn is_kept(&self) -> bool {
        Arc::ptr_eq(&self.claim.seen, self.document.text())
    }
}

/// Stages the document whenever the world does not show it as it is.
fn show(world: &mut World) {
    world.resource_scope(|world, mut editor: Mut<Editor>| {
        let is_opening = std::mem::take(&mut editor.is_opening);
        if !is_opening && (*world.resource::<State<Screen>>() != Screen::Editing || session::is_leaving(world)) {
            return;
        }
        let text = Arc::clone(editor.document.text());
        if is_opening || editor.scene.text.as_ref().is_none_or(|shown| !Arc::ptr_eq(shown, &text)) {
            let at_rest = editor.document.at_rest();
            let things = at_rest.stage(world);
            let spawns = things.iter().enumerate().flat_map(|(spawn, ids)| ids.iter().map(move |id| (*id, spawn)));
            let labels = at_rest.spawns().iter().zip(&things).flat_map(|(spawn, ids)| spawn.labels(ids));
            let (spawns, cast) = (spawns.collect(), labels.map(|(id, label)| (label, id)).collect());
            editor.scene = Scene { text: Some(text), things, spawns, cast };
            world.resource_mut::<Switches>().dark &= editor.shows_the_dark;
            session::show_the_present(world);
        }
        if is_opening {
            world.resource_mut::<NextState<Screen>>().set(Screen::Editing);
            world.resource_mut::<NextState<Menu>>().set(Menu::None);
        }
        let mut camera_view = world.resource_mut::<CameraView>();
        (camera_view.focus, camera_view.zoom) = editor.camera;
    });
}

/// After each change. One that fails is tried again after the next, and whenever the editor is entered.
fn keep(mut editor: ResMut<Editor>, save_store: Res<SaveStore>) {
    let text = Arc::clone(editor.document.text());
    if editor.is_kept() || editor.unkept.as_ref().is_some_and(|(failed, _)| Arc::ptr_eq(failed, &text)) {
        return;
    }
    let outcome = editor.claim.keep(&*save_store.store(), &text, saves::now());
    if outcome == Ok(true) {
        editor.news = Some(Ok("Another window has changed this arena, so yours is kept as a copy.".into()));
    }
    editor.unkept = outcome.err().map(|cause| (text, cause));
}
