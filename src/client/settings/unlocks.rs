//! What a player's runs have earned: starting kits, and the field guide's pages. The format is in `docs/settings.md`.

use std::collections::BTreeSet;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::versioned::Versioned;
use crate::client::Frame;
use crate::client::field_guide::ENTRIES;
use crate::client::messages::Notice;
use crate::client::saves::SaveStore;
use crate::client::screens::Screen;
use crate::client::session::Session;
use crate::save::store::Store;
use crate::sim::core::{Access, Id, Prefab, Region, Tags, grid};
use crate::sim::expedition::Expedition;
use crate::sim::expedition::charms::Charms;
use crate::sim::expedition::kit::StartingKit;
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    let is_due = on_real_timer(Duration::from_millis(500));
    app.init_resource::<Unlocks>()
        .add_systems(OnExit(Screen::Loading), |world: &mut World| record(world, Unlocks::default()))
        .add_systems(Update, look_around.pipe(record_what_is_new).run_if(is_due).in_set(Frame::Present));
}

const MET_WITHIN: f32 = 9.0;

/// It only ever grows.
#[derive(Resource, Serialize, Deserialize, Debug, Clone, PartialEq, Default)]
#[serde(default, deny_unknown_fields)]
pub struct Unlocks {
    /// The keys of the field guide's entries.
    pub met: BTreeSet<String>,
    kits: BTreeSet<String>,
}

impl Versioned for Unlocks {
    const NAME: &str = "unlocks.json";
    const VERSION: u64 = 1;
}

impl StartingKit {
    /// What earns it, in a run that is won or lost.
    pub fn feat(self) -> &'static str {
        match self {
            Self::Lamplighter => "",
            Self::Duellist => "slay 20 foes in one expedition",
            Self::Miner => "light the burrow's waypost",
            Self::Stormcaller => "wear five charms at once",
        }
    }

    fn is_earned(self, world: &World, player: Id, run: &Expedition) -> bool {
        match self {
            Self::Lamplighter => false,
            Self::Duellist => run.tally.foes_fallen >= 20,
            Self::Miner => run.lit_legs().any(|leg| leg.region == Region::Burrow),
            Self::Stormcaller => world.read::<Charms>(player).is_some_and(|charms| charms.worn.len() >= 5),
        }
    }
}

impl Unlocks {
    pub fn has(&self, kit: StartingKit) -> bool {
        kit == StartingKit::default() || self.kits.contains(&kit.to_string())
    }

    fn join(&mut self, other: Self) {
        self.met.extend(other.met);
        self.kits.extend(other.kits);
    }

    /// It reads the file first, since another window may have added to it, and never writes over one that it cannot read.
    fn merge_with(&mut self, store: &dyn Store) -> Result<(), String> {
        let stored = Self::load(store)?;
        self.join(stored.clone());
        if *self == stored { Ok(()) } else { self.keep(store) }
    }
}

/// The bot earns nothing, and nor does a replay.
fn look_around(world: &World) -> Option<Unlocks> {
    let session = world.resource::<Session>();
    let player = session.player.filter(|_| session.scenario.as_ref().is_some_and(|it| it.is_played_by_hand()))?;
    let near = grid::within(world, world.position(player)?, MET_WITHIN, |id| !world.is(id, Tags::LURE | Tags::HIDDEN));
    let names = near
        .into_iter()
        .filter_map(|id| Prefab::of(world, parts::whole_or_self(world, id)))
        .flat_map(|it| [it.to_string(), it.kind.to_string()]);
    let run = Expedition::of(world);
    let kits = StartingKit::VARIANTS.iter().filter(|kit| run.is_some_and(|run| kit.is_earned(world, player, run)));
    Some(Unlocks {
        met: names.filter(|name| ENTRIES.iter().any(|entry| entry.key == *name)).collect(),
        kits: kits.map(ToString::to_string).collect(),
    })
}

fn record_what_is_new(In(found): In<Option<Unlocks>>, world: &mut World) {
    let known = world.resource::<Unlocks>();
    if let Some(found) = found.filter(|it| !it.met.is_subset(&known.met) || !it.kits.is_subset(&known.kits)) {
        let kit = found.kits.difference(&known.kits).next();
        let news = kit.map(|kit| Notice::News(format!("Earned for your next expedition: the {kit}'s kit.")));
        world.write_message_batch(news);
        record(world, found);
    }
}

fn record(world: &mut World, found: Unlocks) {
    let mut unlocks = world.resource::<Unlocks>().clone();
    unlocks.join(found);
    let fault = world.get_resource::<SaveStore>().and_then(|saves| unlocks.merge_with(&*saves.store()).err());
    world.write_message_batch(fault.map(|cause| Notice::Fault(format!("Your kits and field guide: {cause}."))));
    world.insert_resource(unlocks);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::save::tests::MemoryStore;

    const VERSION_1: &str = include_str!("../../../tests/fixtures/unlocks-version-1.json");

    fn having_met(key: &str) -> Unlocks {
        Unlocks { met: [key.into()].into(), ..default() }
    }

    #[test]
    fn version_1_opens_whole_and_takes_what_another_window_has_met() {
        let store = MemoryStore::default();
        store.put(Unlocks::NAME, VERSION_1).unwrap();
        having_met("shade").merge_with(&store).unwrap();
        let unlocks = Unlocks::load(&store).unwrap();
        assert_eq!(Vec::from_iter(&unlocks.met), ["shade", "snuffer", "worm"]);
        assert_eq!([StartingKit::Miner, StartingKit::Duellist].map(|kit| unlocks.has(kit)), [true, false]);
    }

    #[test]
    fn a_damaged_record_is_set_aside_with_its_cause() {
        let (store, damaged) = (MemoryStore::default(), &VERSION_1[..20]);
        store.put(Unlocks::NAME, damaged).unwrap();
        let error = having_met("worm").merge_with(&store).unwrap_err();
        assert!(error.starts_with("unlocks.json is damaged (") && error.ends_with("kept as unlocks.json.unreadable-1"));
        assert_eq!(store.get("unlocks.json.unreadable-1"), Ok(Some(damaged.into())));
    }
}
