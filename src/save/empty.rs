//! A world with nothing in it, which is what a save or a scenario is loaded into.

use bevy::prelude::*;

use super::Players;
use crate::autopilot;
use crate::sim::core::Labels;
use crate::sim::core::keyframe::Keyframe;
use crate::sim::script::Script;

/// Adds the rules and the bot: everything that has state for a save to hold.
pub fn plugin(app: &mut App) {
    app.add_plugins((crate::sim::plugin, autopilot::plugin)).init_resource::<Players>();
    let empty = EmptyWorld(Keyframe::take(app.world()));
    app.insert_resource(empty);
}

#[derive(Resource)]
struct EmptyWorld(Keyframe);

/// A world with the rules and nothing else.
pub fn empty_world() -> World {
    std::mem::take(App::new().add_plugins(plugin).world_mut())
}

pub fn clear(world: &mut World) {
    world.resource_scope(|world, empty: Mut<EmptyWorld>| empty.0.restore(world));
    world.insert_resource(Labels::default());
    world.insert_resource(Script::default());
    world.insert_resource(Players::default());
}
