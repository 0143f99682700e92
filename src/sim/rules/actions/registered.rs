//! Actions that belong to one feature, which registers what they do.

use bevy::prelude::*;

use crate::sim::core::{Action, Id};

/// The functions are given the actor, and then the action's target.
#[derive(Clone, Copy)]
pub struct ActionRule {
    /// Whether an action is this rule's. It may take over a shared action, for some targets.
    pub claims: fn(&World, Action) -> bool,
    /// How a prompt names it.
    #[cfg_attr(not(feature = "client"), expect(dead_code))]
    pub verb: &'static str,
    pub is_possible: fn(&World, Id, Id) -> bool,
    /// How near the actor must come, where that is not the usual reach.
    pub reach: Option<fn(&World, Id, Id) -> f32>,
    /// The actor has just entered the state that performs it.
    pub begin: fn(&mut World, Id, Id),
    pub take_effect: fn(&mut World, Id, Id),
    /// It does something, but not what the actor wanted, and so counts as failed.
    pub is_a_trick: bool,
}

impl ActionRule {
    /// One that is always possible, and does nothing.
    pub const fn new(verb: &'static str, claims: fn(&World, Action) -> bool) -> Self {
        Self {
            claims,
            verb,
            is_possible: |_, _, _| true,
            reach: None,
            begin: |_, _, _| {},
            take_effect: |_, _, _| {},
            is_a_trick: false,
        }
    }

    pub(super) fn of(world: &World, action: Action) -> Option<Self> {
        world.resource::<ActionRules>().0.iter().find(|rule| (rule.claims)(world, action)).copied()
    }
}

#[derive(Resource, Default)]
pub(super) struct ActionRules(Vec<ActionRule>);

pub trait RegisterAction {
    fn action(&mut self, rule: ActionRule) -> &mut Self;
}

impl RegisterAction for App {
    fn action(&mut self, rule: ActionRule) -> &mut Self {
        self.world_mut().resource_mut::<ActionRules>().0.push(rule);
        self
    }
}
