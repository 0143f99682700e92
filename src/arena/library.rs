//! Where arenas are kept: each is a plain scenario file, in a folder of the store.

use std::sync::Arc;

use crate::save::store::Store;

const FOLDER: &str = "arenas";

/// It begins as the time at which the arena did, in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ArenaId(pub u64);

/// The newest first.
pub fn list(store: &dyn Store) -> Result<Vec<ArenaId>, String> {
    let id = |name: &String| name.strip_suffix(".toml")?.split('/').nth(1)?.parse().ok().map(ArenaId);
    let mut ids: Vec<ArenaId> = store.names_in(FOLDER)?.iter().filter_map(id).collect();
    ids.sort_by(|a, b| b.cmp(a));
    Ok(ids)
}

impl ArenaId {
    fn file(self) -> String {
        format!("{FOLDER}/{}.toml", self.0)
    }

    pub fn text(self, store: &dyn Store) -> Result<Arc<str>, String> {
        Ok(store.get(&self.file())?.ok_or("the arena has been deleted")?.into())
    }

    /// It is read by itself, so that an arena with a fault in it is still listed by its name.
    pub fn name(self, store: &dyn Store) -> String {
        let keys = self.text(store).ok().and_then(|text| text.parse::<toml::Table>().ok());
        keys.and_then(|keys| Some(keys.get("name")?.as_str()?.to_owned())).unwrap_or("Unnamed".into())
    }

    pub fn delete(self, store: &dyn Store) -> Result<(), String> {
        store.remove(&self.file())
    }
}

/// A window's hold on the arena that it is editing.
pub struct Claim {
    /// `None` until it is first kept.
    pub id: Option<ArenaId>,
    /// The text as this window last read or wrote it.
    pub seen: Arc<str>,
}

impl Claim {
    /// If another window has changed the arena meanwhile, this one goes on in a copy, and `true` is returned. `now` is in
    /// milliseconds since 1970.
    pub fn keep(&mut self, store: &dyn Store, text: &Arc<str>, now: u64) -> Result<bool, String> {
        let _lock = store.lock()?;
        let stored = self.id.map(|id| store.get(&id.file())).transpose()?.flatten();
        let is_a_copy = stored.is_some_and(|stored| stored != *self.seen);
        let id = match self.id.filter(|_| !is_a_copy) {
            Some(id) => id,
            None => ArenaId(list(store)?.first().map_or(now, |newest| now.max(newest.0.saturating_add(1)))),
        };
        store.put(&id.file(), text)?;
        *self = Self { id: Some(id), seen: Arc::clone(text) };
        Ok(is_a_copy)
    }
}
