//! What a scenario does as it runs: its acts, by the tick on which each is due, and its triggers.

mod act;
mod condition;
mod triggers;

use std::collections::BTreeMap;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::act::{Act, ActVerb};
pub use self::condition::Condition;
pub use self::triggers::{Deed, Trigger, Triggers};
use crate::sim::core::{Access, Phase, Tick, Ticks};

pub fn plugin(app: &mut App) {
    app.init_resource::<Script>()
        .add_plugins(triggers::plugin)
        .add_systems(Tick, (Script::play, triggers::fire).chain().in_set(Phase::Script));
}

/// Like the labels it never changes during a run, so it is no part of a keyframe. A save holds what is left of it.
#[derive(Resource, Serialize, Deserialize, Clone, Default)]
pub struct Script(BTreeMap<Ticks, Vec<Act>>);

impl Script {
    pub fn after(&self, tick: Ticks) -> Self {
        Self(self.0.range(tick.saturating_add(1)..).map(|(tick, acts)| (*tick, acts.clone())).collect())
    }

    #[cfg(any(feature = "client", test))]
    pub fn acts(&self) -> impl Iterator<Item = (Ticks, &Act)> {
        self.0.iter().flat_map(|(tick, acts)| acts.iter().map(|act| (*tick, act)))
    }

    /// For one that comes from a save.
    pub fn checked(self) -> Result<Self, String> {
        self.0.values().flatten().try_for_each(Act::check_limits).map(|()| self)
    }

    fn play(world: &mut World) {
        for act in world.resource::<Self>().0.get(&world.now()).cloned().unwrap_or_default() {
            act.perform(world);
        }
    }
}

impl FromIterator<(Ticks, Act)> for Script {
    fn from_iter<I: IntoIterator<Item = (Ticks, Act)>>(acts: I) -> Self {
        let mut script = Self::default();
        acts.into_iter().for_each(|(tick, act)| script.0.entry(tick).or_default().push(act));
        script
    }
}
