//! The `paths` row: worms that chase running players through a rocky cave, against the same in the open.

use bevy::prelude::*;

use super::ticks::{TIMED_TICKS, tick_by_tick, time_tick};
use super::{Row, scenario};
use crate::Simulation;
use crate::sim::core::{Access, Dice, Id, Kind, TileMap, locomotion, step};
use crate::sim::rules::combat::targets;
use crate::sim::rules::player::{Intent, Intents};

pub fn row() -> Row {
    let mut chases = ["paths", "paths_in_the_open"].map(Chase::new);
    tick_by_tick("paths", TIMED_TICKS, |side| time_tick(chases[side].urge_on(), step))
}

struct Chase {
    simulation: Simulation,
    players: Vec<Id>,
    worms: Vec<Id>,
    dice: Dice,
}

impl Chase {
    fn new(name: &str) -> Self {
        let mut simulation = Simulation::new(&scenario(name));
        let world = simulation.world_mut();
        let all = |kind| world.ids().into_iter().filter(|id| world.kind(*id) == Some(kind)).collect();
        Self { players: all(Kind::Player), worms: all(Kind::Worm), simulation, dice: Dice::seeded(1) }
    }

    /// Keeps each player running to somewhere, and each worm after its own player.
    fn urge_on(&mut self) -> &mut World {
        let world = self.simulation.world_mut();
        for &player in &self.players {
            if locomotion::goal(world, player).is_none() {
                let to = self.dice.on_disc(-world.resource::<TileMap>().origin().x);
                world.resource_mut::<Intents>().0.push((player, Intent::MoveTo(to)));
            }
        }
        for (&worm, &player) in self.worms.iter().zip(self.players.iter().cycle()) {
            targets::set(world, worm, player);
        }
        world
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::core::Tags;

    #[test]
    fn most_of_the_two_hundred_are_on_the_move_on_both_sides() {
        for mut chase in ["paths", "paths_in_the_open"].map(Chase::new) {
            (0..400).for_each(|_| step(chase.urge_on()));
            let moving =
                chase.worms.iter().filter(|worm| chase.simulation.world_mut().is(**worm, Tags::MOVING)).count();
            assert!(chase.worms.len() == 200 && moving > 140, "{moving} are moving");
        }
    }
}
