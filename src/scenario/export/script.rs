//! The acts and triggers that have yet to happen, as tables of a scenario file.

use std::collections::BTreeMap;

use bevy::prelude::*;
use toml::{Table, Value};

use super::{point, spawns, table};
use crate::scenario::report::round;
use crate::sim::core::{Access, EventKind, Id, Labels, Prefab};
use crate::sim::script::{Act, Condition, Deed, Script, Trigger, Triggers};
use crate::sim::spawn::Spawn;

type Names = BTreeMap<Id, String>;

fn unspent(world: &World) -> impl Iterator<Item = &Trigger> {
    world.resource::<Triggers>().0.iter().filter(|trigger| !trigger.is_spent())
}

/// A spawn under the `id` that it is written with. The labels of a round that has come belong to its things.
fn as_written(trigger: &Trigger) -> Option<Spawn> {
    let spawn = trigger.spawn()?;
    let made_up = trigger.kept_ids.first().map(|first| format!("wave_{}_", first.0));
    Some(Spawn { name: spawn.name.clone().or(made_up).filter(|_| trigger.times == 0), ..spawn.clone() })
}

pub(super) fn labels_to_come(world: &World) -> Names {
    let spawns = unspent(world).filter_map(|trigger| Some((&trigger.kept_ids, as_written(trigger)?)));
    spawns.flat_map(|(ids, spawn)| spawn.labels(ids)).collect()
}

/// Those that are named by their numbers, which will not be the same in the new file.
pub(super) fn things_named(world: &World) -> Vec<Id> {
    let timed = world.resource::<Script>().acts().map(|(_, act)| act);
    let triggered = unspent(world).filter_map(|it| if let Deed::Act(act) = &*it.deed { Some(&**act) } else { None });
    let names = timed.chain(triggered).flat_map(|act| [Some(&act.who), act.target.as_ref(), act.by.as_ref()]).flatten();
    let watched = unspent(world).filter_map(|trigger| match trigger.when {
        Condition::HealthBelow { who, .. } | Condition::Event { who, .. } => Some(who),
        _ => None,
    });
    names.filter_map(|name| Id::parse(name)).chain(watched).collect()
}

/// What is about a thing that has gone can no longer happen, and is left out.
pub(super) fn write(world: &World, names: &Names) -> String {
    let timed = world.resource::<Script>().acts().filter(|(tick, _)| *tick > world.now());
    let timed = timed.filter_map(|(tick, act)| {
        Some(format!("\n[[act]]\ntick = {}\n{}", tick - world.now(), act_table(world, act, names)?))
    });
    let triggered = unspent(world).filter_map(|trigger| {
        let (heading, keys) = match &*trigger.deed {
            Deed::Spawn(_) => ("spawn", spawns::write(&as_written(trigger)?, world.resource())),
            Deed::Act(act) => ("act", act_table(world, act, names)?.to_string()),
        };
        Some(format!("\n[[{heading}]]\n{}{keys}", timing(world, trigger, names)?))
    });
    timed.chain(triggered).collect()
}

fn timing(world: &World, trigger: &Trigger, names: &Names) -> Option<String> {
    let Trigger { delay, repeats, due, .. } = *trigger;
    let on_tick = |tick: u32| table([("tick", Some(tick.saturating_sub(world.now()).into()))]);
    let (when, delay) = match (due.filter(|_| !repeats), trigger.when.renamed(|id| names.get(id).cloned())) {
        (Some(due), _) => (on_tick(due), 0),
        (None, Some(Condition::Tick(tick))) if !repeats => (on_tick(tick), delay),
        (None, when) => (condition_table(when?)?, delay),
    };
    let rest = table([("delay", (delay > 0).then(|| delay.into())), ("repeat", Some(repeats.into()))]);
    Some(format!("when = {}\n{rest}", Value::from(when)))
}

fn condition_table(when: Condition<String>) -> Option<Table> {
    let keys = match when {
        Condition::Tick(tick) => table([("tick", Some(tick.into()))]),
        Condition::Dead { mut things, kinds } => {
            things.extend(kinds.iter().map(Prefab::to_string));
            table([("dead", Some(things.into()))])
        }
        Condition::Near { at, within } => table([("near", Some(point(at))), ("within", Some(round(within).into()))]),
        Condition::HealthBelow { who, share } => {
            table([("who", Some(who.into())), ("health_below", Some(round(share).into()))])
        }
        Condition::Event { who, event } => {
            table([("who", Some(who.into())), ("event", Some(event.to_string().into()))])
        }
    };
    (!keys.is_empty()).then_some(keys)
}

fn act_table(world: &World, act: &Act, names: &Names) -> Option<Table> {
    let rename = |label: &String| names.get(&world.resource::<Labels>().id(label)?).cloned();
    let target = match &act.target {
        Some(target) => Some(rename(target)?),
        None => None,
    };
    let renamed =
        Act { who: rename(&act.who)?, target, by: act.by.as_ref().and_then(rename), event: None, ..act.clone() };
    let mut keys = Table::try_from(renamed).ok()?;
    keys.extend(act.event.map(|event| ("event".into(), EventKind::from(event).to_string().into())));
    keys.extend(act.item.map(|item| ("item".into(), spawns::name(item, world.resource()))));
    Some(keys)
}

#[cfg(test)]
mod tests {
    use crate::{Scenario, Simulation};

    fn story(simulation: &mut Simulation) -> Vec<(u32, String, String)> {
        let start = simulation.tick();
        simulation.take_records();
        (0..200).for_each(|_| simulation.step());
        let records =
            simulation.take_records().into_iter().filter(|it| ["spawned", "death", "victory"].contains(&&*it.event));
        records.map(|record| (record.tick - start, record.event, record.kind)).collect()
    }

    #[test]
    fn an_export_goes_on_as_its_run_would_have() {
        let text = "
            seed = 9
            briefing = 'Three pots.'
            goal.kill = 'pot'
            spawn = [
                { id = 'p', kind = 'player', at = [30, 0] },
                { kind = 'pot' },
                { id = 'b', kind = 'pot', at = [4, 0], count = 2, radius = 3, when.dead = 'pot', delay = 5 },
                { kind = 'boulder', at = [-9, 0], when = { who = 'b2', event = 'death' } },
                { kind = 'wall', at = [0, 9], tick = 60 },
            ]
            act = [
                { tick = 5, who = 'p', do = 'soak', amount = 1 },
                { tick = 30, who = '#2', do = 'kill' },
                { tick = 40, who = 'p', do = 'send', event = 'battlecry' },
                { when.tick = 70, who = 'b1', do = 'kill' },
                { when = { who = 'b1', health_below = 0.5 }, delay = 9, who = 'b2', do = 'kill' },
            ]";
        let scenario = Scenario::parse("test", text).unwrap();
        let mut first = Simulation::new(&scenario);
        (0..10).for_each(|_| first.step());
        let export = super::super::write(first.world_mut(), &scenario);
        let again = Scenario::parse("export", &export).unwrap_or_else(|error| panic!("{error}\n{export}"));
        assert_eq!((again.seed, &*again.briefing, again.acts.len()), (9, "Three pots.", 2));
        let told = story(&mut first);
        assert!(told.iter().any(|(_, event, _)| event == "victory"), "{told:?}");
        assert_eq!(story(&mut Simulation::new(&again)), told, "{export}");
    }
}
