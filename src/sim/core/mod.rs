//! The lowest layer, which imports no other part of the game. It is the machinery under every rule:
//! time, identity, space, physics, events, state graphs and brains.

mod access;
mod action;
mod agenda;
pub mod brain;
mod by_id;
mod clock;
mod controls;
pub mod damage;
pub mod definition;
mod dice;
pub mod dormancy;
mod event;
pub mod graph;
pub mod grid;
mod id;
pub mod keyframe;
mod kinds;
mod labels;
pub mod lifecycle;
pub mod limits;
pub mod locomotion;
mod meter;
pub mod navigation;
pub mod overlay;
pub mod physics;
mod refusal;
pub mod registry;
pub mod replication;
mod rule_queries;
mod switches;
mod symbol;
mod tags;
pub mod tile_map;
pub mod timers;
pub mod trace;
pub mod tuning;
mod unit;
mod variants;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::access::Access;
pub use self::action::{Action, PendingAction};
pub use self::clock::{Clock, Phase, Secs, TICK_SECS, TICKS_PER_SEC, Tick, Ticks, step};
pub use self::controls::Controls;
pub use self::damage::Damage;
pub use self::dice::{Dice, Span};
pub use self::event::{
    Cue, Effect, Event, EventKind, Hit, Knock, Listen, Material, Region, Size, Stimulus, Swing, Turn, Work, raise,
};
pub use self::grid::{Altitude, Facing, Position};
pub use self::id::{Id, LastId, in_id_order};
pub use self::kinds::Kind;
pub use self::labels::Labels;
pub use self::meter::Meter;
pub use self::overlay::{Overlaid, Overlay};
pub use self::refusal::Refusal;
pub use self::registry::Persistence::{Lasting, Saved, SavedApart};
pub use self::registry::RegisterState;
pub use self::replication::Sent;
pub use self::rule_queries::RuleQueries;
pub use self::switches::Switches;
pub use self::symbol::Symbol;
pub use self::tags::{Tagged, Tags, set_tag};
pub use self::tile_map::{SIDES, TILE, Tile, TileMap};
pub use self::unit::Unit;
pub use self::variants::{Prefab, Variant, Variants};

/// A rule that is run for one thing.
pub type Hook = fn(&mut World, Id);

/// Whether this world is the true one, or a client's copy of it.
#[derive(Resource, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub enum Role {
    #[default]
    Server,
    Client,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Role>()
        .init_resource::<Labels>()
        .init_resource::<definition::Definitions>()
        .add_plugins((registry::plugin, trace::plugin, clock::plugin, id::plugin, dice::plugin, tuning::plugin))
        .state_resource_saved_apart::<Switches>()
        .state_resource_saved_apart::<TileMap>()
        .add_plugins((tags::plugin, event::plugin, grid::plugin, timers::plugin, physics::plugin, dormancy::plugin))
        .add_plugins((graph::plugin, brain::plugin, navigation::obstacles::plugin, locomotion::plugin))
        .add_plugins((overlay::plugin, variants::plugin));
}
