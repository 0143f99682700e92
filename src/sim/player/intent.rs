//! Intents: the one way in for players, whether at the controls or scripted.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use crate::sim::core::action::{self, Action, Errand};
use crate::sim::core::brain::Status;
use crate::sim::core::limits::COORDINATE;
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{Access, Id, Phase, RegisterState, Saved, Tick, Unit, in_id_order};

pub fn plugin(app: &mut App) {
    app.state_resource::<Intents>("intents")
        .state_component::<Controls>(Saved("controls"))
        .add_systems(Tick, (obey_intents, resume_walking).chain().in_set(Phase::Intents));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Intent {
    /// Keep walking this way until told otherwise. Zero stops.
    Walk(Vec2),
    MoveTo(Vec2),
    Do(Action),
}

/// Intents wait here until a tick takes them, so none is lost between ticks.
#[derive(Resource, Serialize, Deserialize, Debug, Clone, Default)]
pub struct Intents(pub Vec<(Id, Intent)>);

/// It obeys intents: a player.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Controls {
    /// The direction being held, or zero.
    #[reflect(@Unit::Direction)]
    pub held: Vec2,
}

/// A held direction that turns by less than this cosine is a thumb wavering on a stick, not a new order.
const SAME_ORDER: f32 = 0.9;

fn obey_intents(world: &mut World) {
    for (id, intent) in std::mem::take(&mut world.resource_mut::<Intents>().0) {
        let Some(controls) = world.write::<Controls>(id) else { continue };
        match intent {
            Intent::Walk(direction) => {
                let held = direction.normalize_or_zero();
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
            Intent::Do(action) => action::request(world, id, action),
        }
    }
}

/// An action outranks a direction that was already held, until the action is done.
fn resume_walking(world: &mut World, players: &mut QueryState<(&Id, &Controls, &Errand)>) {
    let free = players
        .iter(world)
        .filter(|(_, controls, errand)| controls.held != Vec2::ZERO && errand.status() != Status::Running);
    for id in in_id_order(free.map(|(id, ..)| *id)) {
        if let Some(&Controls { held }) = world.read(id) {
            locomotion::go(world, id, Goal::Direction(held));
        }
    }
}
