//! Working out what each guest is to be told. A thing's state is written and compared once, however many read it.

use bevy::ecs::archetype::ArchetypeId;
use bevy::ecs::change_detection::Tick;
use bevy::ecs::component::ComponentId;
use bevy::ecs::message::MessageCursor;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use crate::net::patch::Patch;
use crate::net::protocol::{Change, Report, write};
use crate::sim::catalog;
use crate::sim::core::replication::Audience;
use crate::sim::core::tuning::Tuning;
use crate::sim::core::{Access, Cue, Id, Switches, grid};
use crate::sim::expedition::ExpeditionTuning;
use crate::sim::goal::Progress;
use crate::sim::lanterns::chain::Chain;
use crate::sim::lanterns::post::Post;
use crate::sim::rules::items::inventory;
use crate::sim::rules::player::PlayerName;

/// To the corners of the picture, when it is zoomed out and drawn back for a giant.
pub const SIGHT: f32 = 44.0;

#[derive(Clone, Copy)]
pub struct Recipient {
    /// No two at once have the same, and it is under 8.
    pub number: usize,
    pub player: Id,
    /// It knows nothing yet.
    pub is_new: bool,
}

impl Recipient {
    fn bit(self) -> u8 {
        1 << self.number
    }

    fn key(self, id: Id) -> (Id, Audience) {
        (id, if id == self.player { Audience::Owner } else { Audience::Public })
    }
}

#[derive(Default)]
pub struct Replicator {
    /// Those that somebody had at the last encoding.
    states: HashMap<(Id, Audience), SentState>,
    encoder: Encoder,
    standing: (Switches, Progress),
    cues: MessageCursor<Cue>,
}

#[derive(Default)]
struct SentState {
    archetype: Option<ArchetypeId>,
    bytes: Vec<u8>,
    /// Where in them each component of its layout ends.
    ends: Vec<usize>,
    /// From the last encoding to this, as an encoded [`Change`], or nothing.
    alteration: Vec<u8>,
    companions: Vec<Id>,
    /// A bit for each recipient.
    had_by: u8,
    wanted_by: u8,
}

#[derive(Default)]
struct Encoder {
    /// The components that each archetype has.
    layouts: HashMap<ArchetypeId, Vec<(u8, ComponentId)>>,
    /// Bevy's change ticks at the last encoding and at this one.
    span: (Tick, Tick),
    draft: Vec<u8>,
}

impl Replicator {
    pub fn has_told(&self, recipient: Recipient, id: Id) -> bool {
        self.states.get(&recipient.key(id)).is_some_and(|state| state.had_by & recipient.bit() != 0)
    }

    /// The changes for each recipient since the last encoding.
    pub fn encode(&mut self, world: &mut World, recipients: &[Recipient]) -> Vec<Vec<u8>> {
        let common = world.run_system_cached(known_to_all).unwrap_or_default();
        self.encoder.span = (self.encoder.span.1, world.increment_change_tick());
        for recipient in recipients {
            self.gather(world, *recipient, &common);
        }
        let mut packets: Vec<_> = recipients.iter().map(|_| Vec::with_capacity(1024)).collect();
        self.encode_resources(world, recipients, &mut packets);
        self.encode_entities(recipients, &mut packets);
        self.encode_cues(world, recipients, &mut packets);
        packets
    }

    fn gather(&mut self, world: &World, recipient: Recipient, common: &[Id]) {
        let at = world.position(recipient.player).unwrap_or_default();
        let mut wanted = grid::unsorted(world, at, SIGHT);
        wanted.extend(common);
        if world.resource::<Progress>().expedition.is_some() {
            // The goal line points to spare gear as far off as a waypost would look for it.
            wanted.extend(grid::within(world, at, world.world_tuning::<ExpeditionTuning>().search, |id| {
                inventory::is_loose(world, id)
            }));
        }
        while let Some(id) = wanted.pop() {
            let key = recipient.key(id);
            let state = self.states.entry(key).or_default();
            if state.wanted_by == 0 {
                let Some(entity) = world.entity_of(id) else { continue };
                self.encoder.revise(world, state, world.entity(entity), key);
            }
            if state.wanted_by & recipient.bit() == 0 {
                state.wanted_by |= recipient.bit();
                wanted.extend(&state.companions);
            }
        }
    }

