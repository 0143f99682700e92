//! What can befall a thing besides a blow: fire, cold, shock, sleep, weather, falls, shoves and ghosts.

mod acid;
pub mod cold;
pub mod devoured;
pub mod falling;
pub mod fire;
pub mod grogginess;
pub mod haunting;
pub mod knockback;
pub mod shock;
pub mod sleep;
pub mod weather;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::vitals::health;
use crate::sim::core::graph::{self, Graph, Reaction, StateName};
use crate::sim::core::{Access, Event, EventKind, Id, Knock, Phase, Secs, Stimulus, Tags, Tick, Ticks, raise};

pub fn plugin(app: &mut App) {
    app.add_plugins((fire::plugin, cold::plugin, shock::plugin, sleep::plugin, grogginess::plugin, weather::plugin))
        .add_plugins((acid::plugin, falling::plugin, knockback::plugin, haunting::plugin, devoured::plugin))
        .add_systems(
            Tick,
            (fire::scorch, grogginess::wear_off, acid::infuse, weather::drift, falling::look_down)
                .chain()
                .in_set(Phase::Statuses),
        );
}

/// A status laid on from outside the rules, by a scenario or the inspector.
#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(rename_all = "snake_case")]
pub enum Affliction {
    Ignite,
    Extinguish,
    Chill(f32),
    /// Sleepiness or grogginess, and how long it lasts if it is enough.
    Dose(f32, Secs),
    Soak(f32),
    Knock(Knock),
    Haunt,
}

impl Affliction {
    pub fn lay_on(self, world: &mut World, id: Id) {
        match self {
            Self::Ignite => fire::ignite(world, id),
            Self::Extinguish => fire::extinguish(world, id),
            Self::Chill(coldness) => cold::chill(world, id, coldness),
            Self::Dose(amount, time) => sleep::dose(world, id, amount, time),
            Self::Soak(wetness) => weather::soak(world, id, wetness),
            Self::Knock(knock) => raise(world, id, Event::Knockback(knock)),
            Self::Haunt => haunting::haunt(world, id, None),
        }
    }
}

impl Graph {
    /// Adds the states and handlers of freezing and of shock, which takes `shock_recovery` ticks to get over.
    pub fn with_cold_and_shock(self, shock_recovery: Ticks) -> Self {
        self.and(cold::states())
            .and([shock::state(shock_recovery)])
            .on(EventKind::Freeze, |world, id, _| override_state(world, id, StateName::Frozen))
            .on(EventKind::Unfreeze, |world, id, _| Reaction::when(world.is(id, Tags::FROZEN), StateName::Idle))
            .on(EventKind::Electrocute, |world, id, _| {
                Reaction::when(shock::can_be_shocked(world, id), StateName::Shocked)
            })
            .on_every_entry(cold::notice_release)
    }
}

/// Freezing and sleep override any state of the living, short of a fall or a stomach.
fn override_state(world: &World, id: Id, state: StateName) -> Reaction {
    Reaction::when(!health::is_dead(world, id) && !world.is(id, Tags::FALLING | Tags::DEVOURED), state)
}

/// What a hit does to one that is shocked by it, frozen or asleep. With `None`, its kind decides whether it flinches.
pub fn react_to_hit(world: &World, id: Id, event: &Event) -> Option<Reaction> {
    let Event::Attacked { hit, .. } = event else { return None };
    let has_shocked_state = graph::graph_of(world, id).is_some_and(|graph| graph.has(StateName::Shocked));
    match hit.stimulus {
        _ if health::is_dead(world, id) => Some(Reaction::Consume),
        Some(Stimulus::Electric) if has_shocked_state && shock::can_be_shocked(world, id) => {
            Some(Reaction::Go(StateName::Shocked))
        }
        Some(Stimulus::Cold) if world.is(id, Tags::FROZEN) => Some(Reaction::Consume),
        _ if world.is(id, Tags::KNOCKOUT) => Some(Reaction::Go(StateName::Waking)),
        _ => world.is(id, Tags::FROZEN | Tags::SLEEPING).then_some(Reaction::Go(StateName::Hit)),
    }
}
