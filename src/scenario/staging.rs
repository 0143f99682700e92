//! Setting a scenario up in a world.

use bevy::prelude::*;

use super::{Scenario, cave, trigger};
use crate::autopilot;
use crate::save::clear;
use crate::sim::core::tile_map::lay_ground;
use crate::sim::core::{Dice, Labels, Tick};
use crate::sim::goal::Progress;
use crate::sim::script::Script;

/// The `id` of an expedition's player.
pub(super) const LAMPLIGHTER: &str = "player";

/// Empties the world, sets the scenario up, and runs tick 0. A save is loaded as it stood, and no tick is run.
pub fn stage(world: &mut World, scenario: &Scenario) {
    clear(world);
    match &scenario.save {
        Some(save) => save.load_tuned(world, &scenario.tuning),
        None => set_up(world, scenario),
    }
    match scenario.bot {
        Some(style) => autopilot::engage(world, style),
        None => autopilot::disengage(world),
    }
}

pub(super) fn set_rules(world: &mut World, scenario: &Scenario) {
    world.insert_resource(scenario.tuning.clone());
    world.insert_resource(scenario.switches);
    world.insert_resource(Dice::seeded(scenario.seed));
    world.insert_resource(scenario.variants.clone());
}

fn set_up(world: &mut World, scenario: &Scenario) {
    set_rules(world, scenario);
    let mut labels = Labels::default();
    if let Some(plot) = &scenario.plot {
        labels.0.insert(cave::dig(world, plot, scenario.seed), LAMPLIGHTER.into());
    } else {
        lay_ground(world, scenario.map.clone());
    }
    for spawn in &scenario.spawns {
        for index in 0..spawn.count {
            let id = spawn.place(world, None);
            labels.0.extend(spawn.label(index).map(|label| (id, label)));
        }
    }
    world.insert_resource(labels);
    trigger::stage(world, &scenario.triggers);
    let goal = scenario.goal.as_ref().map(|plan| plan.resolve(world));
    world.resource_mut::<Progress>().goal = goal;
    world.insert_resource(scenario.acts.iter().cloned().collect::<Script>());
    world.run_schedule(Tick);
}

impl Scenario {
    /// For a save of a built-in scenario, the world as its run began.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn first_world(&self) -> Option<World> {
        let (origin, mut world) = (self.saved_from()?, crate::save::empty_world());
        stage(&mut world, &origin);
        Some(world)
    }
}
