//! A room: a scenario file whose ground, things and triggers are set down somewhere in a cave.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy::prelude::*;

use crate::files::{InputError, Source};
use crate::scenario::Scenario;
use crate::scenario::parse::{self, Numbers};
use crate::sim::catalog;
use crate::sim::core::{EventKind, Id, Kind, LastId, TILE, Ticks, Tile, Variants};
use crate::sim::expedition::fork::Sign;
use crate::sim::goal::Progress;
use crate::sim::script::{Act, ActVerb, Condition, Deed, Trigger, Triggers};
use crate::sim::spawn::Spawn;

/// In tiles, each way.
const LONGEST_SIDE: f32 = 16.0;
const MOST_THINGS: usize = 500;
const MOST_TRIGGERS: usize = 30;

pub struct Room(Scenario);

impl Room {
    pub fn read(source: &Source) -> Result<Self, InputError> {
        parse::parse(source, Numbers::OfARoom(&catalog::classic_tuning())).map(Self)
    }

    pub fn check_size(&self) -> Result<(), String> {
        let Scenario { spawns, acts, triggers, .. } = &self.0;
        let waiting = triggers.iter().filter_map(|(_, deed)| deed.spawn());
        if 2.0 * self.half_size().max_element() > LONGEST_SIDE * TILE {
            Err(format!("needs a `map` of at most {LONGEST_SIDE} tiles each way"))
        } else if spawns.iter().chain(waiting).map(Spawn::things).sum::<usize>() > MOST_THINGS {
            Err(format!("may hold at most {MOST_THINGS} things"))
        } else if acts.len() + triggers.len() > MOST_TRIGGERS {
            Err(format!("may have at most {MOST_TRIGGERS} acts and triggers"))
        } else {
            Ok(())
        }
    }

    pub fn variants(&self) -> &Variants {
        &self.0.variants
    }

    pub fn sign(&self) -> Sign {
        Sign { name: self.0.name.clone(), words: self.0.briefing.clone() }
    }

    pub fn half_size(&self) -> Vec2 {
        -self.0.map.origin()
    }

    /// From its middle.
    pub fn tile_at(&self, offset: Vec2) -> Tile {
        self.0.map.tile_at(offset)
    }

    /// The things that are there from the start, and have an `id` to themselves.
    pub fn cast(&self) -> impl Iterator<Item = (String, &Spawn)> {
        self.0.spawns.iter().filter(|it| it.count == 1 && is_wanted(it)).filter_map(|it| Some((it.label(0)?, it)))
    }

    /// Returns the ids of what it names. The `subjects` only have ids kept for them, since their tasks bring them in.
    pub fn set_down(&self, world: &mut World, centre: Vec2, player: Id, subjects: &[&str]) -> BTreeMap<String, Id> {
        let moved = |spawn: &Spawn| Spawn { name: None, at: spawn.at + centre, ..spawn.clone() };
        let mut ids = BTreeMap::new();
        for spawn in self.0.spawns.iter().filter(|spawn| is_wanted(spawn) || spawn.kind.kind == Kind::Player) {
            for label in (0..spawn.count).map(|index| spawn.label(index)) {
                let id = match label.as_deref() {
                    _ if spawn.kind.kind == Kind::Player => player,
                    Some(label) if subjects.contains(&label) => keep_an_id(world),
                    _ => moved(spawn).place(world, None),
                };
                ids.extend(label.map(|label| (label, id)));
            }
        }
        let mut kept = Vec::new();
        for spawn in self.0.triggers.iter().map(|(_, deed)| deed.spawn()) {
            let own: Vec<Id> = (0..spawn.map_or(0, |it| it.count)).map(|_| keep_an_id(world)).collect();
            ids.extend(spawn.into_iter().flat_map(|spawn| spawn.labels(&own)).map(|(id, label)| (label, id)));
            kept.push(own);
        }

        let subjects: Vec<Id> = subjects.iter().filter_map(|label| ids.get(*label).copied()).collect();
        // A room's clock starts with its subject's entrance, or else when a player comes into it.
        let after_the_start = |ticks: Ticks| match subjects.first() {
            Some(&who) => (Condition::Event { who, event: EventKind::Entrance }, ticks, false),
            None => (Condition::Near { at: centre, within: self.half_size().min_element() }, ticks, false),
        };
        let acts =
            self.0.acts.iter().map(|(tick, act)| (Some(after_the_start(*tick)), Deed::Act(act.clone().into()), vec![]));
        let waiting = self.0.triggers.iter().zip(kept).map(|((timing, deed), kept_ids)| {
            let timing = timing.when.renamed(|label| ids.get(label).copied()).map(|when| match when {
                Condition::Tick(tick) => after_the_start(tick + timing.delay),
                Condition::Near { at, within } => {
                    (Condition::Near { at: at + centre, within }, timing.delay, timing.repeats)
                }
                when => (when, timing.delay, timing.repeats),
            });
            (timing, (**deed).clone(), kept_ids)
        });
        let triggers = waiting.chain(acts).filter_map(|(timing, deed, kept_ids)| {
            let (when, delay, repeats) = timing?;
            // A subject that has left comes back whole, and its fight starts again.
            let follows_a_subject =
                matches!(when, Condition::Event { who, .. } | Condition::HealthBelow { who, .. } if subjects.contains(&who));
            let deed = match deed {
                Deed::Spawn(spawn) => Deed::Spawn(moved(&spawn).into()),
                Deed::Act(act) => Deed::Act(moved_act(*act, centre, &ids)?.into()),
            };
            Some(Trigger::new(when, delay, repeats || follows_a_subject, Arc::new(deed), kept_ids))
        });
        world.resource_mut::<Triggers>().0.extend(triggers);
        ids
    }
}

/// The cave has its own players, and its own road.
fn is_wanted(spawn: &Spawn) -> bool {
    spawn.kind.kind != Kind::Player && spawn.post.as_ref().is_none_or(|it| !it.is_of_the_road())
}

fn keep_an_id(world: &mut World) -> Id {
    let id = world.resource_mut::<LastId>().issue();
    world.resource_mut::<Progress>().to_come.insert(id);
    id
}

/// It names things by their stable numbers, since two rooms may use the same `id`.
fn moved_act(act: Act, centre: Vec2, ids: &BTreeMap<String, Id>) -> Option<Act> {
    let number = |label: &String| ids.get(label).map(Id::to_string);
    let is_a_direction = matches!(act.verb, ActVerb::Walk | ActVerb::Dash);
    Some(Act {
        who: number(&act.who)?,
        target: act.target.as_ref().and_then(number),
        by: act.by.as_ref().and_then(number),
        to: act.to.map(|to| if is_a_direction { to } else { to + centre }),
        from: act.from.map(|from| from + centre),
        ..act
    })
}
