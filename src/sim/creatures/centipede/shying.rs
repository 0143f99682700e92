//! The leading head bolts from a flare, and a rock in its way then tips the whole body over.

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::{CentipedeTuning, spine};
use crate::sim::core::graph::{Reaction, cue};
use crate::sim::core::limits::TICK;
use crate::sim::core::locomotion::{self, Goal};
use crate::sim::core::physics::{self, Body, Layers};
use crate::sim::core::{Access, Effect, Event, Id, RegisterState, Saved, Sent, Tags, Ticks, Unit, grid, raise, trace};
use crate::sim::rules::parts;

pub fn plugin(app: &mut App) {
    app.state_component::<Bolting>(Saved("bolting"), Sent::never());
}

/// A post or a lamp is too slight to trip it.
const LEAST_ROCK: f32 = 0.6;
/// It trips a moment before it would have trampled the rock.
const STUMBLE: f32 = 0.4;
const WIDEST: f32 = 3.0;

/// It is running blind from a flare.
#[derive(Component, Reflect, Serialize, Deserialize, Debug, Clone, Copy)]
pub struct Bolting {
    #[reflect(@Unit::Direction)]
    heading: Vec2,
    #[reflect(@TICK, @Unit::Tick)]
    until: Ticks,
}

pub fn shy(world: &mut World, id: Id, event: &Event) -> Reaction {
    let is_free = spine::lead_of(world, id) == Some(id) && !world.is(id, Tags::STRUGGLING | Tags::DEAD);
    if let (&Event::Dazzled { from }, Some(at), true) = (event, world.position(id), is_free) {
        let until = world.now() + world.tuning::<CentipedeTuning>(id).bolts_for.ticks();
        world.attach(id, Bolting { heading: (at - from).normalize_or(Vec2::X), until });
        cue(Effect::Dazed)(world, id);
    }
    Reaction::Consume
}

pub fn would_trip(world: &World, thing: Id) -> bool {
    world.read::<Body>(thing).is_some_and(|body| body.layer == Layers::OBSTACLES && body.radius >= LEAST_ROCK)
}

/// Runs after the brain, and so outranks it.
pub fn bolt(world: &mut World, lead: Id) {
    let (Some(&Bolting { heading, until }), Some(at)) = (world.read(lead), world.position(lead)) else { return };
    let reach = physics::radius(world, lead) + STUMBLE;
    let is_met = |rock| would_trip(world, rock) && world.distance(lead, rock) <= reach + physics::radius(world, rock);
    let rock = grid::nearest(world, at, reach + WIDEST, is_met);
    if rock.is_none() && world.now() < until {
        return locomotion::go(world, lead, Goal::Direction(heading));
    }
    world.detach::<Bolting>(lead);
    locomotion::stop(world, lead);
    if let Some(rock) = rock {
        trace::explain(world, parts::whole_or_self(world, lead), "tip over", |_| {
            format!("it bolted from a flare into {rock}")
        });
        cue(Effect::Trample)(world, lead);
        raise(world, lead, Event::StartStruggle);
    }
}
