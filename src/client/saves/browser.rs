//! Saves in a browser: its local storage, with export and import as files. The functions are in `web/page.js`.

use std::collections::VecDeque;
use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::*;
use wasm_bindgen::prelude::*;

use super::SaveRequest;
use super::save_store::{Job, SaveStore};
use crate::Scenario;
use crate::arena::library::ArenaId;
use crate::client::Launch;
use crate::client::screens::Screen;
use crate::net::guest::Invitation;
use crate::save::gradual;
use crate::save::runs::RunId;
use crate::save::store::Store;

pub fn plugin(app: &mut App) {
    app.add_systems(OnExit(Screen::Loading), reopen)
        .add_systems(Update, open_imports)
        .add_systems(Last, write_a_little);
}

#[wasm_bindgen(js_namespace = lurelightSaves)]
extern "C" {
    #[wasm_bindgen(catch)]
    fn get(name: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch)]
    fn put(name: &str, text: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn remove(name: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    fn names() -> Result<Vec<String>, JsValue>;
    fn download(name: &str, text: &str);
    #[wasm_bindgen(js_name = chooseFile)]
    pub fn import();
    #[wasm_bindgen(js_name = takeChosenFile)]
    fn take_chosen_file() -> Option<String>;
    fn note(key: &str, id: Option<String>);
    fn noted(key: &str) -> Option<String>;
    #[wasm_bindgen(js_name = onLeaving)]
    fn on_leaving(save: JsValue);
    #[wasm_bindgen(js_name = now)]
    fn milliseconds() -> f64;
}

struct LocalStorage;

fn refusal(error: JsValue) -> String {
    match error.as_string().unwrap_or_default().as_str() {
        "QuotaExceededError" => "the browser's storage is full. Export or delete a run, under Load".into(),
        name => format!("the browser refused its storage ({name})"),
    }
}

impl Store for LocalStorage {
    fn get(&self, name: &str) -> Result<Option<String>, String> {
        get(name).map_err(refusal)
    }

    fn put(&self, name: &str, text: &str) -> Result<(), String> {
        put(name, text).map_err(refusal)
    }

    fn remove(&self, name: &str) -> Result<(), String> {
        remove(name).map_err(refusal)
    }

    fn names_in(&self, folder: &str) -> Result<Vec<String>, String> {
        let prefix = format!("{folder}/");
        Ok(names().map_err(refusal)?.into_iter().filter(|name| name.starts_with(&prefix)).collect())
    }

    fn is_small(&self) -> bool {
        true
    }
}

pub fn open_store() -> SaveStore {
    let save_store = SaveStore::new(LocalStorage);
    let shared = save_store.clone();
    on_leaving(Closure::<dyn Fn()>::new(move || shared.flush()).into_js_value());
    save_store
}

pub fn whereabouts() -> String {
    "Saves are kept in this browser.".into()
}

/// In milliseconds since 1970.
pub fn now() -> u64 {
    milliseconds() as u64
}

/// The jobs that are waiting. A page has one thread, so they are done a little in each frame.
#[derive(Default)]
pub struct Writer(VecDeque<Job>);

impl Writer {
    pub fn push(&mut self, job: Job) {
        self.0.push_back(job);
    }

    pub fn finish(&mut self) {
        self.0.drain(..).for_each(gradual::finish);
    }

    pub fn work_for(&mut self, time: Duration) {
        let start = Instant::now();
        while let Some(job) = self.0.front_mut().filter(|_| start.elapsed() < time) {
            if gradual::advance(job.as_mut()).is_ready() {
                self.0.pop_front();
            }
        }
    }
}

/// A share of the frame, so that a slow machine neither stutters nor falls behind.
fn write_a_little(save_store: Res<SaveStore>, time: Res<Time<Real>>) {
    save_store.work_for((time.delta() / 8).clamp(Duration::from_millis(2), Duration::from_millis(40)));
}

/// Hands a file to the browser, and says so.
pub fn export(name: &str, ending: &str, text: &str) -> Result<String, String> {
    download(&format!("{name}.{ending}"), text);
    Ok(format!("Downloaded as {name}.{ending}"))
}

/// Remembers, for this tab alone, which run a reload is to bring back.
pub fn note_run(id: Option<RunId>) {
    note("run", id.map(|id| id.to_string()));
}

/// The same, for the arena that is in the editor.
pub fn note_arena(id: Option<ArenaId>) {
    note("arena", id.map(|id| id.0.to_string()));
}

pub fn noted_arena() -> Option<ArenaId> {
    noted("arena")?.parse().ok().map(ArenaId)
}

/// The same, for the server that is being visited and the name that was given to it.
pub fn note_visit(visit: Option<[&str; 2]>) {
    note("server", visit.map(|[url, _]| url.into()));
    note("name", visit.map(|[_, name]| name.into()));
}

pub fn noted_visit() -> Option<Invitation> {
    Some(Invitation { url: noted("server")?, name: noted("name"), password: String::new() })
}

fn reopen(launch: Res<Launch>, mut requests: MessageWriter<SaveRequest>) {
    let id = noted("run").and_then(|id| id.parse().ok()).filter(|_| launch.invitation.is_none());
    requests.write_batch(id.map(|id| SaveRequest::Reopen(RunId(id))));
}

fn open_imports(screen: Res<State<Screen>>, mut commands: Commands) {
    if let Some(text) = take_chosen_file() {
        let reading = match text.trim().is_empty() {
            true => Err("the file is empty".into()),
            false => Scenario::parse("the file", &text).map_err(|error| error.to_string()),
        };
        super::open_foreign(reading, &screen, &mut commands);
    }
}
