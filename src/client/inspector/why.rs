//! The journal in words: what an entry says, and the chain of causes behind it.

use bevy::prelude::*;
use serde_json::Value;

use crate::history::Journal;
use crate::sim::core::graph::Cause;
use crate::sim::core::trace::{Attempt, Choice, Entry, Note, Origin};
use crate::sim::core::{Access, Event, EventKind, Id, Labels, Prefab, TICK_SECS, Ticks};
use crate::sim::rules::parts;
use crate::sim::rules::player::PlayerName;

const LONGEST_CHAIN: usize = 8;
/// How many entries back a cause is looked for.
const SEARCH: usize = 5000;

/// A player's name, or its label in the scenario, or else its kind and number.
pub fn name(world: &World, id: Id) -> String {
    let plain = || Prefab::of(world, id).map_or(id.to_string(), |kind| format!("{kind} {id}"));
    let badge = world.read::<PlayerName>(id).map(|badge| &badge.name);
    badge.or(world.resource::<Labels>().0.get(&id)).cloned().unwrap_or_else(plain)
}

pub fn cause(cause: Cause) -> String {
    match cause {
        Cause::Event(event) => format!("on {event}"),
        Cause::Spawned => "on spawning".into(),
        Cause::Timeout => "on a timeout".into(),
        Cause::Action => "for an action".into(),
        Cause::Forced => "by force".into(),
        Cause::Loaded => "on loading".into(),
        Cause::Hatched => "on hatching".into(),
        Cause::Rule => "by its creature's rules".into(),
    }
}

/// What happened, without its subject.
pub fn line(world: &World, entry: &Entry) -> String {
    match &entry.note {
        Note::Event(event) => event_line(world, event),
        Note::Transition { to, cause: why, .. } => format!("enters {to} {}", cause(*why)),
        Note::Decision { behaviour, .. } => format!("decides to {behaviour}"),
        Note::Choice(choice) => format!("chooses to {}", choice.course),
        Note::Blow { by, lost, passed_to, .. } => {
            let by = by.map(|by| format!(" from {}", name(world, by))).unwrap_or_default();
            match (lost, passed_to) {
                (_, Some(other)) => format!("passes a blow{by} to {}", name(world, *other)),
                (Some(lost), None) => format!("loses {} to a blow{by}", number(*lost)),
                (None, None) => format!("blocks a blow{by}"),
            }
        }
        Note::Refused { attempt: Attempt::Hit, other, refusal } => format!("misses {}: {refusal}", name(world, *other)),
        Note::Refused { attempt, other, refusal } => format!("cannot {attempt} {}: {refusal}", name(world, *other)),
    }
}

pub fn number(value: f32) -> String {
    ((value * 100.0).round() / 100.0 + 0.0).to_string()
}

pub fn seconds_until(world: &World, tick: Ticks) -> f32 {
    tick.saturating_sub(world.now()) as f32 * TICK_SECS
}

fn event_line(world: &World, event: &Event) -> String {
    let fields = serde_json::json!(event);
    let said = fields.as_object().into_iter().flatten().filter(|(key, value)| *key != "event" && !value.is_null());
    said.fold(EventKind::from(event).to_string(), |line, (key, value)| format!("{line}, {key} {}", plain(world, value)))
}

fn plain(world: &World, value: &Value) -> String {
    match value {
        Value::String(text) => Id::parse(text).map_or(text.clone(), |id| name(world, id)),
        Value::Number(value) => number(value.as_f64().unwrap_or_default() as f32),
        Value::Array(items) => format!("({})", items.iter().map(|it| plain(world, it)).collect::<Vec<_>>().join(", ")),
        other => other.to_string(),
    }
}

