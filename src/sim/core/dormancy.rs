//! Things far from every player stop thinking and, unless they are jointed, leave the physics.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{
    Access, Controls, Event, Id, Phase, Position, RegisterState, Saved, Sent, Switches, Tick, grid, in_id_order,
    physics, raise, timers,
};
use crate::sim::core::tuning::{RegisterTuning, Tuning};

pub fn plugin(app: &mut App) {
    app.tuning_table::<DormancyTuning>("dormancy");
    app.state_component::<Dormant>(Saved("dormant"), Sent::never())
        .state_component::<Sleepless>(Saved("sleepless"), Sent::never())
        .add_systems(Tick, (wake_the_near, find_the_far.pipe(lull)).chain().in_set(Phase::Dormancy));
}

/// Far from every player: its brain and body are stopped, while its timers and states go on.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Dormant;

/// It never goes dormant.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Sleepless;

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
#[serde(deny_unknown_fields)]
pub struct DormancyTuning {
    pub wake_within: f32,
    pub sleep_beyond: f32,
}

fn wake_the_near(
    world: &mut World,
    players: &mut QueryState<&Position, With<Controls>>,
    sleepers: &mut QueryState<&Id, With<Dormant>>,
) {
    if sleepers.iter(world).next().is_none() {
        return;
    }
    let range = world.world_tuning::<DormancyTuning>().wake_within;
    let woken = if world.resource::<Switches>().dormancy {
        let near = |player: &Position| grid::within(world, player.0, range, |id| world.has::<Dormant>(id));
        in_id_order(players.iter(world).flat_map(near))
    } else {
        in_id_order(sleepers.iter(world).copied())
    };
    for id in woken {
        wake(world, id);
    }
}

fn wake(world: &mut World, id: Id) {
    if world.has::<Dormant>(id) {
        world.detach::<Dormant>(id);
        physics::rebuild(world, id);
        timers::index(world, id);
        raise(world, id, Event::EntityWake);
    }
}

#[derive(SystemParam)]
pub(super) struct DormancyTest<'w, 's> {
    switches: Res<'w, Switches>,
    tuning: Res<'w, Tuning>,
    players: Query<'w, 's, &'static Position, With<Controls>>,
}

impl DormancyTest<'_, '_> {
    /// A test of whether a thing at some point goes dormant, unless dormancy is switched off.
    pub fn test(&self) -> Option<impl Fn(Vec2) -> bool + use<>> {
        let DormancyTuning { wake_within, sleep_beyond } = *self.tuning.table();
        let range_squared = sleep_beyond.max(wake_within).powi(2);
        let players: Vec<Vec2> = self.players.iter().map(|position| position.0).collect();
        let is_far = move |at: Vec2| players.iter().all(|player| player.distance_squared(at) > range_squared);
        self.switches.dormancy.then_some(is_far)
    }
}

fn find_the_far(
    dormancy: DormancyTest,
    awake: Query<(&Id, &Position), (Without<Dormant>, Without<Sleepless>)>,
) -> Vec<Id> {
    let Some(is_far) = dormancy.test() else { return Vec::new() };
    in_id_order(awake.iter().filter(|(_, at)| is_far(at.0)).map(|(id, _)| *id))
}

fn lull(In(far): In<Vec<Id>>, world: &mut World) {
    for id in far {
        world.attach(id, Dormant);
        physics::rebuild(world, id);
        raise(world, id, Event::EntitySleep);
    }
}
