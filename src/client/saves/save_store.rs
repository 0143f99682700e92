//! This window's store, the run that it is playing, and the writes that are under way.

use std::pin::Pin;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;

use super::platform::{self, Writer};
use crate::save::Save;
use crate::save::runs::{self, Claim, Kept, RunId, Slot};
use crate::save::store::Store;

/// The writing of one save.
pub type Job = Pin<Box<dyn Future<Output = ()> + Send>>;

type Outcome = (Slot, Result<Kept, String>);

/// Clones share everything, so that a page which is being hidden can save without the world. The last one to be dropped
/// saves too, which covers every way of quitting that lets the process end in order.
#[derive(Resource, Clone)]
pub struct SaveStore(Arc<Mutex<Inner>>);

struct Inner {
    store: Arc<dyn Store>,
    /// `None` on the title screen, and for a guest.
    claim: Option<Arc<Mutex<Claim>>>,
    unsaved: Arc<Mutex<Unsaved>>,
    writer: Writer,
    outcomes: Arc<Mutex<Vec<Outcome>>>,
    /// What went wrong as the store was opened.
    trouble: Option<String>,
}

#[derive(Default)]
struct Unsaved {
    /// A copy of the world that is newer than the last autosave.
    save: Option<Save>,
    /// How many there have been, so that a write which fails late never brings an older one back.
    count: u64,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl SaveStore {
    pub fn new(store: impl Store + 'static) -> Self {
        let trouble = runs::take_over(&store, platform::now()).err();
        Self(Arc::new(Mutex::new(Inner {
            store: Arc::new(store),
            claim: None,
            unsaved: default(),
            writer: default(),
            outcomes: default(),
            trouble: trouble.map(|cause| format!("Older saves are kept, but cannot be listed yet: {cause}.")),
        })))
    }

    /// Waits until all that was asked for is written.
    pub fn store(&self) -> Arc<dyn Store> {
        let mut inner = lock(&self.0);
        inner.writer.finish();
        Arc::clone(&inner.store)
    }

    /// The run that is being played, once it has been stored.
    pub fn present_run(&self) -> Option<RunId> {
        let mut inner = lock(&self.0);
        inner.writer.finish();
        let claim = lock(inner.claim.as_ref()?);
        claim.is_stored().then_some(claim.id)
    }

    /// Call [`Self::flush`] first.
    pub(super) fn hold(&self, claim: Option<Claim>) {
        platform::note_run(claim.as_ref().filter(|claim| claim.is_stored()).map(|claim| claim.id));
        self.set_unsaved(None);
        lock(&self.0).claim = claim.map(|claim| Arc::new(Mutex::new(claim)));
    }

    pub(super) fn set_unsaved(&self, save: Option<Save>) {
        let inner = lock(&self.0);
        let mut unsaved = lock(&inner.unsaved);
        *unsaved = Unsaved { save, count: unsaved.count + 1 };
    }

    /// Starts to write what is unsaved, if anything is.
    pub(super) fn autosave(&self) {
        lock(&self.0).autosave();
    }

    /// Writes what is unsaved, and waits for it.
    pub(super) fn flush(&self) {
        lock(&self.0).flush();
    }

    pub(super) fn write(&self, slot: Slot, save: Save) {
        lock(&self.0).write(slot, save);
    }

    #[cfg(target_arch = "wasm32")]
    pub(super) fn work_for(&self, time: std::time::Duration) {
        lock(&self.0).writer.work_for(time);
    }

    pub(super) fn take_outcomes(&self) -> Vec<Outcome> {
        std::mem::take(&mut lock(&lock(&self.0).outcomes))
    }

    pub(super) fn take_trouble(&self) -> Option<String> {
        lock(&self.0).trouble.take()
    }
}

impl Inner {
    fn write(&mut self, slot: Slot, save: Save) {
        let Some(claim) = self.claim.clone() else { return };
        let (store, outcomes) = (Arc::clone(&self.store), Arc::clone(&self.outcomes));
        let (unsaved, count) = (Arc::clone(&self.unsaved), lock(&self.unsaved).count);
        self.writer.push(Box::pin(async move {
            let prepared = runs::prepare(&*store, &save).await;
            let mut claim = lock(&claim);
            let outcome = claim.keep(&*store, slot, &prepared, platform::now());
            platform::note_run(claim.is_stored().then_some(claim.id));
            // A game that is paused makes no newer copy, so this one must be tried again.
            let mut unsaved = lock(&unsaved);
            if slot == Slot::Auto && outcome.is_err() && unsaved.count == count {
                unsaved.save = Some(save);
            }
            lock(&outcomes).push((slot, outcome));
        }));
    }

    fn autosave(&mut self) {
        let unsaved = lock(&self.unsaved).save.take();
        if let Some(save) = unsaved {
            self.write(Slot::Auto, save);
        }
    }

    fn flush(&mut self) {
        // One that is under way may yet fail.
        self.writer.finish();
        self.autosave();
        self.writer.finish();
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        self.flush();
        // There is no screen left to say it on.
        lock(&self.outcomes).iter().filter_map(|(_, it)| it.as_ref().err()).for_each(|it| error!("not saved: {it}"));
    }
}
