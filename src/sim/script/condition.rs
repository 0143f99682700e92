//! What a trigger waits for.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::{Access, EventKind, Id, Prefab, Ticks};
use crate::sim::goal::{self, Progress};
use crate::sim::rules::vitals::health::{self, Health};

/// `Thing` is a label in a scenario that has been read, and an [`Id`] once it is in a world.
#[derive(Serialize, Deserialize, Clone)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Condition<Thing = Id> {
    Tick(Ticks),
    /// These things, and all of these kinds and variants, have been beaten.
    Dead {
        things: Vec<Thing>,
        kinds: Vec<Prefab>,
    },
    Near {
        at: Vec2,
        within: f32,
    },
    HealthBelow {
        who: Thing,
        share: f32,
    },
    Event {
        who: Thing,
        event: EventKind,
    },
}

impl<Thing> Condition<Thing> {
    /// With each thing named in another way. One that cannot be is gone, and so is as good as beaten.
    pub fn renamed<Other>(&self, rename: impl Fn(&Thing) -> Option<Other>) -> Option<Condition<Other>> {
        Some(match self {
            Self::Tick(tick) => Condition::Tick(*tick),
            Self::Dead { things, kinds } => {
                Condition::Dead { things: things.iter().filter_map(rename).collect(), kinds: kinds.clone() }
            }
            Self::Near { at, within } => Condition::Near { at: *at, within: *within },
            Self::HealthBelow { who, share } => Condition::HealthBelow { who: rename(who)?, share: *share },
            Self::Event { who, event } => Condition::Event { who: rename(who)?, event: *event },
        })
    }
}

impl Condition {
    /// An event is no state of the world, and so is for the trigger's listener to hear.
    pub(super) fn holds(
        &self,
        world: &World,
        players: &[Id],
        repeats: bool,
        is_coming: impl Fn(Prefab) -> bool,
    ) -> bool {
        match self {
            Self::Tick(period) if repeats => world.now() > 0 && world.now().is_multiple_of((*period).max(1)),
            Self::Tick(tick) => world.now() >= *tick,
            Self::Dead { things, kinds } => {
                let progress = world.resource::<Progress>();
                let stands = |id: &Id| goal::is_yet_to_be_beaten(world, *id);
                let is_meant = |kind: Prefab| kinds.iter().any(|wanted| kind.answers_to(*wanted));
                let is_one = |id: &Id| Prefab::of(world, *id).is_some_and(is_meant);
                let has_a_kind_left = || {
                    kinds.iter().any(|kind| is_coming(*kind))
                        || progress.absent_kinds().any(is_meant)
                        || world.ids().into_iter().filter(is_one).any(|id| stands(&id))
                };
                !things.iter().any(stands) && (kinds.is_empty() || !has_a_kind_left())
            }
            // Not by a search of the place, which would cost the more, the more lay dormant there.
            Self::Near { at, within } => {
                players.iter().any(|id| world.distance_to(*id, *at) <= *within && health::is_alive(world, *id))
            }
            Self::HealthBelow { who, share } => {
                world.read::<Health>(*who).is_some_and(|it| it.meter.fraction() < *share)
            }
            Self::Event { .. } => false,
        }
    }
}
