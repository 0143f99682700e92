//! A slot for each run: a folder of the store, which holds its saves and a card that describes it.

mod released;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde::{Deserialize, Serialize};

pub use self::released::take_over;
use super::store::{self, Store, previous};
use super::{Save, packing};
use crate::sim::core::{Kind, Region, Ticks};
use crate::sim::expedition::Expedition;
use crate::sim::goal::Outcome;

const FOLDER: &str = "runs";
const CARD: &str = "run.json";

/// It begins as the time at which the run did, in milliseconds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunId(pub u64);

impl fmt::Display for RunId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

#[derive(Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "snake_case")]
pub enum Slot {
    Auto,
    Manual,
    Waypost,
}

/// One of a run's saves: the last in a slot, or the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SaveName {
    pub is_earlier: bool,
    pub slot: Slot,
}

impl SaveName {
    /// The likeliest to be the newest comes first.
    pub fn all() -> impl Iterator<Item = Self> {
        let slots = [Slot::Auto, Slot::Manual, Slot::Waypost];
        [false, true].into_iter().flat_map(move |is_earlier| slots.map(|slot| Self { is_earlier, slot }))
    }

    fn file(self) -> String {
        let name = match self.slot {
            Slot::Auto => "autosave.json",
            Slot::Manual => "save.json",
            Slot::Waypost => "waypost.json",
        };
        if self.is_earlier { previous(name) } else { name.into() }
    }
}

impl From<Slot> for SaveName {
    fn from(slot: Slot) -> Self {
        Self { is_earlier: false, slot }
    }
}

/// What a list says of a run.
#[derive(Serialize, Deserialize, Debug, Clone, PartialEq)]
pub struct Summary {
    pub name: String,
    /// Where the player is. Only an expedition has one.
    pub region: Option<Region>,
    pub ticks: Ticks,
    pub is_won: bool,
}

impl Summary {
    pub fn of(save: &Save) -> Self {
        let player = save.things.iter().find(|thing| thing.kind == Kind::Player).and_then(|player| player.at);
        let region = |expedition: &Expedition| player.and_then(|at| expedition.region_at(at)).unwrap_or(Region::Camp);
        Self {
            name: save.globals.heading.name.clone(),
            region: save.expedition().map(region),
            ticks: save.globals.tick,
            is_won: save.globals.progress.outcome == Some(Outcome::Victory),
        }
    }

    pub fn is_an_unfinished_expedition(&self) -> bool {
        self.region.is_some() && !self.is_won
    }
}

/// It only spares reading the saves, and is made again from them if it is lost.
#[derive(Serialize, Deserialize)]
struct Card {
    /// `None` if no save of the run could be read.
    summary: Option<Summary>,
    /// In milliseconds since 1970.
    played_at: u64,
    written: Fingerprints,
}

/// The [fingerprint](store::fingerprint) of the last save in each slot, and of the one before.
type Fingerprints = BTreeMap<Slot, [u64; 2]>;

pub struct Run {
    pub id: RunId,
    /// `None` if no save of it can be read.
    pub summary: Option<Summary>,
}

/// A window's hold on the run that it is playing.
#[derive(Debug, Clone, PartialEq)]
pub struct Claim {
    pub id: RunId,
    /// What the run's card said had been written, when this window last looked. `None` for a run that is new.
    seen: Option<Fingerprints>,
}

/// Where a save went.
#[derive(Debug, PartialEq)]
pub enum Kept {
    InItsRun,
    /// Another window has saved this run meanwhile, so this one goes on in a copy.
    InACopy,
}

impl RunId {
    fn folder(self) -> String {
        format!("{FOLDER}/{self}")
    }

    fn name(self, file: &str) -> String {
        format!("{FOLDER}/{self}/{file}")
    }

    /// The first from this one on that no run has.
    fn or_next_free(self, store: &dyn Store) -> Result<Self, String> {
        let taken = ids(store)?;
        Ok((self.0..).map(Self).find(|id| !taken.contains(id)).unwrap_or(self))
    }

    fn card(self, store: &dyn Store) -> Option<Card> {
        serde_json::from_str(&store.get(&self.name(CARD)).ok()??).ok()
    }

    fn put_card(self, store: &dyn Store, card: &Card) -> Result<(), String> {
        store.put(&self.name(CARD), &serde_json::json!(card).to_string())
    }

    fn card_from_saves(self, store: &dyn Store) -> Card {
        let save = SaveName::all().find_map(|name| Save::read(&self.text(store, name)?.ok()?).ok());
        Card { summary: save.as_ref().map(Summary::of), played_at: self.0, written: Fingerprints::new() }
    }

