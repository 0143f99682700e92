//! Intents: the one way in for players, whether at the controls or scripted.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::moves::{self, Move};
use crate::sim::core::brain::Status;
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{
    Access, Action, Controls, Id, PendingAction, Phase, RegisterState, Saved, Sent, Tick, in_id_order,
};
use crate::sim::rules::actions;

pub fn plugin(app: &mut App) {
    app.state_resource::<Intents>("intents")
        .state_component::<Controls>(Saved("controls"), Sent::to_owner())
        .add_systems(Tick, (obey_intents, moves::catch_up, resume_walking).chain().in_set(Phase::Intents));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Intent {
    /// Keep walking this way until told otherwise. Zero stops.
    Walk(Vec2),
    MoveTo(Vec2),
    Do(Action),
    Make(Move),
}

/// Intents wait here until a tick takes them, so none is lost between ticks.
#[derive(Resource, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Intents(pub Vec<(Id, Intent)>);

/// A held direction that turns by less than this cosine is a thumb wavering on a stick, not a new order.
const SAME_ORDER: f32 = 0.9;

fn obey_intents(world: &mut World) {
    for (id, intent) in std::mem::take(&mut world.resource_mut::<Intents>().0) {
        let is_acting = world.read::<PendingAction>(id).is_some_and(|pending| pending.status() == Status::Running);
        let Some(controls) = world.write::<Controls>(id) else { continue };
        match intent {
            Intent::Walk(direction) => {
                let held = direction.normalize_or_zero();
                // It is not kept, so that a slow turn adds up against the direction in which the action began.
                if is_acting && held.dot(controls.held) >= SAME_ORDER {
                    continue;
                }
                let was = std::mem::replace(&mut controls.held, held);
                if held == Vec2::ZERO && matches!(locomotion::goal(world, id), Some(Goal::Direction(_))) {
                    locomotion::stop(world, id);
                } else if held != Vec2::ZERO && held.dot(was) < SAME_ORDER {
                    locomotion::go(world, id, Goal::Direction(held));
                }
            }
            Intent::MoveTo(point) if COORDINATE.check(point.length()).is_ok() => {
                locomotion::go(world, id, Goal::Point(point));
            }
            Intent::MoveTo(_) => {}
            Intent::Do(action) => actions::request(world, id, action),
            Intent::Make(wanted) => moves::press(world, id, wanted),
        }
    }
}

/// An action outranks a direction that was already held, until the action is done.
fn resume_walking(world: &mut World, players: &mut QueryState<(&Id, &Controls, &PendingAction)>) {
    let free = players
        .iter(world)
        .filter(|(_, controls, pending)| controls.held != Vec2::ZERO && pending.status() != Status::Running);
    for id in in_id_order(free.map(|(id, ..)| *id)) {
        if let Some(&Controls { held }) = world.read(id) {
            locomotion::go(world, id, Goal::Direction(held));
        }
    }
}
