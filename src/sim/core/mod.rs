//! The machinery under every rule: time, identity, space, physics, events, state graphs and brains.

mod access;
pub mod action;
mod agenda;
mod blueprint;
pub mod brain;
mod by_id;
mod clock;
mod dice;
pub mod dormancy;
mod event;
pub mod graph;
pub mod grid;
mod id;
pub mod keyframe;
mod labels;
pub mod lifecycle;
pub mod limits;
pub mod locomotion;
mod meter;
pub mod navigation;
pub mod physics;
pub mod registry;
mod tags;
pub mod timers;
pub mod trace;
mod unit;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::access::Access;
pub use self::blueprint::{Blueprint, Deployment, Guise, Verb};
pub use self::clock::{Clock, Phase, Secs, TICK_SECS, TICKS_PER_SEC, Tick, Ticks, step};
pub use self::dice::{Dice, Span};
pub use self::event::{Cue, Effect, Event, EventKind, Hit, Knock, Listen, Stimulus, Swing, raise};
pub use self::grid::{Altitude, Facing, Position};
pub use self::id::{Id, LastId, in_id_order};
pub use self::labels::Labels;
pub use self::meter::Meter;
pub use self::registry::Keeping::{Lasting, Saved, SavedApart};
pub use self::registry::RegisterState;
pub use self::tags::{Tagged, Tags, set_tag};
pub use self::unit::Unit;

/// Whether this world is the true one, or a client's copy of it.
#[derive(Resource, Serialize, Deserialize, Debug, Clone, Copy, PartialEq, Default)]
pub enum Role {
    #[default]
    Server,
    Client,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Role>().init_resource::<Labels>();
    app.add_plugins((
        registry::plugin,
        trace::plugin,
        clock::plugin,
        id::plugin,
        dice::plugin,
        tags::plugin,
        event::plugin,
        grid::plugin,
        timers::plugin,
        physics::plugin,
        dormancy::plugin,
        graph::plugin,
        brain::plugin,
        action::plugin,
        (navigation::obstacles::plugin, locomotion::plugin),
    ));
}
