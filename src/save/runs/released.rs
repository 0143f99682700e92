//! Taking over the saves of the first release, which lay at the top of the store and were shared by all runs.

use std::collections::BTreeMap;

use super::{Card, Fingerprints, RunId, SaveName, Summary};
use crate::save::store::Store;
use crate::save::{Save, gradual, packing};

/// It named the slot that was written last.
const LATEST: &str = "latest";

struct Found {
    name: SaveName,
    text: String,
    summary: Option<Summary>,
}

/// Sorts those saves into a run each, by their scenario and their cave. None is removed until all are in their runs.
pub fn take_over(store: &dyn Store, now: u64) -> Result<(), String> {
    let present = || SaveName::all().filter_map(|name| Some((name, store.get(&name.file()).transpose()?)));
    if present().next().is_none() {
        return Ok(());
    }
    let _lock = store.lock()?;
    // In the order in which they were last played, as far as that is known.
    let latest = store.get(LATEST)?;
    let mut saves: Vec<_> = present().collect();
    saves.sort_by_key(|(name, _)| Some(name.file()) != latest);

    let mut runs: Vec<(Option<(String, Option<u64>)>, Vec<Found>)> = Vec::new();
    for (name, text) in saves {
        let text = text?;
        let save = Save::read(&text).ok();
        let key = save.as_ref().map(|save| (save.globals.heading.name.clone(), save.globals.heading.seed));
        let found = Found { name, text, summary: save.as_ref().map(Summary::of) };
        match runs.iter_mut().find(|(other, _)| *other == key) {
            Some((_, saves)) => saves.push(found),
            None => runs.push((key, vec![found])),
        }
    }

    let mut made = Vec::new();
    for (age, (_, saves)) in (1..).zip(runs) {
        let id = RunId(now.saturating_sub(age)).or_next_free(store)?;
        made.push(id);
        if let Err(cause) = fill(store, id, saves, now.saturating_sub(age)) {
            // They are tried again at the next start, and must not then be there twice.
            let names = made.iter().flat_map(|id| store.names_in(&id.folder()).unwrap_or_default());
            names.for_each(|name| _ = store.remove(&name));
            return Err(cause);
        }
    }
    SaveName::all().map(SaveName::file).chain([LATEST.into()]).try_for_each(|name| store.remove(&name))
}

fn fill(store: &dyn Store, id: RunId, saves: Vec<Found>, played_at: u64) -> Result<(), String> {
    let names: Vec<SaveName> = saves.iter().map(|save| save.name).collect();
    // The one before is this run's last, if the last was another run's.
    let promoted = |name: SaveName| if names.contains(&name.slot.into()) { name } else { name.slot.into() };
    let saves: BTreeMap<SaveName, Found> = saves.into_iter().map(|save| (promoted(save.name), save)).collect();
    for (name, Found { text, .. }) in &saves {
        let packed = store.is_small().then(|| gradual::finish(packing::pack(text)));
        store.put(&id.name(&name.file()), packed.as_ref().unwrap_or(text))?;
    }
    let summary = saves.into_values().next().and_then(|newest| newest.summary);
    id.put_card(store, &Card { summary, played_at, written: Fingerprints::new() })
}
