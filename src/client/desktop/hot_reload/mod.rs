//! For `make dev`: art, clips, sounds and tuning presets are read again whenever their files are saved.
//!
//! It is switched on by a variable and not by a feature, so that playing, testing and developing share one build.

mod art;
mod sounds;
#[cfg(test)]
mod tests;
mod tuning;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use bevy::platform::cell::SyncCell;
use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::client::Frame;
use crate::client::messages::Notice;

/// Names the `assets` folder that this build was made from.
const VARIABLE: &str = "LURELIGHT_WATCH";
/// An editor may save in several steps, so nothing is read until the folder has been still for this long.
const QUIET: Duration = Duration::from_millis(100);

pub fn plugin(app: &mut App) {
    if let Some(folder) = std::env::var_os(VARIABLE).filter(|folder| !folder.is_empty())
        && let Err(cause) = watch(app, Path::new(&folder))
    {
        error!("{VARIABLE}: {} cannot be watched, so nothing will reload: {cause}", folder.display());
    }
}

#[derive(Resource)]
struct AssetsFolder {
    path: PathBuf,
    events: SyncCell<Receiver<notify::Result<notify::Event>>>,
    /// Dropping it ends the watch.
    _watcher: RecommendedWatcher,
}

/// A file has been saved or removed. The path is from the `assets` folder.
#[derive(Message)]
struct Saved(PathBuf);

fn watch(app: &mut App, folder: &Path) -> notify::Result<()> {
    let (path, (sender, events)) = (folder.canonicalize()?, mpsc::channel());
    let mut watcher = notify::recommended_watcher(sender)?;
    watcher.watch(&path, RecursiveMode::Recursive)?;
    app.insert_resource(AssetsFolder { path, events: SyncCell::new(events), _watcher: watcher })
        .add_message::<Saved>()
        .add_systems(Update, report_saved_files.run_if(on_real_timer(QUIET)).in_set(Frame::Input))
        .add_plugins((art::plugin, sounds::plugin, tuning::plugin));
    Ok(())
}

fn report_saved_files(
    mut folder: ResMut<AssetsFolder>,
    mut saved: MessageWriter<Saved>,
    mut pending: Local<BTreeSet<PathBuf>>,
) {
    // Our own reading is reported too, as an access.
    let events = folder.events.get().try_iter().flatten().filter(|event| !event.kind.is_access());
    let touched: Vec<PathBuf> = events.flat_map(|event| event.paths).collect();
    if touched.is_empty() {
        saved.write_batch(std::mem::take(&mut *pending).into_iter().map(Saved));
    }
    let assets = touched.iter().filter(|path| is_an_asset(path));
    pending.extend(assets.filter_map(|path| Some(path.strip_prefix(&folder.path).ok()?.into())));
}

/// Not an editor's backup, lock or swap file.
fn is_an_asset(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
    !is_hidden && path.extension().is_some_and(|ending| ["svg", "jpg", "toml"].iter().any(|known| ending == *known))
}

/// A run condition: this file, or one in this folder, has just been saved.
fn on_saved(path: &'static str) -> impl FnMut(MessageReader<Saved>) -> bool {
    move |mut saved| saved.read().filter(|file| file.0.starts_with(path)).count() > 0
}

/// Tells the outcome of a reload on the screen. A failure also goes to the terminal, where it can be read at leisure.
fn announce(In(outcome): In<Result<String, String>>, mut notices: MessageWriter<Notice>) {
    notices.write_batch(Notice::of_a_reload(outcome.inspect_err(|cause| warn!("not reloaded: {cause}"))));
}
