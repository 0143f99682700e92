//! Saves on a desktop: files in the platform's data folder, written on a thread of their own.

use std::fs::{self, File};
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use bevy::prelude::*;
use directories::ProjectDirs;

use super::{Outcome, Slot};
use crate::Scenario;
use crate::client::session::Start;
use crate::client::ui::Notice;
use crate::save::Save;
use crate::save::store::{Folder, Store};

pub fn plugin(app: &mut App) {
    app.add_systems(Update, open_dropped_files);
}

#[derive(Resource)]
pub struct Shelf {
    folder: Arc<Folder>,
    /// The last write to be started. Each waits for the one before it.
    writing: Mutex<Option<JoinHandle<()>>>,
    outcomes: Arc<Mutex<Vec<Outcome>>>,
}

impl Shelf {
    pub fn open() -> Self {
        let folder = ProjectDirs::from("", "", "Lurelight")
            .map_or("lurelight-saves".into(), |folders| folders.data_dir().into());
        Self { folder: Arc::new(Folder(folder)), writing: default(), outcomes: default() }
    }

    pub fn whereabouts(&self) -> String {
        format!("Saves are in {}.\nDrop a save on the window to open it.", self.folder.0.display())
    }

    fn take_writer(&self) -> Option<JoinHandle<()>> {
        self.writing.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    /// Waits until all that was asked for is written.
    pub fn store(&self) -> &dyn Store {
        self.take_writer().map(JoinHandle::join);
        &*self.folder
    }

    pub(super) fn write(&mut self, slot: Slot, save: Save) {
        let (earlier, folder, outcomes) = (self.take_writer(), self.folder.clone(), self.outcomes.clone());
        self.writing = Mutex::new(Some(thread::spawn(move || {
            earlier.map(JoinHandle::join);
            let outcome = super::write(&*folder, slot, &save);
            outcomes.lock().unwrap_or_else(PoisonError::into_inner).push((slot, outcome));
        })));
    }

    pub(super) fn take_outcomes(&mut self) -> Vec<Outcome> {
        std::mem::take(&mut self.outcomes.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Shelf {
    fn drop(&mut self) {
        self.store();
    }
}

/// Writes a file under the first number that is free, and says where.
pub fn export(shelf: &Shelf, name: &str, ending: &str, text: &str) -> Result<String, String> {
    let folder = shelf.folder.0.join("exports");
    let path = (1..).map(|number| folder.join(format!("{name}-{number}.{ending}"))).find(|path| !path.exists());
    let path = path.unwrap_or_default();
    let write = || -> io::Result<()> {
        fs::create_dir_all(&folder)?;
        File::create_new(&path)?.write_all(text.as_bytes())
    };
    write().map(|()| format!("Written to {}", path.display())).map_err(|error| format!("{}: {error}", path.display()))
}

/// Exporting and importing saves are for the browser. Here a save is a file already.
pub fn exchange(_: Option<Save>) {}

fn open_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut start: MessageWriter<Start>,
    mut notices: MessageWriter<Notice>,
) {
    for dropped in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = dropped {
            super::open_foreign(
                Scenario::open(&path_buf.to_string_lossy()).map_err(|error| error.to_string()),
                &mut start,
                &mut notices,
            );
        }
    }
}
