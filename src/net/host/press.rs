//! Working out what each guest is to be told. A thing's page is written and compared once, however many read it.

use bevy::ecs::archetype::ArchetypeId;
use bevy::ecs::change_detection::Tick;
use bevy::ecs::component::ComponentId;
use bevy::ecs::message::MessageCursor;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::net::page::{self, Edition, ROWS};
use crate::net::patch::Patch;
use crate::net::protocol::{Change, Report, write};
use crate::sim::core::{Access, Cue, Id, grid};
use crate::sim::goal::Progress;
use crate::sim::items::inventory;
use crate::sim::lanterns::chain::Chain;
use crate::sim::lanterns::post::Post;
use crate::sim::player::Badge;
use crate::sim::tuning::Tuning;
use crate::sim::world::Switches;

/// To the corners of the picture, when it is zoomed out and drawn back for a giant.
pub const SIGHT: f32 = 44.0;

#[derive(Clone, Copy)]
pub struct Reader {
    /// No two at once have the same, and it is under 8.
    pub number: usize,
    pub player: Id,
    /// It knows nothing yet.
    pub is_new: bool,
}

impl Reader {
    fn bit(self) -> u8 {
        1 << self.number
    }

    fn key(self, id: Id) -> (Id, Edition) {
        (id, if id == self.player { Edition::Own } else { Edition::Public })
    }
}

#[derive(Default)]
pub struct Press {
    /// Those that somebody had at the last printing.
    pages: HashMap<(Id, Edition), Page>,
    writer: Writer,
    standing: (Switches, Progress),
    cues: MessageCursor<Cue>,
}

#[derive(Default)]
struct Page {
    archetype: Option<ArchetypeId>,
    text: Vec<u8>,
    /// From the last printing to this, as an encoded [`Change`], or nothing.
    alteration: Vec<u8>,
    companions: Vec<Id>,
    /// A bit for each reader.
    had_by: u8,
    wanted_by: u8,
}

#[derive(Default)]
struct Writer {
    /// The rows that each archetype has.
    layouts: HashMap<ArchetypeId, Vec<(u8, ComponentId)>>,
    /// Bevy's change ticks at the last printing and at this one.
    span: (Tick, Tick),
    draft: Vec<u8>,
}

impl Press {
    pub fn has_told(&self, reader: Reader, id: Id) -> bool {
        self.pages.get(&reader.key(id)).is_some_and(|page| page.had_by & reader.bit() != 0)
    }

    /// The changes for each reader since the last printing.
    pub fn print(&mut self, world: &mut World, readers: &[Reader]) -> Vec<Vec<u8>> {
        let common = world.run_system_cached(known_to_all).unwrap_or_default();
        self.writer.span = (self.writer.span.1, world.increment_change_tick());
        for reader in readers {
            self.gather(world, *reader, &common);
        }
        let mut editions: Vec<_> = readers.iter().map(|_| Vec::with_capacity(1024)).collect();
        self.print_resources(world, readers, &mut editions);
        self.print_pages(readers, &mut editions);
        self.print_cues(world, readers, &mut editions);
        editions
    }

    fn gather(&mut self, world: &World, reader: Reader, common: &[Id]) {
        let at = world.position(reader.player).unwrap_or_default();
        let mut wanted = grid::unsorted(world, at, SIGHT);
        wanted.extend(common);
        if world.resource::<Progress>().expedition.is_some() {
            // The goal line points to spare gear as far off as a waypost would look for it.
            wanted
                .extend(grid::within(world, at, world.tuning().expedition.search, |id| inventory::is_loose(world, id)));
        }
        while let Some(id) = wanted.pop() {
            let key = reader.key(id);
            let page = self.pages.entry(key).or_default();
            if page.wanted_by == 0 {
                let Some(entity) = world.entity_of(id) else { continue };
                self.writer.revise(world, page, world.entity(entity), key);
            }
            if page.wanted_by & reader.bit() == 0 {
                page.wanted_by |= reader.bit();
                wanted.extend(&page.companions);
            }
        }
    }