    fn encode_resources(&mut self, world: &World, recipients: &[Recipient], packets: &mut [Vec<u8>]) {
        let (switches, progress) = (world.resource::<Switches>(), world.resource::<Progress>());
        let has_moved = (switches, progress) != (&self.standing.0, &self.standing.1);
        if has_moved {
            self.standing = (*switches, progress.clone());
        }
        let (before, now) = self.encoder.span;
        let is_retuned = world.resource_ref::<Tuning>().last_changed().is_newer_than(before, now);
        for (recipient, packet) in recipients.iter().zip(packets) {
            if has_moved || recipient.is_new {
                write(&Change::Standing(serde_json::to_string(&self.standing).unwrap_or_default()), packet);
            }
            if is_retuned && !recipient.is_new {
                write(&Change::Retuned(serde_json::to_string(world.resource::<Tuning>()).unwrap_or_default()), packet);
            }
        }
    }

    fn encode_entities(&mut self, recipients: &[Recipient], packets: &mut [Vec<u8>]) {
        self.states.retain(|&(id, _), state| {
            for (recipient, packet) in recipients.iter().zip(&mut *packets) {
                match (state.had_by & recipient.bit() != 0 && !recipient.is_new, state.wanted_by & recipient.bit() != 0)
                {
                    (true, true) => packet.extend_from_slice(&state.alteration),
                    (false, true) => write(&Change::Appeared(id, state.bytes.clone()), packet),
                    (true, false) => write(&Change::Vanished(id), packet),
                    (false, false) => {}
                }
            }
            state.had_by = std::mem::take(&mut state.wanted_by);
            state.had_by != 0
        });
    }

    fn encode_cues(&mut self, world: &World, recipients: &[Recipient], packets: &mut [Vec<u8>]) {
        let mut bytes = Vec::new();
        for cue in self.cues.read(world.resource::<Messages<Cue>>()) {
            let Some(report) = Report::of(cue) else { continue };
            bytes.clear();
            write(&Change::Happened(report), &mut bytes);
            for (recipient, packet) in recipients.iter().zip(&mut *packets).filter(|(recipient, _)| !recipient.is_new) {
                if cue.event.is_heard_everywhere()
                    || cue.at.is_some_and(|at| world.distance_to(recipient.player, at) <= SIGHT)
                {
                    packet.extend_from_slice(&bytes);
                }
            }
        }
    }
}

/// The players and, in an expedition, the road, which the map and the goal line need from end to end.
fn known_to_all(
    progress: Res<Progress>,
    players: Query<&Id, With<PlayerName>>,
    road: Query<&Id, Or<(With<Post>, With<Chain>)>>,
) -> Vec<Id> {
    let road = progress.expedition.into_iter().flat_map(|expedition| road.iter().copied().chain([expedition]));
    players.iter().copied().chain(road).collect()
}

impl Encoder {
    fn revise(&mut self, world: &World, state: &mut SentState, thing: EntityRef, (id, audience): (Id, Audience)) {
        let archetype = thing.archetype().id();
        let layout = self.layouts.entry(archetype).or_insert_with(|| {
            let components = (0..=u8::MAX)
                .zip(catalog::replicated())
                .filter_map(|(number, it)| Some((number, world.components().get_id(it.type_info.type_id())?)));
            components.filter(|(_, component)| thing.contains_id(*component)).collect()
        });
        let (before, now) = self.span;
        let is_changed =
            |component| thing.get_change_ticks_by_id(component).is_some_and(|it| it.is_changed(before, now));
        state.alteration.clear();
        let has_its_layout = state.archetype.replace(archetype) == Some(archetype);
        if has_its_layout && !layout.iter().any(|(_, it)| is_changed(*it)) {
            return;
        }
        self.draft.clear();
        state.ends.resize(layout.len(), 0);
        let mut start = 0;
        for (&(number, component), end) in layout.iter().zip(&mut state.ends) {
            let replicated = &catalog::replicated()[usize::from(number)];
            if has_its_layout && !replicated.is_in_part && !is_changed(component) {
                self.draft.extend_from_slice(&state.bytes[start..*end]);
            } else {
                self.draft.push(number);
                if !(replicated.encode)(thing, audience, &mut self.draft) {
                    self.draft.pop();
                }
            }
            start = std::mem::replace(end, self.draft.len());
        }
        if self.draft != state.bytes {
            write(&Change::Altered(id, Patch::between(&state.bytes, &self.draft)), &mut state.alteration);
            std::mem::swap(&mut state.bytes, &mut self.draft);
            let finders =
                layout.iter().filter_map(|(number, _)| catalog::replicated()[usize::from(*number)].companions);
            state.companions = finders.flat_map(|find| find(thing, audience)).collect();
        }
    }
}
