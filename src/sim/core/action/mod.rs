//! Actions, for players and creatures alike: walk into reach, enter the mapped state, take effect at its tick.

mod verbs;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::verbs::Action;
use super::brain::Status;
use super::dormancy::Dormant;
use super::graph::{self, Cause};
use super::locomotion::{self, Goal};
use super::{Access, Id, Phase, RegisterState, Saved, Secs, Tags, Tick, grid, in_id_order};
use crate::sim::combat::attack;

pub fn plugin(app: &mut App) {
    app.state_component::<Errand>(Saved("action")).add_systems(Tick, pursue_errands.in_set(Phase::Actions));
}

/// The action that it is on its way to, and the one that its state is performing.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy, Default)]
pub struct Errand {
    pub wanted: Option<Action>,
    pub performing: Option<Action>,
    succeeded: bool,
}

impl Errand {
    pub fn status(&self) -> Status {
        match self {
            Self { wanted: None, performing: None, succeeded: true } => Status::Succeeded,
            Self { wanted: None, performing: None, .. } => Status::Failed,
            _ => Status::Running,
        }
    }

    pub(super) fn forget(&mut self) {
        self.wanted = None;
    }
}

/// What needs no state is done at once, and leaves any errand alone. Asking again for a blow or a picking that is
/// under way changes nothing, so a held key neither restarts it nor queues another.
pub fn request(world: &mut World, id: Id, action: Action) {
    let needs_no_state = graph::graph_of(world, id).is_none_or(|graph| (graph.state_for)(world, id, action).is_none());
    let is_repeatable = matches!(action, Action::Eat(_) | Action::Give { .. });
    if needs_no_state && !world.is(id, Tags::BUSY | Tags::ATTACK) && action.is_possible(world, id) {
        action.take_effect(world, id);
    } else if let Some(errand) =
        world.write::<Errand>(id).filter(|errand| is_repeatable || errand.performing != Some(action))
    {
        (errand.wanted, errand.succeeded) = (Some(action), false);
    }
}

/// The timeline step at which the state's action takes effect.
pub fn perform(world: &mut World, id: Id) {
    let Some(action) = world.write::<Errand>(id).and_then(|errand| errand.performing.take()) else { return };
    // A blow is always thrown: whether it misses is for the blow to say.
    if matches!(action, Action::Attack(_)) || action.is_possible(world, id) {
        let succeeded = action.take_effect(world, id);
        world.change(id, |errand: &mut Errand| errand.succeeded = succeeded);
    }
}

/// The exit of every state that performs an action: leaving early cancels it.
pub fn interrupt(world: &mut World, id: Id) {
    if let Some(Action::Attack(_)) = world.write::<Errand>(id).and_then(|errand| errand.performing.take()) {
        attack::cool_down(world, id, Secs(0.0));
    }
}

fn pursue_errands(world: &mut World, errands: &mut QueryState<(&Id, &Errand), Without<Dormant>>) {
    for id in in_id_order(errands.iter(world).filter(|(_, errand)| errand.wanted.is_some()).map(|(id, _)| *id)) {
        let Some(action) = world.read::<Errand>(id).and_then(|errand| errand.wanted) else { continue };
        let is_in_the_midst =
            world.is(id, Tags::BUSY | Tags::ATTACK) || world.is(id, Tags::DOING) && matches!(action, Action::Work(_));
        if !action.is_possible(world, id) {
            locomotion::stop(world, id);
        } else if is_in_the_midst {
            locomotion::steer(world, id, None);
        } else if !action.is_in_reach(world, id) {
            locomotion::steer(world, id, Some(action.spot().map_or(Goal::Thing(action.target()), Goal::Point)));
        } else if matches!(action, Action::Attack(_)) && attack::is_ready(world, id).is_err() {
            locomotion::steer(world, id, None);
        } else {
            begin(world, id, action);
        }
    }
}

fn begin(world: &mut World, id: Id, action: Action) {
    let Some(state) = graph::graph_of(world, id).and_then(|graph| (graph.state_for)(world, id, action)) else {
        world.change(id, |errand: &mut Errand| (errand.wanted, errand.succeeded) = (None, true));

        action.take_effect(world, id);
        return;
    };
    locomotion::stop(world, id);
    if let Some(point) = action.spot().or(world.position(action.target())) {
        grid::face_point(world, id, point);
    }
    graph::enter(world, id, state, Cause::Action);
    world.change(id, |errand: &mut Errand| errand.performing = Some(action));
    action.begin(world, id);
}
