//! Setting a scenario up in a world, and playing its acts.

use bevy::prelude::*;

use super::{Scenario, Script};
use crate::autopilot;
use crate::save::Company;
use crate::sim::core::keyframe::Keyframe;
use crate::sim::core::{Dice, Labels, Phase, Tick};
use crate::sim::expedition::cave;
use crate::sim::goal::Progress;
use crate::sim::world::lay_ground;

/// Add it after the simulation's plugin.
pub fn plugin(app: &mut App) {
    app.add_plugins(autopilot::plugin);
    let empty = EmptyWorld(Keyframe::take(app.world()));
    app.insert_resource(empty)
        .init_resource::<Script>()
        .init_resource::<Company>()
        .add_systems(Tick, Script::play.in_set(Phase::Script));
}

/// The `id` of an expedition's player.
pub(super) const LAMPLIGHTER: &str = "player";

#[derive(Resource)]
struct EmptyWorld(Keyframe);

/// A world with the rules and nothing else.
pub fn empty_world() -> World {
    std::mem::take(App::new().add_plugins((crate::sim::plugin, plugin)).world_mut())
}

pub fn clear(world: &mut World) {
    world.resource_scope(|world, empty: Mut<EmptyWorld>| empty.0.restore(world));
    world.insert_resource(Labels::default());
    world.insert_resource(Script::default());
    world.insert_resource(Company::default());
}

/// Empties the world, sets the scenario up, and runs tick 0. A save is loaded as it stood, and no tick is run.
pub fn stage(world: &mut World, scenario: &Scenario) {
    clear(world);
    match &scenario.save {
        Some(save) => save.load_tuned(world, &scenario.tuning),
        None => set_up(world, scenario),
    }
    if scenario.has_autopilot { autopilot::engage(world) } else { autopilot::disengage(world) }
}

fn set_up(world: &mut World, scenario: &Scenario) {
    world.insert_resource(scenario.tuning.clone());
    world.insert_resource(scenario.switches);
    world.insert_resource(Dice::seeded(scenario.seed));
    let mut labels = Labels::default();
    if scenario.is_an_expedition {
        labels.0.insert(cave::dig(world, scenario.seed), LAMPLIGHTER.into());
    } else {
        lay_ground(world, scenario.map.clone());
    }
    for spawn in &scenario.spawns {
        for label in &spawn.labels {
            let id = spawn.place(world);
            labels.0.extend(label.clone().map(|label| (id, label)));
        }
    }
    let goal = scenario.goal.as_ref().map(|plan| plan.resolve(world, &labels));
    world.resource_mut::<Progress>().goal = goal;
    world.insert_resource(labels);
    world.insert_resource(scenario.acts.iter().cloned().collect::<Script>());
    world.run_schedule(Tick);
}
