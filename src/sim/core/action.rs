//! Actions, for players and creatures alike: walk into reach, enter the mapped state, take effect at its tick.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::brain::Status;
use super::dormancy::Dormant;
use super::graph::{self, Cause};
use super::locomotion::{self, Goal};
use super::{Access, Id, Phase, RegisterState, Tags, Tick, grid, in_id_order, physics};
use crate::sim::combat::{attack, rules};
use crate::sim::items::lantern::Lantern;
use crate::sim::items::{food, giving, inventory};
use crate::sim::vitals::health;
use crate::sim::world::picking;

pub fn plugin(app: &mut App) {
    app.state_component::<Errand>().add_systems(Tick, pursue_errands.in_set(Phase::Actions));
}

#[derive(Reflect, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Attack(Id),
    Pick(Id),
    Pickup(Id),
    Eat(Id),
    Equip(Id),
    Unequip(Id),
    Drop(Id),
    Give { item: Id, to: Id },
}

impl Action {
    /// What a click on `target` would do.
    pub fn on(world: &World, actor: Id, target: Id) -> Option<Self> {
        [Self::Pick(target), Self::Pickup(target), Self::Attack(target)]
            .into_iter()
            .find(|action| action.is_possible(world, actor))
    }

    /// What using a held item would do.
    pub fn with(world: &World, actor: Id, item: Id) -> Option<Self> {
        let refuel = giving::lantern_in_need(world, actor, item).map(|to| Self::Give { item, to });
        (refuel.into_iter().chain([Self::Unequip(item), Self::Equip(item), Self::Eat(item)]))
            .find(|action| action.is_possible(world, actor))
    }

    /// The thing that it is done to.
    pub fn target(self) -> Id {
        let (Self::Attack(target)
        | Self::Pick(target)
        | Self::Pickup(target)
        | Self::Eat(target)
        | Self::Equip(target)
        | Self::Unequip(target)
        | Self::Drop(target)
        | Self::Give { to: target, .. }) = self;
        target
    }

    /// How a prompt names it.
    pub fn verb(self, world: &World) -> &'static str {
        match self {
            Self::Attack(_) => "Attack",
            Self::Pick(_) => "Pick",
            Self::Pickup(_) => "Take",
            Self::Eat(item) if food::is_medicine(world, item) => "Apply",
            Self::Eat(_) => "Eat",
            Self::Equip(_) => "Equip",
            Self::Unequip(_) => "Put away",
            Self::Drop(_) => "Drop",
            Self::Give { to, .. } if world.has::<Lantern>(to) => "Refuel the lantern",
            Self::Give { .. } => "Give",
        }
    }

    pub fn is_possible(self, world: &World, actor: Id) -> bool {
        !health::is_dead(world, actor)
            && match self {
                Self::Attack(target) => rules::targetable(world, actor, target).is_ok(),
                Self::Pick(plant) => plant != actor && picking::is_ready(world, plant),
                Self::Pickup(item) => inventory::is_loose(world, item),
                Self::Eat(item) => inventory::holds(world, actor, item) && food::can_eat(world, actor, item),
                Self::Equip(item) => inventory::can_equip(world, actor, item),
                Self::Unequip(item) => inventory::wears(world, actor, item),
                Self::Drop(item) => inventory::holds(world, actor, item),
                Self::Give { item, to } => giving::can_give(world, actor, item, to),
            }
    }

    fn is_in_reach(self, world: &World, actor: Id) -> bool {
        let target = self.target();
        let reach = match self {
            Self::Attack(_) => attack::reach(world, actor, target),
            _ => physics::radius(world, actor) + world.tuning().items.reach,
        };
        inventory::holds(world, actor, target) || world.distance(actor, target) <= reach
    }

    fn take_effect(self, world: &mut World, actor: Id) {
        match self {
            Self::Attack(target) => attack::strike(world, actor, target),
            Self::Pick(plant) => picking::pick(world, actor, plant),
            Self::Pickup(item) => inventory::pick_up(world, actor, item),
            Self::Eat(item) => food::eat(world, actor, item),
            Self::Equip(item) => inventory::equip(world, actor, item),
            Self::Unequip(item) => inventory::unequip(world, actor, item),
            Self::Drop(item) => inventory::drop_item(world, item),
            Self::Give { item, to } => giving::give(world, item, to),
        }
    }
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

/// Asking again for what is under way changes nothing, so a held key neither restarts an action nor queues another.
pub fn request(world: &mut World, id: Id, action: Action) {
    if let Some(errand) = world.write::<Errand>(id).filter(|errand| errand.performing != Some(action)) {
        (errand.wanted, errand.succeeded) = (Some(action), false);
    }
}

/// The timeline step at which the state's action takes effect.
pub fn perform(world: &mut World, id: Id) {
    let Some(action) = world.write::<Errand>(id).and_then(|errand| errand.performing.take()) else { return };
    // A blow is always thrown: whether it misses is for the blow to say.
    if matches!(action, Action::Attack(_)) || action.is_possible(world, id) {
        action.take_effect(world, id);
        world.change(id, |errand: &mut Errand| errand.succeeded = true);
    }
}

/// The exit of every state that performs an action: leaving early cancels it.
pub fn interrupt(world: &mut World, id: Id) {
    if let Some(Action::Attack(_)) = world.write::<Errand>(id).and_then(|errand| errand.performing.take()) {
        attack::clear_cooldown(world, id);
    }
}

fn pursue_errands(world: &mut World, errands: &mut QueryState<(&Id, &Errand), Without<Dormant>>) {
    for id in in_id_order(errands.iter(world).filter(|(_, errand)| errand.wanted.is_some()).map(|(id, _)| *id)) {
        let Some(action) = world.read::<Errand>(id).and_then(|errand| errand.wanted) else { continue };
        if !action.is_possible(world, id) {
            locomotion::stop(world, id);
        } else if world.is(id, Tags::BUSY | Tags::ATTACK) {
            locomotion::steer(world, id, None);
        } else if !action.is_in_reach(world, id) {
            locomotion::steer(world, id, Some(Goal::Thing(action.target())));
        } else if matches!(action, Action::Attack(_)) && attack::is_cooling_down(world, id) {
            locomotion::steer(world, id, None);
        } else {
            begin(world, id, action);
        }
    }
}

fn begin(world: &mut World, id: Id, action: Action) {
    let Some(state) = graph::graph_of(world, id).and_then(|graph| (graph.state_for)(world, id, action)) else {
        world.change(id, |errand: &mut Errand| (errand.wanted, errand.succeeded) = (None, true));
        // It may have been on its way to an earlier errand.
        if let Some(Goal::Thing(_)) = locomotion::goal(world, id) {
            locomotion::stop(world, id);
        }
        return action.take_effect(world, id);
    };
    locomotion::stop(world, id);
    grid::face(world, id, action.target());
    graph::enter(world, id, state, Cause::Action);
    world.change(id, |errand: &mut Errand| errand.performing = Some(action));
    if let Action::Attack(target) = action {
        attack::aim_at(world, id, target);
    }
}
