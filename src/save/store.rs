//! Keeping saves safe: each is written whole or not at all, the one before is kept, and an unreadable one is never lost.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::xxh3_64;

use super::Save;
use crate::InputError;
use crate::files::Source;

/// Named texts: a folder, or a browser's storage. Errors are worded for the player.
pub trait Store {
    fn get(&self, name: &str) -> Result<Option<String>, String>;
    /// All or nothing: after a failure or a crash, the old text is still there.
    fn put(&self, name: &str, text: &str) -> Result<(), String>;

    /// Writes a save. What it replaces becomes the one before or, if that cannot be read, is set aside for good.
    fn keep(&self, name: &str, text: &str) -> Result<(), String> {
        match self.get(name)?.filter(|old| !old.is_empty()) {
            Some(old) if check_readable(&old).is_ok() => self.put(&previous(name), &old)?,
            Some(old) => drop(self.set_aside(name, &old)?),
            None => {}
        }
        trusted().insert(xxh3_64(text.as_bytes()));
        self.put(name, text)
    }

    /// Keeps what cannot be read under a name of its own, and returns that.
    fn set_aside(&self, name: &str, text: &str) -> Result<String, String> {
        let mut spare_names = (1..).map(|number| format!("{name}.unreadable-{number}"));
        let is_free = |spare: &String| self.get(spare).is_ok_and(|other| other.is_none_or(|other| other == text));
        let spare = spare_names.find(is_free).unwrap_or_default();
        self.put(&spare, text).map(|()| spare)
    }
}

/// The hash of each save that this process has written or checked, which spares it another trial load.
fn trusted() -> MutexGuard<'static, BTreeSet<u64>> {
    static TRUSTED: Mutex<BTreeSet<u64>> = Mutex::new(BTreeSet::new());
    TRUSTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A good checksum is no proof: a later release may add kinds and components under the same version.
fn check_readable(text: &str) -> Result<(), String> {
    let hash = xxh3_64(text.as_bytes());
    let is_trusted = trusted().contains(&hash);
    if !is_trusted {
        Save::read(text)?;
        trusted().insert(hash);
    }
    Ok(())
}

pub fn previous(name: &str) -> String {
    format!("{name}.previous")
}

pub struct Folder(pub PathBuf);

impl Store for Folder {
    fn get(&self, name: &str) -> Result<Option<String>, String> {
        let path = self.0.join(name);
        crate::files::check_size(&path).map_err(|error| error.to_string())?;
        match fs::read(&path) {
            Ok(bytes) => Ok(Some(
                Source::from_bytes(name, &bytes)
                    .map_or_else(|| String::from_utf8_lossy(&bytes).into(), |source| source.text),
            )),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(format!("{} cannot be read: {error}", path.display())),
        }
    }

    fn put(&self, name: &str, text: &str) -> Result<(), String> {
        let (path, draft) = (self.0.join(name), self.0.join(format!("{name}.draft")));
        let write = || {
            fs::create_dir_all(&self.0)?;
            let mut file = File::create(&draft)?;
            file.write_all(text.as_bytes())?;
            file.sync_all()?;
            fs::rename(&draft, &path)
        };
        write().map_err(|error| {
            fs::remove_file(&draft).ok();
            format!("{} cannot be written: {error}", path.display())
        })
    }
}

/// A file that the command line is to save to.
pub struct SaveFile {
    folder: Folder,
    name: String,
}

impl SaveFile {
    /// Refuses, before any time is spent, a path that holds anything but a readable save.
    pub fn claim(path: &Path) -> Result<Self, InputError> {
        let fault = |cause: &str| InputError::new(path.display(), cause);
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let name = path.file_name().and_then(|name| name.to_str()).filter(|_| path.is_file() || !path.exists());
        let name = name.ok_or_else(|| fault("a save cannot be written here: it is not a plain file"))?;
        if !folder.is_dir() {
            return Err(fault("its folder does not exist"));
        }
        crate::files::check_size(path)?;
        let file = Self { folder: Folder(folder.into()), name: name.into() };
        if let Some(old) = file.folder.get(name).map_err(|cause| fault(&cause))?.filter(|old| !old.is_empty()) {
            check_readable(&old).map_err(|cause| fault(&format!("will not be overwritten: {cause}")))?;
        }
        Ok(file)
    }

    pub fn write(&self, text: &str) -> Result<(), InputError> {
        self.folder.keep(&self.name, text).map_err(|cause| InputError::new(&self.name, cause))
    }
}

/// Adds to the refusal of a file that the save before it is there to be opened, if it is.
pub fn offer_previous(error: InputError, path: &Path) -> InputError {
    let before = previous(&path.display().to_string());
    if Path::new(&before).is_file() { error.and(format!("the save before it is {before}")) } else { error }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::collections::BTreeMap;

    use super::*;
    use crate::save::envelope;

    impl Store for RefCell<BTreeMap<String, String>> {
        fn get(&self, name: &str) -> Result<Option<String>, String> {
            Ok(self.borrow().get(name).cloned())
        }

        fn put(&self, name: &str, text: &str) -> Result<(), String> {
            self.borrow_mut().insert(name.into(), text.into());
            Ok(())
        }
    }

    #[test]
    fn a_slot_that_is_too_large_is_neither_read_nor_overwritten() {
        let (folder, name) = (Folder(std::env::temp_dir()), format!("lurelight-large-{}", std::process::id()));
        File::create(folder.0.join(&name)).unwrap().set_len(129 << 20).unwrap();
        let refusals = [folder.get(&name).map(drop), folder.keep(&name, "")];
        fs::remove_file(folder.0.join(&name)).unwrap();
        assert!(refusals.into_iter().all(|refusal| refusal.unwrap_err().contains("the limit of 128 MB")));
    }

    #[test]
    fn an_unreadable_save_is_set_aside_and_the_good_one_before_it_is_kept() {
        let store = RefCell::<BTreeMap<String, String>>::default();
        let [first, second, third] = [1, 2, 3].map(|body| envelope::seal(&body));
        store.keep("save", &first).and_then(|()| store.keep("save", &second)).unwrap();
        let later = envelope::seal(&serde_json::json!({ "added_by_a_later_release": true }));
        let spoilt = [
            "{ from the future",
            r#"{"format":"lurelight-save","version":1,"save":{"tick":"badly edited"}}"#,
            later.as_str(),
        ];
        for (number, text) in (1..).zip(spoilt) {
            store.put("save", text).and_then(|()| store.keep("save", &third)).unwrap();
            let kept = ["save", "save.previous", &format!("save.unreadable-{number}")];
            assert_eq!(kept.map(|name| store.get(name).unwrap().unwrap()), [&third, &first, text]);
        }
    }
}
