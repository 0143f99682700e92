//! Actions, for players and creatures alike: walk into reach, enter the mapped state, take effect at its tick.

mod registered;
mod verbs;

use bevy::prelude::*;

pub use self::registered::{ActionRule, RegisterAction};
pub use self::verbs::reach_to_edge;
use crate::sim::core::dormancy::Dormant;
use crate::sim::core::graph::{self, Cause};
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::{
    Access, Action, Id, PendingAction, Phase, RegisterState, Saved, Secs, Sent, Tags, Tick, grid, in_id_order,
};
use crate::sim::rules::combat::attack;

pub fn plugin(app: &mut App) {
    app.init_resource::<registered::ActionRules>();
    app.state_component::<PendingAction>(Saved("action"), Sent::to_owner())
        .add_systems(Tick, pursue_actions.in_set(Phase::Actions));
}

/// What needs no state is done at once, and leaves any pending action alone. Asking again for a blow or a picking that is
/// under way changes nothing, so a held key neither restarts it nor queues another.
pub fn request(world: &mut World, id: Id, action: Action) {
    let needs_no_state = graph::graph_of(world, id).is_none_or(|graph| (graph.state_for)(world, id, action).is_none());
    let is_repeatable = matches!(action, Action::Eat(_) | Action::Give { .. });
    if needs_no_state && !world.is(id, Tags::BUSY | Tags::ATTACK) && action.is_possible(world, id) {
        action.take_effect(world, id);
    } else if let Some(pending) =
        world.write::<PendingAction>(id).filter(|pending| is_repeatable || pending.performing != Some(action))
    {
        (pending.wanted, pending.succeeded) = (Some(action), false);
    }
}

/// The timeline step at which the state's action takes effect.
pub fn perform(world: &mut World, id: Id) {
    let Some(action) = world.write::<PendingAction>(id).and_then(|pending| pending.performing.take()) else { return };
    // A blow is always thrown: whether it misses is for the blow to say.
    if matches!(action, Action::Attack(_)) || action.is_possible(world, id) {
        let succeeded = action.take_effect(world, id);
        world.change(id, |pending: &mut PendingAction| pending.succeeded = succeeded);
    }
}

/// The exit of every state that performs an action: leaving early cancels it.
pub fn interrupt(world: &mut World, id: Id) {
    if let Some(Action::Attack(_)) = world.write::<PendingAction>(id).and_then(|pending| pending.performing.take()) {
        attack::cool_down(world, id, Secs(0.0));
    }
}

fn pursue_actions(world: &mut World, pending_actions: &mut QueryState<(&Id, &PendingAction), Without<Dormant>>) {
    for id in
        in_id_order(pending_actions.iter(world).filter(|(_, pending)| pending.wanted.is_some()).map(|(id, _)| *id))
    {
        let Some(action) = world.read::<PendingAction>(id).and_then(|pending| pending.wanted) else { continue };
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
        world.change(id, |pending: &mut PendingAction| (pending.wanted, pending.succeeded) = (None, true));

        action.take_effect(world, id);
        return;
    };
    locomotion::stop(world, id);
    if let Some(point) = action.spot().or(world.position(action.target())) {
        grid::face_point(world, id, point);
    }
    graph::enter(world, id, state, Cause::Action);
    world.change(id, |pending: &mut PendingAction| pending.performing = Some(action));
    action.begin(world, id);
}