    fn print_resources(&mut self, world: &World, readers: &[Reader], editions: &mut [Vec<u8>]) {
        let (switches, progress) = (world.resource::<Switches>(), world.resource::<Progress>());
        let has_moved = (switches, progress) != (&self.standing.0, &self.standing.1);
        if has_moved {
            self.standing = (*switches, progress.clone());
        }
        let (before, now) = self.writer.span;
        let is_retuned = world.resource_ref::<Tuning>().last_changed().is_newer_than(before, now);
        for (reader, edition) in readers.iter().zip(editions) {
            if has_moved || reader.is_new {
                write(&Change::Standing(serde_json::to_string(&self.standing).unwrap_or_default()), edition);
            }
            if is_retuned && !reader.is_new {
                write(&Change::Retuned(serde_json::to_string(world.tuning()).unwrap_or_default()), edition);
            }
        }
    }

    fn print_pages(&mut self, readers: &[Reader], editions: &mut [Vec<u8>]) {
        self.pages.retain(|&(id, _), page| {
            for (reader, edition) in readers.iter().zip(&mut *editions) {
                match (page.had_by & reader.bit() != 0 && !reader.is_new, page.wanted_by & reader.bit() != 0) {
                    (true, true) => edition.extend_from_slice(&page.alteration),
                    (false, true) => write(&Change::Appeared(id, page.text.clone()), edition),
                    (true, false) => write(&Change::Vanished(id), edition),
                    (false, false) => {}
                }
            }
            page.had_by = std::mem::take(&mut page.wanted_by);
            page.had_by != 0
        });
    }

    fn print_cues(&mut self, world: &World, readers: &[Reader], editions: &mut [Vec<u8>]) {
        let mut text = Vec::new();
        for cue in self.cues.read(world.resource::<Messages<Cue>>()) {
            let Some(report) = Report::of(cue) else { continue };
            text.clear();
            write(&Change::Happened(report), &mut text);
            for (reader, edition) in readers.iter().zip(&mut *editions).filter(|(reader, _)| !reader.is_new) {
                if cue.event.is_heard_everywhere()
                    || cue.at.is_some_and(|at| world.distance_to(reader.player, at) <= SIGHT)
                {
                    edition.extend_from_slice(&text);
                }
            }
        }
    }
}

/// The players and, in an expedition, the road, which the map and the goal line need from end to end.
fn known_to_all(
    progress: Res<Progress>,
    players: Query<&Id, With<Badge>>,
    road: Query<&Id, Or<(With<Post>, With<Chain>)>>,
) -> Vec<Id> {
    let road = progress.expedition.into_iter().flat_map(|expedition| road.iter().copied().chain([expedition]));
    players.iter().copied().chain(road).collect()
}

impl Writer {
    fn revise(&mut self, world: &World, page: &mut Page, thing: EntityRef, (id, edition): (Id, Edition)) {
        let archetype = thing.archetype().id();
        let layout = self.layouts.entry(archetype).or_insert_with(|| {
            let rows = (0..)
                .zip(ROWS)
                .filter_map(|(number, row)| Some((number, world.components().get_id((row.type_info)().type_id())?)));
            rows.filter(|(_, component)| thing.contains_id(*component)).collect()
        });
        let (before, now) = self.span;
        let is_changed =
            |component| thing.get_change_ticks_by_id(component).is_some_and(|it| it.is_changed(before, now));
        page.alteration.clear();
        if page.archetype.replace(archetype) == Some(archetype) && !layout.iter().any(|(_, it)| is_changed(*it)) {
            return;
        }
        self.draft.clear();
        for &(number, _) in layout.iter() {
            self.draft.push(number);
            if !(ROWS[usize::from(number)].write)(thing, edition, &mut self.draft) {
                self.draft.pop();
            }
        }
        if self.draft != page.text {
            write(&Change::Altered(id, Patch::between(&page.text, &self.draft)), &mut page.alteration);
            std::mem::swap(&mut page.text, &mut self.draft);
            page.companions = page::companions(thing, edition);
        }
    }
}