/// The circumstance in which it happened, if its line does not say.
pub fn circumstance(world: &World, entry: &Entry) -> Option<String> {
    Some(match entry.origin {
        _ if matches!(entry.note, Note::Transition { cause: Cause::Event(_) | Cause::Timeout, .. }) => return None,
        Origin::Rules => return None,
        Origin::Edit => "by an edit".into(),
        Origin::Timer(id, timer) => format!("when the {timer} timer of {} ran out", name(world, id)),
        Origin::Brain(id, behaviour) => format!("by the brain of {}: {behaviour}", name(world, id)),
        Origin::State(id, state, age) => format!("on tick {age} of the {state} of {}", name(world, id)),
        Origin::Listener(_, event) => format!("in answer to {event}"),
    })
}

/// The choices that a thing or its whole has made lately, the last first.
pub fn choices(world: &World, id: Id) -> impl Iterator<Item = (Ticks, &Choice)> {
    let (journal, id) = (world.resource::<Journal>(), parts::whole_or_self(world, id));
    let recent = journal.entries.range(..journal.count_until(world.now())).rev().take(SEARCH);
    recent.filter(move |entry| entry.id == id).filter_map(|entry| match &entry.note {
        Note::Choice(choice) => Some((entry.tick, &**choice)),
        _ => None,
    })
}

/// The entries that led to this one, the nearest first.
pub fn chain(journal: &Journal, index: usize) -> impl Iterator<Item = &Entry> {
    let causes = std::iter::successors(Some(index), |index| cause_of(journal, *index));
    causes.skip(1).take(LONGEST_CHAIN).map(|index| &journal.entries[index])
}

fn cause_of(journal: &Journal, index: usize) -> Option<usize> {
    let entry = &journal.entries[index];
    let latest = |end: usize, id: Id, is_it: &dyn Fn(&Note) -> bool| {
        (0..end)
            .rev()
            .take(SEARCH)
            .find(|other| journal.entries[*other].id == id && is_it(&journal.entries[*other].note))
    };
    // Routine events are not kept, so an old one of the same name must not be taken for the cause.
    let event = |id, kind| {
        latest(index, id, &|note| matches!(note, Note::Event(event) if EventKind::from(event) == kind))
            .filter(|found| journal.entries[*found].tick + 1 >= entry.tick)
    };
    match (&entry.note, entry.origin) {
        (Note::Transition { cause: Cause::Event(kind), .. }, _) => event(entry.id, *kind),
        (_, Origin::Listener(id, kind)) => event(id, kind),
        (_, Origin::State(id, state, _)) => {
            latest(index, id, &|note| matches!(note, Note::Transition { to, .. } if *to == state))
        }
        // A decision is noted after whatever its first visit did.
        (_, Origin::Brain(id, label)) => latest(
            journal.count_until(entry.tick),
            id,
            &|note| matches!(note, Note::Decision { behaviour, .. } if *behaviour == label),
        ),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Action;
    use crate::sim::rules::player::Intent;
    use crate::{Scenario, Simulation, history};

    #[test]
    fn a_bite_is_traced_back_to_the_picking_of_the_lure() {
        let cast = "spawn = [{ id = 'p', kind = 'player', at = [3, 0] }, { id = 'w', kind = 'worm', state = 'lure' }]";
        let scenario = Scenario::parse("ambush", cast).unwrap();
        let mut simulation = Simulation::new(&scenario);
        let world = simulation.world_mut();
        history::begin(world, &scenario);
        world.resource_mut::<history::History>().offer(Id(1), Intent::Do(Action::Pick(Id(2))));
        (0..90).for_each(|_| history::advance(world));

        let journal = world.resource::<Journal>();
        let bite = journal.entries.iter().position(|entry| matches!(entry.note, Note::Blow { .. })).unwrap();
        assert_eq!(line(world, &journal.entries[bite]), "loses 75 to a blow from w");
        assert_eq!(
            chain(journal, bite).map(|entry| line(world, entry)).collect::<Vec<_>>(),
            [
                "enters attack on a timeout",
                "enters wind_up on doattack",
                "doattack, target p",
                "picked, by p",
                "enters pick for an action"
            ]
        );
    }
}
