//! The few questions that the core has to ask of the rules, which it cannot import.

use bevy::prelude::*;

use super::Id;

/// The rules' plugin inserts it.
#[derive(Resource, Clone, Copy)]
pub struct RuleQueries {
    /// Who holds or rides a thing that has no position of its own.
    pub carrier_of: fn(&World, Id) -> Option<Id>,
    /// The dead do not think.
    pub is_dead: fn(&World, Id) -> bool,
    /// What is in the air is left out of the physics.
    pub is_airborne: fn(&World, Id) -> bool,
}
