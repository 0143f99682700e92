//! The rules that all kinds share. They use the core and each other, and name no creature, lantern post or expedition.

pub mod actions;
pub mod behaviours;
pub mod blueprint;
pub mod combat;
pub mod common;
pub mod ground;
pub mod home;
pub mod items;
pub mod parts;
pub mod player;
pub mod riding;
pub mod statuses;
pub mod vitals;

use bevy::prelude::*;

pub use self::blueprint::{Blueprint, RegisterBlueprint};
use super::core::{Access, RuleQueries};

pub fn plugin(app: &mut App) {
    app.insert_resource(RuleQueries {
        carrier_of: |world, id| {
            world.read::<items::Held>(id).map(|held| held.0).or_else(|| world.read::<riding::Mount>(id)?.rider)
        },
        is_dead: vitals::health::is_dead,
        is_airborne: combat::projectile::is_in_flight,
    })
    .add_plugins((blueprint::plugin, actions::plugin, behaviours::plugin, ground::plugin, vitals::plugin))
    .add_plugins((items::plugin, combat::plugin, statuses::plugin, player::plugin))
    .add_plugins((home::plugin, riding::plugin, parts::plugin));
}
