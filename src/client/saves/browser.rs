//! Saves in a browser: its local storage, with export and import as files. The functions are in `web/page.js`.

use bevy::prelude::*;
use wasm_bindgen::prelude::*;

use super::{Outcome, Slot};
use crate::Scenario;
use crate::client::Frame;
use crate::client::session::{Session, Staged, Start};
use crate::client::ui::Notice;
use crate::save::Save;
use crate::save::store::Store;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (open_imports, note_run.run_if(on_message::<Staged>).in_set(Frame::Follow)));
}

#[wasm_bindgen(js_namespace = lurelightSaves)]
extern "C" {
    #[wasm_bindgen(catch)]
    fn get(name: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch)]
    fn put(name: &str, text: &str) -> Result<(), JsValue>;
    fn download(name: &str, text: &str);
    #[wasm_bindgen(js_name = chooseFile)]
    fn choose_file();
    #[wasm_bindgen(js_name = takeChosenFile)]
    fn take_chosen_file() -> Option<String>;
    #[wasm_bindgen(js_name = setRunning)]
    fn set_running(is_running: bool);
    #[wasm_bindgen(js_name = wasRunning)]
    fn was_running() -> bool;
}

struct LocalStorage;

fn refusal(error: JsValue) -> String {
    format!("the browser refused its storage ({})", error.as_string().unwrap_or_default())
}

impl Store for LocalStorage {
    fn get(&self, name: &str) -> Result<Option<String>, String> {
        get(name).map_err(refusal)
    }

    fn put(&self, name: &str, text: &str) -> Result<(), String> {
        put(name, text).map_err(refusal)
    }
}

#[derive(Resource)]
pub struct Shelf(Vec<Outcome>);

impl Shelf {
    pub fn open() -> Self {
        Self(Vec::new())
    }

    /// The run that this tab was playing when it was reloaded.
    pub fn interrupted_run(&self) -> Option<Scenario> {
        was_running().then(|| self.entries().next()?.reading.ok()).flatten()
    }

    pub fn whereabouts(&self) -> String {
        "Saves are kept in this browser.".into()
    }

    pub fn store(&self) -> &dyn Store {
        &LocalStorage
    }

    pub(super) fn write(&mut self, slot: Slot, save: Save) {
        let outcome = super::write(&LocalStorage, slot, &save);
        set_running(outcome.is_ok());
        self.0.push((slot, outcome));
    }

    pub(super) fn take_outcomes(&mut self) -> Vec<Outcome> {
        std::mem::take(&mut self.0)
    }
}

/// Hands a file to the browser, and says so.
pub fn export(_: &Shelf, name: &str, ending: &str, text: &str) -> Result<String, String> {
    download(&format!("{name}.{ending}"), text);
    Ok(format!("Downloaded as {name}.{ending}"))
}

/// Exports a save or, with none, asks for one to import.
pub fn exchange(save: Option<Save>) {
    save.map_or_else(choose_file, |save| download("lurelight-save.json", &save.write()));
}

fn open_imports(mut start: MessageWriter<Start>, mut notices: MessageWriter<Notice>) {
    if let Some(text) = take_chosen_file() {
        let reading = match text.trim().is_empty() {
            true => Err("the file is empty".into()),
            false => Scenario::parse("the file", &text).map_err(|error| error.to_string()),
        };
        super::open_foreign(reading, &mut start, &mut notices);
    }
}

/// A new run has nothing to come back to until its first autosave.
fn note_run(session: Res<Session>) {
    set_running(session.scenario.as_ref().is_some_and(Scenario::is_a_save));
}
