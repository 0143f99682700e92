//! Saves on a desktop: files in the platform's data folder, written on a thread of their own.

use std::io::Write;
use std::path::PathBuf;
use std::thread::{self, JoinHandle};
use std::time::SystemTime;

use bevy::prelude::*;
use directories::ProjectDirs;

use super::save_store::{Job, SaveStore};
use crate::Scenario;
use crate::arena::library::ArenaId;
use crate::client::screens::Screen;
use crate::save::folder::{Folder, create_private};
use crate::save::gradual;
use crate::save::runs::RunId;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, open_dropped_files.run_if(on_message::<FileDragAndDrop>));
}

fn data_folder() -> PathBuf {
    ProjectDirs::from("", "", "Lurelight").map_or("lurelight-saves".into(), |folders| folders.data_dir().into())
}

pub fn open_store() -> SaveStore {
    let folder = data_folder();
    // The first release let any user of the machine read them.
    #[cfg(unix)]
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(b"ticket-") {
            std::fs::set_permissions(entry.path(), std::os::unix::fs::PermissionsExt::from_mode(0o600)).ok();
        }
    }
    SaveStore::new(Folder(folder))
}

pub fn whereabouts() -> String {
    format!("Saves are in {}.\nDrop a save on the window to open it.", data_folder().display())
}

/// In milliseconds since 1970.
pub fn now() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_millis() as u64)
}

/// The last job to be started. Each waits for the one before it.
#[derive(Default)]
pub struct Writer(Option<JoinHandle<()>>);

impl Writer {
    pub fn push(&mut self, job: Job) {
        let earlier = self.0.take();
        self.0 = Some(thread::spawn(move || {
            earlier.map(JoinHandle::join);
            gradual::finish(job);
        }));
    }

    pub fn finish(&mut self) {
        self.0.take().map(JoinHandle::join);
    }
}

/// Writes a file under the first number that is free, and says where.
pub fn export(name: &str, ending: &str, text: &str) -> Result<String, String> {
    let folder = data_folder().join("exports");
    let path = (1..).map(|number| folder.join(format!("{name}-{number}.{ending}"))).find(|path| !path.exists());
    let path = path.unwrap_or_default();
    let written = create_private(&path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map(|()| format!("Written to {}", path.display())).map_err(|error| format!("{}: {error}", path.display()))
}

/// Here a file is dropped on the window instead.
pub fn import() {}

/// Only a browser's tab is reloaded.
pub fn note_run(_: Option<RunId>) {}

pub fn note_arena(_: Option<ArenaId>) {}

pub fn note_visit(_: Option<[&str; 2]>) {}

pub fn noted_arena() -> Option<ArenaId> {
    None
}

fn open_dropped_files(mut drops: MessageReader<FileDragAndDrop>, screen: Res<State<Screen>>, mut commands: Commands) {
    for dropped in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = dropped {
            super::open_foreign(
                Scenario::open(&path_buf.to_string_lossy()).map_err(|error| error.to_string()),
                &screen,
                &mut commands,
            );
        }
    }
}
