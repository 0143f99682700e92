mod continuing;
mod edited;
mod registry;
mod storing;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::store::Store;

/// Like a browser's storage, it has little room. Clones share what it holds, as two tabs do.
#[derive(Clone)]
pub struct MemoryStore {
    pub texts: Arc<Mutex<BTreeMap<String, String>>>,
    /// In bytes, at two to a letter, which is the strictest way that any browser counts.
    pub room: usize,
}

impl Default for MemoryStore {
    fn default() -> Self {
        Self { texts: Arc::default(), room: 5 << 20 }
    }
}

impl MemoryStore {
    pub fn used(&self) -> usize {
        self.texts.lock().unwrap().iter().map(|(name, text)| size(name, text)).sum()
    }
}

fn size(name: &str, text: &str) -> usize {
    2 * (name.encode_utf16().count() + text.encode_utf16().count())
}

impl Store for MemoryStore {
    fn get(&self, name: &str) -> Result<Option<String>, String> {
        Ok(self.texts.lock().unwrap().get(name).cloned())
    }

    fn put(&self, name: &str, text: &str) -> Result<(), String> {
        let freed = self.get(name)?.map_or(0, |old| size(name, &old));
        if self.used() - freed + size(name, text) > self.room {
            return Err("the store is full".into());
        }
        self.texts.lock().unwrap().insert(name.into(), text.into());
        Ok(())
    }

    fn remove(&self, name: &str) -> Result<(), String> {
        self.texts.lock().unwrap().remove(name);
        Ok(())
    }

    fn names_in(&self, folder: &str) -> Result<Vec<String>, String> {
        let prefix = format!("{folder}/");
        Ok(self.texts.lock().unwrap().keys().filter(|name| name.starts_with(&prefix)).cloned().collect())
    }

    fn is_small(&self) -> bool {
        true
    }
}