    pub fn summary(self, store: &dyn Store) -> Option<Summary> {
        self.card(store).unwrap_or_else(|| self.card_from_saves(store)).summary
    }

    /// `None` if it has no such save.
    pub fn text(self, store: &dyn Store, name: SaveName) -> Option<Result<String, String>> {
        let stored = store.get(&self.name(&name.file())).transpose()?;
        Some(stored.and_then(|stored| packing::unpack(&stored).map(Into::into)))
    }

    /// The save that continuing it opens.
    #[cfg(feature = "client")]
    pub fn newest(self, store: &dyn Store) -> Option<SaveName> {
        let names = store.names_in(&self.folder()).ok()?;
        SaveName::all().find(|name| names.contains(&self.name(&name.file())))
    }

    /// The card goes last, so that a run which is only partly removed is still listed.
    pub fn delete(self, store: &dyn Store) -> Result<(), String> {
        let _lock = store.lock()?;
        let mut names = store.names_in(&self.folder())?;
        names.sort_by_key(|name| name.ends_with(CARD));
        names.iter().try_for_each(|name| store.remove(name))
    }
}

fn ids(store: &dyn Store) -> Result<BTreeSet<RunId>, String> {
    let id = |name: &String| name.split('/').nth(1)?.parse().ok().map(RunId);
    Ok(store.names_in(FOLDER)?.iter().filter_map(id).collect())
}

/// Unfinished expeditions come first. Otherwise the last to be played does.
pub fn list(store: &dyn Store) -> Result<Vec<Run>, String> {
    let with_card = |id: RunId| (id, id.card(store).unwrap_or_else(|| id.card_from_saves(store)));
    let mut cards: Vec<(RunId, Card)> = ids(store)?.into_iter().map(with_card).collect();
    cards.sort_by_key(|(id, card)| {
        Reverse((card.summary.as_ref().is_some_and(Summary::is_an_unfinished_expedition), card.played_at, *id))
    });
    Ok(cards.into_iter().map(|(id, card)| Run { id, summary: card.summary }).collect())
}

impl Claim {
    /// `now` is in milliseconds since 1970. Nothing is stored until its first save.
    pub fn new_run(now: u64) -> Self {
        Self { id: RunId(now), seen: None }
    }

    /// Take it before reading the save, so that whatever another window writes in between is noticed.
    pub fn resume(store: &dyn Store, id: RunId) -> Self {
        let written = id.card(store).map_or(Fingerprints::new(), |card| card.written);
        store::trust(written.values().flatten().copied());
        Self { id, seen: Some(written) }
    }

    pub fn is_stored(&self) -> bool {
        self.seen.is_some()
    }

    /// Writes a text that came from [`prepare`].
    pub fn keep(&mut self, store: &dyn Store, slot: Slot, save: &Prepared, now: u64) -> Result<Kept, String> {
        let _lock = store.lock()?;
        let card = self.id.card(store);
        let mut written = card.as_ref().map_or(Fingerprints::new(), |card| card.written.clone());
        let (original, is_ours) = (self.id, self.seen.as_ref() == Some(&written));
        let kept = if self.is_stored() && !is_ours && card.is_some() { Kept::InACopy } else { Kept::InItsRun };
        let is_new = !self.is_stored() || kept == Kept::InACopy;
        let id = if is_new { RunId(now).or_next_free(store)? } else { original };

        store.keep(&id.name(&SaveName::from(slot).file()), &save.text)?;
        // It is written on every visit, so the one before is much the same, and not worth the room.
        if slot == Slot::Waypost && store.is_small() {
            store.remove(&id.name(&SaveName { is_earlier: true, slot }.file()))?;
        }
        if is_new {
            written.clear();
        }
        *self = Self { id, seen: Some(written.clone()) };
        if kept == Kept::InACopy {
            for other in [Slot::Manual, Slot::Waypost].into_iter().filter(|other| *other != slot) {
                let file = SaveName::from(other).file();
                store.get(&original.name(&file))?.map_or(Ok(()), |text| store.put(&id.name(&file), &text))?;
            }
        }

        let [last, before] = written.entry(slot).or_default();
        *before = std::mem::replace(last, store::fingerprint(&save.text));
        let card = Card { summary: Some(save.summary.clone()), played_at: now, written };
        id.put_card(store, &card)?;
        self.seen = Some(card.written);
        Ok(kept)
    }
}

/// A save as it is to be stored.
pub struct Prepared {
    text: String,
    summary: Summary,
}

/// The slow half of saving.
pub async fn prepare(store: &dyn Store, save: &Save) -> Prepared {
    let text = save.write_gradually().await;
    Prepared { text: if store.is_small() { packing::pack(&text).await } else { text }, summary: Summary::of(save) }
}
