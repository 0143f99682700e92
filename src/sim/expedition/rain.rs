//! The spells of acid rain that cross the grove.

use bevy::prelude::*;

use super::tasks::Deed;
use super::{BEAT, Expedition, ExpeditionTuning};
use crate::sim::core::{Access, Effect, Event, Id, Kind, Region, Switches, Ticks, raise};

const DRY_WITHIN: f32 = 35.0;

/// The switch is touched only as a spell starts and ends, so that the inspector's setting of it holds in between.
pub(super) fn pass(world: &mut World, players: &[Id]) -> Option<()> {
    let (expedition, tuning, now) = (Expedition::of(world)?, world.world_tuning::<ExpeditionTuning>(), world.now());
    let is_in_the_grove =
        |player: &Id| world.position(*player).and_then(|at| expedition.region_at(at)) == Some(Region::Grove);
    // The first worm is met in dry weather.
    let lair = expedition.tasks.iter().skip(expedition.done as usize).find(|it| it.deed == Deed::Slay(Kind::Worm));
    let is_spared = lair.is_some_and(|lair| players.iter().any(|it| world.distance_to(*it, lair.at) < DRY_WITHIN));
    let witness = players.iter().copied().find(is_in_the_grove).filter(|_| !is_spared);
    let is_due = |tick: Ticks| (tick..tick + BEAT).contains(&now);
    let next = match (expedition.rain, witness) {
        (None, witness) => witness.map(|_| now + tuning.rain_gap.ticks().max(1)),
        (Some(warning), Some(witness)) if now < warning + (tuning.rain_warning.ticks() + tuning.rain_lasts.ticks()) => {
            if is_due(warning) {
                raise(world, witness, Event::Effect { effect: Effect::RainWarning });
            }
            world.resource_mut::<Switches>().acid_rain |= is_due(warning + tuning.rain_warning.ticks());
            Some(warning)
        }
        (Some(_), _) => {
            world.resource_mut::<Switches>().acid_rain = false;
            None
        }
    };
    Expedition::change(world, |expedition| expedition.rain = next)
}
