//! Saves as files: for their owner alone, and replaced in one step.

use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

#[cfg(any(feature = "client", test))]
use walkdir::WalkDir;

use super::store::{Store, check_readable, previous};
use crate::InputError;
use crate::files::Source;

pub struct Folder(pub PathBuf);

impl Store for Folder {
    fn get(&self, name: &str) -> Result<Option<String>, String> {
        let path = self.0.join(name);
        crate::files::check_size(&path).map_err(|error| error.to_string())?;
        match fs::read(&path) {
            // Stray bytes are left for the reader to call damage, so that the file is set aside like any other.
            Ok(bytes) => Ok(Some(Source::new(name, &encoding_rs::UTF_8.decode(&bytes).0).text)),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(format!("{} cannot be read: {error}", path.display())),
        }
    }

    fn put(&self, name: &str, text: &str) -> Result<(), String> {
        let path = follow_links(&self.0.join(name));
        let draft = path.with_added_extension("draft");
        let write = || {
            fs::remove_file(&draft).ok();
            let mut file = create_private(&draft)?;
            file.write_all(text.as_bytes())?;
            if let Ok(old) = path.metadata() {
                file.set_permissions(old.permissions())?;
            }
            file.sync_all()?;
            fs::rename(&draft, &path)
        };
        write().map_err(|error| {
            fs::remove_file(&draft).ok();
            format!("{} cannot be written: {error}", path.display())
        })
    }

    #[cfg(any(feature = "client", test))]
    fn remove(&self, name: &str) -> Result<(), String> {
        let path = self.0.join(name);
        match fs::remove_file(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(format!("{} cannot be removed: {error}", path.display()));
            }
            // Its folder goes with the last thing in it.
            _ => path.parent().filter(|folder| *folder != self.0).map(fs::remove_dir),
        };
        Ok(())
    }

    #[cfg(any(feature = "client", test))]
    fn names_in(&self, folder: &str) -> Result<Vec<String>, String> {
        let top = self.0.join(folder);
        // One run's folder that cannot be opened must not hide the others.
        let entries = WalkDir::new(&top).follow_links(true).max_depth(2).into_iter().flatten();
        let name = |path: &Path| Some(path.strip_prefix(&self.0).ok()?.to_str()?.replace('\\', "/"));
        match fs::read_dir(&top) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(format!("{} cannot be read: {error}", top.display()))
            }
            _ => Ok(entries.filter(|entry| entry.file_type().is_file()).filter_map(|it| name(it.path())).collect()),
        }
    }

    #[cfg(any(feature = "client", test))]
    fn lock(&self) -> Result<Option<File>, String> {
        let path = self.0.join("lock");
        let file = open_lock(&path).map_err(|error| format!("{} cannot be written: {error}", path.display()))?;
        // Some network drives have no locks, and saving there unguarded is better than not saving.
        Ok(file.lock().is_ok().then_some(file))
    }
}

/// Where a symbolic link leads, whether or not anything is there yet.
fn follow_links(path: &Path) -> PathBuf {
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), target).take(40).last().unwrap_or_default()
}

/// Options that make a file, and any folder that it needs, for their owner alone.
fn private_options(path: &Path) -> io::Result<OpenOptions> {
    let (mut folders, mut options) = (DirBuilder::new(), OpenOptions::new());
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut folders, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    folders.recursive(true).create(path.parent().unwrap_or(path))?;
    options.write(true);
    Ok(options)
}

/// It fails if the file exists.
pub fn create_private(path: &Path) -> io::Result<File> {
    private_options(path)?.create_new(true).open(path)
}

fn open_lock(path: &Path) -> io::Result<File> {
    private_options(path)?.create(true).truncate(false).open(path)
}

/// A file that the command line is to save to. No other process can claim it until this is dropped.
pub struct SaveFile {
    folder: Folder,
    name: String,
    _lock: Lock,
}

impl SaveFile {
    /// Refuses, before any time is spent, a path that is in use or that holds anything but a readable save.
    pub fn claim(path: &Path) -> Result<Self, InputError> {
        let fault = |cause: &str| InputError::new(path.display(), cause);
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let name = path.file_name().and_then(|name| name.to_str()).filter(|_| path.is_file() || !path.exists());
        let name = name.ok_or_else(|| fault("a save cannot be written here: it is not a plain file"))?;
        if !folder.is_dir() {
            return Err(fault("its folder does not exist"));
        }
        crate::files::check_size(path)?;
        let lock = Lock::take(follow_links(&folder.join(name)).with_added_extension("lock"));
        let lock = lock.map_err(|error| match error {
            TryLockError::WouldBlock => {
                fault("another Lurelight is saving to it; stop that one, or give another --save")
            }
            TryLockError::Error(error) => fault(&format!("cannot be written: {error}")),
        })?;
        let file = Self { folder: Folder(folder.into()), name: name.into(), _lock: lock };
        if let Some(old) = file.folder.get(name).map_err(|cause| fault(&cause))?.filter(|old| !old.is_empty()) {
            check_readable(&old).map_err(|cause| fault(&format!("will not be overwritten: {cause}")))?;
        }
        Ok(file)
    }

    pub fn write(&self, text: &str) -> Result<(), InputError> {
        self.folder.keep(&self.name, text).map_err(|cause| InputError::new(&self.name, cause))
    }
}

/// On a file of its own, since the save is a new file each time that it is written. The system lets go of the lock when
/// its process ends in any way, so a file that is left behind holds nobody up.
struct Lock {
    path: PathBuf,
    _file: same_file::Handle,
}

impl Lock {
    fn take(path: PathBuf) -> Result<Self, TryLockError> {
        let file = open_lock(&path).map_err(TryLockError::Error)?;
        match file.try_lock() {
            Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::Unsupported => {}
            outcome => outcome?,
        }
        let file = same_file::Handle::from_file(file).map_err(TryLockError::Error)?;
        // Its last holder may have removed it between our opening it and locking it.
        match same_file::Handle::from_path(&path).is_ok_and(|present| present == file) {
            true => Ok(Self { path, _file: file }),
            false => Err(TryLockError::WouldBlock),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}

/// Adds to the refusal of a file that the save before it is there to be opened, if it is.
pub fn offer_previous(error: InputError, path: &Path) -> InputError {
    let before = previous(&path.display().to_string());
    if Path::new(&before).is_file() { error.and(format!("the save before it is {before}")) } else { error }
}
