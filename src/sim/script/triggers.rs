//! Spawns and acts that wait for something to happen.

use std::sync::Arc;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::{Act, Condition};
use crate::sim::core::limits::{self, COORDINATE, PLAIN, TICK};
use crate::sim::core::{Access, Controls, Event, EventKind, Id, Labels, Listen, Prefab, RegisterState, Ticks, Turn};
use crate::sim::goal::Progress;
use crate::sim::spawn::Spawn;

pub fn plugin(app: &mut App) {
    app.state_resource::<Triggers>("triggers");
    for event in EventKind::VARIANTS {
        app.listen_in(Turn::Game, *event, hear);
    }
}

/// The spawns in the order of their file, and then the acts.
#[derive(Resource, Serialize, Deserialize, Clone, Default)]
pub struct Triggers(pub Vec<Trigger>);

#[derive(Serialize, Deserialize, Clone)]
#[serde(deny_unknown_fields)]
pub struct Trigger {
    pub when: Condition,
    pub delay: Ticks,
    pub repeats: bool,
    /// Shared, since every keyframe copies the triggers.
    pub deed: Arc<Deed>,
    /// The ids of a spawn's first things, which are given out at the start so that goals and acts can name them.
    pub kept_ids: Vec<Id>,
    /// The tick on which it is to happen, once its condition has held.
    pub due: Option<Ticks>,
    /// How often it has happened.
    pub times: u32,
    /// One that repeats waits for its condition to lapse, before that counts again.
    pub is_holding: bool,
}

#[derive(Serialize, Deserialize, Clone)]
#[serde(rename_all = "snake_case")]
pub enum Deed {
    Spawn(Box<Spawn>),
    Act(Box<Act>),
}

impl Deed {
    pub fn spawn(&self) -> Option<&Spawn> {
        if let Self::Spawn(spawn) = self { Some(spawn) } else { None }
    }
}

impl Trigger {
    pub fn new(when: Condition, delay: Ticks, repeats: bool, deed: Arc<Deed>, kept_ids: Vec<Id>) -> Self {
        Self { when, delay, repeats, deed, kept_ids, due: None, times: 0, is_holding: false }
    }

    pub fn is_spent(&self) -> bool {
        self.times > 0 && !self.repeats
    }

    pub fn spawn(&self) -> Option<&Spawn> {
        self.deed.spawn()
    }

    fn set_off(&mut self, now: Ticks) {
        if !self.is_spent() {
            self.due.get_or_insert(now + self.delay);
        }
    }

    fn check_limits(&self, world: &World) -> Result<(), String> {
        limits::check(&[self.delay, self.due.unwrap_or(0)], TICK, "triggers")?;
        if let Condition::Near { at, within } = self.when {
            limits::check(&at, COORDINATE, "triggers.near")?;
            limits::check(&within, PLAIN, "triggers.within")?;
        }
        match &*self.deed {
            Deed::Spawn(spawn) => spawn.check_limits().and_then(|()| spawn.overlay.check(world)),
            Deed::Act(act) => act.check_limits(),
        }
    }
}

impl Triggers {
    /// For those that come from a save.
    pub fn check_limits(&self, world: &World) -> Result<(), String> {
        self.0.iter().try_for_each(|trigger| trigger.check_limits(world))
    }

    /// Labels the things that are still to come, which a save has no record of.
    pub fn label_the_awaited(world: &mut World) {
        let waiting = world.resource::<Self>().0.iter().filter(|trigger| trigger.times == 0);
        let labels: Vec<_> = waiting.filter_map(|it| Some(it.spawn()?.labels(&it.kept_ids))).flatten().collect();
        world.resource_mut::<Labels>().0.extend(labels);
    }

    /// Whether a spawn before this trigger has yet to bring a kind. So each of a row of waves waits for the last.
    fn is_coming_before(&self, place: usize, kind: Prefab) -> bool {
        let mut unfinished = self.0[..place].iter().filter(|it| it.times == 0 || it.due.is_some());
        unfinished.any(|it| it.spawn().is_some_and(|spawn| spawn.kind.answers_to(kind)))
    }
}

fn hear(world: &mut World, id: Id, event: &Event) {
    if world.resource::<Triggers>().0.is_empty() {
        return;
    }
    let (now, kind) = (world.now(), EventKind::from(event));
    for trigger in &mut world.resource_mut::<Triggers>().0 {
        if matches!(trigger.when, Condition::Event { who, event } if who == id && event == kind) {
            trigger.set_off(now);
        }
    }
}

/// Each is looked at once a tick, so no circle of triggers can hang one.
pub(super) fn fire(world: &mut World, player_ids: &mut QueryState<&Id, With<Controls>>) {
    let (now, mut players) = (world.now(), Vec::from_iter(player_ids.iter(world).copied()));
    for place in 0..world.resource::<Triggers>().0.len() {
        let triggers = world.resource::<Triggers>();
        let waiting = &triggers.0[place];
        if waiting.is_spent() {
            continue;
        }
        let holds = waiting.when.holds(world, &players, waiting.repeats, |kind| triggers.is_coming_before(place, kind));
        let trigger = &mut world.resource_mut::<Triggers>().into_inner().0[place];
        let was_holding = std::mem::replace(&mut trigger.is_holding, holds);
        if holds && (!was_holding || matches!(trigger.when, Condition::Tick(_))) {
            trigger.set_off(now);
        }
        if trigger.due.take_if(|due| *due <= now).is_some() {
            let kept_ids = if trigger.times == 0 { trigger.kept_ids.clone() } else { Vec::new() };
            trigger.times = trigger.times.saturating_add(1);
            let deed = Arc::clone(&trigger.deed);
            carry_out(world, &deed, &kept_ids);
            players = player_ids.iter(world).copied().collect();
        }
    }
}

fn carry_out(world: &mut World, deed: &Deed, kept_ids: &[Id]) {
    match deed {
        Deed::Act(act) => act.perform(world),
        // The first round was counted when the scenario was read. A later one that would not fit is left out.
        Deed::Spawn(spawn) if kept_ids.is_empty() && !spawn.fits_in(world) => {}
        Deed::Spawn(spawn) => {
            for index in 0..spawn.count as usize {
                let id = spawn.place(world, kept_ids.get(index).copied());
                world.resource_mut::<Progress>().to_come.remove(&id);
            }
        }
    }
}
