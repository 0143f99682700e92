//! Keeping saves safe: each is written whole or not at all, the one before is kept, and an unreadable one is never lost.

use std::collections::BTreeSet;
#[cfg(any(feature = "client", test))]
use std::fs::File;
use std::sync::{Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::{Save, packing};
use crate::files::MAX_FILE_BYTES;

/// Named texts: a folder, or a browser's storage. A name may have `/` in it. Errors are worded for the player.
pub trait Store: Send + Sync {
    fn get(&self, name: &str) -> Result<Option<String>, String>;
    /// All or nothing: after a failure or a crash, the old text is still there.
    fn put(&self, name: &str, text: &str) -> Result<(), String>;
    /// It is no error if there is none.
    #[cfg(any(feature = "client", test))]
    fn remove(&self, name: &str) -> Result<(), String>;
    /// All the names under `folder`, each from the top of the store.
    #[cfg(any(feature = "client", test))]
    fn names_in(&self, folder: &str) -> Result<Vec<String>, String>;

    /// Other processes that ask wait until the result is dropped.
    #[cfg(any(feature = "client", test))]
    fn lock(&self) -> Result<Option<File>, String> {
        Ok(None)
    }

    /// Whether saves are worth compressing.
    #[cfg(any(feature = "client", test))]
    fn is_small(&self) -> bool {
        false
    }

    /// Writes a save. What it replaces becomes the one before. Whichever of those two cannot be read is set aside.
    fn keep(&self, name: &str, text: &str) -> Result<(), String> {
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(format!("the save would be over {} MB, and so could not be read back", MAX_FILE_BYTES >> 20));
        }
        let readable = |name: &str| match self.get(name)?.filter(|old| !old.is_empty()) {
            Some(old) if check_readable(&old).is_err() => self.set_aside(name, &old).map(|_| None),
            old => Ok(old),
        };
        let old = readable(name)?;
        if old.is_some() {
            readable(&previous(name))?;
        }
        // The new one goes first, so that if there is no room for it, all is as it was.
        self.put(name, text)?;
        trust([fingerprint(text)]);
        // With no room for this, an older one stays in its place.
        old.map(|old| self.put(&previous(name), &old));
        Ok(())
    }

    /// Keeps what cannot be read under a name of its own, and returns that.
    fn set_aside(&self, name: &str, text: &str) -> Result<String, String> {
        for spare in (1..=1000).map(|number| format!("{name}.unreadable-{number}")) {
            if self.get(&spare)?.is_none_or(|other| other == text) {
                return self.put(&spare, text).map(|()| spare);
            }
        }
        Err(format!("{name} cannot be read, and too many like it have been set aside"))
    }
}

pub fn previous(name: &str) -> String {
    format!("{name}.previous")
}

/// Of a stored text, as this build sees it. Another build may not be able to read what this one can.
pub fn fingerprint(text: &str) -> u64 {
    xxh3_64_with_seed(text.as_bytes(), xxh3_64(env!("LURELIGHT_BUILD").as_bytes()))
}

/// Spares the saves with these fingerprints a trial load before they are replaced.
pub fn trust(fingerprints: impl IntoIterator<Item = u64>) {
    trusted().extend(fingerprints);
}

fn trusted() -> MutexGuard<'static, BTreeSet<u64>> {
    static TRUSTED: Mutex<BTreeSet<u64>> = Mutex::new(BTreeSet::new());
    TRUSTED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A good checksum is no proof: a later release may add kinds and components under the same version.
pub fn check_readable(text: &str) -> Result<(), String> {
    let fingerprint = fingerprint(text);
    let is_trusted = trusted().contains(&fingerprint);
    if !is_trusted {
        Save::read(&packing::unpack(text)?)?;
        trust([fingerprint]);
    }
    Ok(())
}
