//! How the worm boss answers a hit, and the shock that runs through all of it.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::chunk::{self, Arches, InChunk};
use super::mound::Mound;
use super::{WormBossTuning, harm, hunting, living_worm};
use crate::sim::core::{
    Access, Event, EventKind, Id, Listen, RegisterState, Saved, Secs, Sent, Stimulus, Ticks, Unit, raise,
};
use crate::sim::rules::vitals::health;

pub fn plugin(app: &mut App) {
    app.state_component::<Shock>(Saved("worm_boss_shock"), Sent::to_all())
        .listen(EventKind::Attacked, worm_hit)
        .listen(EventKind::Attacked, mound_hit)
        .listen(EventKind::Electrocute, bare_shock);
}

/// Its last shock, in ticks.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Shock {
    #[reflect(@Unit::Tick)]
    pub ends: Ticks,
    #[reflect(@Unit::Tick)]
    resists_until: Ticks,
    /// From when a bare `electrocute` may shock it again, however long it sparks.
    #[reflect(@Unit::Tick)]
    stunned_until: Ticks,
}

/// The worm hears of a blow before the mound that passed it on, so a shock reaches the head ahead of the flinch.
fn worm_hit(world: &mut World, worm: Id, event: &Event) {
    let (&Event::Attacked { by, hit }, true) = (event, world.has::<Arches>(worm) && health::is_alive(world, worm))
    else {
        return;
    };
    if let Some(attacker) = by {
        hunting::take_offence(world, worm, attacker);
    }
    let is_resisting = world.read::<Shock>(worm).is_some_and(|shock| world.now() < shock.resists_until);
    if hit.stimulus == Some(Stimulus::Electric) && !is_resisting {
        shock(world, worm, None);
    }
}

fn mound_hit(world: &mut World, mound: Id, event: &Event) {
    let link = InChunk::of(world, mound).filter(|_| world.has::<Mound>(mound) && living_worm(world, mound).is_some());
    let (&Event::Attacked { by, .. }, Some(link), now) = (event, link, world.now()) else { return };
    let occupant = link.change(world, |chunk| {
        chunk.struck = Some(now);
        chunk.head.or(chunk.tail)
    });
    match (occupant.flatten(), by) {
        (Some(occupant), _) => raise(world, occupant, *event),
        (None, Some(attacker)) => harm::reply(world, link, mound, attacker),
        (None, None) => {}
    }
}

fn bare_shock(world: &mut World, id: Id, event: &Event) {
    let &Event::Electrocute { duration } = event else { return };
    let worm = living_worm(world, id).unwrap_or(id);
    let is_over = world.read::<Shock>(worm).is_none_or(|shock| world.now() >= shock.stunned_until);
    if world.has::<Arches>(worm) && health::is_alive(world, worm) && is_over {
        shock(world, worm, duration);
    }
}

fn shock(world: &mut World, worm: Id, duration: Option<Secs>) {
    let (tuning, now) = (world.tuning::<WormBossTuning>(worm).shock, world.now());
    let resists_until = now + world.dice().ticks(tuning.resist);
    let ends = now + duration.unwrap_or(tuning.stun).ticks();
    world.attach(worm, Shock { ends, resists_until, stunned_until: now + tuning.stun.ticks() });
    raise(world, worm, Event::SyncElectrocute);
    for end in [chunk::head_of(world, worm), chunk::tail_of(world, worm)].into_iter().flatten() {
        raise(world, end, Event::SyncElectrocute);
    }
}

/// How long a shock holds the head or the tail.
pub fn shock_length(world: &mut World, id: Id) -> Option<Ticks> {
    const RECOVERY: Ticks = 10;
    Some(world.tuning::<WormBossTuning>(id).shock.stun.ticks() + RECOVERY)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simulation;

    #[test]
    fn it_sparks_for_the_duration_of_an_electrocute_that_has_one() {
        for (keys, ends) in [("", 24), (", seconds = 2", 60)] {
            let act = format!("act = [{{ who = 'b', do = 'send', event = 'electrocute'{keys} }}]");
            let mut simulation = Simulation::of(&format!("spawn = [{{ id = 'b', kind = 'worm_boss' }}]\n{act}"));
            assert_eq!(simulation.world_mut().read::<Shock>(Id(1)).unwrap().ends, ends);
        }
    }
}
